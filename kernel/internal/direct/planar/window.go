package planar

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/binding/flint"
)

// A Window is the set of points at which two linear maps have |map i|^d ≤ 2^bits[i]·|G(X, Y)|.
type Window struct {
	maps *matrix.Matrix
	bits [2]int
}

// newWindow takes, for each map, a bound on log |map| − (log |G|)/d.
func newWindow(d int, maps [2]form.Point, logs [2]flint.Ball) Window {
	w := Window{maps: matrix.Build(3, 2, func(row, column int) *big.Int {
		if row == 2 {
			return nil
		}
		return maps[column][row]
	})}
	for i, log := range logs {
		w.bits[i] = int(log.Mul(flint.Int(d)).Div(flint.Int(2).Log()).Ceil().Int64())
	}
	return w
}

// around returns an ellipse around the window's points with the given |G|.
func (w Window) around(value *big.Int, d int) lattice.Ellipsoid {
	scales := make([]lattice.Scale, 2)
	for i, bits := range w.bits {
		// The scale is a power of 2 that takes the map into [−1, 1].
		bits += value.BitLen()
		exponent := bits / d
		if exponent*d < bits {
			exponent++
		}
		scales[i] = lattice.Scale{Mantissa: 1, Exponent: -exponent}
	}
	return lattice.Ellipsoid{Axes: []*lattice.Axes{lattice.MatrixAxes(w.maps, scales)}, RadiusSquared: 2}
}

// Definite returns a window that holds every point, for a form with no real root.
//
// |G| = |a0|·∏ |X − ρ_j·Y| with ρ_j = θ_j / a0.
// Each factor is at least |Im ρ_j|·|Y|, and the least is at most |G / a0|^(1/d).
func Definite(g form.Form, e *archimedean.Embeddings) []Window {
	leading := flint.Big(g[0]).Abs()
	exponent := flint.Int(-1).Div(flint.Int(g.Degree()))
	product, widest := leading, flint.Ball{}
	for j := range e.Places {
		re, im := e.Theta(j)
		product = product.Mul(im.Div(leading)).Mul(im.Div(leading))
		widest = widest.Max(re.Div(leading).Abs())
	}
	y := product.Pow(exponent)
	x := leading.Pow(exponent).Add(widest.Mul(y))
	return []Window{newWindow(g.Degree(), form.Identity(), [2]flint.Ball{x.Log(), y.Log()})}
}

// AlongRoot returns windows that hold the points of an arc at which ℓ ≥ −lambda at its root.
//
// With k the reference place, log |a0^(d−1)·G| = d·log |μ_k| + Σ degree_j·ℓ_j bounds |μ_k| on each
// stretch of ℓ. That bounds μ at the root, and Y = (μ_k − μ_root)/(θ_root − θ_k).
func AlongRoot(
	ctx context.Context, g form.Form, e *archimedean.Embeddings, arc archimedean.Arc, lambda int,
) ([]Window, error) {
	d := g.Degree()
	fixed := func(x *big.Int) flint.Ball { return flint.Big(x).Shift(-archimedean.ArcBits) }
	rest := flint.Big(g[0]).Abs().Log().Mul(flint.Int(d - 1))
	for j, low := range arc.Low {
		if j != arc.Root {
			rest = rest.Sub(fixed(low).Mul(flint.Int(e.Degree(j))))
		}
	}
	var windows []Window
	// A stretch is −deepest ≤ ℓ ≤ −shallowest. The windows thin out, so the stretches may grow.
	shallowest := -int(fixed(arc.High[arc.Root]).Ceil().Int64())
	for len(windows) == 0 || shallowest < lambda {
		deepest := max(min(shallowest+2+max(shallowest, 0)*(d-2)/2, lambda), shallowest)
		logReference := rest.Add(flint.Int(deepest)).Div(flint.Int(d))
		logRoot := logReference.Sub(flint.Int(shallowest))
		logY := logReference.Exp().Add(logRoot.Exp()).Div(e.Distance(arc.Root, arc.Reference)).Log()

		// The first map is 2^bits·μ_root, with θ rounded, which adds at most |Y|.
		bits := max(int(logY.Sub(logRoot).Approx()*1.443)+4, 0)
		thetas, err := e.Thetas(ctx, bits)
		if err != nil {
			return nil, err
		}
		first := form.Point{new(big.Int).Lsh(g[0], uint(bits)), new(big.Int).Neg(thetas[arc.Root].Re)}
		logFirst := logRoot.Exp().Shift(bits).Add(logY.Exp()).Log()
		windows = append(windows, newWindow(d, [2]form.Point{first, form.Pt(0, 1)}, [2]flint.Ball{logFirst, logY}))
		shallowest = deepest
	}
	return windows, nil
}
