package lattice

import (
	"math/big"
	"testing"
)

// The first two axes are limited to x² + y² ≤ 50, on whose edge lie (1, 7) and (5, 5). The third has no limit.
func TestAPointMattersUpToTheEdgeOfItsLimits(t *testing.T) {
	coordinate := func(k int) Affine {
		a := make(Affine, 4)
		a[k] = big.NewInt(1)
		return a
	}
	e := Ellipsoid{RadiusSquared: 3, Axes: []*Axes{
		LimitedAxes([]Affine{coordinate(0), coordinate(1)}, []Scale{{Mantissa: 0.2}, {Mantissa: 0.2}}),
		NewAxes([]Affine{coordinate(2)}, []Scale{{Mantissa: 1}}),
	}}
	search, err := Whole(3).Prepare(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	for x := int64(-9); x <= 9; x++ {
		for y := int64(-9); y <= 9; y++ {
			if want := x*x+y*y <= 50; search.Matters([]int64{x, y, 100, 1}) != want {
				t.Errorf("(%d, %d): want %t", x, y, want)
			}
		}
	}
}
