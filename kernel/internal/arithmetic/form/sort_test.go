package form

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDistinctEqualsAPlainSort(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		number := func() *big.Int {
			near := new(big.Int).Lsh(big.NewInt(rng.Int64N(3)-1), []uint{0, 62, 63, 90}[rng.IntN(4)])
			return near.Add(near, big.NewInt(rng.Int64N(3)-1))
		}
		points := make([]Point, rng.IntN(200))
		for i := range points {
			points[i] = Point{number(), number()}
		}
		same := func(p, q Point) bool { return p.Compare(q) == 0 }
		want := slices.CompactFunc(slices.SortedFunc(slices.Values(points), Point.Compare), same)
		if got := Distinct(points); !slices.EqualFunc(got, want, same) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
