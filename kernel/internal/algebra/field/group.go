package field

import (
	"context"
	"errors"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
)

// A Term is Bases[Base]^Exponent in a generator of a Group.
type Term = flint.Term

// A Group is a group of T-units modulo ±1, which under GRH is all of them.
//
// Its generators are, in order: Field.Units; one for each prime of T, where those
// that are rational primes come last; and Field.Zeta, if its order is above 2.
type Group struct {
	*Root
	// T lists the primes of Locals, in order.
	T          []Prime
	Bases      []Vector
	Generators [][]Term
	// Index is the index in Z^T of the generators' valuations.
	Index  *big.Int
	Locals []Local
}

// A Local is a Group seen from one rational prime p.
type Local struct {
	// Valuations[i][j] is that of generator i at the j-th prime above p, in T or not.
	Valuations [][]*big.Int
	// Rational is the index of the generator p, or −1. There is one when T has d primes above p.
	Rational int
	// UnitParts has, for each base that is not a unit at p, its quotient by the
	// matching powers of fixed uniformizers of the primes above p.
	UnitParts map[int]Vector
	Rays      []LocalRay
}

// Valuation returns that of ∏ generator_i^exponents[i] at the prime above p with the given index.
func (l Local) Valuation(exponents []*big.Int, prime int) *big.Int {
	sum := new(big.Int)
	for g, valuations := range l.Valuations {
		sum.Add(sum, new(big.Int).Mul(exponents[g], valuations[prime]))
	}
	return sum
}

// A Character is a homomorphism to Z/Modulus: its values on the generators, then on some targets.
type Character struct {
	Modulus *big.Int
	Values  []*big.Int
}

// A LocalRay is the data of a p-adic root of the form, with prime P. Below, x′ is
// x divided by the uniformizers at the primes above p other than P.
type LocalRay struct {
	// Characters are those of x′ in the residue fields of those primes, modulo F_p^×.
	// The one target is a0·X − θ·Y near the root.
	Characters []Character
	// Uniformizer is that of P.
	Uniformizer Vector
	// Origin and Step are a0·X − θ·Y at the query's points of those names, over the divisor of the target′.
	Origin, Step Vector
}

// A GroupQuery names the primes of T above one rational prime, and its rays.
type GroupQuery struct {
	P      *big.Int
	Primes []Prime
	Rays   []RayQuery
}

// A RayQuery is a disc Origin + U·Step, U in Z_p, with one root of the form, which
// belongs to the Prime-th prime above p. Near is a point whose U is right modulo p.
type RayQuery struct {
	Prime              int
	Origin, Step, Near form.Point
}

// Group returns the T-units.
func (r *Root) Group(ctx context.Context, queries []GroupQuery) (*Group, error) {
	g := &Group{Root: r}
	packed := make([]any, len(queries))
	rational := len(r.Units)
	for i, q := range queries {
		g.T = append(g.T, q.Primes...)
		rational += min(len(q.Primes), r.Degree()-1)
		indices, rays := []int{}, []any{}
		for _, prime := range q.Primes {
			indices = append(indices, prime.Index+1)
		}
		for _, ray := range q.Rays {
			rays = append(rays, []any{ray.Prime + 1, ray.Origin, ray.Step, ray.Near})
		}
		packed[i] = []any{q.P, indices, rays}
	}
	v, err := r.Call(ctx, script, "computeGroup", r.Form[0], r.theta, packed)
	if err != nil {
		return nil, err
	}
	g.Bases, g.Index = pari.Map(v.At(0), toVector), v.At(2).Big
	g.Generators = pari.Map(v.At(1), func(v pari.Value) []Term {
		return pari.Map(v, func(v pari.Value) Term { return Term{Base: v.At(0).Int() - 1, Exponent: v.At(1).Big} })
	})
	g.Locals = pari.Map(v.At(3), toLocal)
	for i, q := range queries {
		if len(q.Primes) == r.Degree() {
			g.Locals[i].Rational = rational
			rational++
			for j, valuations := range g.Locals[i].Valuations {
				if (valuations[r.Degree()-1].Sign() != 0) != (j == g.Locals[i].Rational) {
					return nil, errors.New("PARI's S-units are not units outside S")
				}
			}
		}
	}
	return g, nil
}

func toLocal(v pari.Value) Local {
	local := Local{Valuations: pari.Map(v.At(0), pari.Value.Bigs), Rational: -1, UnitParts: map[int]Vector{}}
	for _, part := range v.At(1).Items {
		local.UnitParts[part.At(0).Int()-1] = toVector(part.At(1))
	}
	local.Rays = pari.Map(v.At(2), func(v pari.Value) LocalRay {
		return LocalRay{pari.Map(v.At(0), toCharacter), toVector(v.At(1)), toVector(v.At(2)), toVector(v.At(3))}
	})
	return local
}

func toCharacter(v pari.Value) Character { return Character{v.At(0).Big, v.At(1).Bigs()} }

// Rank returns the number of generators of infinite order.
func (g *Group) Rank() int { return len(g.Units) + len(g.T) }

// Product returns ∏ Generators[i]^exponents[i], for as many generators as there are exponents.
func (g *Group) Product(exponents []*big.Int) Product {
	total := make([]big.Int, len(g.Bases))
	for i, exponent := range exponents {
		for _, term := range g.Generators[i] {
			total[term.Base].Add(&total[term.Base], new(big.Int).Mul(exponent, term.Exponent))
		}
	}
	var product Product
	for i := range total {
		if total[i].Sign() != 0 {
			product = append(product, Power{g.Bases[i], &total[i]})
		}
	}
	return product
}

// AuxiliaryPrime returns the characters of the residue fields above q, modulo
// F_q^×, for a prime q below no prime of T. Their targets are the values of
// a0·X − θ·Y, on the projective line over F_q, that are units.
func (g *Group) AuxiliaryPrime(ctx context.Context, q int) (characters []Character, targets int, err error) {
	bases := make([]any, len(g.Bases))
	for i, base := range g.Bases {
		bases[i] = Pack(base)
	}
	generators := make([][]any, len(g.Generators))
	for i, terms := range g.Generators {
		for _, term := range terms {
			generators[i] = append(generators[i], []any{term.Base + 1, term.Exponent})
		}
	}
	v, err := g.Call(ctx, script, "auxiliaryPrime", g.Form[0], g.theta, q, bases, generators)
	if err != nil {
		return nil, 0, err
	}
	return pari.Map(v.At(1), toCharacter), v.At(0).Int(), nil
}
