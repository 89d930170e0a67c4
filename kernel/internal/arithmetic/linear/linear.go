// Package linear solves A·a = z in small non-negative integers, where A has independent columns.
//
// It works modulo a prime q. Columns that are independent modulo q are so over Q, and a solution
// below q is its own residue. Every answer is checked in the integers.
package linear

import (
	"math/big"
	"slices"
)

// q is a prime above every solution that is sought, and the product of two residues fits in a word.
const q = 1<<31 - 1

// A System is a matrix A with a left inverse modulo q.
type System struct {
	rows    [][]int
	inverse [][]int
}

// New returns the system of a matrix, given by at most 2^8 rows of at most 2^10 entries, which are from 0 to 2^22.
// If a column depends on those before it, it returns nil and the position of that column.
func New(rows [][]int, columns int) (system *System, dependent int) {
	// Gauss–Jordan elimination on (A | I).
	work := make([][]int, len(rows))
	for i, row := range rows {
		work[i] = slices.Concat(row, make([]int, len(rows)))
		work[i][columns+i] = 1
	}
	system = &System{rows: rows}
	for j := range columns {
		offset := slices.IndexFunc(work[j:], func(row []int) bool { return row[j] != 0 })
		if offset < 0 {
			return nil, j
		}
		work[j], work[j+offset] = work[j+offset], work[j]
		clearColumn(work, j)
	}
	for _, row := range work[:columns] {
		system.inverse = append(system.inverse, row[columns:])
	}
	return system, -1
}

// clearColumn makes column j that of the identity, by row j.
func clearColumn(work [][]int, j int) {
	pivot := work[j]
	scale := int(new(big.Int).ModInverse(big.NewInt(int64(pivot[j])), big.NewInt(q)).Int64())
	for k := range pivot {
		pivot[k] = pivot[k] * scale % q
	}
	for i, row := range work {
		if i == j || row[j] == 0 {
			continue
		}
		factor := q - row[j]
		for k := range row {
			row[k] = (row[k] + factor*pivot[k]) % q
		}
	}
}

// Solve returns the a ≥ 0 with A·a = z, if there is one. The entries of z must be from 0 to 2^31 − 2,
// and then so are those of a, as no column is zero.
func (s *System) Solve(z []int) (a []int, ok bool) {
	if slices.ContainsFunc(z, func(entry int) bool { return entry < 0 || entry >= q }) {
		panic("linear: a right side is out of range")
	}
	a = make([]int, len(s.inverse))
	for j, row := range s.inverse {
		for i, entry := range row {
			a[j] = (a[j] + entry*z[i]) % q
		}
	}
	for i, row := range s.rows {
		sum := 0
		for j, entry := range row {
			sum += entry * a[j]
		}
		if sum != z[i] {
			return nil, false
		}
	}
	return a, true
}
