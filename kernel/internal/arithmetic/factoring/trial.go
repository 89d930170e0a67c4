package factoring

import (
	"math/big"

	"thuemahler/kernel/internal/arithmetic/integer"
)

// SmallDivisors returns the primes below the bound that divide n ≠ 0, in increasing order, and |n| without them.
func SmallDivisors(n *big.Int, bound int64) (primes []*big.Int, rest *big.Int) {
	rest = new(big.Int).Abs(n)
	var divisor, remainder big.Int
	// The least divisor of what is left is a prime.
	for q := int64(2); q < bound && rest.BitLen() > 1; q += 1 + q&1 {
		if rest.IsInt64() && rest.Int64()%q != 0 {
			continue
		}
		divisor.SetInt64(q)
		remainder.Rem(rest, &divisor)
		if remainder.Sign() == 0 {
			primes = append(primes, big.NewInt(q))
			_, rest = integer.Remove(rest, &divisor)
		}
	}
	return primes, rest
}
