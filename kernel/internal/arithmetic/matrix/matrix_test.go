package matrix

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// randomEntries favours the values at which a carry or a sign can go wrong.
func randomEntries(rng *rand.Rand, rows, cols int) [][]*big.Int {
	size := []uint{1, 20, 31, 62, 63, 64, 65, 127, 128, 300, 511, 1023, 1024}[rng.IntN(13)]
	entries := make([][]*big.Int, rows)
	for i := range entries {
		for range cols {
			x := new(big.Int).Lsh(big.NewInt(1), size)
			switch rng.IntN(5) {
			case 0:
				x.SetInt64(rng.Int64N(2))
			case 1:
				x.Sub(x, big.NewInt(1))
			case 2, 3:
				for range 17 {
					x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(rng.Uint64()))
				}
				x.Mod(x, new(big.Int).Lsh(big.NewInt(1), 1+rng.UintN(size)))
			}
			if rng.IntN(2) == 0 {
				x.Neg(x)
			}
			entries[i] = append(entries[i], x)
		}
	}
	return entries
}

func build(entries [][]*big.Int) *Matrix {
	return Build(len(entries), len(entries[0]), func(i, j int) *big.Int { return entries[i][j] })
}

func TestMulAgreesWithBigIntegers(t *testing.T) {
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		rows, inner, cols := 1+rng.IntN(3), 1+rng.IntN(5), 1+rng.IntN(3)
		a, left, right := randomEntries(rng, rows, inner), randomEntries(rng, inner, cols), randomEntries(rng, inner, 1)
		more := randomEntries(rng, 1, inner)
		product := Mul(Above(build(a), build(more)), Beside(build(left), build(right)))
		for i, row := range append(a, more...) {
			for j, got := range product.Row(i) {
				want := new(big.Int)
				for k, x := range row {
					want.Add(want, new(big.Int).Mul(x, append(left[k], right[k]...)[j]))
				}
				if got.Cmp(want) != 0 || want.CmpAbs(new(big.Int).Lsh(big.NewInt(1), uint(product.Bits()))) > 0 {
					t.Fatalf("seed %d: entry (%d, %d) is %v within %d bits, want %v",
						seed, i, j, got, product.Bits(), want)
				}
			}
		}
	}
}

func TestFloatKeepsItsErrorBound(t *testing.T) {
	for seed := range uint64(3000) {
		entries := randomEntries(rand.New(rand.NewPCG(seed, 1)), 1, 6)
		m := build(entries)
		for j, want := range entries[0] {
			mantissa, exponent := m.Float(0, j)
			got, _ := new(big.Float).SetMantExp(big.NewFloat(mantissa), exponent).Int(nil)
			if got.Sub(got, want).Lsh(got, 51).CmpAbs(want) > 0 {
				t.Fatalf("seed %d: %v became %g·2^%d", seed, want, mantissa, exponent)
			}
		}
	}
}

func TestShiftedAgreesWithBigIntegers(t *testing.T) {
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		entries, shifts := randomEntries(rng, 1, 4), []int{0, 64, rng.IntN(64), rng.IntN(400)}
		for j, got := range build(entries).Shifted(shifts).Row(0) {
			if want := new(big.Int).Rsh(entries[0][j], uint(shifts[j])); got.Cmp(want) != 0 {
				t.Fatalf("seed %d: %v >> %d is %v, not %v", seed, entries[0][j], shifts[j], want, got)
			}
		}
	}
}
