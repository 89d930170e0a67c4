// Package congruence turns "X/Y is p-adically close to a root of F" into congruences
// on the exponents of μ = a0·X − θ·Y in the T-units. It sharpens the paper's
// Proposition 7.2; docs/mathematics.md has the proof.
//
//	P    the prime of the root, above p
//	θ0   the image of θ in the completion Q_p at P
//	A    the product of the completions at the other primes above p
//	l    the closeness: U − U0 = z with ord_p z = l, on the ray's disc
//	ξ    the integral element of A with μ(U) = μ(U0)·(1 + z·ξ), up to Z_p^×
//
// In log(1 + z·ξ) the coefficient of ξ^i is divisible by about p^(i·l), for i = 1 … d − 2.
package congruence

import (
	"context"
	"math"
	"math/big"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

// A Ray gives the congruences of one ray. They hold for the true exponents of μ,
// the power of p itself included, and are forms on vectors of the given dimension,
// whose first entries are those exponents.
type Ray struct {
	// Residues are the congruences from the residue fields, which hold for every l ≥ 1.
	Residues lattice.Conditions

	place *place
	ray   adequate.Ray
	data  field.LocalRay
	// The forms are the coefficients of ξ^i times p^(offset + i·slope) and a unit.
	offset, slope int
	tables        *tables
	firstOrder    bool
}

// Rays returns the rays of a place, whose data in the group is local.
func Rays(group *field.Group, local field.Local, at *adequate.Place, dimension int) []*Ray {
	shared := &place{group: group, local: local, primes: at.Primes, dimension: dimension}
	rays := make([]*Ray, len(at.Rays))
	for i, ray := range at.Rays {
		r := &Ray{place: shared, ray: ray, data: local.Rays[i], tables: new(tables)}
		r.Residues = CharacterConditions(r.data.Characters, len(group.Generators), 0, dimension)
		leading := form.Valuation(group.Form[0], at.P)
		if r.slope = ray.Depth + leading; ray.AtInfinity {
			// θ0 divides f(0), which bounds its valuation.
			v := form.Valuation(r.theta0(form.Valuation(group.Form.Monic()[group.Degree()], at.P)+1), at.P)
			r.offset, r.slope = (group.Degree()-2)*v, ray.Depth+v-leading
		}
		rays[i] = r
	}
	return rays
}

// CharacterConditions says that each character takes its value at the given target.
func CharacterConditions(characters []field.Character, generators, target, dimension int) lattice.Conditions {
	var conditions lattice.Conditions
	for _, character := range characters {
		conditions.Moduli = append(conditions.Moduli, character.Modulus)
	}
	conditions.Forms = matrix.Build(dimension+1, len(characters), func(i, j int) *big.Int {
		if i < generators {
			return characters[j].Values[i]
		} else if i == dimension {
			return new(big.Int).Neg(characters[j].Values[generators+target])
		}
		return nil
	})
	return conditions
}

// FirstOrder returns the ray with weaker congruences, in which no form is taken beyond p^l. For
// the same index they need a greater l, but logarithms of only half the length.
func (r *Ray) FirstOrder() *Ray {
	weaker := *r
	weaker.firstOrder = true
	return &weaker
}

// Gain estimates the bits by which the index grows with each step of l, on a lattice of the given rank.
func (r *Ray) Gain(rank int) float64 {
	forms := r.place.group.Degree() - 2
	used := min(forms, max(rank, 1))
	p, _ := r.ray.P.Float64()
	if r.firstOrder {
		return math.Log2(p) * float64(used)
	}
	return math.Log2(p) * float64(used*(2*forms-used+1)) / 2
}

// Logarithms returns the congruences that hold when l ≥ depth ≥ 1. It works at a
// precision that also serves every depth up to horizon.
func (r *Ray) Logarithms(ctx context.Context, depth, horizon int) (lattice.Conditions, error) {
	p, forms := r.ray.P, r.place.group.Degree()-2
	needed := 1
	for i := 1; i <= forms; i++ {
		needed = max(needed, r.divisibility(i, depth), r.divisibility(i, horizon))
	}
	// A few fixed precisions let the rays and the rounds share their logarithms.
	digits := 1 + 96/p.BitLen()
	for digits < needed {
		digits += 1 + digits/5
	}
	t, err := r.table(ctx, digits)
	if err != nil {
		return lattice.Conditions{}, err
	}
	// The strongest congruence goes first, which keeps the echelon form small.
	moduli, reduced := make([]*big.Int, forms), make([][]big.Int, forms)
	for j := range forms {
		i := forms - j
		moduli[j], reduced[j] = form.Pow(p, max(0, t.shift+r.divisibility(i, depth))), make([]big.Int, r.place.dimension+1)
		for g, row := range t.rows[:len(t.rows)-1] {
			reduced[j][g].Mod(row[i], moduli[j])
		}
		constant := &reduced[j][r.place.dimension]
		constant.Neg(constant.Mod(t.rows[len(t.rows)-1][i], moduli[j]))
	}
	return lattice.Conditions{
		Forms:  matrix.Build(r.place.dimension+1, forms, func(i, j int) *big.Int { return &reduced[j][i] }),
		Moduli: moduli,
	}, nil
}

// divisibility returns a power of p that divides form i when l ≥ depth, but for the table's shift.
// The terms z^n·ξ^n/n of the series that have a coefficient at ξ^i are n = i and n ≥ d − 1.
func (r *Ray) divisibility(i, depth int) int {
	p := r.ray.P
	term := func(n int) int { return n*depth - form.Valuation(big.NewInt(int64(n)), p) }
	least := term(i)
	if r.firstOrder {
		least = min(least, depth)
	}
	for n := r.place.group.Degree() - 1; n*depth-floorLog(n, p) < least; n++ {
		least = min(least, term(n))
	}
	return r.offset + i*r.slope + least
}
