// Package factoring factors integers into proved primes, with PARI, and forms into irreducible ones, with FLINT.
package factoring

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/binding/pari"
)

var script = &pari.Script{Source: `primeDivisors(K, n) = [factor(abs(n))[, 1], 0];`}

// trialBound is the size of the primes that are found without a call to PARI.
const trialBound = 1 << 10

// PrimeDivisors returns the primes that divide n ≠ 0, in increasing order.
func PrimeDivisors(ctx context.Context, pool *pari.Pool, n *big.Int) ([]*big.Int, error) {
	primes, rest := SmallDivisors(n, trialBound)
	switch {
	case rest.BitLen() == 1:
		return primes, nil
	case rest.IsUint64() && prime.Is(rest.Uint64()):
		return append(primes, rest), nil
	}
	v, _, err := pool.Call(ctx, script, nil, "primeDivisors", rest)
	return append(primes, v.Bigs()...), err
}

// A Power is a primitive irreducible form to a power.
type Power struct {
	Form     form.Form
	Exponent int
}

// Form returns the factors of positive degree of a nonzero form, by increasing degree.
// Their order depends on the form alone.
func Form(f form.Form) (powers []Power) {
	zeros := slices.IndexFunc(f, func(c *big.Int) bool { return c.Sign() != 0 })
	if zeros > 0 {
		powers = append(powers, Power{form.Of(0, 1), zeros})
	}
	for _, factor := range factorization(f[zeros:]) {
		powers = append(powers, Power{factor.Polynomial, factor.Exponent})
	}
	slices.SortFunc(powers, func(a, b Power) int {
		if len(a.Form) != len(b.Form) {
			return len(a.Form) - len(b.Form)
		}
		return slices.CompareFunc(a.Form, b.Form, (*big.Int).Cmp)
	})
	return powers
}
