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
	t, flat := &transform{rows: make([]transformRow, n)}, make([]int64, n*n)
	for i := range t.rows {
		t.rows[i] = transformRow{small: flat[i*n : (i+1)*n], bound: 1}
		t.rows[i].small[i] = 1
	}
	return t
}

func (t *transform) swap(i, j int) {
	t.rows[i], t.rows[j], t.moved = t.rows[j], t.rows[i], true
}

// subtract takes the integer multiple·2^shift times row j from row i.
func (t *transform) subtract(i, j int, multiple float64, shift int) {
	t.moved = true
	to, from := &t.rows[i], &t.rows[j]
	if shift == 0 && to.large == nil && from.large == nil {
		bound := to.bound + math.Abs(multiple)*from.bound
		if bound >= wordLimit {
			bound = to.tighten() + math.Abs(multiple)*from.tighten()
		}
		if bound < wordLimit {
			c, target := int64(multiple), to.small[:len(from.small)]
			for k, x := range from.small {
				target[k] -= c * x
			}
			to.bound = bound
			return
		}
	}
	if to.large == nil {
		to.large = make([]big.Int, len(to.small))
		for k, x := range to.small {
			to.large[k].SetInt64(x)
		}
	}
	c, _ := new(big.Float).SetMantExp(big.NewFloat(multiple), shift).Int(nil)
	var x, term big.Int
	for k := range to.large {
		to.large[k].Sub(&to.large[k], term.Mul(c, from.entry(k, &x)))
	}
}

func (r *transformRow) tighten() float64 {
	var largest int64
	for _, x := range r.small {
		largest = max(largest, x, -x)
	}
	r.bound = float64(largest)
	return r.bound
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
