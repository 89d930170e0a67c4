package prime

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestIsAgreesWithASieve(t *testing.T) {
	composite := make([]bool, 2_000_000)
	for n := range composite {
		if Is(uint64(n)) != (n > 1 && !composite[n]) {
			t.Fatalf("wrong about %d", n)
		}
		for multiple := n * n; n > 1 && multiple < len(composite); multiple += n {
			composite[multiple] = true
		}
	}
}

// These are the least strong pseudoprimes to the first few primes (OEIS A014233), and to 2, 7 and 61.
func TestPseudoprimesAreComposite(t *testing.T) {
	for _, text := range []string{
		"2047", "1373653", "25326001", "3215031751", "2152302898747", "3474749660383", "341550071728321",
		"3825123056546413051", "318665857834031151167461", "3317044064679887385961981", "4759123141",
	} {
		n, _ := new(big.Int).SetString(text, 10)
		if Probable(n) {
			t.Errorf("%v passes", n)
		}
	}
}

func TestIsAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 4))
	for i := range uint64(10000) {
		// A product p·(2p − 1) of primes passes more bases than most composites.
		p := rng.Uint64() >> (33 + rng.IntN(22))
		for _, n := range []uint64{rng.Uint64() >> rng.IntN(44), math.MaxUint64 - i, 1<<63 - 5000 + i, p * (2*p - 1)} {
			if Is(n) != new(big.Int).SetUint64(n).ProbablyPrime(0) {
				t.Fatalf("wrong about %d", n)
			}
		}
	}
}

func TestProbableOnBothSidesOfAWord(t *testing.T) {
	for text, want := range map[string]bool{
		"-7": false, "0": false, "1": false, "2": true, "0xffffffffffffffc5": true, "0x10000000000000007": false,
		"0x1000000000000000d": true, "-0x1000000000000000d": false, "0x7fffffffffffffffffffffffffffffff": true,
	} {
		n, _ := new(big.Int).SetString(text, 0)
		if Probable(n) != want {
			t.Errorf("wrong about %v", n)
		}
	}
}
