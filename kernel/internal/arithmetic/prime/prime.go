// Package prime is the kernel's primality test.
package prime

import (
	"math/big"
	"math/bits"

	"thuemahler/kernel/internal/arithmetic/montgomery"
)

// No composite below firstToFoolThreeBases is a strong probable prime to threeBases (Jaeschke, Math. Comp. 61, 1993).
// None below 3·10^23 is one to twelveBases (Sorenson and Webster, Math. Comp. 86, 2017).
const firstToFoolThreeBases = 4759123141

var (
	threeBases  = []uint64{2, 7, 61}
	twelveBases = []uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
)

// Is decides whether n is prime.
func Is(n uint64) bool {
	const primesBelow64 uint64 = 0x28208a20a08a28ac // bit p is set for each prime p
	if n < 64 {
		return primesBelow64>>n&1 != 0
	}
	if n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0 || n%23 == 0 {
		return false
	}
	if n < 29*29 {
		return true
	}
	bases := twelveBases
	if n < firstToFoolThreeBases {
		bases = threeBases
	}
	m := montgomery.New(n)
	for _, base := range bases {
		if !isStrongProbablePrime(&m, base) {
			return false
		}
	}
	return true
}

// isStrongProbablePrime is Miller's test of q = 2^twos·odd + 1, for a base below q.
func isStrongProbablePrime(m *montgomery.Modulus, base uint64) bool {
	twos := bits.TrailingZeros64(m.Q - 1)
	x := m.Pow(m.Word(base), m.Q>>twos)
	if x == m.One {
		return true
	}
	for range twos {
		if x == m.Q-m.One {
			return true
		}
		x = m.Mul(x, x)
	}
	return false
}

// Probable is true of every prime, and of no other integer below 2^64.
// Above that it is the Baillie–PSW test, which no composite is known to pass.
func Probable(n *big.Int) bool {
	if n.IsUint64() {
		return Is(n.Uint64())
	}
	return n.ProbablyPrime(0)
}
