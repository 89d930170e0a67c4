// Package curves reduces the search for the elliptic curves over Q of conductor N without
// a rational point of order 2 to Thue–Mahler equations. docs/curves.md has the proofs.
//
//	K     the cubic field of a point of order 2
//	D     its discriminant
//	F     its index form aX³ + bX²Y + cXY² + dY³, of discriminant D
//	H, G  the quadratic and cubic covariants of F, with 4H³ = G² + 27·D·F²
//	f, e  the exponents of a prime p in N and in D
package curves

import (
	"cmp"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/discs"
)

// A PrimePower is one factor of a conductor.
type PrimePower struct {
	P        int64
	Exponent int
}

// A Conductor has N's exponent at each prime of 2N, in increasing order. The first can be 0.
type Conductor []PrimePower

// Factor returns the Conductor of n ≥ 1, by trial division.
func Factor(n int64) Conductor {
	var conductor Conductor
	for p := int64(2); n > 1 || p == 2; p++ {
		if p > 2 && p*p > n {
			p = n
		}
		power := PrimePower{P: p}
		for ; n%p == 0; n /= p {
			power.Exponent++
		}
		if p == 2 || power.Exponent > 0 {
			conductor = append(conductor, power)
		}
	}
	return conductor
}

// fieldExponents returns the possible e: none if no elliptic curve has this f.
func (q PrimePower) fieldExponents() []int {
	switch f := q.Exponent; {
	case q.P == 2 && f == 0:
		return []int{0, 2}
	case q.P == 2 && f <= 8:
		return []int{0, 2, 3}
	case f == 1 || (q.P == 3 && f == 2):
		return []int{0, 1}
	case q.P == 3 && f <= 5:
		return []int{f}
	case f == 2:
		return []int{0, 1, 2}
	}
	return nil
}

// Discriminants returns every D that the conductor allows, by increasing |D|. All have |D| ≤ 4N.
func (c Conductor) Discriminants() []int64 {
	products := []int64{-1, 1}
	for _, q := range c {
		var next []int64
		for _, e := range q.fieldExponents() {
			for _, product := range products {
				for range e {
					product *= q.P
				}
				next = append(next, product)
			}
		}
		products = next
	}
	products = slices.DeleteFunc(products, func(d int64) bool { return d&3 > 1 }) // a discriminant is 0 or 1 modulo 4
	slices.SortFunc(products, func(a, b int64) int { return cmp.Or(cmp.Compare(max(a, -a), max(b, -b)), cmp.Compare(a, b)) })
	return products
}

// Demands returns what ord_p F(X, Y) can be at each prime of 2N, for a field with one of the Discriminants.
func (c Conductor) Demands(discriminant int64) []discs.Demand {
	demands := make([]discs.Demand, len(c))
	for i, q := range c {
		e := 0
		for rest := discriminant; rest%q.P == 0; rest /= q.P {
			e++
		}
		demands[i] = q.demand(e)
	}
	return demands
}

func (q PrimePower) demand(e int) discs.Demand {
	d := discs.Demand{P: big.NewInt(q.P), Max: discs.Unbounded, Step: 1}
	switch f := q.Exponent; {
	case q.P > 2 && f == 1: // 2·ord F + e = ord Δ ≥ 1
		d.Min = 1 - e
	case q.P > 2:
	case f == 0 && e == 0:
		d.Min, d.Max = 4, 4
	case f == 0:
		d.Max, d.Step = 3, 3
	case f == 1: // 2·ord F + e = 8 + ord Δ ≥ 9
		d.Min = (10 - e) / 2
	case f != 4 && f != 6: // j is integral at 2
		d.Max = (8 - e) / 2
	}
	return d
}
