// Package sample makes random forms and points for the tests of the stages, and finds
// the exponents of μ = a0·X − θ·Y by a route that no stage uses. Only tests import it.
package sample

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
)

// Must returns the value, and panics with the error if there is one.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Form returns a primitive irreducible form of a small field, with the given number of real roots
// unless that is −1. Most have been stretched by powers of p, so that p divides a0 or the index of Z[θ].
func Form(rng *rand.Rand, degree, realRoots int, p int64) form.Form {
	for {
		c := []int64{1 + rng.Int64N(2)}
		for i := range degree {
			// Larger middle coefficients give many real roots a chance.
			size := int64(2 + max(realRoots, 0)*min(i, degree-1-i, 2))
			c = append(c, rng.Int64N(2*size+1)-size)
		}
		f := form.Of(c...)
		if len(flint.Factorization(f)[0].Polynomial) != degree+1 {
			continue
		}
		if _, count := flint.ComplexRoots(f.Monic(), 8); realRoots >= 0 && count != realRoots {
			continue
		}
		return stretched(rng, f, big.NewInt(p))
	}
}

// stretched multiplies the variables by small powers of p, and may swap them.
func stretched(rng *rand.Rand, f form.Form, p *big.Int) form.Form {
	first := form.Pt(1, 0).Times(integer.Pow(p, rng.IntN(3)))
	second := form.Pt(rng.Int64N(3), 1).Times(integer.Pow(p, rng.IntN(2)))
	f = f.Compose(form.Substitution{first, second})
	f = f.Over(f.Content())
	if rng.IntN(2) == 0 {
		slices.Reverse(f)
	}
	return f
}

// OnRay returns a short primitive point of a ray with exactly the given l.
func OnRay(rng *rand.Rand, f form.Form, ray discs.Ray, l int) form.Point {
	inner := func(a, b form.Point) *big.Int {
		return new(big.Int).Add(new(big.Int).Mul(a[0], b[0]), new(big.Int).Mul(a[1], b[1]))
	}
	a, b := ray.At(ray.Limit(l)), ray.Step.Times(integer.Pow(ray.P, l))
	for range 100 + 2*l*ray.P.BitLen() {
		multiple := new(big.Int).Quo(inner(a, b), inner(a, a))
		a, b = b.Plus(multiple.Neg(multiple), a), a
	}
	for size := int64(1); ; size++ {
		point := a.Times(big.NewInt(1+rng.Int64N(size))).Plus(big.NewInt(rng.Int64N(2*size+1)-size), b).Primitive()
		value := f.At(point)
		if value.Sign() != 0 && ray.Contains(point) && integer.Valuation(value, ray.P) == ray.Valuation+l {
			return point
		}
	}
}

// NearRoot returns a convergent of the given real root of a form, the first with |Y| ≥ 2^bits.
// For a rational root it returns a neighbour of the root in the Farey sequence instead.
func NearRoot(f form.Form, root, bits int) form.Point {
	precision := 2*bits + 128
	roots, _ := flint.ComplexRoots(f.Monic(), precision)
	above, below := roots[root].Re, new(big.Int).Lsh(f[0], uint(precision))
	point, previous := form.Pt(1, 0), form.Pt(0, 1)
	for point[1].BitLen() <= bits {
		quotient, remainder := new(big.Int).DivMod(above, below, new(big.Int))
		point, previous, above, below = previous.Plus(quotient, point), point, below, remainder
		if f.At(point).Sign() == 0 {
			return previous.Plus(integer.Pow(big.NewInt(2), bits+1), point).Primitive()
		}
	}
	return point.Primitive()
}

// Small returns a primitive point with coordinates up to 20 at which a form is not 0.
func Small(rng *rand.Rand, f form.Form) form.Point {
	for {
		point := form.Pt(rng.Int64N(41)-20, 1+rng.Int64N(20)).Primitive()
		if f.At(point).Sign() != 0 {
			return point
		}
	}
}
