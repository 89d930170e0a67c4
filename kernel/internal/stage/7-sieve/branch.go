package sieve

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	region "thuemahler/kernel/internal/stage/5-region"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

// logBudget is log2 of the cost up to which listing a node's points is cheaper than branching.
const logBudget = 13

// A node's box is reduced while its cost is shrinkExcess bits above the budget, and a round promises to save shrinkPromise bits.
const shrinkExcess, shrinkPromise = 16, 4

// A Turn is one edge of the tree: a piece with its exact l, an arc, or a class modulo an auxiliary prime.
type Turn struct{ Case, L int }

// A node is a coset that was too crowded to list. Its level is the length of its path.
type node struct {
	search *lattice.Search
	path   []Turn
	arc    int
	scope  *scope
	// only, if not nil, has the paths from here to the subtrees that are still to do.
	only [][]Turn
	// share is the part of the whole work that the subtree is expected to be.
	share float64
}

// An expansion is the work of branching at one node.
type expansion struct {
	*run
	// parent is a copy, whose scope and search change as its box shrinks.
	parent node
	// crowded are the children that must branch in turn.
	crowded []*node
	points  []form.Point
	totals  Totals
	usage   Usage
}

// expand examines the children of a node.
func (e *expansion) expand(ctx context.Context) error {
	if crowded, err := e.shrink(ctx); !crowded || err != nil {
		return err
	}
	level := len(e.parent.path)
	if level >= len(e.order) {
		return e.byAuxiliary(ctx, level)
	}
	place := e.order[level]
	if place == infinity {
		for arc := range e.Arcs {
			if err := e.child(ctx, e.parent.search.Coset, Turn{Case: arc}, arc); err != nil {
				return err
			}
		}
		return nil
	}
	for _, j := range e.Alive(e.parent.scope.Box, place) {
		if e.Pieces[place][j].Ray >= 0 {
			if err := e.alongRay(ctx, level, j); err != nil {
				return err
			}
		} else if coset, ok := e.counted(e.decisions[place][j].Apply(e.parent.search.Coset)); ok {
			if err := e.child(ctx, coset, Turn{Case: j}, e.parent.arc); err != nil {
				return err
			}
		}
	}
	return nil
}

// shrink runs rounds of reduction on the parent for as long as they are likely to save more than
// they cost, and reports whether it is still crowded. Deep in the tree the coset is so sparse
// that the bounds fall far below those of the whole family.
func (e *expansion) shrink(ctx context.Context) (crowded bool, err error) {
	n := &e.parent
	key := shapeKey{pieceKey{level: len(n.path)}, n.arc}
	closed := finite(e.order[:min(key.level, len(e.order))])
	for (e.eager || n.search.LogCost > float64(e.logBudget+shrinkExcess)) && !math.IsInf(n.search.LogCost, 0) {
		shape, err := e.shape(ctx, n.scope, key)
		if err != nil {
			return false, err
		}
		part := e.Part(n.search, shape, closed, n.arc)
		if !e.eager && reduction.Promise(part, n.scope.Box, n.search.LogCount) < shrinkPromise {
			break
		}
		outcome, err := reduction.Round(ctx, part, n.scope.Box, reduction.Share{Count: 1}, 1, func(float64, reduction.Outcome) error { return nil })
		if err != nil {
			return false, err
		}
		e.points = append(e.points, outcome.Points...)
		e.totals.Nodes, e.totals.Candidates = e.totals.Nodes+int64(len(outcome.Done)), e.totals.Candidates+outcome.Tested
		if part.Void(outcome.Box) {
			e.totals.Paths++
			return false, nil
		} else if !outcome.Improved {
			break
		}
		n.scope = &scope{Frame: part.Frame(outcome.Box)}
		if n.search, err = e.examine(ctx, n.search.Coset, key); n.search == nil {
			return false, err
		}
	}
	return true, nil
}

// counted notes the outcome of a restriction.
func (e *expansion) counted(coset lattice.Coset, index *big.Int, ok bool) (lattice.Coset, bool) {
	if !ok {
		e.totals.Paths++
		return coset, false
	}
	e.usage.add(Usage{Branches: 1, Index: index})
	return coset, true
}

// alongRay splits off l = Min, Min + 1, … until the points with a larger l are few enough to list.
func (e *expansion) alongRay(ctx context.Context, level, j int) error {
	place := e.order[level]
	piece, coset := e.Pieces[place][j], e.parent.search.Coset
	// Congruences beyond this depth would be wasted, but for a lattice that is far from random.
	enough := 2 + int(2*min(max(e.parent.search.LogCount, 0)+16, 1<<16)/e.Rays[place][piece.Ray].Gain(1))
	for l := piece.Min; ; l++ {
		congruence, err := e.congruence(ctx, pieceKey{level, j, min(l, enough+l-piece.Min)})
		if err != nil {
			return err
		}
		var ok bool
		if l == piece.Min {
			coset, ok = e.counted(e.decisions[place][j].Apply(coset, congruence))
		} else {
			coset, ok = e.counted(coset.Restrict(congruence))
		}
		if !ok {
			return nil
		}
		last := e.parent.scope.Box.Max[place][j].Cmp(big.NewInt(int64(l))) <= 0
		if !last {
			search, err := e.examine(ctx, coset, shapeKey{pieceKey{level, j, l}, e.parent.arc})
			if search == nil {
				return err
			}
			coset = search.Coset
		}
		equality, err := e.equality(ctx, pieceKey{level, j, l})
		if err != nil {
			return err
		}
		if exact, _, ok := coset.Restrict(equality); ok {
			err = e.child(ctx, exact, Turn{j, l}, e.parent.arc)
		}
		if last || err != nil {
			return err
		}
	}
}

func (e *expansion) byAuxiliary(ctx context.Context, level int) error {
	q := auxiliaryPrimes(e.Model)[level-len(e.order)]
	classes, err := e.auxiliaries.Get(ctx, q, func() ([]lattice.Conditions, error) { return Classes(ctx, e.Model, q) })
	for t := 0; t < len(classes) && err == nil; t++ {
		if coset, ok := e.counted(e.parent.search.Coset.Restrict(classes[t])); ok {
			err = e.child(ctx, coset, Turn{Case: t}, e.parent.arc)
		}
	}
	return err
}

// child examines the coset at the end of a turn, unless it is done already or belongs to another shard.
func (e *expansion) child(ctx context.Context, coset lattice.Coset, turn Turn, arc int) error {
	var only [][]Turn
	for _, rest := range e.parent.only {
		if rest[0] == turn {
			only = append(only, rest[1:])
		}
	}
	path := append(slices.Clip(e.parent.path), turn)
	if (e.parent.only != nil && only == nil) || !e.cut.ownsPath(path) {
		return nil
	}
	return e.visit(ctx, coset, &node{path: path, arc: arc, only: only})
}

// visit lists the points of a node, or adds it to the crowded ones.
func (e *expansion) visit(ctx context.Context, coset lattice.Coset, n *node) error {
	if slices.ContainsFunc(n.only, func(rest []Turn) bool { return len(rest) == 0 }) {
		n.only = nil
	}
	search, err := e.examine(ctx, coset, shapeKey{pieceKey{level: len(n.path)}, n.arc})
	if search != nil {
		n.search, n.scope = search, e.parent.scope
		e.crowded = append(e.crowded, n)
	}
	return err
}

// examine tests all the points of a coset in a shape and returns nil, or else returns the crowded search.
func (e *expansion) examine(ctx context.Context, coset lattice.Coset, key shapeKey) (*lattice.Search, error) {
	budget := float64(e.logBudget)
	if key.level >= len(e.order)+auxiliaryCount {
		budget = math.Inf(1)
	}
	shape, err := e.shape(ctx, e.parent.scope, key)
	if err != nil {
		return nil, err
	}
	search, err := coset.Reduce(ctx, shape.Ellipsoid)
	if err != nil {
		return nil, err
	}
	var harvest region.Harvest
	if harvest, err = e.Search(ctx, search, budget); err != nil {
		return nil, err
	}
	e.totals.Nodes++
	e.totals.Candidates += harvest.Tested
	if harvest.Complete {
		e.totals.Paths++
		e.points = append(e.points, harvest.Points...)
		return nil, nil
	} else if math.IsInf(budget, 1) {
		return nil, errors.New("the sieve met a lattice whose points it cannot list with certainty")
	}
	return search, nil
}
