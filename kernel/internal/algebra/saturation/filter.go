package saturation

import (
	"math"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A normFilter spares the exact forms for most points of a cell: floats show that their norm is too large.
type normFilter struct {
	realPlaces int
	// columns[j][i] is scaled form j on basis vector i, and sizes[i] is at least its absolute value for every j.
	columns [][]float64
	sizes   []float64
	// limit is 3/2 times the product of the ratios ρ_v of a unit.
	limit float64
}

func (c *cell) newNormFilter() *normFilter {
	n := c.forms.Cols
	f := &normFilter{realPlaces: c.realPlaces, columns: make([][]float64, n), sizes: make([]float64, n), limit: 1.5}
	for j := range n {
		f.columns[j] = make([]float64, n)
		for i := range n {
			f.columns[j][i] = c.scaled(c.forms, i, j)
			f.sizes[i] = max(f.sizes[i], math.Abs(f.columns[j][i]), 0x1p-900) // the floor covers underflow
		}
	}
	for _, width := range c.widths {
		f.limit = math.Ldexp(f.limit, -width)
	}
	return f
}

// keep returns some of the points, among them all the units of the cell.
func (f *normFilter) keep(points *matrix.Matrix) *matrix.Matrix {
	if points.Bits() > 63 {
		return points
	}
	var kept []int64
	x := make([]float64, len(f.sizes))
	for i := range points.Rows {
		for j := range x {
			x[j] = float64(points.Int64(i, j))
		}
		if f.lowerBound(x) > f.limit {
			continue
		}
		for j := range points.Cols {
			kept = append(kept, points.Int64(i, j))
		}
	}
	return matrix.FromInt64(len(kept)/points.Cols, points.Cols, kept)
}

// lowerBound returns, for a unit x of the cell, at most 1 + margin times the product of its ratios, or else NaN.
//
// Lemma U7: each scaled form, summed in floats, errs by less than 2^−40·Σ |x_i|·sizes[i].
func (f *normFilter) lowerBound(x []float64) float64 {
	rounding := 0.0
	for i, size := range f.sizes[:len(x)] {
		rounding += math.Abs(x[i]) * size
	}
	rounding *= 0x1p-40
	atLeast := func(j int) float64 {
		sum := 0.0
		for i, entry := range f.columns[j][:len(x)] {
			sum += x[i] * entry
		}
		return max(math.Abs(sum)-rounding, 0)
	}
	product := 1.0
	for j := range f.realPlaces {
		product *= atLeast(j)
	}
	for j := f.realPlaces; j < len(x); j += 2 {
		re, im := atLeast(j), atLeast(j+1)
		product *= (re*re + im*im) / 2
	}
	return product
}
