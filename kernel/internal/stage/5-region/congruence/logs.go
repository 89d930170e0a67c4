package congruence

import (
	"context"
	"math"
	"math/big"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
)

// A logarithm computes multiples of p-adic logarithms of the units of O ⊗ Z_p.
//
// An element x is held as the coefficients of p^s·x in powers of θ, where p^s·O
// lies in Z[θ], and is known modulo p^precision·O. With w^exponent = 1 + y and y
// in p^c·O, the series for log(1 + y) is summed times its common denominator. So the
// only division by p is an exact one at the end, for which the precision allows.
type logarithm struct {
	root      *field.Root
	p         *big.Int
	s, c      int
	scale     *big.Int // p^s
	precision int
	modulus   *big.Int // p^(s+precision)
	exponent  *big.Int
	series    []*big.Int
	// The sum of the series is divisor/factor times the result.
	divisor, factor *big.Int
	// A result is the logarithm times p^shift and a unit, neither of which depends on
	// the precision. It is right modulo p^(shift+digits)·Z[θ].
	shift, digits int
}

func newLogarithm(root *field.Root, primes []field.Prime, digits int) *logarithm {
	p := primes[0].P
	l := &logarithm{root: root, p: p, digits: digits, s: form.Valuation(root.BasisDenominator, p), exponent: big.NewInt(1)}
	l.scale = form.Pow(p, l.s)
	// w^(p^f − 1) is 1 modulo the radical, and its p^j-th power is 1 modulo p once p^j ≥ e.
	j := 0
	for _, prime := range primes {
		order := form.Pow(p, prime.F)
		l.exponent = lcm(l.exponent, order.Sub(order, big.NewInt(1)))
		for form.Pow(p, j).Cmp(big.NewInt(int64(prime.E))) < 0 {
			j++
		}
	}
	// Each further p-th power gains a digit, and shortens the series.
	l.c = 1 + int(math.Cbrt(float64(digits)/float64(p.BitLen()*p.BitLen())))
	l.shift = l.s + j
	j += l.c - 1
	l.exponent.Mul(l.exponent, form.Pow(p, j))

	// The n-th term lies in p^(n·c − ord n)·O, and n·c − ⌊log_p n⌋ never falls.
	terms, denominator := 0, big.NewInt(1)
	for (terms+1)*l.c-floorLog(terms+1, p) < digits+l.s+j {
		terms++
		denominator = lcm(denominator, big.NewInt(int64(terms)))
	}
	l.series = []*big.Int{new(big.Int)}
	for n := int64(1); n <= int64(terms); n++ {
		l.series = append(l.series, new(big.Int).Quo(denominator, big.NewInt(n*(n%2*2-1))))
	}
	lost := form.Valuation(denominator, p)
	l.precision = digits + l.s + j + lost
	l.modulus, l.divisor = form.Pow(p, l.s+l.precision), form.Pow(p, l.c-1+lost)
	l.factor = new(big.Int).ModInverse(denominator.Quo(denominator, form.Pow(p, lost)), l.modulus)
	return l
}

func lcm(a, b *big.Int) *big.Int {
	g := new(big.Int).GCD(nil, nil, a, b)
	return g.Mul(g.Quo(b, g), a)
}

// floorLog returns ⌊log_p n⌋ for n ≥ 1.
func floorLog(n int, p *big.Int) (log int) {
	if !p.IsInt64() {
		return 0
	}
	for base := int(p.Int64()); n >= base; n /= base {
		log++
	}
	return log
}

// held converts an element of the maximal order localised at p.
func (l *logarithm) held(e field.Vector) []*big.Int {
	inTheta := l.root.InTheta(e)
	return l.over(inTheta.Coordinates, inTheta.Denominator)
}

// heldMultiple converts such an element times a unit of Z_p, which keeps its coefficients short.
func (l *logarithm) heldMultiple(e field.Vector) []*big.Int {
	inTheta := l.root.InTheta(e)
	return l.over(inTheta.Coordinates, form.Pow(l.p, form.Valuation(inTheta.Denominator, l.p)))
}

// over returns the held form of polynomial(θ) / denominator.
func (l *logarithm) over(polynomial []*big.Int, denominator *big.Int) []*big.Int {
	v := form.Valuation(denominator, l.p)
	factor := new(big.Int).Quo(denominator, form.Pow(l.p, v))
	factor.Mul(factor.ModInverse(factor.Mod(factor, l.modulus), l.modulus), form.Pow(l.p, l.s-v))
	out := make([]*big.Int, len(polynomial))
	for i, c := range polynomial {
		out[i] = new(big.Int).Mul(c, factor)
		out[i].Rem(out[i], l.modulus)
	}
	return out
}

// of returns the results for some products of the bases, which must be units.
func (l *logarithm) of(ctx context.Context, bases [][]*big.Int, products [][]flint.Term) ([][]*big.Int, error) {
	order := flint.NewOrder(l.root.Form.Monic(), l.scale, form.Pow(l.p, l.precision))
	defer order.Close()
	results, small := make([][]*big.Int, len(products)), form.Pow(l.p, l.c)
	for i, product := range products {
		results[i] = zeros(l.root.Degree())
		for _, sign := range []int{1, -1} {
			var terms []flint.Term
			for _, term := range product {
				if term.Exponent.Sign() == sign {
					terms = append(terms, flint.Term{Base: term.Base, Exponent: new(big.Int).Abs(term.Exponent)})
				}
			}
			if len(terms) == 0 {
				continue
			}
			y := order.Product([][]*big.Int{order.Product(bases, terms)}, []flint.Term{{Exponent: l.exponent}})
			y[0].Sub(y[0], l.scale)
			for _, coefficient := range y {
				if new(big.Int).Rem(coefficient, small).Sign() != 0 {
					panic("padic: the logarithm of a number that is not a unit")
				}
			}
			value, err := order.Evaluate(ctx, l.series, y)
			if err != nil {
				return nil, err
			}
			addMultiple(results[i], big.NewInt(int64(sign)), value)
		}
		for _, c := range results[i] {
			if _, remainder := c.QuoRem(c, l.divisor, new(big.Int)); remainder.Sign() != 0 {
				panic("padic: a logarithm is not integral")
			}
			c.Rem(c.Mul(c, l.factor), l.modulus)
		}
	}
	return results, nil
}

func zeros(n int) []*big.Int {
	out := make([]*big.Int, n)
	for i := range out {
		out[i] = new(big.Int)
	}
	return out
}

// addMultiple adds c·v to sum.
func addMultiple(sum []*big.Int, c *big.Int, v []*big.Int) {
	var term big.Int
	for i, x := range v {
		sum[i].Add(sum[i], term.Mul(c, x))
	}
}
