package integer

import (
	"math/big"
	"math/bits"
)

// Split writes n ≠ 0 as rest·∏ primes[i]^exponents[i], where no prime of the list divides rest.
// It fills in the exponents, and returns rest. It is Remove for each prime, without the allocations.
func Split(n *big.Int, primes []*big.Int, exponents []int) (rest *big.Int) {
	if n.Sign() == 0 {
		panic("integer: the valuation of zero")
	}
	rest = new(big.Int).Abs(n)
	var spare []big.Word
	for i, p := range primes {
		exponents[i] = 0
		if !p.IsUint64() || len(rest.Bits()) > 16 {
			exponents[i], rest = Remove(rest, p)
			continue
		}
		if words := rest.Bits(); len(words) == 1 {
			for d := big.Word(p.Uint64()); words[0]%d == 0; words[0] /= d {
				exponents[i]++
			}
			continue
		}
		for {
			var exact bool
			spare, exact = divideByWord(spare, rest.Bits(), p.Uint64())
			if !exact {
				break
			}
			exponents[i]++
			used := rest.Bits()
			rest.SetBits(spare)
			spare = used
		}
	}
	if n.Sign() < 0 {
		rest.Neg(rest)
	}
	return rest
}

// divideByWord divides a magnitude by d, in the given storage if that is large enough.
func divideByWord(storage, magnitude []big.Word, d uint64) (quotient []big.Word, exact bool) {
	quotient = append(storage[:0], magnitude...)
	var remainder uint64
	for k := len(quotient) - 1; k >= 0; k-- {
		var digit uint64
		digit, remainder = bits.Div64(remainder, uint64(quotient[k]), d)
		quotient[k] = big.Word(digit)
	}
	return quotient, remainder == 0
}
