package sample

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
)

// DeepOnRay returns a short point of a ray, and its l, which is at least the given one.
// Each factor's value there has at most one large prime factor, so that Plant can factor it however large it is.
func DeepOnRay(rng *rand.Rand, f form.Form, ray discs.Ray, least int) (point form.Point, l int) {
	factors := Factors(f)
	for attempt := 0; ; attempt++ {
		l = least + attempt/4
		point = OnRay(rng, f, ray, l)
		if !slices.ContainsFunc(factors, func(factor form.Form) bool { return hard(factor.At(point)) }) {
			return point, l
		}
	}
}

var smallPrimes = new(big.Int).MulRange(1, 2000)

// hard reports whether a number may take long to factor.
func hard(n *big.Int) bool {
	rest := new(big.Int).Abs(n)
	for common := smallPrimes; common.BitLen() > 1; {
		common = new(big.Int).GCD(nil, nil, rest, common)
		rest.Quo(rest, common)
	}
	return rest.BitLen() >= 64 && !rest.ProbablyPrime(0)
}
