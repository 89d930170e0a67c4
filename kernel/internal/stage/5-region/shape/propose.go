package shape

import (
	"math"
	"slices"
)

// A floatBrick is middle ± radius in each coordinate.
type floatBrick struct{ middle, radius []float64 }

// A proposal is an ellipsoid ‖rows·(t − centre)‖ ≤ some radius, with a lower triangular matrix. It proves nothing.
type proposal struct {
	rows   [][]float64
	centre []float64
	// logVolume is that of the least such ellipsoid around the bricks, up to a constant.
	logVolume float64
}

// propose returns a small ellipsoid around bricks in the unit cube. It is no thinner than a fraction of the spacings.
func propose(bricks []floatBrick, spacings []float64) proposal {
	best := fit(bricks, spacings, false)
	if len(bricks) > 1 && len(spacings) > 1 {
		if tilted := fit(bricks, spacings, true); tilted.logVolume < best.logVolume {
			return tilted
		}
	}
	return best
}

// fit approaches the ellipsoid of least volume: the ellipsoid of inertia of the bricks, once
// the weights have moved to those that stand out of it. It keeps the best one that it passes.
func fit(bricks []floatBrick, spacings []float64, tilted bool) (best proposal) {
	n := float64(len(spacings))
	weights := slices.Repeat([]float64{1 / float64(len(bricks))}, len(bricks))
	for step := range min(4*len(bricks)-3, 12) {
		p := inertia(bricks, weights, spacings, tilted)
		reach, total := 0x1p-6, 0.0
		for k, b := range bricks {
			distance := p.farthest(b)
			reach = max(reach, distance)
			weights[k] *= 1 + distance
			total += weights[k]
		}
		for k := range weights {
			weights[k] /= total
		}
		p.logVolume = n / 2 * math.Log(reach)
		for j, row := range p.rows {
			p.logVolume -= math.Log(row[j])
		}
		if step == 0 || p.logVolume < best.logVolume {
			best = p
		}
	}
	return best
}

// inertia returns the ellipsoid of inertia of the corners of weighted bricks.
func inertia(bricks []floatBrick, weights, spacings []float64, tilted bool) proposal {
	n := len(spacings)
	p := proposal{rows: make([][]float64, n), centre: make([]float64, n)}
	for k, b := range bricks {
		for j, x := range b.middle {
			p.centre[j] += weights[k] * x
		}
	}
	flat := make([]float64, n*n)
	for i := range p.rows {
		row := flat[i*n : (i+1)*n]
		p.rows[i] = row
		row[i] = 0x1p-16 + spacings[i]*spacings[i]/64
		for k, b := range bricks {
			away := b.middle[i] - p.centre[i]
			row[i] += weights[k] * (away*away + b.radius[i]*b.radius[i])
			for j := 0; tilted && j < i; j++ {
				row[j] += weights[k] * away * (b.middle[j] - p.centre[j])
			}
		}
	}
	invertCholesky(p.rows)
	return p
}

// invertCholesky replaces the lower triangle of a definite matrix C·Cᵀ by the inverse of the lower triangular C.
func invertCholesky(m [][]float64) {
	for i, row := range m {
		for j := range i + 1 {
			for k := range j {
				row[j] -= row[k] * m[j][k]
			}
			if j < i {
				row[j] /= m[j][j]
			}
		}
		row[i] = math.Sqrt(row[i])
	}
	for i, row := range m {
		for j := range i {
			sum := 0.0
			for k := j; k < i; k++ {
				sum += row[k] * m[k][j]
			}
			row[j] = -sum / row[i]
		}
		row[i] = 1 / row[i]
	}
}

// farthest bounds the squared distance from the centre on a brick.
func (p proposal) farthest(b floatBrick) (sum float64) {
	for i, row := range p.rows {
		middle, radius := 0.0, 0.0
		for j, c := range row[:i+1] {
			middle += c * (b.middle[j] - p.centre[j])
			radius += math.Abs(c) * b.radius[j]
		}
		sum += (math.Abs(middle) + radius) * (math.Abs(middle) + radius)
	}
	return sum
}
