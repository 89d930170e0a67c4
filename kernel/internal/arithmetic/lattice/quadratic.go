package lattice

import "math"

// A quadraticForm bounds the coordinates of the points of an ellipsoid (Lemma L1).
//
// With b_0 … b_(n−1) the scaled basis, b_n the scaled offset and y_n = 1, every
// point Σ y_i·b_i of the ellipsoid has, even as evaluated in floats,
//
//	Σ_j weight_j · (y_j + Σ_(i>j) y_i·mu_ji)² ≤ bound.
//
// The weights come from a Cholesky factorisation of the Gram matrix with its
// diagonal shrunk by more than all rounding errors can add.
type quadraticForm struct {
	mu       [][]float64
	weight   []float64
	bound    float64
	cholesky [][]float64

	muStorage, choleskyStorage table[float64]
}

// liftSquared is the square of one more coordinate that the offset gets, so that
// the Gram matrix is definite also when the offset lies in the span of the basis.
const liftSquared = 0x1p-16

// factor sets the form from the scaled rows, and reports whether the floats could decide.
func (q *quadraticForm) factor(vectors floatRows, radiusSquared float64) bool {
	n, m := len(vectors.rows)-1, len(vectors.rows[0])
	shrink := 1 - float64((n+1)*(m+5*n+40))*0x1p-50
	c := q.choleskyStorage.shaped(n+1, n+1)
	var pivot float64
	for i, row := range c {
		for j := range i {
			row[j] = (dot(vectors.rows[i], vectors.rows[j]) - dot(row[:j], c[j])) / c[j][j]
		}
		diagonal := dot(vectors.rows[i], vectors.rows[i])
		if i == n {
			diagonal += liftSquared
		}
		pivot = diagonal*shrink - dot(row[:i], row)
		if !(pivot > 0x1p-200) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	q.cholesky = c

	// Measure in units of the offset if that is long. Raising the radius or lowering a weight only adds points.
	exponents := vectors.exponents
	measure := max(exponents[n], 0)
	q.bound = max(timesPow2(radiusSquared, -2*measure), 0x1p-200) * (1 + 0x1p-30)
	q.bound += timesPow2(liftSquared-pivot, 2*(exponents[n]-measure))
	q.mu = q.muStorage.shaped(n, n+1)
	q.weight = resized(q.weight, n)
	for j := range n {
		q.weight[j] = min(timesPow2(c[j][j]*c[j][j], 2*(exponents[j]-measure)), 0x1p400)
		for i := j + 1; i <= n; i++ {
			q.mu[j][i] = timesPow2(c[i][j]/c[j][j], exponents[i]-exponents[j])
		}
	}
	return true
}

// logLengths returns log2 of the lengths of the Gram–Schmidt vectors.
func (q *quadraticForm) logLengths(exponents []int) []float64 {
	logs := make([]float64, len(q.weight))
	for j := range logs {
		logs[j] = math.Log2(q.cholesky[j][j]) + float64(exponents[j])
	}
	return logs
}

// radiusSquaredLeft estimates what the offset's distance from the span leaves of the squared radius.
func (q *quadraticForm) radiusSquaredLeft(exponents []int, radiusSquared float64) float64 {
	if q.bound < 0 {
		return -1
	}
	return min(timesPow2(q.bound, 2*max(exponents[len(q.weight)], 0)), radiusSquared)
}
