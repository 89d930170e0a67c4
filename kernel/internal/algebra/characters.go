package algebra

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A Character is a homomorphism to Z/Modulus that is trivial on F_p^×:
// its values on the generators and on some targets.
type Character struct {
	Modulus             *big.Int
	Generators, Targets []*big.Int
}

// RayCharacters returns those of the residue fields at the primes above a query's p, but for
// the prime of one of its rays (Lemma 5.7). The one target is μ near the ray's root.
func (g *Group) RayCharacters(query, ray int) []Character {
	var residues []field.Residues
	for c, part := range g.Parts {
		residues = append(residues, g.extended(c, part.Locals[query].Rays[ray].Residues)...)
	}
	return g.characters(residues)
}

// AuxiliaryCharacters returns those of the residue fields above q, for a prime q below no prime of T,
// and the number of their targets: the values of μ, on the projective line over F_q, that are units.
func (g *Group) AuxiliaryCharacters(ctx context.Context, q int) (characters []Character, targets int, err error) {
	var residues []field.Residues
	for c, part := range g.Parts {
		own, err := part.AuxiliaryPrime(ctx, q)
		if err != nil {
			return nil, 0, err
		}
		residues = append(residues, g.extended(c, own)...)
	}
	for column := g.Count + q; column >= g.Count; column-- {
		if !slices.ContainsFunc(residues, func(r field.Residues) bool { return r.Logs[column].Sign() < 0 }) {
			targets++
			continue
		}
		for i, r := range residues {
			residues[i].Logs = slices.Delete(r.Logs, column, column+1)
		}
	}
	return g.characters(residues), targets, nil
}

// extended gives the residues of one component the logarithm 0 at the generators of the others.
func (g *Group) extended(component int, own []field.Residues) []field.Residues {
	first, end := g.Span(component)
	all := slices.Clone(own)
	for i, r := range own {
		onGenerators, onTargets := r.Logs[:end-first], r.Logs[end-first:]
		all[i].Logs = slices.Concat(integer.Zeros(first), onGenerators, integer.Zeros(g.Count-end), onTargets)
	}
	return all
}

// characters returns generators of the characters of a product of cyclic groups that are trivial on the scalar.
//
// The scalar has one order m in each group, so its logarithm in a group of order n is u·n/m with u prime to m.
// The first logarithm, modulo n/m, is one character. Each other one, over its n, gives
// another when the multiple of the first is added that cancels u.
func (g *Group) characters(residues []field.Residues) (characters []Character) {
	first := residues[0]
	cofactor := integer.GCD(first.Order, first.Scalar)
	m := new(big.Int).Quo(first.Order, cofactor)
	unitOf := func(r field.Residues) *big.Int {
		u := new(big.Int).Mul(r.Scalar, m)
		return u.Quo(u, r.Order)
	}
	// add adds the character a·first + b·other.
	add := func(modulus, a, b *big.Int, other field.Residues) {
		values := integer.Zeros(len(first.Logs) + 1)
		integer.AddMultiple(values, a, slices.Concat(first.Logs, []*big.Int{first.Scalar}))
		integer.AddMultiple(values, b, slices.Concat(other.Logs, []*big.Int{other.Scalar}))
		for _, value := range values {
			value.Mod(value, modulus)
		}
		if values[len(first.Logs)].Sign() != 0 {
			panic("algebra: a character is not trivial on the scalars")
		}
		if modulus.BitLen() > 1 {
			characters = append(characters, Character{modulus, values[:g.Count], values[g.Count:len(first.Logs)]})
		}
	}
	add(cofactor, big.NewInt(1), new(big.Int), first)
	inverse := new(big.Int)
	if m.BitLen() > 1 {
		inverse.ModInverse(unitOf(first), m)
	}
	for _, other := range residues[1:] {
		modulus := integer.LCM(first.Order, other.Order)
		a := new(big.Int).Mul(unitOf(other), inverse)
		a.Mod(a.Neg(a), m)
		a.Mul(a, new(big.Int).Quo(modulus, first.Order))
		add(modulus, a, new(big.Int).Quo(modulus, other.Order), other)
	}
	return characters
}
