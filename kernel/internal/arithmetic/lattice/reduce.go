package lattice

import (
	"context"
	"slices"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// Reduce prepares the search for the points of c in e, on whose lattice the forms must have no kernel.
//
// The basis may be skewed by thousands of bits. As in Lehmer's gcd, unimodular changes are
// found from the leading bits alone and then applied to the exact rows. A mistake in the
// approximations can only leave the basis less reduced.
func (c Coset) Reduce(ctx context.Context, e Ellipsoid) (*Search, error) {
	values, size := Ellipsoid{Axes: slices.Clone(e.Axes)}, 0
	for b, axes := range e.Axes {
		values.Axes[b].Forms = matrix.Mul(c.rows, axes.Forms)
		for _, scale := range axes.Scales {
			size += values.Axes[b].Forms.Bits() + max(scale.Exponent, -scale.Exponent)
		}
	}
	vectors := values.floats(c.rows.Rows)
	// The limit is far above what is needed, and only keeps a fault from becoming a hang.
	for range 100 + size {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		change, settled := leadingChange(values, vectors)
		if change != nil {
			c.rows, values = matrix.Mul(change, c.rows), values.changed(change)
			vectors = values.floats(c.rows.Rows)
		}
		if settled {
			break
		}
	}
	return newSearch(c, vectors, e.RadiusSquared), nil
}

// leadingBits is how much of the shortest vector is kept while several passes run.
const leadingBits = 250

// leadingChange runs passes on the leading bits of some vectors for as long as those last.
// It returns the change of basis, or nil for none, and whether that finishes the reduction.
func leadingChange(values Ellipsoid, vectors floatRows) (change *matrix.Matrix, settled bool) {
	shortest := func() int { return slices.Min(vectors.exponents[:max(len(vectors.exponents)-1, 1)]) }
	floor := shortest() - leadingBits
	for passes := 0; passes < 16; passes++ {
		pass := newPass(vectors)
		if settled = pass.run(); !pass.change.moved {
			break
		}
		step := pass.change.matrix()
		if passes == 0 {
			if change = step; settled {
				break
			}
			values = values.truncated(floor)
		} else if change = matrix.Mul(step, change); settled {
			break
		}
		values = values.changed(step)
		// The bits dropped are now an error of about 2^floor times the change.
		if vectors = values.floats(step.Rows); shortest() < floor+change.Bits()+48 {
			break
		}
	}
	return change, settled || change == nil
}

// changed applies a change of basis to an ellipsoid whose forms hold their values on a basis.
func (e Ellipsoid) changed(change *matrix.Matrix) Ellipsoid {
	e.Axes = slices.Clone(e.Axes)
	for b, axes := range e.Axes {
		e.Axes[b].Forms = matrix.Mul(change, axes.Forms)
	}
	return e
}

// truncated drops the bits of such values that are below 2^floor once scaled.
func (e Ellipsoid) truncated(floor int) Ellipsoid {
	e.Axes = slices.Clone(e.Axes)
	for b, axes := range e.Axes {
		shifts, scales := make([]int, len(axes.Scales)), slices.Clone(axes.Scales)
		for j, scale := range scales {
			shifts[j] = max(floor-scale.Exponent-exponentOf(scale.Mantissa), 0)
			scales[j].Exponent += shifts[j]
		}
		e.Axes[b] = Axes{axes.Forms.Shifted(shifts), scales}
	}
	return e
}
