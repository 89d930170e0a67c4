package lattice

import (
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// An echelon writes the rows of a smaller coset in terms of the rows of a coset.
// It is lower triangular, and the identity outside the columns of its pivots.
type echelon struct {
	pivots  []int       // the old rows that were multiplied or dropped
	slot    []int       // for each row, its position in pivots, or −1
	columns [][]big.Int // the column of each pivot
	dropped []bool
	index   *big.Int
}

func newEchelon(rows int) *echelon {
	return &echelon{slot: slices.Repeat([]int{-1}, rows), dropped: make([]bool, rows), index: big.NewInt(1)}
}

// impose keeps the points at which column j of values vanishes modulo m.
//
// Going down the basis, g is the gcd of m and the values so far, and w a
// combination of the rows so far with value g. If row b has value a and
// g′ = gcd(g, a), then g/g′ is the least multiple of b that earlier rows can
// cancel, so the rows (g/g′)·b − (a/g′)·w are a triangular basis of the kernel.
func (e *echelon) impose(values *matrix.Matrix, j int, m *big.Int) bool {
	last := len(e.slot) - 1
	atPivots := make([]big.Int, len(e.pivots))
	for p, row := range e.pivots {
		values.Load(&atPivots[p], row, j)
	}
	var w []big.Int
	var a, quotient, remainder, term big.Int
	g := new(big.Int).Set(m)
	for i := range e.slot {
		if e.dropped[i] {
			continue
		}
		if a.SetInt64(0); e.slot[i] < 0 {
			values.Load(&a, i, j)
		}
		for p := range atPivots {
			a.Add(&a, term.Mul(&e.columns[p][i], &atPivots[p]))
		}
		if m.Sign() != 0 {
			quotient.QuoRem(&a, m, &a)
		}
		if a.Sign() == 0 {
			continue
		}
		if g.Sign() != 0 {
			if quotient.QuoRem(&a, g, &remainder); remainder.Sign() == 0 {
				for p := range w {
					e.columns[p][i].Sub(&e.columns[p][i], term.Mul(&quotient, &w[p]))
				}
				continue
			}
		}
		if i == last {
			return false
		}
		e.makePivot(i)
		w = append(w, make([]big.Int, len(e.pivots)-len(w))...)
		var s, t, multiple big.Int
		next := new(big.Int).GCD(&s, &t, g, &a)
		multiple.Quo(g, next)
		quotient.Quo(&a, next)
		for p := range w {
			entry := &e.columns[p][i]
			remainder.Mul(&t, entry)
			entry.Sub(entry.Mul(entry, &multiple), term.Mul(&quotient, &w[p]))
			w[p].Add(w[p].Mul(&w[p], &s), &remainder)
		}
		if e.dropped[i] = g.Sign() == 0; !e.dropped[i] {
			e.index.Mul(e.index, &multiple)
		}
		g = next
	}
	e.shorten()
	return true
}

func (e *echelon) makePivot(row int) {
	if e.slot[row] < 0 {
		e.slot[row] = len(e.pivots)
		e.pivots, e.columns = append(e.pivots, row), append(e.columns, make([]big.Int, len(e.slot)))
		e.columns[e.slot[row]][row].SetInt64(1)
	}
}

// shorten reduces the entries below each diagonal entry modulo it, as in a Hermite form.
func (e *echelon) shorten() {
	var quotient, remainder, term big.Int
	for pivot := len(e.slot) - 2; pivot >= 0; pivot-- {
		if e.slot[pivot] < 0 || e.dropped[pivot] {
			continue
		}
		column := e.columns[e.slot[pivot]]
		for i := pivot + 1; i < len(column); i++ {
			// A few spare bits are cheaper than a division.
			if column[i].BitLen() <= column[pivot].BitLen()+2 {
				continue
			}
			quotient.QuoRem(&column[i], &column[pivot], &remainder)
			for _, other := range e.columns {
				if other[pivot].Sign() != 0 {
					other[i].Sub(&other[i], term.Mul(&quotient, &other[pivot]))
				}
			}
		}
	}
}

func (e *echelon) matrix() *matrix.Matrix {
	var kept []int
	for i, dropped := range e.dropped {
		if !dropped {
			kept = append(kept, i)
		}
	}
	one := big.NewInt(1)
	return matrix.Build(len(kept), len(e.slot), func(i, j int) *big.Int {
		if e.slot[j] >= 0 {
			return &e.columns[e.slot[j]][kept[i]]
		} else if j == kept[i] {
			return one
		}
		return nil
	})
}
