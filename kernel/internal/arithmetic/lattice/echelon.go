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

// impose keeps the points at which column j of values vanishes modulo m, and returns false if there are none.
//
// Going down the basis, g is the gcd of m and the values so far, and w a
// combination of the rows so far with value g. If row b has value a and
// g′ = gcd(g, a), then g/g′ is the least multiple of b that earlier rows can
// cancel, so the rows (g/g′)·b − (a/g′)·w are a triangular basis of the kernel.
func (e *echelon) impose(values *matrix.Matrix, j int, m *big.Int) bool {
	offset := len(e.slot) - 1
	atPivots := make([]big.Int, len(e.pivots))
	for p, row := range e.pivots {
		values.Load(&atPivots[p], row, j)
	}
	g := new(big.Int).Set(m)
	var w []big.Int // by its entries in the columns of the pivots
	var a, quotient, remainder, term big.Int
	for i := range e.slot {
		if e.dropped[i] {
			continue
		}
		a.SetInt64(0)
		if e.slot[i] < 0 {
			values.Load(&a, i, j)
		}
		for p := range atPivots {
			term.Mul(&e.columns[p][i], &atPivots[p])
			a.Add(&a, &term)
		}
		if m.Sign() != 0 {
			quotient.QuoRem(&a, m, &a)
		}
		if a.Sign() == 0 {
			continue
		}
		if g.Sign() != 0 {
			quotient.QuoRem(&a, g, &remainder)
		}
		switch {
		case g.Sign() != 0 && remainder.Sign() == 0: // g′ = g
			for p := range w {
				term.Mul(&quotient, &w[p])
				e.columns[p][i].Sub(&e.columns[p][i], &term)
			}
		case i == offset: // it cannot be multiplied
			return false
		default:
			e.makePivot(i)
			w = append(w, make([]big.Int, len(e.pivots)-len(w))...)
			g = e.lowerGCD(i, &a, g, w)
		}
	}
	e.shorten()
	return true
}

// lowerGCD returns g′ = s·g + t·a. It replaces the pivot row b, which is row i,
// by (g/g′)·b − (a/g′)·w, and w by s·w + t·b. If g is 0, b is dropped.
func (e *echelon) lowerGCD(i int, a, g *big.Int, w []big.Int) *big.Int {
	var s, t, multiple, quotient, term, share big.Int
	next := new(big.Int).GCD(&s, &t, g, a)
	multiple.Quo(g, next)
	quotient.Quo(a, next)
	for p := range w {
		b := &e.columns[p][i]
		share.Mul(&t, b)
		term.Mul(&quotient, &w[p])
		b.Mul(b, &multiple)
		b.Sub(b, &term)
		w[p].Mul(&w[p], &s)
		w[p].Add(&w[p], &share)
	}
	if g.Sign() == 0 {
		e.dropped[i] = true
	} else {
		e.index.Mul(e.index, &multiple)
	}
	return next
}

func (e *echelon) makePivot(row int) {
	if e.slot[row] >= 0 {
		return
	}
	column := make([]big.Int, len(e.slot))
	column[row].SetInt64(1)
	e.slot[row] = len(e.pivots)
	e.pivots = append(e.pivots, row)
	e.columns = append(e.columns, column)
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
					term.Mul(&quotient, &other[pivot])
					other[i].Sub(&other[i], &term)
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
		switch {
		case e.slot[j] >= 0:
			return &e.columns[e.slot[j]][kept[i]]
		case j == kept[i]:
			return one
		}
		return nil
	})
}
