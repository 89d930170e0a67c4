package saturation

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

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

// newListing rounds the embedding finely enough for the units of the box (Lemma U7).
//
// Such a unit has conjugates between 2^−H and 2^H, where H is the extent. If the entries of the inverse
// of the embedding sum to less than 2^s, its coordinates sum to less than 2^(H+s). Each
// entry of forms is within 2 of its value, so each form errs by less than 2^−(H+guardBits).
func newListing(ctx context.Context, p *places, b box, budget float64) (*listing, error) {
	n := p.degree()
	for s := 8; s <= 1<<16; s *= 2 {
		bits := 2*b.extent() + s + guardBits + 1
		if err := p.refine(ctx, bits); err != nil {
			return nil, err
		}
		rows := make([][]*big.Int, n)
		for i, row := range p.Images {
			for _, x := range row {
				rows[i] = append(rows[i], new(big.Int).Rsh(x, uint(p.Bits-bits)))
			}
		}
		if inverseSumsBelow(rows, bits, s) {
			rows = append(rows, make([]*big.Int, n)) // the forms have no constant terms
			forms := matrix.Build(n+1, n, func(i, j int) *big.Int { return rows[i][j] })
			return &listing{b, p.RealPlaces, forms, bits, budget}, nil
		}
	}
	return nil, errors.New("the integral basis is singular")
}

// inverseSumsBelow is true only if the absolute values in the inverse of a fixed-point matrix sum to less than 2^s.
func inverseSumsBelow(rows [][]*big.Int, bits, s int) bool {
	inverse, invertible := flint.Inverse(rows, slices.Repeat([]int{bits}, len(rows)), 56+s)
	spare := flint.Int(1).Shift(s)
	for _, x := range slices.Concat(inverse...) {
		spare = spare.Sub(x.Abs())
	}
	return invertible && spare.Sign() > 0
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
		forms := l.forms
		k := make([]int, len(l.widths))
		for i := listed * stretch / stretches; i < listed*(stretch+1)/stretches; i++ {
			l.cell(centre+i, k)
			c, err := l.newCell(ctx, forms, k)
			if err != nil {
				return err
			}
			forms = c.forms
			found, err := c.countUnits(ctx, l.budget)
			if err != nil {
				return err
			}
			if i > 0 {
				found *= 2
			}
			units.Add(int64(found))
			finished := done.Add(1)
			progress("bounding the regulator", float64(finished)/float64(listed))
		}
		return nil
	})
	return int(units.Load()), err
}

// boxBound returns a lower bound for the regulator, from the units of a box in a field with w roots of unity.
//
// Lemma U5: a translate of the half box holds volume/R points of the unit lattice on average. Their differences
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
		panic("saturation: the listing missed a root of unity")
	}
	return below(b.halfVolume().Div(flint.Int((units/w + 1) / 2))), nil
}
