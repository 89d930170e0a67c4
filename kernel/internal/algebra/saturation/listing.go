package saturation

import (
	"context"
	"errors"
	"math"
	"math/big"
	"sync/atomic"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

const (
	// guardBits is how many bits are right in each conjugate of a unit of the box.
	guardBits = 40
	// margin is far above what those errors and the rounding of floats can add up to.
	margin = 0x1p-20
)

// errCrowded says that a cell could not be listed within its budget. The box then proves nothing.
var errCrowded = errors.New("a cell holds too many integers")

// A listing finds the units in the cells of a box.
type listing struct {
	box
	realPlaces int
	// forms sends an integer to 2^bits times its real conjugates and the parts of its complex ones.
	forms *matrix.Matrix
	bits  int
	// budget is what one cell may cost the enumerator.
	budget float64
}

// newListing rounds the embedding finely enough for the units of the box.
//
// Such a unit has conjugates between 2^−H and 2^H, where H is the extent. If the entries of the inverse
// of the embedding sum to less than 2^slack, its coordinates sum to less than 2^(H+slack). Each
// entry of forms is within 2 of its value, so each form errs by less than 2^−(H+guardBits).
func newListing(ctx context.Context, p *places, b box, budget float64) (*listing, error) {
	n := p.degree()
	for slack := 8; slack <= 1<<16; slack *= 2 {
		bits := 2*b.extent() + slack + guardBits + 1
		if err := p.refine(ctx, bits); err != nil {
			return nil, err
		}
		rows, fractionBits := make([][]*big.Int, n), make([]int, n)
		for i, row := range p.Images {
			for _, x := range row {
				rows[i] = append(rows[i], new(big.Int).Rsh(x, uint(p.Bits-bits)))
			}
			fractionBits[i] = bits
		}
		inverse, ok := flint.Inverse(rows, fractionBits, 56+slack)
		spare := flint.Int(1).Shift(slack)
		for _, row := range inverse {
			for _, x := range row {
				spare = spare.Sub(x.Abs())
			}
		}
		if ok && spare.Sign() > 0 {
			rows = append(rows, make([]*big.Int, n)) // the forms have no constant terms
			forms := matrix.Build(n+1, n, func(i, j int) *big.Int { return rows[i][j] })
			return &listing{b, p.RealPlaces, forms, bits, budget}, nil
		}
	}
	return nil, errors.New("the integral basis is singular")
}

// countUnits returns a number that is at least that of the units in the box.
// Inversion maps each cell to the opposite one, so only half of them are listed.
func (l *listing) countUnits(ctx context.Context, jobs int, progress reporter) (int, error) {
	centre := l.cells() / 2
	listed := centre + 1
	var units, done atomic.Int64
	// Each worker follows one stretch of the path, so that its basis is nearly reduced for the next cell.
	stretches := min(jobs, listed/16+1)
	err := parallel.For(ctx, jobs, stretches, func(ctx context.Context, stretch int) error {
		coset, k := lattice.Whole(l.forms.Cols), make([]int, len(l.widths))
		for i := listed * stretch / stretches; i < listed*(stretch+1)/stretches; i++ {
			l.cell(centre+i, k)
			found, err := l.countInCell(ctx, &coset, k)
			if err != nil {
				return err
			}
			if i > 0 {
				found *= 2
			}
			units.Add(int64(found))
			progress("bounding the regulator", float64(done.Add(1))/float64(listed))
		}
		return nil
	})
	return int(units.Load()), err
}

// countInCell counts the integers that may be units of the cell k, and leaves coset with a basis reduced for it.
//
// With t_v the top of y_v in the cell, it lists Σ |x_v|²/2^(2t_v) + Σ 2|x_v|²/2^t_v ≤ n, where the
// first sum is over the real places and the second over the complex ones.
func (l *listing) countInCell(ctx context.Context, coset *lattice.Coset, k []int) (found int, err error) {
	n, tops := l.forms.Cols, make([]int, len(k)+1)
	l.doubledTops(k, tops)
	scales := make([]lattice.Scale, 0, n)
	for v, top := range tops {
		if v < l.realPlaces {
			scales = append(scales, fourthRootOfTwoTo(-2*top-4*l.bits))
		} else {
			scale := fourthRootOfTwoTo(2 - top - 4*l.bits)
			scales = append(scales, scale, scale)
		}
	}
	search, err := coset.Reduce(ctx, lattice.Ellipsoid{
		Axes: []lattice.Axes{{Forms: l.forms, Scales: scales}}, RadiusSquared: float64(n) * (1 + margin),
	})
	if err != nil {
		return 0, err
	}
	*coset = search.Coset
	complete, err := search.Enumerate(ctx, l.budget, func(points *matrix.Matrix) error {
		values := matrix.Mul(points, l.forms)
		for i := range values.Rows {
			if l.mayBeUnit(values, i, scales) {
				found++
			}
		}
		return ctx.Err()
	})
	if err == nil && !complete {
		err = errCrowded
	}
	return found, err
}

// fourthRootOfTwoTo returns 2^(exponent/4), to a relative error below 2^−51.
func fourthRootOfTwoTo(exponent int) lattice.Scale {
	return lattice.Scale{Mantissa: math.Sqrt(math.Sqrt(float64(int(1) << (exponent & 3)))), Exponent: exponent >> 2}
}

// mayBeUnit is true of every unit of the cell, given the values of the forms on it in row i.
// The ratios ‖x‖_v / 2^t_v of such a unit lie between 2^−width and 1, and their product is 2^−Σwidth.
func (l *listing) mayBeUnit(values *matrix.Matrix, i int, scales []lattice.Scale) bool {
	scaled := func(j int) float64 {
		mantissa, exponent := values.Float(i, j)
		return math.Ldexp(mantissa*scales[j].Mantissa, exponent+scales[j].Exponent)
	}
	norm := 1.0
	for v := range len(l.widths) + 1 {
		var ratio float64
		if v < l.realPlaces {
			ratio = math.Abs(scaled(v))
		} else {
			re, im := scaled(2*v-l.realPlaces), scaled(2*v-l.realPlaces+1)
			ratio = (re*re + im*im) / 2
		}
		if ratio > 1+margin {
			return false
		}
		if v < len(l.widths) {
			if ratio = math.Ldexp(ratio, l.widths[v]); ratio < 1-margin {
				return false
			}
		}
		norm *= ratio
	}
	return math.Abs(norm-1) <= margin
}

// boxBound returns a lower bound for the regulator, from the units of a box in a field with w roots of unity.
//
// A translate of the half box holds volume/R points of the unit lattice on average. Their differences
// from the least of them lie in the box, and are 0 or positive, so they are at most (units/w + 1)/2.
func boxBound(ctx context.Context, p *places, b box, budget float64, w, jobs int, progress reporter) (float64, error) {
	l, err := newListing(ctx, p, b, budget)
	if err != nil {
		return 0, err
	}
	units, err := l.countUnits(ctx, jobs, progress)
	if err != nil {
		return 0, err
	}
	if units < w {
		panic("saturate: the listing missed a root of unity")
	}
	return below(b.halfVolume().Div(flint.Int((units/w + 1) / 2))), nil
}
