package region

import (
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// An Interval is closed.
type Interval struct{ Low, High *big.Int }

// A Shape is an ellipsoid in some of the coordinates. Its RadiusSquared is their
// number, which is the weighting that gives a product of shapes the least volume.
type Shape struct {
	lattice.Ellipsoid
	// logAxes sums log2 of the units of the axes, in valuations and logarithms.
	logAxes float64
}

func (s Shape) logVolume() float64 {
	n := s.RadiusSquared
	gamma, _ := math.Lgamma(n/2 + 1)
	return s.logAxes + n/2*math.Log2(math.Pi*max(n, 1)) - gamma/math.Ln2
}

// Join returns a shape around the product of shapes in separate coordinates.
func Join(shapes ...Shape) Shape {
	var joined Shape
	var forms [2][]*matrix.Matrix // the narrow and the wide
	var scales [2][]lattice.Scale
	for _, shape := range shapes {
		joined.RadiusSquared += shape.RadiusSquared
		joined.logAxes += shape.logAxes
		for _, axes := range shape.Axes {
			kind := min(axes.Forms.Bits()/44, 1)
			forms[kind], scales[kind] = append(forms[kind], axes.Forms), append(scales[kind], axes.Scales...)
		}
	}
	for kind := range forms {
		if len(forms[kind]) > 0 {
			joined.Axes = append(joined.Axes, lattice.Axes{Forms: matrix.Beside(forms[kind]...), Scales: scales[kind]})
		}
	}
	return joined
}

// grid is the number of steps, across the hull of some boxes, at which their centre may lie.
const grid = 16

// enclose returns a shape that holds every point at which the affine forms, which
// have the given fraction bits, lie in one of the boxes.
//
// Each coordinate is mapped so that the hull of the boxes is in [0, 1]. Any centre
// would do. The squared distance from it to the farthest corner is found in floats,
// from numbers in [0, 1] that are right to 2^−50, so the margin added covers the rounding.
func (m *Model) enclose(forms [][]*big.Int, boxes [][]Interval, fractionBits int) Shape {
	n := len(forms)
	if n == 0 {
		return Shape{}
	}
	lows, widths := make([]*big.Int, n), make([]*big.Int, n)
	corners := make([][][2]float64, len(boxes))
	for j := range forms {
		low, high := boxes[0][j].Low, boxes[0][j].High
		for _, box := range boxes {
			low, high = minOf(low, box[j].Low), maxOf(high, box[j].High)
		}
		lows[j], widths[j] = low, maxOf(new(big.Int).Sub(high, low), big.NewInt(1))
		for b, box := range boxes {
			corners[b] = append(corners[b], [2]float64{fraction(box[j].Low, low, widths[j]), fraction(box[j].High, low, widths[j])})
		}
	}
	centre, radiusSquared := centreOf(corners)
	radiusSquared = max(radiusSquared, 1.0/16) + float64(n)*0x1p-30

	shape := Shape{Ellipsoid: lattice.Ellipsoid{RadiusSquared: float64(n)}}
	axes, scales := make([][]*big.Int, n), make([]lattice.Scale, n)
	for j, form := range forms {
		// grid·(form − low) − grid·centre·width is grid·width times the distance from the centre.
		for _, c := range form {
			axes[j] = append(axes[j], new(big.Int).Mul(c, big.NewInt(grid)))
		}
		constant := axes[j][m.Dimension]
		constant.Sub(constant, new(big.Int).Mul(lows[j], big.NewInt(grid)))
		constant.Sub(constant, new(big.Int).Mul(widths[j], big.NewInt(int64(centre[j]*grid))))
		width, exponent := approximate(widths[j])
		scales[j] = lattice.Scale{Mantissa: math.Sqrt(float64(n)/radiusSquared) / (grid * width) * (1 - 0x1p-30), Exponent: -exponent}
		shape.logAxes += float64(exponent-fractionBits) - math.Log2(grid*scales[j].Mantissa)
	}
	shape.Axes = []lattice.Axes{{Forms: m.columns(axes), Scales: scales}}
	return shape
}

// approximate returns x ≥ 0 as mantissa·2^exponent, to 2^−52 of itself.
func approximate(x *big.Int) (mantissa float64, exponent int) {
	if exponent = x.BitLen() - 62; exponent <= 0 {
		return float64(x.Int64()), 0
	}
	return float64(new(big.Int).Rsh(x, uint(exponent)).Int64()), exponent
}

// fraction returns (x − low) / width.
func fraction(x, low, width *big.Int) float64 {
	above, aboveExponent := approximate(new(big.Int).Sub(x, low))
	below, belowExponent := approximate(width)
	return math.Ldexp(above/below, aboveExponent-belowExponent)
}

// centreOf returns a good centre on the grid for boxes in the unit cube, and its squared distance from their farthest corner.
// It steps towards the farthest corner by ever smaller amounts, and keeps the best point that it passes.
func centreOf(boxes [][][2]float64) (best []float64, radiusSquared float64) {
	n := len(boxes[0])
	at, snapped, corner, farthest := slices.Repeat([]float64{0.5}, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for step := range min(8*len(boxes)-7, 40) {
		for j, x := range at {
			snapped[j] = math.Round(x*grid) / grid
		}
		reach := -1.0
		for _, box := range boxes {
			distance := 0.0
			for j, ends := range box {
				if corner[j] = ends[0]; math.Abs(ends[1]-snapped[j]) > math.Abs(ends[0]-snapped[j]) {
					corner[j] = ends[1]
				}
				distance += (corner[j] - snapped[j]) * (corner[j] - snapped[j])
			}
			if distance > reach {
				reach = distance
				copy(farthest, corner)
			}
		}
		if best == nil || reach < radiusSquared {
			best, radiusSquared = slices.Clone(snapped), reach
		}
		for j := range at {
			at[j] += (farthest[j] - at[j]) / float64(step+3)
		}
	}
	return best, radiusSquared
}
