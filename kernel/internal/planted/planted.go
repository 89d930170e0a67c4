// Package planted makes families with a known solution, and decides from a point
// alone where it lies, for the tests of the stages. Only tests import it.
package planted

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/sample"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	"thuemahler/kernel/internal/stage/5-region/box"
)

// A Case is the family of all the unit equations of an equation, and one solution.
type Case struct {
	sample.Solution
	// Family has no symmetries, unless the case is from Symmetric.
	Family *uniteq.Family
}

func (c Case) String() string { return fmt.Sprintf("%v at %v", c.Group.Form, c.Point) }

// New makes a point a solution, as Lab.Plant does.
func New(t *testing.T, lab *sample.Lab, f form.Form, point form.Point, listed ...int64) Case {
	s := lab.Plant(f, point, listed...)
	embeddings := sample.Must(archimedean.NewEmbeddings(t.Context(), f, s.Question.Factors))
	model := sample.Must(uniteq.ModelOf(t.Context(), s.Group, s.Places, embeddings))
	return Case{s, model.Whole(nil)}
}

// Symmetric returns the case with the symmetries of its question.
func (c Case) Symmetric(t *testing.T) Case {
	c.Family = c.Family.Whole(sample.Must(c.Question.Symmetries(t.Context())))
	return c
}

func somePrimes(rng *rand.Rand) []int64 {
	return [][]int64{{2}, {3}, {5}, {2, 3}, {3, 7}, {5, 2}}[rng.IntN(6)]
}

// Random returns a case with an irreducible form of the given degree, over one or two primes, and a point as in Near.
func Random(t *testing.T, lab *sample.Lab, rng *rand.Rand, degree, bits int) Case {
	primes := somePrimes(rng)
	f := sample.Form(rng, degree, degree%2+2*rng.IntN(2), primes[0])
	return Near(t, lab, rng, f, bits, primes...)
}

// OfPattern is like Random, for a form with a pattern of factors.
func OfPattern(t *testing.T, lab *sample.Lab, rng *rand.Rand, pattern sample.Pattern, bits int) Case {
	primes := somePrimes(rng)
	return Near(t, lab, rng, pattern.Form(rng, primes[0]), bits, primes...)
}

// Near returns a case whose point is most often near a real root, or a root
// at the first of the primes, to within about 2^−bits.
func Near(t *testing.T, lab *sample.Lab, rng *rand.Rand, f form.Form, bits int, primes ...int64) Case {
	p := big.NewInt(primes[0])
	_, realRoots := flint.ComplexRoots(f.Monic(), 8)
	rays := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p})).Rays
	point := sample.Small(rng, f)
	switch kind := rng.IntN(3); {
	case kind > 0 && len(rays) > 0:
		point = sample.OnRay(rng, f, rays[rng.IntN(len(rays))], 1+rng.IntN(1+bits/p.BitLen()))
	case realRoots > 0:
		point = sample.NearRoot(f, rng.IntN(realRoots), rng.IntN(1+bits/2))
	}
	return New(t, lab, f, point, primes...)
}

// Among reports whether a point is in a list, up to a factor.
func Among(points []form.Point, point form.Point) bool {
	want := fmt.Sprint(point.Primitive())
	return slices.ContainsFunc(points, func(p form.Point) bool { return fmt.Sprint(p.Primitive()) == want })
}

// Closeness returns the ray of a place that a point is on, and its l there, or −1 and 0.
func Closeness(family *uniteq.Family, place int, point form.Point) (ray, l int) {
	for r, candidate := range family.Places[place].Rays {
		if candidate.Contains(point) {
			return r, integer.Valuation(family.Group.Form.At(point), candidate.P) - candidate.Valuation
		}
	}
	return -1, 0
}

// LogsAt returns log |a0·X − θ·Y| at each infinite place.
func LogsAt(family *uniteq.Family, point form.Point) []flint.Ball {
	x, y := flint.Big(family.Group.Form[0]).Mul(flint.Big(point[0])), flint.Big(point[1])
	logs := make([]flint.Ball, family.Logs.Places)
	for j := range logs {
		re, im := family.Logs.Theta(j)
		logs[j] = x.Sub(re.Mul(y)).Hypot(im.Mul(y)).Log()
	}
	return logs
}

// InBox reports whether a solution lies in a box.
func InBox(family *uniteq.Family, b box.Box, point form.Point) bool {
	if b.Void(family) {
		return false
	}
	for i, pieces := range family.Pieces {
		ray, l := Closeness(family, i, point)
		holds := func(j int) bool {
			return pieces[j].Ray == ray && pieces[j].Min <= l && b.Max[i][j].Cmp(big.NewInt(int64(l))) >= 0
		}
		if !slices.ContainsFunc(b.Alive(family, i), holds) {
			return false
		}
	}
	logs := LogsAt(family, point)
	for a, arc := range family.Arcs {
		inside := true
		for j, interval := range b.OnArc(family.Model, a) {
			ratio := logs[j].Sub(logs[arc.Reference]).Shift(archimedean.ArcBits)
			below := ratio.Sub(flint.Big(interval.Low)).Sign() < 0
			above := ratio.Sub(flint.Big(interval.High)).Sign() > 0
			inside = inside && !below && !above
		}
		if inside {
			return true
		}
	}
	return false
}

// Box returns the box in which each open bound is the least that holds the solution, plus what spare returns.
func (c Case) Box(spare func() *big.Int) box.Box {
	family := c.Family
	plusSpare := func(least int) *big.Int { return new(big.Int).Add(big.NewInt(int64(least)), spare()) }
	b := box.First(family, big.NewInt(1))
	for i, pieces := range family.Pieces {
		ray, l := Closeness(family, i, c.Point)
		for j, piece := range pieces {
			if piece.Max == discs.Unbounded && piece.Ray == ray {
				b = b.WithMax(i, j, plusSpare(l))
			} else if piece.Max == discs.Unbounded {
				b = b.WithMax(i, j, plusSpare(0))
			}
		}
	}
	logs := LogsAt(family, c.Point)
	for a, arc := range family.Arcs[:family.Logs.Real] {
		depth := logs[arc.Reference].Sub(logs[arc.Root]).Approx()
		b = b.WithLambda(a, plusSpare(max(int(math.Ceil(depth)), 0)))
	}
	return b
}

// Spare returns a source of the constant n, for Case.Box.
func Spare(n int64) func() *big.Int { return func() *big.Int { return big.NewInt(n) } }

// Searched returns the solutions in a box with |X|, |Y| ≤ size, up to sign, by trying each pair.
func Searched(family *uniteq.Family, b box.Box, size int64) (points []form.Point) {
	for x := -size; x <= size; x++ {
		for y := range size + 1 {
			point := form.Pt(x, y)
			primitive := new(big.Int).GCD(nil, nil, point[0], point[1]).BitLen() == 1
			if primitive && solves(family, point) && InBox(family, b, point) {
				points = append(points, point)
			}
		}
	}
	return points
}

// solves reports whether the form has an allowed valuation at each place, and no other prime factor.
func solves(family *uniteq.Family, point form.Point) bool {
	rest := family.Group.Form.At(point)
	if rest.Sign() == 0 {
		return false
	}
	for _, place := range family.Places {
		v := integer.Valuation(rest, place.P)
		if !place.Allows(v) {
			return false
		}
		rest.Quo(rest, integer.Pow(place.P, v))
	}
	return rest.BitLen() == 1
}
