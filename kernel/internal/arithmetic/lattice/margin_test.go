package lattice

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// unreduced returns the searches on a coset's own basis, in long integers and in words.
func unreduced(c Coset, e Ellipsoid) map[string]*Search {
	vectors := e.valuesOn(c.rows).floats(c.rows.Rows)
	return map[string]*Search{
		"long":  {Coset: c, ellipsoid: e, vectors: &vectors},
		"words": {Coset: c, ellipsoid: e},
	}
}

// The listing must not rely on a reduced basis. On a skewed one the floats lose half their bits or
// more, so only the margin keeps the points that lie exactly on the sphere. It may give up, but not lose them.
func TestTheBoundaryIsListedOnAnUnreducedBasis(t *testing.T) {
	const trials = 400
	completed := map[string]int{}
	for seed := range uint64(trials) {
		rng := rand.New(rand.NewPCG(seed, 3))
		n, radiusSquared := 2+rng.IntN(2), []int64{1, 2, 5, 9, 25}[rng.IntN(5)]
		// Long maps with a small scale give the same ball, by a product of matrices.
		axes, shift := coordinates(n), []int{0, 0, 45, 120}[seed%4]
		for i, a := range axes {
			a[i].Lsh(big.NewInt(1), uint(shift))
		}
		e := Ellipsoid{[]*Axes{NewAxes(axes, slices.Repeat([]Scale{{1, -shift}}, n))}, float64(radiusSquared)}
		for path, search := range unreduced(skewed(rng, n, 4<<rng.IntN(17-3*n)), e) {
			found, complete := listed(t, search, Listing{Budget: 1e6})
			if !complete {
				continue
			}
			completed[path]++
			for _, x := range ball(n, radiusSquared) {
				if !found.has(x) {
					t.Fatalf("seed %d, %s: %v is missing from the ball of squared radius %d", seed, path, x, radiusSquared)
				}
			}
		}
	}
	if min(completed["long"], completed["words"]) < trials*3/4 {
		t.Errorf("of %d listings, only %v were complete", trials, completed)
	}
}
