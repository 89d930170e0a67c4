package algebra

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A Group is a group of T-units of an algebra: the product of one group for each component.
// Its generators are those of the Parts, one after another. It is immutable.
type Group struct {
	*Algebra
	Parts []*field.Group
	// Count is the number of generators.
	Count int
	// Valuations[i][g][j] is that of generator g at the j-th prime above the p of query i, in T or not.
	Valuations [][][]*big.Int

	// first has the number of each part's first generator, and then Count.
	first []int
}

// A GroupQuery names the primes of T above one rational prime, and its rays.
type GroupQuery struct {
	P *big.Int
	// Primes are all those above P. Support has the positions among them of those in T.
	Primes  []Prime
	Support []int
	// The Prime of each ray is a position in Primes.
	Rays []field.RayQuery
}

// within returns the part of the query that concerns one component.
func (q GroupQuery) within(component int) field.GroupQuery {
	part := field.GroupQuery{P: q.P}
	for _, j := range q.Support {
		if q.Primes[j].Component == component {
			part.Primes = append(part.Primes, q.Primes[j].Prime)
		}
	}
	for _, ray := range q.Rays {
		prime := q.Primes[ray.Prime]
		ray.Prime = -1
		if prime.Component == component {
			ray.Prime = prime.Index
		}
		part.Rays = append(part.Rays, ray)
	}
	return part
}

// Group returns the T-units.
func (a *Algebra) Group(ctx context.Context, queries []GroupQuery) (*Group, error) {
	g := &Group{Algebra: a, first: []int{0}, Valuations: make([][][]*big.Int, len(queries))}
	for c, component := range a.Components {
		within := make([]field.GroupQuery, len(queries))
		for i, query := range queries {
			within[i] = query.within(c)
		}
		part, err := component.Group(ctx, within)
		if err != nil {
			return nil, err
		}
		g.Parts = append(g.Parts, part)
		g.Count += len(part.Generators)
		g.first = append(g.first, g.Count)
		for i, query := range queries {
			for _, own := range part.Locals[i].Valuations {
				g.Valuations[i] = append(g.Valuations[i], query.spread(c, own))
			}
		}
	}
	return g, nil
}

// spread extends the valuations at the primes of one component by zeros.
func (q GroupQuery) spread(component int, own []*big.Int) []*big.Int {
	all := integer.Zeros(len(q.Primes))
	for j, prime := range q.Primes {
		if prime.Component == component {
			all[j] = own[prime.Index]
		}
	}
	return all
}

// Span returns the numbers of a component's generators: from first to before end.
func (g *Group) Span(component int) (first, end int) { return g.first[component], g.first[component+1] }

// Zeta returns the number of the generator that is a component's root of unity.
func (g *Group) Zeta(component int) int { return g.first[component+1] - 1 }

// Rational returns the number of the generator that is the p of a query in one component, or −1.
// There is one when p is unramified in the component, and T has all its primes.
func (g *Group) Rational(query, component int) int {
	if own := g.Parts[component].Locals[query].Rational; own >= 0 {
		return g.first[component] + own
	}
	return -1
}

// Rank returns the number of generators of infinite order.
func (g *Group) Rank() int { return g.Count - len(g.Parts) }

// Index returns the index in Z^T of the generators' valuations.
func (g *Group) Index() *big.Int {
	index := big.NewInt(1)
	for _, part := range g.Parts {
		index.Mul(index, part.Index)
	}
	return index
}

// Exponents are those of an element on the generators of a Group.
type Exponents []*big.Int

// Valuation returns that of an element at the j-th prime above the p of a query.
func (g *Group) Valuation(x Exponents, query, j int) *big.Int {
	sum := new(big.Int)
	var term big.Int
	for i, valuations := range g.Valuations[query] {
		if x[i].Sign() != 0 && valuations[j].Sign() != 0 {
			sum.Add(sum, term.Mul(x[i], valuations[j]))
		}
	}
	return sum
}

// Product returns one component of an element, in factored form.
func (g *Group) Product(x Exponents, component int) field.Product {
	first, end := g.Span(component)
	return g.Parts[component].Product(x[first:end])
}
