// Package form is the arithmetic of binary forms with integer coefficients.
package form

import "math/big"

// A Form is a0·X^d + a1·X^(d−1)·Y + … + ad·Y^d. It is never changed once made.
type Form []*big.Int

// A Point is (X, Y).
type Point [2]*big.Int

// Pt returns the point (x, y).
func Pt(x, y int64) Point { return Point{big.NewInt(x), big.NewInt(y)} }

// Of returns the form with the given coefficients.
func Of(coefficients ...int64) Form {
	f := make(Form, len(coefficients))
	for i, c := range coefficients {
		f[i] = big.NewInt(c)
	}
	return f
}

// Plus returns p + t·q.
func (p Point) Plus(t *big.Int, q Point) Point {
	r := q.Times(t)
	return Point{r[0].Add(r[0], p[0]), r[1].Add(r[1], p[1])}
}

// Times returns t·p.
func (p Point) Times(t *big.Int) Point {
	return Point{new(big.Int).Mul(t, p[0]), new(big.Int).Mul(t, p[1])}
}

// A Substitution sends (X, Y) to X·s[0] + Y·s[1].
type Substitution [2]Point

// Identity returns the substitution that changes nothing.
func Identity() Substitution { return Substitution{Pt(1, 0), Pt(0, 1)} }

// Apply returns the image of p.
func (s Substitution) Apply(p Point) Point { return s[0].Times(p[0]).Plus(p[1], s[1]) }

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
	sum, power := Form{f[0]}, Of(1)
	for _, c := range f[1:] {
		sum, power = sum.timesLinear(s[0][0], s[1][0]), power.timesLinear(s[0][1], s[1][1])
		for i := range sum {
			sum[i].Add(sum[i], new(big.Int).Mul(c, power[i]))
		}
	}
	return sum
}

// timesLinear returns F·(aX + bY).
func (f Form) timesLinear(a, b *big.Int) Form {
	product := make(Form, len(f)+1)
	product[0] = new(big.Int)
	for i, c := range f {
		product[i].Add(product[i], new(big.Int).Mul(c, a))
		product[i+1] = new(big.Int).Mul(c, b)
	}
	return product
}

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

// Monic returns a0^(d−1)·F(x/a0, 1), the polynomial of θ, x^d first.
func (f Form) Monic() Form {
	monic, power := Of(1), big.NewInt(1)
	for _, c := range f[1:] {
		monic = append(monic, new(big.Int).Mul(c, power))
		power.Mul(power, f[0])
	}
	return monic
}

// Valuation returns ord_p(n), for n ≠ 0.
func Valuation(n, p *big.Int) int {
	if n.Sign() == 0 {
		panic("form: the valuation of zero")
	}
	quotient, remainder := new(big.Int).QuoRem(n, p, new(big.Int))
	if remainder.Sign() != 0 {
		return 0
	}
	// Squaring p keeps a valuation in the thousands cheap.
	square := new(big.Int).Mul(p, p)
	pairs := Valuation(quotient, square)
	quotient.Quo(quotient, Pow(square, pairs))
	if remainder.Rem(quotient, p).Sign() == 0 {
		return 2*pairs + 2
	}
	return 2*pairs + 1
}

// Pow returns base^exponent, for exponent ≥ 0.
func Pow(base *big.Int, exponent int) *big.Int {
	if exponent < 0 {
		panic("form: a negative exponent")
	}
	return new(big.Int).Exp(base, big.NewInt(int64(exponent)), nil)
}

// Primitive returns the multiple of a nonzero point with coprime coordinates and Y > 0, or else (1, 0).
func (p Point) Primitive() Point {
	g := new(big.Int).GCD(nil, nil, p[0], p[1])
	if p[1].Sign() < 0 || (p[1].Sign() == 0 && p[0].Sign() < 0) {
		g.Neg(g)
	}
	return Point{new(big.Int).Quo(p[0], g), new(big.Int).Quo(p[1], g)}
}
