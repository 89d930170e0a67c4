// Package sieve finds the solutions in a reduced box: the Dirichlet sieve of section
// 10 of the paper, on a tree that all the equations of a family share.
//
// A node is a coset together with the places decided so far. If the ellipsoid around
// what is left of the box holds few of its points, they are tested. Otherwise the node
// shrinks its box by further rounds of reduction, if they promise enough, and branches
// on the next place (Proposition 10.2) or, when no place is left, on an auxiliary prime (Proposition 10.3).
package sieve

import (
	"cmp"
	"context"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/parallel"
	region "thuemahler/kernel/internal/stage/5-region"
)

// infinity stands for the infinite place in an order of places.
const infinity = -1

// order returns the places on which the tree branches. It depends on the equation alone, not on the box.
//
// A place with one case costs no branching, so those come first. Then the larger
// primes: their congruences are the strongest and their exponents the smallest. The
// arcs bring no congruence, and come last.
func order(family *region.Family) []int {
	var places []int
	forced := map[int]int{}
	for i, pieces := range family.Pieces {
		if len(pieces) > 1 || pieces[0].Ray >= 0 {
			places = append(places, i)
		}
		if len(pieces) == 1 && pieces[0].Min == pieces[0].Max {
			forced[i] = 1
		}
	}
	slices.SortFunc(places, func(a, b int) int {
		return cmp.Or(forced[b]-forced[a], family.Places[b].P.Cmp(family.Places[a].P))
	})
	if len(family.Arcs) > 1 {
		places = append(places, infinity)
	}
	return places
}

// finite returns the finite places in a start of the order.
func finite(order []int) []int {
	if n := len(order); n > 0 && order[n-1] == infinity {
		return order[:n-1]
	}
	return order
}

// A plan holds what the nodes of one tree share. It is safe for concurrent use.
type plan struct {
	*region.Family
	order []int
	// decisions has one for each piece of each place.
	decisions [][]region.Decision

	congruences parallel.Memo[pieceKey, lattice.Conditions]
	equalities  parallel.Memo[pieceKey, lattice.Conditions]
	auxiliaries parallel.Memo[int, []lattice.Conditions]
}

// A pieceKey names a depth on a piece of the place at a level.
type pieceKey struct{ level, piece, depth int }

// A shapeKey names the shape of the places from a level on. If depth is not 0,
// the place at that level is decided for the piece, with l ≥ depth.
type shapeKey struct {
	pieceKey
	arc int
}

func newPlan(family *region.Family) *plan {
	p := &plan{Family: family, order: order(family), decisions: make([][]region.Decision, len(family.Pieces))}
	for i, pieces := range family.Pieces {
		for _, piece := range pieces {
			p.decisions[i] = append(p.decisions[i], family.Decide(i, piece))
		}
	}
	return p
}

// A scope is a box that holds on some subtree, with the shapes that its nodes share.
type scope struct {
	*region.Frame
	shapes parallel.Memo[shapeKey, region.Shape]
}

func (p *plan) shape(ctx context.Context, in *scope, key shapeKey) (region.Shape, error) {
	key.level = min(key.level, len(p.order))
	return in.shapes.Get(ctx, key, func() (region.Shape, error) {
		if key.level == len(p.order) {
			infinite, err := in.Infinite(ctx, key.arc)
			return region.Join(in.Finite()[len(p.Places)], infinite), err
		}
		rest, err := p.shape(ctx, in, shapeKey{pieceKey{level: key.level + 1}, key.arc})
		if place := p.order[key.level]; key.depth != 0 {
			rest = region.Join(in.Along(place, key.piece, key.depth), rest)
		} else if place != infinity {
			rest = region.Join(in.Finite()[place], rest)
		}
		return rest, err
	})
}

// congruence returns the conditions for l ≥ depth.
func (p *plan) congruence(ctx context.Context, key pieceKey) (lattice.Conditions, error) {
	return p.congruences.Get(ctx, key, func() (lattice.Conditions, error) {
		place := p.order[key.level]
		return p.Rays[place][p.Pieces[place][key.piece].Ray].Logarithms(ctx, key.depth, key.depth)
	})
}

// equality returns the condition l = depth.
func (p *plan) equality(ctx context.Context, key pieceKey) (lattice.Conditions, error) {
	return p.equalities.Get(ctx, key, func() (lattice.Conditions, error) {
		place := p.order[key.level]
		return p.Equalities(p.Closeness(place, p.Pieces[place][key.piece], key.depth)), nil
	})
}
