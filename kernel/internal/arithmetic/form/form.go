// Package form is the arithmetic of binary forms with integer coefficients.
package form

import (
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/integer"
)

// A Form is a0·X^d + a1·X^(d−1)·Y + … + ad·Y^d. It is never changed once made.
type Form []*big.Int

// Of returns the form with the given coefficients.
func Of(coefficients ...int64) Form { return integer.Of(coefficients...) }

// Degree returns d.
func (f Form) Degree() int { return len(f) - 1 }

// At returns F(p).
func (f Form) At(p Point) *big.Int {
	sum, power, term := new(big.Int).Set(f[0]), big.NewInt(1), new(big.Int)
	for _, c := range f[1:] {
		power.Mul(power, p[1])
		sum.Add(sum.Mul(sum, p[0]), term.Mul(c, power))
	}
	return sum
}

// Compose returns the form G with G(p) = F(s(p)).
func (f Form) Compose(s Substitution) Form {
	x, y := Form{s[0][0], s[1][0]}, Form{s[0][1], s[1][1]}
	sum, power := Form{f[0]}, Of(1)
	for _, c := range f[1:] {
		sum = sum.Times(x)
		power = power.Times(y)
		integer.AddMultiple(sum, c, power)
	}
	return sum
}

// Times returns F·G.
func (f Form) Times(g Form) Form {
	product := integer.Zeros(len(f) + len(g) - 1)
	for i, c := range g {
		integer.AddMultiple(product[i:], c, f)
	}
	return product
}

// Product returns the product of some forms.
func Product(factors ...Form) Form {
	product := Of(1)
	for _, factor := range factors {
		product = product.Times(factor)
	}
	return product
}

// Negated returns −F.
func (f Form) Negated() Form { return f.Times(Of(-1)) }

// Equal reports whether two forms are the same.
func (f Form) Equal(g Form) bool {
	return slices.EqualFunc(f, g, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// EqualUpToSign reports whether F = ±G.
func (f Form) EqualUpToSign(g Form) bool { return f.Equal(g) || f.Equal(g.Negated()) }

// Bits returns the length of the longest coefficient.
func (f Form) Bits() int { return slices.MaxFunc(f, (*big.Int).CmpAbs).BitLen() }

// Content returns the positive gcd of the coefficients, or 0 for the zero form.
func (f Form) Content() *big.Int {
	content := new(big.Int)
	for _, c := range f {
		content.GCD(nil, nil, content, c)
	}
	return content
}

// Over returns F / divisor, for a divisor of the content.
func (f Form) Over(divisor *big.Int) Form {
	quotient := make(Form, len(f))
	for i, c := range f {
		quotient[i] = new(big.Int).Quo(c, divisor)
	}
	return quotient
}

// Monic returns a0^(d−1)·F(x/a0, 1), the polynomial of θ, x^d first. It needs a0 ≠ 0.
func (f Form) Monic() []*big.Int { return f.MonicFor(f[0]) }

// MonicFor returns the monic polynomial whose roots are those of F(x, 1) times a multiple of a0.
func (f Form) MonicFor(multiple *big.Int) []*big.Int {
	monic := integer.Of(1)
	power := new(big.Int).Quo(multiple, f[0])
	for _, c := range f[1:] {
		monic = append(monic, new(big.Int).Mul(c, power))
		power.Mul(power, multiple)
	}
	return monic
}
