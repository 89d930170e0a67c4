package resultjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

// madeUp returns a result whose solutions have the right shape, and up to so many bits.
func madeUp(rng *rand.Rand, solutions, primes int, bits uint) *kernel.Result {
	integer := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(rng.Int64N(7)-3), rng.UintN(bits))
		return n.Add(n, big.NewInt(rng.Int64N(3)-1))
	}
	equation := kernel.Equation{Form: []*big.Int{integer(), integer(), integer()}, RHS: integer(), Signed: true}
	for range primes {
		equation.Primes = append(equation.Primes, integer())
	}
	result := &kernel.Result{Equation: equation, Proof: kernel.GRH, Method: kernel.MethodSieve}
	for range solutions {
		s := kernel.Solution{X: integer(), Y: integer(), Sign: 1 - 2*rng.IntN(2)}
		for range primes {
			s.Exponents = append(s.Exponents, rng.IntN(12))
		}
		result.Solutions = append(result.Solutions, s)
	}
	return result
}

func TestWritesWhatEncodingJSONDoes(t *testing.T) {
	type before struct {
		ID json.RawMessage `json:"id"`
	}
	type after struct {
		Key string `json:"key,omitempty"`
	}
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		result := madeUp(rng, []int{0, 1, 2, 700}[seed%4], rng.IntN(4), 130)
		first, last := before{json.RawMessage(`{"solutions": [], "<": 1}`)}, after{[]string{"", "k"}[rng.IntN(2)]}
		for frame, whole := range map[*Frame]any{
			{}: rpc.NewResult(result),
			{first, last}: struct {
				before
				*rpc.Result
				after
			}{first, rpc.NewResult(result), last},
		} {
			var got, want bytes.Buffer
			if err := errors.Join(Write(&got, result, *frame), json.NewEncoder(&want).Encode(whole)); err != nil {
				t.Fatal(err)
			}
			if got.String() != want.String() {
				t.Fatalf("seed %d: got\n%.500s\nwant\n%.500s", seed, &got, &want)
			}
		}
	}
}

func TestAFailedWriteIsAnError(t *testing.T) {
	reader, writer := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	for _, count := range []int{0, 5000} {
		result := madeUp(rand.New(rand.NewPCG(1, 0)), count, 2, 40)
		if err := Write(writer, result, Frame{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%d solutions: got %v", count, err)
		}
	}
}

func TestSolutionsTakeNoMemory(t *testing.T) {
	const count = 20_000
	result := madeUp(rand.New(rand.NewPCG(1, 0)), count, 12, 40)
	allocations := testing.AllocsPerRun(1, func() { _ = Write(io.Discard, result, Frame{}) })
	if allocations > count/20 {
		t.Errorf("%v allocations for %d solutions", allocations, count)
	}
}

func BenchmarkWrite(b *testing.B) {
	const count = 100_000
	result := madeUp(rand.New(rand.NewPCG(1, 0)), count, 12, 40)
	for b.Loop() {
		if err := Write(io.Discard, result, Frame{}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/solution")
}
