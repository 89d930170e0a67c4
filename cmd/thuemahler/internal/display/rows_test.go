package display

import (
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"thuemahler/kernel"
)

// madeUp returns a result whose solutions have the right shape, and up to so many bits.
func madeUp(rng *rand.Rand, solutions, primes int, bits uint) *kernel.Result {
	integer := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(rng.Int64N(7)-3), rng.UintN(bits))
		return n.Add(n, big.NewInt(rng.Int64N(3)-1))
	}
	result := &kernel.Result{Equation: kernel.Equation{RHS: big.NewInt([]int64{1, -1, 2, -12}[rng.IntN(4)])}}
	for _, p := range []int64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}[:primes] {
		result.Equation.Primes = append(result.Equation.Primes, big.NewInt(p))
	}
	for range solutions {
		s := kernel.Solution{X: integer(), Y: integer(), Sign: 1 - 2*rng.IntN(2)}
		for range primes {
			s.Exponents = append(s.Exponents, rng.IntN(2)*rng.IntN(int(bits)/8))
		}
		result.Solutions = append(result.Solutions, s)
	}
	return result
}

// plainRows is writeRows with every cell in memory.
func plainRows(result *kernel.Result) (text string) {
	e := result.Equation
	rows := [][4]string{{"X", "Y", "F(X, Y)", ""}}
	for _, s := range result.Solutions {
		value := new(big.Int).Mul(e.RHS, big.NewInt(int64(s.Sign)))
		var factors []string
		if value.BitLen() > 1 {
			factors = append(factors, new(big.Int).Abs(value).String())
		}
		for i, z := range s.Exponents {
			value.Mul(value, new(big.Int).Exp(e.Primes[i], big.NewInt(int64(z)), nil))
			if z > 0 {
				factors = append(factors, strings.TrimSuffix(fmt.Sprintf("%v^%d", e.Primes[i], z), "^1"))
			}
		}
		factored := strings.Join(factors, " * ")
		if value.Sign() < 0 {
			factored = "-" + factored
		}
		row := [4]string{s.X.String(), s.Y.String(), value.String()}
		if len(factors) > 0 && factored != row[2] {
			row[3] = " = " + factored
		}
		rows = append(rows, row)
	}
	var widths [3]int
	for _, row := range rows {
		for i := range widths {
			widths[i] = max(widths[i], len(row[i]))
		}
	}
	for _, row := range rows {
		text += fmt.Sprintf("  %*s  %*s  %*s%s\n", widths[0], row[0], widths[1], row[1], widths[2], row[2], row[3])
	}
	return text
}

func TestRowsAreThePlainOnes(t *testing.T) {
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		result := madeUp(rng, 1+rng.IntN(10), rng.IntN(5), 16+rng.UintN(150))
		var got strings.Builder
		err := writeRows(&got, result)
		if want := plainRows(result); err != nil || got.String() != want {
			t.Fatalf("seed %d: %v, got\n%swant\n%s", seed, err, &got, want)
		}
	}
}

func BenchmarkTable(b *testing.B) {
	const count = 100_000
	result := madeUp(rand.New(rand.NewPCG(1, 0)), count, 12, 48)
	for b.Loop() {
		if err := Table(io.Discard, "", result); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/solution")
}
