// Package lattice answers one question: which points of a coset of a lattice in
// Z^n lie in an ellipsoid?
//
// Cosets are exact. Floats only propose unimodular changes of basis, but for the
// enumeration (enumerate.go), where they have a proved margin.
//
// A basis is restricted and reduced in machine words if it can be (words.go), and
// otherwise in integers of any length (echelon.go, long.go). Both give the same coset.
//
// A point x is written (x, 1), so that a matrix with n + 1 rows holds affine maps
// in its columns, with their constant terms in the last row.
package lattice

import (
	"math/big"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A Vector is a point of Z^n.
type Vector []*big.Int

// An Affine is a map from Z^n to Z: its n coefficients, and then its constant term. A nil entry is 0.
type Affine []*big.Int

// At returns the value at x.
func (a Affine) At(x Vector) *big.Int {
	sum := new(big.Int)
	var term big.Int
	for i, c := range a {
		switch {
		case c == nil:
		case i == len(x):
			sum.Add(sum, c)
		default:
			sum.Add(sum, term.Mul(c, x[i]))
		}
	}
	return sum
}

// columns returns the matrix of one or more affine maps.
func columns(maps []Affine) *matrix.Matrix {
	return matrix.Build(len(maps[0]), len(maps), func(i, j int) *big.Int { return maps[j][i] })
}

// rowOf returns (x, 1).
func rowOf(x Vector) *matrix.Matrix {
	return matrix.Build(1, len(x)+1, func(_, j int) *big.Int {
		if j == len(x) {
			return big.NewInt(1)
		}
		return x[j]
	})
}

// A Coset is w + L. It is immutable.
type Coset struct {
	// rows has a basis of L, each vector followed by 0, and then (w, 1).
	rows *matrix.Matrix
}

// Origin returns {0} in Z^n.
func Origin(n int) Coset {
	row := make([]int64, n+1)
	row[n] = 1
	return Coset{matrix.FromInt64(1, n+1, row)}
}

// Whole returns Z^n.
func Whole(n int) Coset {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return Origin(n).Free(all...)
}

// Rank returns the rank of L.
func (c Coset) Rank() int { return c.rows.Rows - 1 }

// Basis returns vector i of the basis of L.
func (c Coset) Basis(i int) Vector { return c.rows.Row(i)[:c.rows.Cols-1] }

// Offset returns w.
func (c Coset) Offset() Vector { return c.Basis(c.Rank()) }

// Free returns the coset with the given coordinates, which must be 0 on it, set free.
func (c Coset) Free(coordinates ...int) Coset {
	if len(coordinates) == 0 {
		return c
	}
	vectors := make([]int64, len(coordinates)*c.rows.Cols)
	for i, j := range coordinates {
		vectors[i*c.rows.Cols+j] = 1
	}
	return Coset{matrix.Above(matrix.FromInt64(len(coordinates), c.rows.Cols, vectors), c.rows)}
}

// Restrict returns the points that meet the conditions, or false if there are none.
// The index is that of the new lattice in the old one, where no condition is an equality.
func (c Coset) Restrict(conditions ...*Conditions) (restricted Coset, index *big.Int, ok bool) {
	e := newEchelon(c.rows.Rows)
	for _, block := range conditions {
		if block == nil {
			continue
		}
		values := matrix.Mul(c.rows, block.maps)
		for j, modulus := range block.moduli {
			if !e.impose(values, j, modulus) {
				return Coset{}, nil, false
			}
		}
	}
	if len(e.pivots) == 0 {
		return c, e.index, true
	}
	return Coset{matrix.Mul(e.matrix(), c.rows)}, e.index, true
}
