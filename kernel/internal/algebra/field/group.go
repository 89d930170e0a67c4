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

// A Group is a group of T-units, which under GRH is all of them.
//
// Its generators are, in order: Field.Units; one for each prime of T, where those
// that are rational primes come last; and Field.Zeta.
type Group struct {
	*Component
	// T lists the primes of Locals, in order.
	T []Prime
	// Bases are on the integral basis, and BasesInTheta are the same in powers of θ.
	Bases, BasesInTheta []Vector
	Generators          [][]Term
	// Index is the index in Z^T of the generators' valuations.
	Index  *big.Int
	Locals []Local
}

// A Local is a Group seen from one rational prime p.
type Local struct {
	// Valuations[i][j] is that of generator i at the j-th prime above p, in T or not.
	Valuations [][]*big.Int
	// Rational is the index of the generator p, or −1. There is one when p is unramified and T has all its primes.
	Rational int
	// UnitParts has, for each base that is not a unit at p, its quotient by the
	// matching powers of fixed uniformizers of the primes above p.
	UnitParts map[int]Vector
	Rays      []LocalRay
}

// Residues are discrete logarithms in the residue field of one prime above p. They are taken in the
// subgroup whose order has no prime above 2^13, so a large p costs no hard logarithm.
type Residues struct {
	Order *big.Int
	// Scalar is the logarithm of a generator of that subgroup of F_p^×, which is the same for all fields.
	Scalar *big.Int
	// Logs has those of the generators, and then of some targets. A target that is 0 there has −1.
	Logs []*big.Int
}

// A LocalRay is the data of a p-adic root of the form, with prime P. Below, x′ is
// x divided by the uniformizers at the primes above p other than P.
type LocalRay struct {
	// Residues are those of x′ at each of those primes. The one target is a0·X − θ·Y near the root.
	Residues []Residues
	// Uniformizer is that of P, or 1 if P is in another field.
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
// belongs to the Prime-th prime above p, or to another field if that is −1.
// Near is a point whose U is right modulo p.
type RayQuery struct {
	Prime              int
	Origin, Step, Near form.Point
}

// Group returns the T-units.
func (k *Component) Group(ctx context.Context, queries []GroupQuery) (*Group, error) {
	g := &Group{Component: k}
	packed := make([]any, len(queries))
	rational := len(k.Units)
	for i, q := range queries {
		g.T = append(g.T, q.Primes...)
		rational += len(q.Primes)
		makesP := 0
		if k.productIsP(q.Primes) {
			makesP = 1
			rational--
		}
		indices, rays := []int{}, []any{}
		for _, prime := range q.Primes {
			indices = append(indices, prime.Index+1)
		}
		for _, ray := range q.Rays {
			rays = append(rays, []any{ray.Prime + 1, ray.Origin, ray.Step, ray.Near})
		}
		packed[i] = []any{q.P, indices, rays, makesP}
	}
	v, err := k.Call(ctx, script, "computeGroup", k.a0, k.theta, packed)
	if err != nil {
		return nil, err
	}
	g.Bases = pari.Map(v.At(0), toVector)
	for _, base := range g.Bases {
		g.BasesInTheta = append(g.BasesInTheta, k.InTheta(base))
	}
	g.Index = v.At(2).Big
	g.Generators = pari.Map(v.At(1), func(v pari.Value) []Term {
		return pari.Map(v, func(v pari.Value) Term { return Term{Base: v.At(0).Int() - 1, Exponent: v.At(1).Big} })
	})
	g.Locals = pari.Map(v.At(3), toLocal)
	for i, q := range queries {
		if k.productIsP(q.Primes) {
			g.Locals[i].Rational = rational
			rational++
			for j, valuations := range g.Locals[i].Valuations {
				if (valuations[len(q.Primes)-1].Sign() != 0) != (j == g.Locals[i].Rational) {
					return nil, errors.New("PARI's S-units are not units outside S")
				}
			}
		}
	}
	return g, nil
}

// productIsP reports whether some primes above p are all of them, and are unramified.
func (k *Component) productIsP(primes []Prime) bool {
	degree := 0
	for _, prime := range primes {
		degree += prime.F
	}
	return degree == k.Degree()
}

func toLocal(v pari.Value) Local {
	local := Local{Valuations: pari.Map(v.At(0), pari.Value.Bigs), Rational: -1, UnitParts: map[int]Vector{}}
	for _, part := range v.At(1).Items {
		local.UnitParts[part.At(0).Int()-1] = toVector(part.At(1))
	}
	local.Rays = pari.Map(v.At(2), func(v pari.Value) LocalRay {
		return LocalRay{pari.Map(v.At(0), toResidues), toVector(v.At(1)), toVector(v.At(2)), toVector(v.At(3))}
	})
	return local
}

func toResidues(v pari.Value) Residues { return Residues{v.At(0).Big, v.At(1).Big, v.At(2).Bigs()} }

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

// AuxiliaryPrime returns the residues at each prime above q, a prime below no prime of T.
// Their targets are a0·X − θ·Y at the q + 1 points of the projective line over F_q.
func (g *Group) AuxiliaryPrime(ctx context.Context, q int) ([]Residues, error) {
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
	v, err := g.Call(ctx, script, "auxiliaryPrime", g.a0, g.theta, q, bases, generators)
	return pari.Map(v, toResidues), err
}
