package lattice

import (
	"math"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

const (
	// Between congruences a weak reduction keeps the entries short. The last one decides the cost of the listing.
	weakLovasz, strongLovasz = 0.5, 0.9
	// gramPadding is added to the diagonal of the Gram matrix, relative to it, so that the factorisation
	// completes however skewed the basis is. A reduction then removes up to about 20 bits of skew.
	gramPadding = 0x1p-42
	// lazyMu is the size up to which a coefficient waits for the end of a reduction.
	lazyMu = 16
)

// scaledRows returns the rows as an ellipsoid sees them, each entry right to 2^−50 of itself.
// They and their squares are far inside the range of floats, by the limits in MatrixAxes.
func (w *workspace) scaledRows(e Ellipsoid) [][]float64 {
	b := &w.basis
	out := w.scaled.shaped(len(b.rows), e.dimension())
	largest := b.largest()
	if largest > 0x1p20 {
		for i := range b.rows {
			b.tighten(i)
		}
		largest = b.largest()
	}
	var long *matrix.Matrix
	at := 0
	for _, axes := range e.Axes {
		words := axes.inWords()
		short := words.sparse != nil
		for j := 0; short && j < len(words.sparse); j++ {
			short = words.sparse[j].weight*largest < wordLimit
		}
		if short {
			for j, scale := range words.scales {
				for i, row := range b.rows {
					out[i][at+j] = float64(words.sparse[j].at(row)) * scale
				}
			}
		} else {
			if long == nil {
				long = b.matrix()
			}
			values := matrix.Mul(long, axes.maps)
			for j, scale := range words.scales {
				for i := range b.rows {
					out[i][at+j] = timesPow2(values.Float(i, j)) * scale
				}
			}
		}
		at += len(words.scales)
	}
	return out
}

// normalisedRows returns the scaled rows as floatRows. Scaling by a power of 2 is exact.
func (w *workspace) normalisedRows(e Ellipsoid) floatRows {
	rows := w.scaledRows(e)
	w.exponents = resized(w.exponents, len(rows))
	for i, row := range rows {
		var largest float64
		for _, x := range row {
			if size := math.Abs(x); size > largest {
				largest = size
			}
		}
		if largest == 0 {
			w.exponents[i] = zeroExponent
			continue
		}
		w.exponents[i] = exponentOf(largest)
		factor := timesPow2(1, -w.exponents[i])
		for k := range row {
			row[k] *= factor
		}
	}
	return floatRows{rows, w.exponents}
}

// orthogonalise sets the Gram–Schmidt data, after reducing the basis until floats can hold them.
// It reports whether it succeeded.
func (w *workspace) orthogonalise(e Ellipsoid) bool {
	for range 16 {
		if w.basis.overflowed {
			return false
		}
		accurate, definite := w.factor(w.scaledRows(e))
		if accurate || !definite {
			return definite
		}
		w.lll(weakLovasz)
	}
	return false
}

// factor sets the Gram–Schmidt data of some vectors. They are accurate if little was lost to cancellation.
func (w *workspace) factor(vectors [][]float64) (accurate, definite bool) {
	n := len(vectors) - 1
	w.mu = w.muStorage.shaped(n+1, n+1)
	w.norms = resized(w.norms, n+1)
	w.products = resized(w.products, n+1)
	accurate = true
	for i, vector := range vectors {
		mu, products := w.mu[i], w.products
		for j := range i {
			products[j] = dot(vector, vectors[j]) - dot(products[:j], w.mu[j])
			mu[j] = products[j] / w.norms[j]
			accurate = accurate && math.Abs(mu[j]) < 0x1p14
		}
		squared := dot(vector, vector)
		w.norms[i] = squared*(1+gramPadding) - dot(products[:i], mu)
		if i == n {
			break
		}
		if !(w.norms[i] > 0) {
			return false, false
		}
		accurate = accurate && w.norms[i] > 0x1p-28*squared
	}
	return accurate, true
}

// subtract takes c times the basis vector j from a later row i.
func (w *workspace) subtract(i, j int, c float64) {
	w.basis.subtract(i, j, c)
	subtract(w.mu[i], w.mu[j][:j], c)
	w.mu[i][j] -= c
}

// scale multiplies the basis vector i by a positive integer.
func (w *workspace) scale(i int, factor int64) {
	w.basis.scale(i, factor)
	f := float64(factor)
	w.norms[i] *= f * f
	for j := range i {
		w.mu[i][j] *= f
	}
	for _, later := range w.mu[i+1:] {
		later[i] /= f
	}
}

// lll reduces the basis, and the offset by it.
func (w *workspace) lll(lovasz float64) {
	n := w.basis.rank()
	// The limit on the swaps only keeps a fault of the floats from becoming a hang.
	for k, swaps := 1, 0; k < n && swaps < 1<<20 && !w.basis.overflowed; {
		if mu := w.mu[k][k-1]; math.Abs(mu) > 0.51 {
			w.subtract(k, k-1, math.RoundToEven(mu))
		}
		mu := w.mu[k][k-1]
		projected := w.norms[k] + mu*mu*w.norms[k-1]
		if projected < lovasz*w.norms[k-1] {
			w.swap(k, projected)
			swaps++
			k = max(k-1, 1)
			continue
		}
		w.sizeReduce(k, lazyMu)
		k++
	}
	for k := 1; k <= n; k++ {
		w.sizeReduce(k, 0.51)
	}
}

// sizeReduce reduces row i by the earlier ones, if one of its coefficients is above the limit.
func (w *workspace) sizeReduce(i int, limit float64) {
	mu := w.mu[i][:i]
	for j := len(mu) - 1; j >= 0; j-- {
		if math.Abs(mu[j]) > limit {
			w.subtract(i, j, math.RoundToEven(mu[j]))
			limit = 0.51
		}
	}
}

// swap exchanges the basis vectors k−1 and k. The new Gram–Schmidt vector k−1 has the squared length projected.
func (w *workspace) swap(k int, projected float64) {
	w.basis.swap(k-1, k)
	old := w.mu[k][k-1]
	ratio := w.norms[k-1] / projected
	mu := old * ratio
	w.norms[k] *= ratio
	w.norms[k-1] = projected
	w.mu[k-1], w.mu[k] = w.mu[k], w.mu[k-1]
	w.mu[k][k-1] = mu
	for _, later := range w.mu[k+1:] {
		both := later[k-1 : k+1]
		along := both[1]
		both[1] = both[0] - old*along
		both[0] = along + mu*both[1]
	}
}
