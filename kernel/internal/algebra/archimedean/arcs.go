package archimedean

import (
	"cmp"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/binding/flint"
)

// ArcBits is the number of fraction bits in the bounds of an Arc.
const ArcBits = 10

// An Arc is a closed part of the real projective line with at most one root of F.
// For a0·X/Y on it, Low[j] ≤ log |μ_j / μ_Reference| ≤ High[j] at every place j,
// but that the place of its root has no Low.
type Arc struct {
	// Root is a real place, or −1 if there is none.
	Root, Reference int
	Low, High       []*big.Int
}

// An end is x − θ_j·y for each place j, at an end (x, y) of an arc.
type end []struct{ re, im flint.Ball }

// Arcs returns arcs that cover the line (Lemma 5.3): one for each real root, or one in all
// if there is none. They meet at infinity and half-way between neighbouring roots.
func (e *Embeddings) Arcs() []Arc {
	if e.Real <= 1 {
		return []Arc{e.arc(e.Real-1, e.Places-1, nil, nil)}
	}
	ends := make([]end, e.Real+1)
	for i := range ends {
		ends[i] = make(end, e.Places)
		for j := range ends[i] {
			switch at := &ends[i][j]; i {
			case 0:
				at.re = flint.Int(-1)
			case e.Real:
				at.re = flint.Int(1)
			default:
				cut := new(big.Int).Add(e.base[i-1].Re, e.base[i].Re)
				at.re, at.im = e.balls(difference(flint.Complex{Re: cut.Rsh(cut, 1), Im: new(big.Int)}, e.base[j]))
			}
		}
	}
	arcs := make([]Arc, e.Real)
	for root := range arcs {
		arcs[root] = e.arc(root, steadiest(root, ends[root], ends[root+1]), ends[root], ends[root+1])
	}
	return arcs
}

// steadiest picks the place whose |μ_j| changes along the arc most like the others', which keeps the intervals short.
func steadiest(root int, from, to end) int {
	change, places := make([]float64, len(from)), []int{}
	for j := range from {
		change[j] = to[j].re.Hypot(to[j].im).Div(from[j].re.Hypot(from[j].im)).Log().Approx()
		if j != root {
			places = append(places, j)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(change[a], change[b]) })
	return places[len(places)/2]
}

// arc bounds the ratios between two ends, or on the whole line if they are nil.
func (e *Embeddings) arc(root, reference int, from, to end) Arc {
	arc := Arc{root, reference, make([]*big.Int, e.Places), make([]*big.Int, e.Places)}
	for j := range e.Places {
		if j == reference {
			arc.Low[j], arc.High[j] = new(big.Int), new(big.Int)
			continue
		}
		arc.High[j] = e.largestRatio(j, reference, from, to).Log().Shift(ArcBits).Ceil()
		if j != root {
			arc.Low[j] = e.largestRatio(reference, j, from, to).Log().Neg().Shift(ArcBits).Floor()
		}
	}
	return arc
}

// largestRatio bounds |x − θ_j| / |x − θ_k| on an arc that does not hold θ_k.
//
// The map x ↦ (x − θ_j)/(x − θ_k) takes the real line to a circle, so its modulus
// has one local maximum: at θ_k if that is real, and otherwise the distance of the
// circle's centre plus its radius. On an arc without it, the largest value is at an end.
func (e *Embeddings) largestRatio(j, k int, from, to end) flint.Ball {
	if from != nil {
		p, q := bernstein(j, from, to), bernstein(k, from, to)
		// The derivative of p/q has the sign of a quadratic with these Bernstein coefficients.
		// It can pass from + to − only if they do.
		slope := func(a, b int) int { return p[b].Mul(q[a]).Sub(p[a].Mul(q[b])).Sign() }
		first, middle, last := slope(0, 1), slope(0, 2), slope(1, 2)
		peak := (first >= 0 && (middle <= 0 || last <= 0)) || (middle >= 0 && last <= 0)
		if k < e.Real || !peak {
			return p[0].Div(q[0]).Max(p[2].Div(q[2])).Sqrt()
		}
	}
	_, height := e.Theta(k)
	near := e.modulus(difference(e.base[j], e.base[k]))
	far := e.modulus(difference(e.base[j], conjugate(e.base[k])))
	return near.Add(far).Div(height.Shift(1))
}

func (e *Embeddings) modulus(z flint.Complex) flint.Ball {
	re, im := e.balls(z)
	return re.Hypot(im)
}

// Distance returns |θ_j − θ_k|.
func (e *Embeddings) Distance(j, k int) flint.Ball {
	return e.modulus(difference(e.base[j], e.base[k]))
}

// bernstein returns p with |(1 − t)·from_j + t·to_j|² = p0·(1 − t)² + 2·p1·t·(1 − t) + p2·t².
func bernstein(j int, from, to end) [3]flint.Ball {
	inner := func(a, b end) flint.Ball { return a[j].re.Mul(b[j].re).Add(a[j].im.Mul(b[j].im)) }
	return [3]flint.Ball{inner(from, from), inner(from, to), inner(to, to)}
}
