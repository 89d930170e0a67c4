package lattice

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// skewed returns Z^n, on a basis and with an offset that have entries of about the given size.
func skewed(rng *rand.Rand, n int, size int64) Coset {
	entries := make([]int64, (n+1)*(n+1))
	for i := range n + 1 {
		entries[i*(n+1)+i] = 1
	}
	for largest := int64(1); largest < size; {
		to, from, multiple := rng.IntN(n+1), rng.IntN(n), rng.Int64N(5)-2
		for j := 0; j < n && to != from; j++ {
			entries[to*(n+1)+j] += multiple * entries[from*(n+1)+j]
			largest = max(largest, entries[to*(n+1)+j])
		}
	}
	return Coset{matrix.FromInt64(n+1, n+1, entries)}
}

// ball returns the points (x, 1) of Z^n with |x|² ≤ radiusSquared ≤ 35.
func ball(n int, radiusSquared int64) (points [][]int64) {
	if n == 0 {
		return [][]int64{{1}}
	}
	for x := int64(-5); x <= 5; x++ {
		if x*x > radiusSquared {
			continue
		}
		for _, rest := range ball(n-1, radiusSquared-x*x) {
			points = append(points, append([]int64{x}, rest...))
		}
	}
	return points
}

// The listing must not rely on a reduced basis. On a skewed one the floats lose half their bits or
// more, so only the margin keeps the points that lie exactly on the sphere. It may give up, but not lose them.
func TestTheBoundaryIsListedOnAnUnreducedBasis(t *testing.T) {
	const trials = 400
	completed := 0
	for seed := range uint64(trials) {
		rng := rand.New(rand.NewPCG(seed, 3))
		n, radiusSquared := 2+rng.IntN(2), []int64{1, 2, 5, 9, 25}[rng.IntN(5)]
		coset := skewed(rng, n, 4<<rng.IntN(17-3*n))
		// On the rows of the coset, the coordinates have these values.
		values := matrix.Build(n+1, n, func(i, j int) *big.Int { return big.NewInt(coset.rows.Int64(i, j)) })
		scaled := Ellipsoid{Axes: []Axes{{values, slices.Repeat([]Scale{{1, 0}}, n)}}}
		search := newSearch(coset, scaled.floats(n+1), float64(radiusSquared))
		found := map[string]bool{}
		complete, err := search.Enumerate(t.Context(), 1e6, func(points *matrix.Matrix) error {
			for i := range points.Rows {
				found[fmt.Sprint(points.Row(i))] = true
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		if !complete {
			continue
		}
		completed++
		for _, point := range ball(n, radiusSquared) {
			if !found[fmt.Sprint(point)] {
				t.Fatalf("seed %d: %v is missing from the ball of squared radius %d", seed, point, radiusSquared)
			}
		}
	}
	if completed < trials*3/4 {
		t.Errorf("only %d of %d listings were complete", completed, trials)
	}
}
