package saturation

import (
	"context"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A cell is one cell of a box, with a basis of the integers of the field that is reduced for it.
//
// With τ_v the top of y_v in the cell, write ρ_v = ‖x‖_v / 2^τ_v, and d_v for the degree of the place v.
type cell struct {
	box
	realPlaces int
	// forms are those of the listing, on the reduced basis. Scaled, the squares of those at v sum to d_v·ρ_v^(2/d_v).
	forms  *matrix.Matrix
	scales []lattice.Scale
}

// newCell takes the listing's forms on any basis, and returns the cell k.
func (l *listing) newCell(ctx context.Context, forms *matrix.Matrix, k []int) (*cell, error) {
	c := &cell{box: l.box, realPlaces: l.realPlaces, forms: forms}
	for v, top := range l.doubledTops(k) {
		if v < l.realPlaces {
			c.scales = append(c.scales, fourthRootOfTwoTo(-2*top-4*l.bits))
		} else {
			scale := fourthRootOfTwoTo(2 - top - 4*l.bits)
			c.scales = append(c.scales, scale, scale)
		}
	}
	search, err := c.search(ctx)
	if err != nil {
		return nil, err
	}
	n := forms.Cols
	rows := make([][]*big.Int, n+1)
	for i := range n {
		rows[i] = append(search.Coset.Basis(i), nil)
	}
	rows[n] = make([]*big.Int, n+1) // the forms have no constant terms
	change := matrix.Build(n+1, n+1, func(i, j int) *big.Int { return rows[i][j] })
	c.forms = matrix.Mul(change, forms)
	return c, nil
}

// fourthRootOfTwoTo returns 2^(exponent/4), to a relative error below 2^−51.
func fourthRootOfTwoTo(exponent int) lattice.Scale {
	return lattice.Scale{Mantissa: math.Sqrt(math.Sqrt(float64(int(1) << (exponent & 3)))), Exponent: exponent >> 2}
}

// search prepares the listing of an ellipsoid that holds the units of the cell (Lemma U6).
func (c *cell) search(ctx context.Context) (*lattice.Search, error) {
	n := c.forms.Cols
	beta, radiusSquared := c.ellipsoid(c.realPlaces)
	// The last place has the weight β in place of its degree.
	d := placeDegree(len(c.widths), c.realPlaces)
	scales := slices.Clone(c.scales)
	for j := n - d; j < n; j++ {
		scales[j].Mantissa *= math.Sqrt(beta / float64(d))
	}
	axes := []*lattice.Axes{lattice.MatrixAxes(c.forms, scales)}
	return lattice.Whole(n).Prepare(ctx, lattice.Ellipsoid{Axes: axes, RadiusSquared: radiusSquared * (1 + margin)})
}

// countUnits counts the integers that may be units of the cell.
func (c *cell) countUnits(ctx context.Context, budget float64) (int, error) {
	search, err := c.search(ctx)
	if err != nil {
		return 0, err
	}
	filter := c.newNormFilter()
	found := 0
	visit := func(points *matrix.Matrix) error {
		values := matrix.Mul(filter.keep(points), c.forms)
		for i := range values.Rows {
			if c.mayBeUnit(values, i) {
				found++
			}
		}
		return ctx.Err()
	}
	complete, err := search.Enumerate(ctx, lattice.Listing{Budget: budget, PointCost: 24, Visit: visit})
	if err == nil && !complete {
		err = errCrowded
	}
	return found, err
}

// scaled returns entry (i, j) of some values of the forms, times its scale.
func (c *cell) scaled(values *matrix.Matrix, i, j int) float64 {
	mantissa, exponent := values.Float(i, j)
	return math.Ldexp(mantissa*c.scales[j].Mantissa, exponent+c.scales[j].Exponent)
}

// mayBeUnit is true of every unit of the cell, given the values of the forms on it in row i.
//
// Lemma U6: the ratios ρ_v of such a unit lie between 2^−width and 1, and their product is 2^−Σwidth.
func (c *cell) mayBeUnit(values *matrix.Matrix, i int) bool {
	norm := 1.0
	for v := range len(c.widths) + 1 {
		var ratio float64
		if v < c.realPlaces {
			ratio = math.Abs(c.scaled(values, i, v))
		} else {
			re := c.scaled(values, i, 2*v-c.realPlaces)
			im := c.scaled(values, i, 2*v-c.realPlaces+1)
			ratio = (re*re + im*im) / 2
		}
		if ratio > 1+margin {
			return false
		}
		if v < len(c.widths) {
			ratio = math.Ldexp(ratio, c.widths[v])
			if ratio < 1-margin {
				return false
			}
		}
		norm *= ratio
	}
	return math.Abs(norm-1) <= margin
}
