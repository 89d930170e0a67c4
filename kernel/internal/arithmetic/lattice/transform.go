package lattice

import (
	"math"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A transform is an exact unimodular matrix, built from swaps and row subtractions.
type transform struct {
	rows  []transformRow
	moved bool
}

// A transformRow is in small, with bound at least its largest entry, until it outgrows a word and moves to large.
type transformRow struct {
	small []int64
	bound float64
	large []big.Int
}

func newTransform(n int) *transform {
	t := &transform{rows: make([]transformRow, n)}
	flat := make([]int64, n*n)
	for i := range t.rows {
		t.rows[i] = transformRow{small: flat[i*n : (i+1)*n], bound: 1}
		t.rows[i].small[i] = 1
	}
	return t
}

func (t *transform) swap(i, j int) {
	t.moved = true
	t.rows[i], t.rows[j] = t.rows[j], t.rows[i]
}

// subtract takes the integer multiple·2^shift times row j from row i.
func (t *transform) subtract(i, j int, multiple float64, shift int) {
	t.moved = true
	to, from := &t.rows[i], &t.rows[j]
	if shift == 0 && to.large == nil && from.large == nil {
		bound := to.bound + math.Abs(multiple)*from.bound
		if bound >= wordLimit {
			to.tighten()
			from.tighten()
			bound = to.bound + math.Abs(multiple)*from.bound
		}
		if bound < wordLimit {
			to.subtractSmall(int64(multiple), from)
			to.bound = bound
			return
		}
	}
	c, _ := new(big.Float).SetMantExp(big.NewFloat(multiple), shift).Int(nil)
	to.enlarge()
	to.subtractLarge(c, from)
}

// subtractSmall needs both rows in small, and a result that fits.
func (r *transformRow) subtractSmall(c int64, from *transformRow) {
	target := r.small[:len(from.small)]
	for k, x := range from.small {
		target[k] -= c * x
	}
}

// subtractLarge needs r in large.
func (r *transformRow) subtractLarge(c *big.Int, from *transformRow) {
	var scratch, term big.Int
	for k := range r.large {
		term.Mul(c, from.entry(k, &scratch))
		r.large[k].Sub(&r.large[k], &term)
	}
}

// enlarge moves the row to large, unless it is there.
func (r *transformRow) enlarge() {
	if r.large != nil {
		return
	}
	r.large = make([]big.Int, len(r.small))
	for k, x := range r.small {
		r.large[k].SetInt64(x)
	}
}

// tighten makes the bound exact.
func (r *transformRow) tighten() {
	var largest int64
	for _, x := range r.small {
		largest = max(largest, x, -x)
	}
	r.bound = float64(largest)
}

func (r *transformRow) entry(k int, scratch *big.Int) *big.Int {
	if r.large != nil {
		return &r.large[k]
	}
	return scratch.SetInt64(r.small[k])
}

func (t *transform) matrix() *matrix.Matrix {
	n := len(t.rows)
	flat := make([]int64, 0, n*n)
	for _, row := range t.rows {
		if row.large != nil {
			var scratch big.Int
			return matrix.Build(n, n, func(i, j int) *big.Int { return t.rows[i].entry(j, &scratch) })
		}
		flat = append(flat, row.small...)
	}
	return matrix.FromInt64(n, n, flat)
}
