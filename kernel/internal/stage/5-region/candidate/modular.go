package candidate

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/montgomery"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// A modular writes out short points from their residues, which is much faster than from their logarithms (Lemma 5.13).
//
// If an element is u − θ·y with integers u and y, two infinite places bound them,
// and two roots modulo q give their residues.
type modular struct {
	a0 *big.Int
	// logs has log |generator| at two places, with sizeBits, each right to within 1.
	logs [2][]int64
	// spareBits is at least log2 of max(|u|, |y|) over the larger modulus at those places.
	spareBits int
	rings     []residueRing
}

const (
	sizeBits = 16
	// An exponent has at most shortBits, and a logarithm logBits, so a sum of 2^10 products fits a word.
	shortBits, logBits = 14, 38
	// ringCount is the number of primes, each above 2^ringBits.
	ringCount, ringBits = 3, 62
)

// newModular returns nil if the generators are too many or too large.
func newModular(ctx context.Context, space *exponent.Space, places []int) (*modular, error) {
	table, err := space.Logs.Table(ctx, sizeBits)
	if err != nil || space.Group.Count > 1<<10 {
		return nil, err
	}
	m := &modular{a0: space.Group.Form[0]}
	first, second := places[0], places[len(places)-1]
	for i, j := range []int{first, second} {
		for _, log := range table[j] {
			if log.Re.BitLen() > logBits {
				return nil, nil
			}
			m.logs[i] = append(m.logs[i], log.Re.Int64())
		}
	}
	// y = (μ_1 − μ_2)/(θ_2 − θ_1) and u = μ_1 + θ_1·y. With one place, the second is its conjugate.
	re, im := space.Logs.Theta(first)
	distance := space.Logs.Distance(first, second)
	if first == second {
		distance = im.Shift(1)
	}
	y := flint.Int(2).Div(distance)
	m.spareBits = y.Max(re.Hypot(im).Mul(y).Add(flint.Int(1))).Ceil().BitLen()
	for q := uint64(1<<ringBits + 1); len(m.rings) < ringCount && ctx.Err() == nil; q += 2 {
		if !prime.Is(q) {
			continue
		}
		if ring, ok := newResidueRing(space, q); ok {
			m.rings = append(m.rings, ring)
		}
	}
	return m, ctx.Err()
}

// recover returns the point (X, Y), up to a multiple, that must be meant if an element is
// a0·X′ − θ·Y′ with integers X′ and Y′. It returns false if the element is too large.
func (m *modular) recover(exponents []int64) (form.Point, bool) {
	var logs [2]int64
	for g, n := range exponents {
		if max(n, -n) > 1<<shortBits {
			return form.Point{}, false
		}
		for i := range logs {
			logs[i] += n*m.logs[i][g] + max(n, -n)
		}
	}
	// 1/log 2 is below 3/2, and one more bit is for the sign.
	bits := int(max(logs[0], logs[1], 0)>>sizeBits+1)*3/2 + 1 + m.spareBits + 1
	count := (bits + ringBits - 1) / ringBits
	if count > len(m.rings) {
		return form.Point{}, false
	}
	point := form.Pt(0, 0)
	modulus := big.NewInt(1)
	for i := range count {
		ring := &m.rings[i]
		u, y := ring.coordinates(exponents)
		ring.extend(point[0], u, modulus)
		ring.extend(point[1], y, modulus)
		modulus.Mul(modulus, ring.prime)
	}
	point[1].Mul(point[1], m.a0)
	return point, true
}

// A residueRing is F_q with two values of θ. Its residues are in Montgomery's form.
type residueRing struct {
	montgomery.Modulus
	prime *big.Int
	// theta is the first value, and gap the inverse of the second less the first.
	theta, gap uint64
	// values[i][g] has generator g at value i, and its inverse.
	values [2][][2]uint64
}

// newResidueRing returns false unless the components that are seen have two distinct roots modulo q,
// at which every base is a unit.
func newResidueRing(space *exponent.Space, q uint64) (residueRing, bool) {
	r := residueRing{Modulus: montgomery.New(q), prime: new(big.Int).SetUint64(q)}
	var thetas []uint64
	for component, part := range space.Group.Parts {
		for _, root := range flint.RootsModulo(part.Monic, r.prime) {
			if component == space.Omitted || len(thetas) == 2 {
				break
			}
			theta := r.Integer(root.Value)
			r.values[len(thetas)] = r.generatorsAt(space.Group, component, theta)
			thetas = append(thetas, theta)
		}
	}
	if len(thetas) < 2 || thetas[0] == thetas[1] || r.values[0] == nil || r.values[1] == nil {
		return r, false
	}
	r.theta = thetas[0]
	r.gap = r.Invert(r.Sub(thetas[1], thetas[0]))
	return r, true
}

// generatorsAt returns nil if a base is not a unit at a value of θ in a component.
func (r *residueRing) generatorsAt(group *algebra.Group, component int, theta uint64) [][2]uint64 {
	part, one := group.Parts[component], r.Word(1)
	bases := make([]uint64, len(part.BasesInTheta))
	for b, base := range part.BasesInTheta {
		for _, c := range slices.Backward(base.Coordinates) {
			bases[b] = r.Add(r.Mul(bases[b], theta), r.Integer(c))
		}
		denominator := r.Integer(base.Denominator)
		if bases[b] == 0 || denominator == 0 {
			return nil
		}
		bases[b] = r.Mul(bases[b], r.Invert(denominator))
	}
	values := slices.Repeat([][2]uint64{{one, one}}, group.Count)
	first, _ := group.Span(component)
	order := new(big.Int).SetUint64(r.Q - 1)
	for g, terms := range part.Generators {
		value := one
		for _, term := range terms {
			value = r.Mul(value, r.Pow(bases[term.Base], new(big.Int).Mod(term.Exponent, order).Uint64()))
		}
		values[first+g] = [2]uint64{value, r.Invert(value)}
	}
	return values
}

// coordinates returns the residues of u and y.
func (r *residueRing) coordinates(exponents []int64) (u, y uint64) {
	mu := [2]uint64{r.Word(1), r.Word(1)}
	for i, values := range r.values {
		for g, n := range exponents {
			if n > 0 {
				mu[i] = r.Mul(mu[i], r.Pow(values[g][0], uint64(n)))
			} else if n < 0 {
				mu[i] = r.Mul(mu[i], r.Pow(values[g][1], uint64(-n)))
			}
		}
	}
	y = r.Mul(r.Sub(mu[0], mu[1]), r.gap)
	return r.Add(mu[0], r.Mul(r.theta, y)), y
}

// extend adds to x the least multiple of an odd modulus that gives it a residue modulo q.
// If |x| was below half the modulus, it is then below half the modulus times q.
func (r *residueRing) extend(x *big.Int, residue uint64, modulus *big.Int) {
	if modulus.BitLen() > 1 {
		residue = r.Mul(r.Sub(residue, r.Integer(x)), r.Invert(r.Integer(modulus)))
	}
	multiple := int64(r.Reduce(0, residue))
	if multiple > int64(r.Q/2) {
		multiple -= int64(r.Q)
	}
	x.Add(x, new(big.Int).Mul(modulus, big.NewInt(multiple)))
}
