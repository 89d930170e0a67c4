package lattice

import (
	"context"
	"math"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A Screen keeps the points x with Partner[a(x)] = b(x), for two linear maps modulo len(Partner) < 2^24.
type Screen struct {
	// A and B have the coefficients, from 0 to below the modulus.
	A, B    []int64
	Partner []int32
}

// A Listing says how to list the points of a search.
type Listing struct {
	// Budget limits the cost, where a node of the search tree costs 1 and a point that is visited PointCost.
	Budget, PointCost float64
	// Screen, if not nil, lets the listing leave out the points that it does not keep.
	Screen *Screen
	// Only, if not nil, is the one coordinate that matters. The listing then visits, for
	// each value that it has in the ellipsoid, some point of the coset with that value.
	Only *int
	// Visit gets points as the rows (x, 1) of a matrix.
	Visit func(points *matrix.Matrix) error
}

// Enumerate visits every point of the coset in the ellipsoid, and perhaps a few just outside.
// It returns false if it gave up, because the cost passed the budget or the floats could not
// decide: then any number of points may have been left out.
func (s *Search) Enumerate(ctx context.Context, listing Listing) (complete bool, err error) {
	space := workspaces.Get().(*workspace)
	defer workspaces.Put(space)
	if !space.form.factor(s.scaledRows(space), s.ellipsoid.RadiusSquared) {
		return false, nil
	}
	if space.form.bound < 0 {
		return true, nil
	}
	n := s.Coset.Rank()
	w := &space.walk
	*w = walk{
		quadraticForm: &space.form, Listing: listing, ctx: ctx, rows: s.Coset.rows, limit: 0x1p50,
		y: resized(w.y, n+1), found: w.found[:0], screened: resized(w.screened, n+1),
	}
	clear(w.y)
	w.y[n] = 1
	// The first basis vectors need not be tried if they do not change that coordinate.
	for listing.Only != nil && w.floor < n && s.Coset.Basis(w.floor)[*listing.Only].Sign() == 0 {
		w.floor++
	}
	w.loadScreen(s, space)
	if !w.descend(n-1, 0, w.screened[n]) {
		return false, w.err
	}
	return w.flush(), w.err
}

// scaledRows returns the basis and the offset as the ellipsoid sees them.
func (s *Search) scaledRows(space *workspace) floatRows {
	if s.vectors != nil {
		return *s.vectors
	}
	space.basis.load(s.Coset)
	return space.normalisedRows(s.ellipsoid)
}

// A pair has values of the two maps of a Screen.
type pair struct{ a, b int64 }

// A walk is the depth-first search of Fincke and Pohst.
type walk struct {
	*quadraticForm
	Listing
	ctx  context.Context
	rows *matrix.Matrix
	// y has the coordinates on the rows. No centre or radius may pass limit.
	y     []float64
	limit float64
	// The coordinates before floor stay 0.
	floor int
	// screened has the screen's values on each row, or zeros if there is none.
	screened []pair
	found    []int64
	steps    int
	err      error
}

// loadScreen evaluates the screen on the rows, or drops it if its sums might not fit a word.
func (w *walk) loadScreen(s *Search, space *workspace) {
	clear(w.screened)
	if w.Screen == nil || s.vectors != nil || w.rows.Bits() > 26 || w.rows.Cols > 1<<12 {
		w.Screen = nil
		return
	}
	// The terms of the sums, here and in descend, are below 2^50, and there are at most 2^12.
	w.limit = 0x1p24
	modulus := int64(len(w.Screen.Partner))
	for i, row := range space.basis.rows {
		var sum pair
		for k, a := range w.Screen.A {
			sum.a += a * row[k]
			sum.b += w.Screen.B[k] * row[k]
		}
		w.screened[i] = pair{sum.a % modulus, sum.b % modulus}
	}
}

// descend tries every y_j, given the later coordinates with their shares of the form and of the screen.
func (w *walk) descend(j int, partial float64, sum pair) bool {
	if j < w.floor {
		return w.keep(sum)
	}
	centre := -dot(w.y[j+1:], w.mu[j][j+1:])
	if math.IsNaN(centre) {
		centre = w.centreOfNonzero(j)
	}
	weight, step := w.weight[j], w.screened[j]
	// Beyond these sizes the coordinates would not stay exact.
	if !(math.Abs(centre) < w.limit) || !(weight*w.limit*w.limit > w.bound) {
		return false
	}
	// The rounded sum grows with the distance from the centre, so each side ends at its first failure.
	above := math.Ceil(centre)
	for side := 1.0; side >= -1; side -= 2 {
		for y := above + min(side, 0); ; y += side {
			total := partial + weight*(y-centre)*(y-centre)
			if total > w.bound {
				break
			}
			w.y[j] = y
			next := pair{sum.a + int64(y)*step.a, sum.b + int64(y)*step.b}
			if !w.spend() || !w.descend(j-1, total, next) {
				return false
			}
		}
	}
	return true
}

// spend pays for a node, and reports whether the walk may go on.
func (w *walk) spend() bool {
	w.Budget--
	w.steps++
	if w.steps&0xffff == 0 {
		w.err = w.ctx.Err()
	}
	return w.Budget >= 0 && w.err == nil
}

// centreOfNonzero leaves out the terms with y_i = 0, whose mu may have overflowed.
func (w *walk) centreOfNonzero(j int) (centre float64) {
	for i := j + 1; i < len(w.y); i++ {
		if w.y[i] != 0 {
			centre -= w.y[i] * w.mu[j][i]
		}
	}
	return centre
}

// keep notes the present point, unless the screen refuses it.
func (w *walk) keep(sum pair) bool {
	if w.Screen != nil {
		modulus := int64(len(w.Screen.Partner))
		a := sum.a % modulus
		if a < 0 {
			a += modulus
		}
		if (sum.b-int64(w.Screen.Partner[a]))%modulus != 0 {
			return true
		}
	}
	for _, y := range w.y {
		w.found = append(w.found, int64(y))
	}
	w.Budget -= w.PointCost
	return len(w.found) < 1024*len(w.y) || w.flush()
}

func (w *walk) flush() bool {
	if len(w.found) > 0 {
		coordinates := matrix.FromInt64(len(w.found)/len(w.y), len(w.y), w.found)
		w.found = w.found[:0]
		w.err = w.Visit(matrix.Mul(coordinates, w.rows))
	}
	return w.err == nil
}
