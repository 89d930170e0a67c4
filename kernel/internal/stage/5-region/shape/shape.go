// Package shape puts ellipsoids around the parts of a box.
//
// The solutions are the union, over one case at each place of Q, of thin boxes. While a place is undecided,
// its shape encloses all its cases together. So one lattice problem can serve one unit equation or all of them.
package shape

import (
	"math"

	"thuemahler/kernel/internal/arithmetic/lattice"
)

// A Shape is an ellipsoid in some of the coordinates. Its RadiusSquared is their number,
// which is the weighting that gives a product of shapes the least volume. The zero Shape has none.
type Shape struct {
	lattice.Ellipsoid
	// logAxes sums log2 of the units of the axes, in valuations and logarithms.
	logAxes float64
}

// LogVolume estimates log2 of the volume, in valuations and logarithms.
func (s Shape) LogVolume() float64 {
	n := s.RadiusSquared
	if n == 0 {
		return 0
	}
	// Stirling's formula for the ball of radius √n.
	return s.logAxes + n/2*math.Log2(2*math.Pi*math.E) - math.Log2(math.Pi*(n+1.0/3))/2
}

// Join returns a shape around the product of shapes in separate coordinates (Lemma 5.6).
func Join(shapes ...Shape) (joined Shape) {
	blocks := 0
	for _, shape := range shapes {
		blocks += len(shape.Axes)
	}
	joined.Axes = make([]*lattice.Axes, 0, blocks)
	for _, shape := range shapes {
		joined.Axes = append(joined.Axes, shape.Axes...)
		joined.RadiusSquared += shape.RadiusSquared
		joined.logAxes += shape.logAxes
	}
	return joined
}
