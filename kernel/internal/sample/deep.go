package sample

import (
	"math/big"
	"math/rand/v2"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
)

// DeepOnRay returns a short point of a ray, and its l, which is at least the given one.
// The form's value there has at most one large prime factor, so that Plant can factor it however large it is.
func DeepOnRay(rng *rand.Rand, f form.Form, ray discs.Ray, least int) (point form.Point, l int) {
	small := new(big.Int).MulRange(1, 2000)
	for attempt := 0; ; attempt++ {
		l = least + attempt/4
		point = OnRay(rng, f, ray, l)
		rest := new(big.Int).Abs(f.At(point))
		for common := small; common.BitLen() > 1; {
			common = new(big.Int).GCD(nil, nil, rest, common)
			rest.Quo(rest, common)
		}
		if rest.BitLen() < 64 || rest.ProbablyPrime(0) {
			return point, l
		}
	}
}
