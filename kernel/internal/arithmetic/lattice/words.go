package lattice

import (
	"math"
	"math/big"
	"sync"
)

// A workspace restricts and reduces one coset at a time in machine words, without allocating.
// Its basis is exact. Its Gram–Schmidt data only propose changes of that basis.
type workspace struct {
	basis wordBasis
	// Row i is its own Gram–Schmidt vector, of squared length norms[i], plus mu[i][j] times each earlier one.
	mu    [][]float64
	norms []float64

	form                quadraticForm
	walk                walk
	scaled, muStorage   table[float64]
	products, logs      []float64
	exponents, pivotFor []int
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// maxSkew is the index that congruences may add before the basis is reduced again.
const maxSkew = 1 << 26

// prepareInWords is Prepare, or returns false if machine words do not suffice.
func (c Coset) prepareInWords(e Ellipsoid, conditions []*Conditions) (_ *Search, ok bool) {
	if !c.mayFitWords(e, conditions) {
		return nil, false
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.basis.load(c)
	for _, block := range conditions {
		for j := 0; block != nil && j < len(block.inWords().equalities); j++ {
			if !w.basis.equate(&block.inWords().equalities[j]) {
				return nil, !w.basis.overflowed
			}
		}
	}
	if !w.orthogonalise(e) {
		return nil, false
	}
	index, skew := big.NewInt(1), int64(1)
	settle := func() {
		index.Mul(index, big.NewInt(skew))
		skew = 1
	}
	for _, block := range conditions {
		for j := 0; block != nil && j < len(block.inWords().rungs); j++ {
			r := &block.inWords().rungs[j]
			if skew > 1 && skew*r.q > maxSkew {
				w.lll(weakLovasz)
				settle()
			}
			residues := w.basis.residues(r)
			if residues == nil {
				return nil, false
			}
			step, met := w.climb(r, residues)
			if !met {
				return nil, true
			}
			skew *= step
		}
	}
	settle()
	w.lll(strongLovasz)
	if w.basis.overflowed || !w.basis.fits(0x1p10) {
		return nil, false
	}
	return &Search{Coset: Coset{w.basis.matrix()}, Index: index, Estimate: w.estimate(e), ellipsoid: e}, true
}

// mayFitWords is false where an attempt in machine words is impossible or would be wasted.
func (c Coset) mayFitWords(e Ellipsoid, conditions []*Conditions) bool {
	bits := c.rows.Bits() * c.Rank()
	for _, block := range conditions {
		if block != nil {
			bits += block.bits()
		}
	}
	if c.rows.Bits() > 48 || bits > 40*c.Rank()+64 {
		return false
	}
	for _, axes := range e.Axes {
		if axes.inWords() == nil {
			return false
		}
	}
	for _, block := range conditions {
		if block != nil && block.inWords() == nil {
			return false
		}
	}
	return true
}

// climb keeps the points that meet a rung, given the residues of the rows. It returns the index
// of the new lattice, or false if there are no such points.
//
// Let g be the gcd of q and the residues before that of row i, and g′ the gcd with it too. As q is
// a power of a prime, one earlier row has g for its own gcd with q: the pivot. Then g/g′ is the least multiple
// of row i that earlier rows can cancel, and the pivot alone does so. That gives a triangular basis of the kernel.
func (w *workspace) climb(r *rung, residues []int64) (index int64, met bool) {
	n := w.basis.rank()
	w.pivotFor = resized(w.pivotFor, n+1)
	pivot, g := -1, r.q
	for i, t := range residues {
		w.pivotFor[i] = pivot
		if g == 1 || t%g == 0 {
			continue
		}
		if i == n {
			return 0, false
		}
		pivot, g = i, powerIn(t, r.prime)
	}
	index = r.q / g

	// From the last row back, so that each pivot is used before it is changed.
	var inverse int64
	for i, current := n, -2; i >= 0; i-- {
		t := residues[i]
		if t == 0 {
			continue
		}
		if current != w.pivotFor[i] {
			current = w.pivotFor[i]
			g = r.q
			if current >= 0 {
				g = powerIn(residues[current], r.prime)
				inverse = inverseModulo(residues[current]/g, r.q/g)
			}
		}
		if g > 1 && t%g != 0 {
			multiple := g / powerIn(t, r.prime)
			w.scale(i, multiple)
			t *= multiple
		}
		if current >= 0 {
			order := r.q / g
			c := t / g % order * inverse % order
			if 2*c > order {
				c -= order
			}
			w.subtract(i, current, float64(c))
		}
	}
	return index, true
}

// powerIn returns the largest power of a prime that divides t ≠ 0.
func powerIn(t, prime int64) int64 {
	power := int64(1)
	for ; t%prime == 0; t /= prime {
		power *= prime
	}
	return power
}

// inverseModulo returns the inverse of a > 0 modulo m, up to a multiple of m, as a number from 0 to m.
func inverseModulo(a, m int64) int64 {
	x, nextX, r, nextR := int64(0), int64(1), m, a
	for nextR != 0 {
		quotient := r / nextR
		x, nextX = nextX, x-quotient*nextX
		r, nextR = nextR, r-quotient*nextR
	}
	return (x%m + m) % m
}

func (w *workspace) estimate(e Ellipsoid) Estimate {
	n := w.basis.rank()
	w.logs = resized(w.logs, n)
	for j := range n {
		w.logs[j] = roughLog2(w.norms[j]) / 2
	}
	return estimate(w.logs, e.RadiusSquared-w.norms[n])
}

// roughLog2 is right to 0.01, for a positive normal float.
func roughLog2(x float64) float64 {
	mantissa := math.Float64frombits(math.Float64bits(x)&(1<<52-1)|1023<<52) - 1
	return float64(exponentOf(x)) + mantissa*(1.3466-0.3466*mantissa)
}
