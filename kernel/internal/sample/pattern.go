package sample

import (
	"math/big"
	"math/rand/v2"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
)

// A Pattern names the fields of the factors of a form: 1 is Q, and any other number n is Q(√n).
type Pattern []int64

// Patterns has each way in which linear and quadratic factors can have three roots or four, with every signature.
var Patterns = []Pattern{
	{1, 1, 1},
	{1, 2}, {1, 5}, {1, -2}, {1, -7},
	{2, 3}, {5, -2}, {-2, -7},
	// More roots of unity.
	{1, -1}, {1, -3}, {-1, -3}, {2, -3},
	// The same field twice.
	{2, 2}, {-7, -7}, {-1, -1}, {-3, -3},
	// The class numbers 2, 3, 2 and 3.
	{1, 10}, {1, -23}, {-5, 79},
}

// Form returns a primitive form with the pattern, without a repeated factor and with a0·ad ≠ 0.
// Most have been stretched by powers of p, so that p divides a0, a discriminant or a resultant.
func (pattern Pattern) Form(rng *rand.Rand, p int64) form.Form {
	small := func() form.Point { return form.Pt(rng.Int64N(5)-2, rng.Int64N(5)-2) }
	for {
		f := form.Of(1)
		for _, n := range pattern {
			factor := form.Of(1, 0, -n)
			if n == 1 {
				factor = form.Of(1, 1)
			} else if (n-1)%4 == 0 {
				factor = form.Of(1, 1, (1-n)/4)
			}
			f = f.Times(factor.Compose(form.Substitution{small(), small()}))
		}
		if f[0].Sign() == 0 {
			continue
		}
		f = stretched(rng, f, big.NewInt(p))
		factors := Factors(f)
		if f[0].Sign() != 0 && f[f.Degree()].Sign() != 0 && len(factors) == len(pattern) &&
			form.Product(factors...).EqualUpToSign(f) {
			return f
		}
	}
}

// Forms returns count irreducible forms of degrees 3 to 6, and then one of each pattern, all stretched by p.
func Forms(rng *rand.Rand, count int, p int64) (forms []form.Form) {
	for i := range count {
		forms = append(forms, Form(rng, 3+i%4, -1, p))
	}
	for _, pattern := range Patterns {
		forms = append(forms, pattern.Form(rng, p))
	}
	return forms
}

// Factors returns the distinct irreducible factors of a form.
func Factors(f form.Form) (factors []form.Form) {
	for _, power := range factoring.Form(f) {
		factors = append(factors, power.Form)
	}
	return factors
}

// Symmetric has forms with a0·ad ≠ 0, the number of their symmetries but the identity, and a prime with several rays.
var Symmetric = []struct {
	Form       form.Form
	Symmetries int
	P          int64
}{
	{form.Product(form.Of(1, 1), form.Of(1, 2), form.Of(2, 3)), 5, 2}, // XY(X + Y) in other variables
	{form.Of(1, 0, -3, 1), 2, 17},                                     // cyclic
	{form.Of(1, 0, 0, 1), 1, 7},                                       // the swap fixes one ray of three
	{form.Of(1, 0, 0, 0, 1), 3, 17},
	{form.Of(1, 0, 1, 0, -1), 1, 29},                           // two orbits of rays
	{form.Product(form.Of(1, 0, 1), form.Of(1, 0, -2)), 1, 17}, // the same, with two fields
}
