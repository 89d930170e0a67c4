// Package congruence turns "X/Y is p-adically close to a root of the form" into congruences on the
// exponents of μ = a0·X − θ·Y. It sharpens the paper's Proposition 7.2 (Lemmas 5.7 to 5.9).
//
//	P    the prime of the root, above p
//	θ0   the image of θ in the completion Q_p at P
//	A′   the product of the completions at the other primes above p
//	l    the closeness: U − U0 = z with ord_p z = l, on the ray's disc
//	ξ    the integral element of A′ with μ(U) = μ(U0)·(1 + z·ξ), up to Z_p^×
//
// In log(1 + z·ξ) the coefficient of ξ^i is divisible by about p^(i·l), for i = 1 … d − 2.
package congruence

import (
	"context"
	"math"
	"math/big"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/padic"
	"thuemahler/kernel/internal/arithmetic/integer"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// A Ray gives the congruences of one ray. If its prime is that of a component Q, their
// coefficients are 0 on that component. It is safe for concurrent use.
type Ray struct {
	// Residues are the congruences from the residue fields, which hold for every l ≥ 1.
	Residues []exponent.Congruence

	place *place
	adequate.Ray
	// number is that of the ray at its place.
	number int
	// The maps are the coefficients of ξ^i times p^(offset + i·slope) and a unit.
	offset, slope int
	tables        tables
	log2P         float64
}

// Rays returns the rays of a place, which has the given number among the group's queries.
func Rays(group *algebra.Group, number int, at *adequate.Place) []*Ray {
	shared := &place{group: group, number: number, primes: at.Primes}
	p, _ := at.P.Float64()
	leading := integer.Valuation(group.Form[0], at.P)
	rays := make([]*Ray, len(at.Rays))
	for i, ray := range at.Rays {
		r := &Ray{place: shared, Ray: ray, number: i, slope: ray.Depth + leading, log2P: math.Log2(p)}
		r.Residues = OfCharacters(group.RayCharacters(number, i), 0)
		if ray.AtInfinity {
			// θ0 divides f(0), which bounds its valuation.
			digits := integer.Valuation(group.Form.Monic()[group.Degree()], at.P) + 1
			v := integer.Valuation(r.root(digits).theta, at.P)
			r.offset = (group.Degree() - 2) * v
			r.slope = ray.Depth + v - leading
		}
		rays[i] = r
	}
	return rays
}

// OfCharacters says that each character takes its value at the given target.
func OfCharacters(characters []algebra.Character, target int) []exponent.Congruence {
	congruences := make([]exponent.Congruence, len(characters))
	for i, c := range characters {
		congruences[i] = exponent.Congruence{Coefficients: c.Generators, Target: c.Targets[target], Modulus: c.Modulus}
	}
	return congruences
}

// An Order says how much of the logarithm's series the congruences use.
type Order bool

const (
	// AllOrders gives the strongest congruences.
	AllOrders Order = false
	// FirstOrder takes no map beyond p^l.
	// For the same index that needs a greater l, but logarithms of only half the length.
	FirstOrder Order = true
)

// Gain estimates the bits by which the index grows with each step of l, on a lattice of the given rank.
func (r *Ray) Gain(order Order, rank int) float64 {
	maps := r.place.group.Degree() - 2
	used := min(maps, max(rank, 1))
	if order == FirstOrder {
		return r.log2P * float64(used)
	}
	return r.log2P * float64(used*(2*maps-used+1)) / 2
}

// Shortfall estimates by how many bits the index falls short of l times the Gain, as the residues are only partly used.
func (r *Ray) Shortfall() float64 {
	bits := r.log2P * float64(r.place.group.Degree()-2)
	for _, residue := range r.Residues {
		modulus, _ := residue.Modulus.Float64()
		bits -= math.Log2(modulus)
	}
	return max(bits, 0)
}

// Logarithms returns the congruences that hold when l ≥ depth ≥ 1 (Lemma 5.8).
// It works at a precision that also serves every depth up to horizon.
func (r *Ray) Logarithms(ctx context.Context, order Order, depth, horizon int) ([]exponent.Congruence, error) {
	maps := r.place.group.Degree() - 2
	needed := 1
	for i := 1; i <= maps; i++ {
		needed = max(needed, r.divisibility(order, i, depth), r.divisibility(order, i, horizon))
	}
	// A few fixed precisions let the rays and the rounds share their logarithms.
	digits := 1 + 96/r.P.BitLen()
	for digits < needed {
		digits += 1 + digits/5
	}
	t, err := r.table(ctx, digits)
	if err != nil {
		return nil, err
	}
	// The strongest congruence goes first, which keeps the echelon form small.
	var congruences []exponent.Congruence
	for i := maps; i >= 1; i-- {
		c := exponent.Congruence{Target: t.target[i]}
		c.Modulus = integer.Pow(r.P, max(0, t.shift+r.divisibility(order, i, depth)))
		for _, row := range t.generators {
			c.Coefficients = append(c.Coefficients, row[i])
		}
		congruences = append(congruences, c)
	}
	return congruences, nil
}

// divisibility returns a power of p that divides map i when l ≥ depth, but for the table's shift.
// The terms z^n·ξ^n/n of the series that have a coefficient at ξ^i are n = i and n ≥ d − 1.
func (r *Ray) divisibility(order Order, i, depth int) int {
	term := func(n int) int { return n*depth - integer.Valuation(big.NewInt(int64(n)), r.P) }
	least := term(i)
	if order == FirstOrder {
		least = min(least, depth)
	}
	for n := r.place.group.Degree() - 1; n*depth-padic.FloorLog(n, r.P) < least; n++ {
		least = min(least, term(n))
	}
	return r.offset + i*r.slope + least
}
