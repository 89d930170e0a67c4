package sieve

import (
	"context"
	"errors"
	"math"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	"thuemahler/kernel/internal/stage/5-region/candidate"
	"thuemahler/kernel/internal/stage/5-region/congruence"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

var (
	// logBudget is log2 of the cost up to which listing a node's points is cheaper than branching.
	logBudget = reduction.Tune("SB", 13)
	// A node's box is reduced while its cost is shrinkExcess bits above the budget, and the last round saved shrinkSaving bits.
	shrinkExcess = reduction.Tune("SE", 10)
	shrinkSaving = reduction.Tune("SS", 3)
)

// A Turn is one edge of the tree: a piece with its exact l, an arc, or a class modulo an auxiliary prime.
type Turn struct{ Case, L int }

// A node is a coset that was too crowded to list. Its level is the length of its path.
type node struct {
	// cell has the lattices of the parent, until the node is expanded.
	cell       region.Cell
	search     *lattice.Search
	path       []Turn
	stabiliser stabiliser
	// only, if not nil, has the paths from here to the subtrees that are still to do.
	only [][]Turn
	// share is the part of the whole work that the subtree is expected to be.
	share float64
}

// An expansion is the work at one node.
type expansion struct {
	*run
	// node is a copy, whose cell and search change as its box shrinks.
	node
	// crowded are the children that must branch in turn.
	crowded []*node
	points  []form.Point
	totals  Totals
	usage   Usage
}

// expand shrinks the box of a node, and examines its children.
func (e *expansion) expand(ctx context.Context) error {
	possible, err := e.ownLattices(ctx)
	if !possible || err != nil {
		e.totals.Paths++
		return err
	}
	crowded, err := e.shrink(ctx)
	if !crowded || err != nil {
		return err
	}
	return e.branch(ctx)
}

// ownLattices replaces the parent's lattices by the node's. It returns false if one is empty.
func (e *expansion) ownLattices(ctx context.Context) (bool, error) {
	lattices := slices.Clone(e.cell.Lattices)
	for v, view := range e.cell.Views {
		around, err := e.cell.Shape(ctx, view, region.Nowhere)
		if err != nil {
			return false, err
		}
		search := e.search
		if v > 0 {
			conditions, err := e.lastTurn(ctx, view)
			if err != nil {
				return false, err
			}
			search, err = lattices[v].Prepare(ctx, around.Ellipsoid, conditions...)
			if search == nil {
				return false, err
			}
		}
		lattices[v] = region.Measured(search, around)
	}
	e.cell.Lattices = lattices
	return true, nil
}

// lastTurn returns the conditions, in a projection, of the turn that led to the node. Only a finite place brings any.
func (e *expansion) lastTurn(ctx context.Context, view *region.View) ([]*lattice.Conditions, error) {
	level := len(e.path) - 1
	if level < 0 || level >= len(finite(e.order)) {
		return nil, nil
	}
	turn := e.path[level]
	decision := view.Decision(e.order[level], turn.Case)
	congruences, err := decision.AtLeast(ctx, congruence.AllOrders, min(turn.L, maxDepth), 1)
	if err != nil {
		return nil, err
	}
	equality, err := decision.Exactly(ctx, turn.L)
	return append(slices.Clip(decision.Conditions()), congruences, equality), err
}

// maxDepth is the depth beyond which the congruences of a projection would be wasted.
const maxDepth = 200

// shrink runs rounds of reduction on the node for as long as they are likely to save more than
// they cost, and reports whether it is still crowded. Deep in the tree the coset is so sparse
// that the bounds fall far below those of the whole family.
func (e *expansion) shrink(ctx context.Context) (crowded bool, err error) {
	for e.eager || e.logCost(e.search) > e.logBudget+shrinkExcess {
		before := e.search.LogCount
		if math.IsInf(before, 0) {
			break
		}
		outcome, err := reduction.Shrink(ctx, e.cell, e.eager)
		if err != nil {
			return false, err
		}
		e.points = append(e.points, outcome.Points...)
		e.totals.Nodes += int64(len(outcome.Done))
		e.totals.Candidates += outcome.Tested
		if e.cell.Void(outcome.Box) {
			e.totals.Paths++
			return false, nil
		}
		if !outcome.Improved {
			break
		}
		e.cell.Box = outcome.Box
		around, err := e.cell.Shape(ctx, e.whole, region.Nowhere)
		if err != nil {
			return false, err
		}
		e.search, err = e.search.Coset.Prepare(ctx, around.Ellipsoid)
		if err != nil {
			return false, err
		}
		listed, err := e.list(ctx, e.search, len(e.path))
		if listed || err != nil {
			return false, err
		}
		e.cell.Lattices = slices.Concat([]region.Lattice{region.Measured(e.search, around)}, e.cell.Lattices[1:])
		if !e.eager && before-e.search.LogCount < shrinkSaving {
			break
		}
	}
	return true, nil
}

// list tests all the points of a search at a level, and reports whether it could afford to.
func (e *expansion) list(ctx context.Context, search *lattice.Search, level int) (bool, error) {
	last := level >= len(e.order)+auxiliaryCount
	effort := candidate.Effort{LogBudget: e.logBudget}
	if last {
		effort.LogBudget = math.Inf(1)
	}
	harvest, err := e.whole.Tester.Search(ctx, search, effort)
	if err != nil {
		return false, err
	}
	e.totals.Nodes++
	e.totals.Candidates += harvest.Tested
	if harvest.Complete {
		e.totals.Paths++
		e.points = append(e.points, harvest.Points...)
	} else if last {
		return false, errors.New("the sieve met a lattice whose points it cannot list with certainty")
	}
	return harvest.Complete, nil
}

// IsLeaf reports whether the top of the tree of a box is so cheap to list that no more reduction would pay.
func IsLeaf(ctx context.Context, in *region.Region, b box.Box) (bool, error) {
	if in.Void(b) {
		return true, nil
	}
	if b.Bits() > 16 {
		return false, nil
	}
	cell, err := in.Whole(ctx, b)
	if err != nil {
		return false, err
	}
	around, err := cell.Shape(ctx, in.Views[0], region.Nowhere)
	return cell.Lattices[0].LogCount(around) < logBudget-2, err
}
