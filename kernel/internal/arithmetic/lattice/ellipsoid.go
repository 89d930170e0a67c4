package lattice

import (
	"math"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A Scale is exactly Mantissa·2^Exponent, with Mantissa between 2^−100 and 2^100.
type Scale struct {
	Mantissa float64
	Exponent int
}

// Axes are affine forms with integer coefficients, each with a scale.
type Axes struct {
	Forms  *matrix.Matrix
	Scales []Scale
}

// An Ellipsoid is the set where the squares of the scaled forms sum to at most
// RadiusSquared, which should be near 1 or above. Grouping forms of like size saves time.
type Ellipsoid struct {
	Axes          []Axes
	RadiusSquared float64
}

// floatRows holds vectors as rows[i]·2^exponents[i]. The largest entry of a nonzero
// row is between 1 and 2, and each entry is right to 2^−50 of itself plus 2^−900.
type floatRows struct {
	rows      [][]float64
	exponents []int
}

// zeroExponent is the exponent of a zero row.
const zeroExponent = math.MinInt32

func newFloats(rows, cols int) [][]float64 {
	flat, out := make([]float64, rows*cols), make([][]float64, rows)
	for i := range out {
		out[i] = flat[i*cols : (i+1)*cols : (i+1)*cols]
	}
	return out
}

// floats returns the scaled rows of an ellipsoid whose forms hold their values on a basis.
func (e Ellipsoid) floats(rows int) floatRows {
	cols := 0
	for _, axes := range e.Axes {
		cols += axes.Forms.Cols
	}
	out, shifts := floatRows{newFloats(rows, cols), make([]int, rows)}, make([]int, cols)
	for i, row := range out.rows {
		top, at := zeroExponent, 0
		for _, axes := range e.Axes {
			for j, scale := range axes.Scales[:axes.Forms.Cols] {
				if mantissa, exponent := axes.Forms.Float(i, j); mantissa != 0 {
					row[at], shifts[at] = mantissa*scale.Mantissa, exponent+scale.Exponent
					top = max(top, shifts[at]+exponentOf(row[at]))
				}
				at++
			}
		}
		for j, x := range row {
			if x != 0 {
				row[j] = timesPow2(x, shifts[j]-top)
			}
		}
		out.exponents[i] = top
	}
	return out
}

// exponentOf returns ⌊log2 |x|⌋ for a normal float.
func exponentOf(x float64) int { return int(math.Float64bits(x)>>52&0x7ff) - 1023 }

// timesPow2 returns x·2^e, exactly unless that leaves the range of normal floats.
func timesPow2(x float64, e int) float64 {
	if e < -1000 || e > 1000 {
		return math.Ldexp(x, e)
	}
	return x * math.Float64frombits(uint64(e+1023)<<52)
}

func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	k := 1
	for ; k < len(a); k += 2 {
		even += a[k-1] * b[k-1]
		odd += a[k] * b[k]
	}
	if k == len(a) {
		even += a[k-1] * b[k-1]
	}
	return even + odd
}

// subtract sets a to a − c·b.
func subtract(a, b []float64, c float64) {
	a = a[:len(b)]
	for k, x := range b {
		a[k] -= c * x
	}
}
