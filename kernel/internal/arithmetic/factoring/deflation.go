package factoring

import (
	"math/big"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
)

// factorization is flint.Factorization, by steps for a long polynomial of the shape g(x^p): it factors g, and then
// h(x^p) for each factor h. Those are coprime. In one step, x^720 − 1 has too many factors modulo every prime.
func factorization(f []*big.Int) (factors []flint.Factor) {
	const shortLength = 32
	p := deflation(f)
	if p == 1 || len(f) <= shortLength {
		return flint.Factorization(f)
	}
	var g []*big.Int
	for i := 0; i < len(f); i += p {
		g = append(g, f[i])
	}
	for _, h := range factorization(g) {
		for _, factor := range flint.Factorization(inflated(h.Polynomial, p)) {
			factor.Exponent *= h.Exponent
			factors = append(factors, factor)
		}
	}
	return factors
}

// deflation returns the least p > 1 such that f is a polynomial in x^p of positive degree, or else 1.
func deflation(f []*big.Int) int {
	degree := len(f) - 1
	for p := 2; p <= degree; p++ {
		fits := degree%p == 0
		for i := 0; fits && i < len(f); i++ {
			fits = i%p == 0 || f[i].Sign() == 0
		}
		if fits {
			return p
		}
	}
	return 1
}

// inflated returns h(x^p).
func inflated(h []*big.Int, p int) []*big.Int {
	f := integer.Zeros((len(h)-1)*p + 1)
	for i, c := range h {
		f[i*p] = c
	}
	return f
}
