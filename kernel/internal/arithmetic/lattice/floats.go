package lattice

import "math"

// floatRows holds vectors as rows[i]·2^exponents[i]. The largest entry of a nonzero
// row is between 1 and 2, and each entry is right to 2^−50 of itself plus 2^−900.
type floatRows struct {
	rows      [][]float64
	exponents []int
}

// zeroExponent is the exponent of a zero row.
const zeroExponent = math.MinInt32

// A table is a matrix whose storage is used again.
type table[T any] struct {
	flat []T
	rows [][]T
}

// shaped returns rows of the given size, with whatever entries were left in them.
func (t *table[T]) shaped(rows, cols int) [][]T {
	t.flat = resized(t.flat, rows*cols)
	t.rows = resized(t.rows, rows)
	for i := range t.rows {
		t.rows[i] = t.flat[i*cols : (i+1)*cols : (i+1)*cols]
	}
	return t.rows
}

func resized[T any](s []T, length int) []T {
	if cap(s) < length {
		return make([]T, length)
	}
	return s[:length]
}

func newFloats(rows, cols int) [][]float64 { return new(table[float64]).shaped(rows, cols) }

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
