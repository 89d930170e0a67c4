package saturation

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The left side of Lemma U6 is convex in the coordinates y_v, so it is largest at a corner of the cell.
func TestTheEllipsoidHoldsEveryCornerOfACell(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 9))
		r := 1 + rng.IntN(8)
		realPlaces := rng.IntN(r + 2)
		b := newBox(r, r)
		for v := range b.widths {
			b.widths[v] += rng.IntN([]int{1, 3, 30}[seed%3])
		}
		beta, radiusSquared := b.ellipsoid(realPlaces)
		largest := 0.0
		for corner := range 1 << r {
			sum, lastRatio := 0.0, math.Exp2(-float64(b.totalWidth()))
			for v, width := range b.widths {
				d := float64(placeDegree(v, realPlaces))
				ratio := math.Exp2(-float64(corner >> v & 1 * width))
				sum += d * math.Pow(ratio, 2/d)
				lastRatio /= ratio
			}
			largest = max(largest, sum+beta*math.Pow(lastRatio, 2/float64(placeDegree(r, realPlaces))))
		}
		if !(beta > 0) || math.Abs(largest/radiusSquared-1) > 1e-12 {
			t.Fatalf("seed %d: %v reaches %g with β = %g, and the limit is %g", seed, b, largest, beta, radiusSquared)
		}
	}
}

// The forms x₀ − x₁ and 2^−60·x₁ are both 1 at (2^60 + 1, 2^60), which floats cannot tell from (2^60 + 256, 2^60).
func TestTheFilterAllowsForRounding(t *testing.T) {
	f := normFilter{realPlaces: 2, columns: [][]float64{{1, -1}, {0, 0x1p-60}}, sizes: []float64{1, 1}}
	if got := f.lowerBound([]float64{0x1p60 + 256, 0x1p60}); got > 1 {
		t.Fatalf("the norm 1 is said to be at least %g", got)
	}
}
