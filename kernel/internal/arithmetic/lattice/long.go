package lattice

import (
	"context"
	"slices"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// axisValues has the exact values of an ellipsoid's maps on some vectors, in blocks of like size.
type axisValues []valueBlock

type valueBlock struct {
	values *matrix.Matrix
	scales []Scale
}

// valuesOn evaluates the maps on some rows. It makes one block of the short maps and one of the long ones.
func (e Ellipsoid) valuesOn(rows *matrix.Matrix) (values axisValues) {
	var maps [2][]*matrix.Matrix
	var scales [2][]Scale
	for _, axes := range e.Axes {
		kind := min(axes.maps.Bits()/44, 1)
		maps[kind] = append(maps[kind], axes.maps)
		scales[kind] = append(scales[kind], axes.scales...)
	}
	for kind := range maps {
		if len(maps[kind]) > 0 {
			values = append(values, valueBlock{matrix.Mul(rows, matrix.Beside(maps[kind]...)), scales[kind]})
		}
	}
	return values
}

// reduceLong reduces a basis that may be skewed by thousands of bits.
//
// As in Lehmer's gcd, unimodular changes are found from the leading bits alone and then applied
// to the exact rows. A mistake in the approximations can only leave the basis less reduced.
func (c Coset) reduceLong(ctx context.Context, e Ellipsoid) (Coset, floatRows, error) {
	values := e.valuesOn(c.rows)
	vectors := values.floats(c.rows.Rows)
	// The limit is far above what is needed, and only keeps a fault from becoming a hang.
	for range 100 + values.bits() {
		if err := ctx.Err(); err != nil {
			return Coset{}, floatRows{}, err
		}
		change, settled := leadingChange(values, vectors)
		if change != nil {
			c.rows = matrix.Mul(change, c.rows)
			values = values.changed(change)
			vectors = values.floats(c.rows.Rows)
		}
		if settled {
			break
		}
	}
	return c, vectors, nil
}

// leadingBits is how much of the shortest vector is kept while several passes run.
const leadingBits = 250

// leadingChange runs passes on the leading bits of some vectors for as long as those last.
// It returns the change of basis, or nil for none, and whether that finishes the reduction.
func leadingChange(values axisValues, vectors floatRows) (change *matrix.Matrix, settled bool) {
	shortest := func() int { return slices.Min(vectors.exponents[:max(len(vectors.exponents)-1, 1)]) }
	floor := shortest() - leadingBits
	for passes := range 16 {
		pass := newPass(vectors)
		settled = pass.run()
		if !pass.change.moved {
			break
		}
		step := pass.change.matrix()
		if passes == 0 {
			change = step
		} else {
			change = matrix.Mul(step, change)
		}
		if settled {
			break
		}
		if passes == 0 {
			values = values.truncated(floor)
		}
		values = values.changed(step)
		vectors = values.floats(step.Rows)
		// The bits dropped are now an error of about 2^floor times the change.
		if shortest() < floor+change.Bits()+48 {
			break
		}
	}
	return change, settled || change == nil
}

// bits bounds the skew of the scaled values.
func (v axisValues) bits() (sum int) {
	for _, block := range v {
		for _, scale := range block.scales {
			sum += block.values.Bits() + max(scale.Exponent, -scale.Exponent)
		}
	}
	return sum
}

// changed applies a change of basis.
func (v axisValues) changed(change *matrix.Matrix) axisValues {
	v = slices.Clone(v)
	for b, block := range v {
		v[b].values = matrix.Mul(change, block.values)
	}
	return v
}

// truncated drops the bits that are below 2^floor once scaled.
func (v axisValues) truncated(floor int) axisValues {
	v = slices.Clone(v)
	for b, block := range v {
		shifts := make([]int, len(block.scales))
		scales := slices.Clone(block.scales)
		for j, scale := range scales {
			shifts[j] = max(floor-scale.Exponent-exponentOf(scale.Mantissa), 0)
			scales[j].Exponent += shifts[j]
		}
		v[b] = valueBlock{block.values.Shifted(shifts), scales}
	}
	return v
}

// floats returns the scaled vectors, of which there are the given number.
func (v axisValues) floats(rows int) floatRows {
	cols := 0
	for _, block := range v {
		cols += block.values.Cols
	}
	out := floatRows{newFloats(rows, cols), make([]int, rows)}
	shifts := make([]int, cols)
	for i, row := range out.rows {
		top, at := zeroExponent, 0
		for _, block := range v {
			for j, scale := range block.scales {
				if mantissa, exponent := block.values.Float(i, j); mantissa != 0 {
					row[at] = mantissa * scale.Mantissa
					shifts[at] = exponent + scale.Exponent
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
