package notation

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
)

// A monomial holds the exponents of two letters.
type monomial [2]int

func (m monomial) degree() int { return m[0] + m[1] }

// A term is a nonzero coefficient, with the place in the text that it came from.
type term struct {
	coefficient *big.Int
	from        span
}

type polynomial map[monomial]term

// maxWork bounds the cost of one parse, in products of machine words. It is a fraction of a second.
const (
	maxWork     = 60_000_000
	workPerTerm = 200
)

// maxBits is a little above the size of the longest number within the limit.
func (r *reader) maxBits() int { return r.limits.Digits*3322/1000 + 1 }

func (r *reader) refuseSize(at span) {
	r.refuse(at, "%s gives a number beyond the limit of %d digits", r.quote(at), r.limits.Digits)
}

func (r *reader) refuseDegree(at span) {
	r.refuse(at, "the degree of %s is beyond the limit of %d", r.quote(at), r.limits.Degree)
}

func (r *reader) charge(work int, at span) {
	r.work += workPerTerm + work
	if r.work > maxWork {
		r.refuse(at, "multiplying out %s is beyond the limit on work: give the expanded form", r.quote(at))
	}
}

func (r *reader) multiplyIntegers(a, b *big.Int, at span) *big.Int {
	r.charge(len(a.Bits())*len(b.Bits()), at)
	product := new(big.Int).Mul(a, b)
	if product.BitLen() > r.maxBits() {
		r.refuseSize(at)
	}
	return product
}

func (r *reader) raiseInteger(base, exponent *big.Int, at span) *big.Int {
	baseBits := int64(base.BitLen() - 1)
	if baseBits > 0 && (exponent.BitLen() > 30 || baseBits*exponent.Int64() > int64(r.maxBits())) {
		r.refuseSize(at)
	}
	if base.BitLen() <= 1 && exponent.Sign() > 0 { // only the parity matters for 0 and ±1
		exponent = big.NewInt(2 - int64(exponent.Bit(0)))
	}
	power := new(big.Int).Exp(base, exponent, nil)
	r.charge(len(power.Bits())*len(power.Bits()), at)
	if power.BitLen() > r.maxBits() {
		r.refuseSize(at)
	}
	return power
}

func (f polynomial) add(m monomial, t term) {
	if old, ok := f[m]; ok {
		t.coefficient = new(big.Int).Add(old.coefficient, t.coefficient)
		if old.from.start < t.from.start {
			t.from = old.from
		}
	}
	f[m] = t
	if t.coefficient.Sign() == 0 {
		delete(f, m)
	}
}

func (f polynomial) degree() int {
	degree := 0
	for m := range f {
		degree = max(degree, m.degree())
	}
	return degree
}

// monomials lists those of f in the order of the text.
func (f polynomial) monomials() []monomial {
	return slices.SortedFunc(maps.Keys(f), func(m, n monomial) int {
		return cmp.Or(cmp.Compare(f[m].from.start, f[n].from.start), slices.Compare(n[:], m[:]))
	})
}

// constant returns the constant term.
func (f polynomial) constant() *big.Int {
	if t, ok := f[monomial{}]; ok {
		return t.coefficient
	}
	return new(big.Int)
}

func (f polynomial) negated() polynomial {
	opposite := polynomial{}
	for m, t := range f {
		opposite[m] = term{new(big.Int).Neg(t.coefficient), t.from}
	}
	return opposite
}

func single(m monomial, coefficient *big.Int, from span) polynomial {
	f := polynomial{}
	f.add(m, term{coefficient, from})
	return f
}

func (r *reader) multiply(f, g polynomial, at span) polynomial {
	if f.degree()+g.degree() > r.limits.Degree {
		r.refuseDegree(at)
	}
	product := polynomial{}
	for m, s := range f {
		for n, t := range g {
			from := at
			if len(g) > 1 {
				from = t.from
			} else if len(f) > 1 {
				from = s.from
			}
			coefficient := r.multiplyIntegers(s.coefficient, t.coefficient, at)
			product.add(monomial{m[0] + n[0], m[1] + n[1]}, term{coefficient, from})
		}
	}
	return product
}

// expand multiplies out a tree whose letters outside exponents are among the two given.
func (r *reader) expand(n *node, letters [2]string) polynomial {
	switch n.kind {
	case numberNode:
		return single(monomial{}, n.value, n.span)
	case letterNode:
		if n.name == letters[0] {
			return single(monomial{1, 0}, big.NewInt(1), n.span)
		}
		return single(monomial{0, 1}, big.NewInt(1), n.span)
	case sumNode:
		sum := polynomial{}
		for _, operand := range n.operands {
			for m, t := range r.expand(operand, letters) {
				r.charge(len(t.coefficient.Bits()), n.span)
				sum.add(m, t)
			}
		}
		return sum
	case productNode:
		product := r.expand(n.operands[0], letters)
		for _, operand := range n.operands[1:] {
			product = r.multiply(product, r.expand(operand, letters), n.span)
		}
		return product
	case powerNode:
		return r.expandPower(n, letters)
	default:
		r.refusePlusMinus(n.span)
		return nil
	}
}

func (r *reader) expandPower(n *node, letters [2]string) polynomial {
	if n.hasLetterExponent() {
		r.refuse(n.span, "%s has a letter as exponent, "+
			"which only a number that is a factor of the whole right side may have", r.quote(n.span))
	}
	base := r.expand(n.operands[0], letters)
	exponent := r.expand(n.operands[1], letters).constant()
	if exponent.Sign() < 0 {
		r.refuse(n.operands[1].span, "an exponent must not be negative")
	}
	if base.degree() == 0 {
		return single(monomial{}, r.raiseInteger(base.constant(), exponent, n.span), n.span)
	}
	if exponent.BitLen() > 20 || int(exponent.Int64())*base.degree() > r.limits.Degree {
		r.refuseDegree(n.span)
	}
	return r.raise(base, int(exponent.Int64()), n.span)
}

// raise returns f^k for an f that is not zero. It writes f = s + g, where s is the term that comes
// first in the text, and adds up the C(k, i)·s^(k−i)·g^i: so (X + Y)^k costs k products, and not k².
func (r *reader) raise(f polynomial, k int, at span) polynomial {
	m := f.monomials()[0]
	g := maps.Clone(f)
	delete(g, m)
	from := f[m].from
	if len(g) == 0 {
		from = at
	}
	power := polynomial{}
	binomial := big.NewInt(1)
	powerOfG := single(monomial{}, big.NewInt(1), from)
	for i := 0; len(powerOfG) > 0; i++ {
		scale := r.raiseInteger(f[m].coefficient, big.NewInt(int64(k-i)), at)
		scale = r.multiplyIntegers(scale, binomial, at)
		for n, t := range powerOfG {
			t.coefficient = r.multiplyIntegers(scale, t.coefficient, at)
			power.add(monomial{n[0] + (k-i)*m[0], n[1] + (k-i)*m[1]}, t)
		}
		if i == k {
			break
		}
		binomial.Mul(binomial, big.NewInt(int64(k-i)))
		binomial.Quo(binomial, big.NewInt(int64(i+1)))
		powerOfG = r.multiply(powerOfG, g, at)
	}
	return power
}
