package lattice

import (
	"context"
	"math"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A Search is a coset, with a reduced basis, ready to list its points in an ellipsoid.
//
// With b_0 … b_(n−1) the scaled basis, b_n the scaled offset and x_n = 1, every
// point Σ x_i·b_i of the ellipsoid has, even as evaluated in floats,
//
//	Σ_j weight_j · (x_j + Σ_(i>j) x_i·mu_ji)² ≤ bound.
//
// The weights come from a Cholesky factorisation of the Gram matrix with its
// diagonal shrunk by more than all rounding errors can add. The proof is in
// docs/mathematics.md, under "Listing the points of an ellipsoid".
type Search struct {
	Coset Coset
	// LogCount and LogCost are base-2 logarithms of the expected number of points and
	// of the expected cost of listing them. They are heuristics, and prove nothing.
	LogCount, LogCost float64

	factored bool
	mu       [][]float64
	weight   []float64
	bound    float64
}

// pointCost is the cost of handing over a point, where visiting a node of the search tree costs 1.
const pointCost = 24

func newSearch(c Coset, vectors floatRows, radiusSquared float64) *Search {
	n, m := c.Rank(), len(vectors.rows[0])
	s := &Search{Coset: c, LogCount: math.Inf(1), LogCost: math.Inf(1), mu: newFloats(n, n+1), weight: make([]float64, n)}
	// The offset gets one more coordinate, so that the Gram matrix is definite also when it lies in the span.
	const liftSquared = 0x1p-16
	shrink := 1 - float64((n+1)*(m+5*n+40))*0x1p-50
	factor := newFloats(n+1, n+1)
	var pivot float64
	for i, row := range factor {
		for j := range i {
			row[j] = (dot(vectors.rows[i], vectors.rows[j]) - dot(row[:j], factor[j])) / factor[j][j]
		}
		diagonal := dot(vectors.rows[i], vectors.rows[i])
		if i == n {
			diagonal += liftSquared
		}
		if pivot = diagonal*shrink - dot(row[:i], row); !(pivot > 0x1p-200) {
			return s
		}
		row[i] = math.Sqrt(pivot)
	}
	s.factored = true

	// Measure in units of the offset if that is long. Raising the radius or lowering a weight only adds points.
	unit, exponents := max(vectors.exponents[n], 0), vectors.exponents
	s.bound = max(timesPow2(radiusSquared, -2*unit), 0x1p-200)*(1+0x1p-30) + timesPow2(liftSquared-pivot, 2*(exponents[n]-unit))
	for j := range n {
		s.weight[j] = min(timesPow2(factor[j][j]*factor[j][j], 2*(exponents[j]-unit)), 0x1p400)
		for i := j + 1; i <= n; i++ {
			s.mu[j][i] = timesPow2(factor[i][j]/factor[j][j], exponents[i]-exponents[j])
		}
	}
	s.estimate(factor, exponents, radiusSquared)
	return s
}

// estimate applies the Gaussian heuristic to each level of the search tree.
func (s *Search) estimate(factor [][]float64, exponents []int, radiusSquared float64) {
	logRadius := math.Log2(max(radiusSquared, 1)) / 2
	s.LogCount, s.LogCost = 0, 0
	// The volumes of the unit balls have ratios q_k = V_k / V_(k−1), with q_k·q_(k−1) = 2π/k.
	ratio, dead := 2.0, s.bound < 0
	for k := 1; k <= len(s.weight); k++ {
		j := len(s.weight) - k
		s.LogCount += logRadius + math.Log2(ratio/factor[j][j]) - float64(exponents[j])
		ratio = 2 * math.Pi / float64(k+1) / ratio
		// The search most likely ends at a level that is expected to be empty.
		if dead = dead || s.LogCount < -3; !dead {
			s.LogCost = max(s.LogCost, s.LogCount+1)
		}
	}
	if !dead {
		s.LogCost = max(s.LogCost, s.LogCount+math.Log2(pointCost))
	}
}

// Enumerate passes every point of the coset in the ellipsoid, and perhaps a few
// just outside, to visit, as the rows (x, 1) of matrices. It returns false if it
// gave up, because the cost passed the budget or the floats could not decide:
// then any number of points may have been left out.
func (s *Search) Enumerate(ctx context.Context, budget float64, visit func(points *matrix.Matrix) error) (complete bool, err error) {
	if !s.factored {
		return false, nil
	}
	n := len(s.weight)
	w := walk{Search: s, ctx: ctx, budget: budget, visit: visit, x: make([]float64, n+1)}
	w.x[n] = 1
	if s.bound >= 0 && !w.descend(n-1, 0) {
		return false, w.err
	}
	return w.flush(), w.err
}

// A walk is the depth-first search of Fincke and Pohst.
type walk struct {
	*Search
	ctx    context.Context
	budget float64
	visit  func(*matrix.Matrix) error
	x      []float64
	found  []int64
	steps  int
	err    error
}

// descend tries every x_j, given the later coordinates and their share of the sum.
func (w *walk) descend(j int, partial float64) bool {
	if j < 0 {
		for _, x := range w.x {
			w.found = append(w.found, int64(x))
		}
		w.budget -= pointCost
		return len(w.found) < 4096*len(w.x) || w.flush()
	}
	centre := -dot(w.x[j+1:], w.mu[j][j+1:])
	if math.IsNaN(centre) {
		centre = w.centreOfNonzero(j)
	}
	// Beyond these sizes the coordinates would not stay exact.
	if !(math.Abs(centre) < 0x1p50) || !(w.weight[j]*0x1p100 > w.bound) {
		return false
	}
	// The rounded sum grows with the distance from the centre, so each side ends at its first failure.
	for step := 1.0; step >= -1; step -= 2 {
		for x := math.Ceil(centre) + min(step, 0); ; x += step {
			sum := partial + w.weight[j]*(x-centre)*(x-centre)
			if sum > w.bound {
				break
			}
			if w.steps++; w.steps&0xffff == 0 {
				w.err = w.ctx.Err()
			}
			w.x[j] = x
			if w.budget--; w.budget < 0 || w.err != nil || !w.descend(j-1, sum) {
				return false
			}
		}
	}
	return true
}

// centreOfNonzero leaves out the terms with x_i = 0, whose mu may have overflowed.
func (w *walk) centreOfNonzero(j int) (centre float64) {
	for i := j + 1; i < len(w.x); i++ {
		if w.x[i] != 0 {
			centre -= w.x[i] * w.mu[j][i]
		}
	}
	return centre
}

func (w *walk) flush() bool {
	if len(w.found) > 0 {
		w.err = w.visit(matrix.Mul(matrix.FromInt64(len(w.found)/len(w.x), len(w.x), w.found), w.Coset.rows))
		w.found = w.found[:0]
	}
	return w.err == nil
}
