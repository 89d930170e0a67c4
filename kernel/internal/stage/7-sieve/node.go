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
	"thuemahler/kernel/internal/stage/5-region/shape"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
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
	// branching says that the cosets examined from now on are children.
	branching bool
	// crowded are the children that must branch in turn.
	crowded []*node
	points  []form.Point
	totals  Totals
	usage   Usage
}

// expand shrinks the box of a node, and examines its children.
func (e *expansion) expand(ctx context.Context) error {
	crowded, err := e.ownLattices(ctx)
	if crowded && err == nil {
		crowded, err = e.shrink(ctx)
	}
	if crowded && err == nil {
		return e.branch(ctx)
	}
	return err
}

// ownLattices replaces the parent's lattices by the node's, and reports whether they are all crowded.
func (e *expansion) ownLattices(ctx context.Context) (crowded bool, err error) {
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
			search, err = e.examine(ctx, view, around, lattices[v].Coset, conditions)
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
		crowded, err := e.examineAgain(ctx)
		if !crowded || err != nil {
			return false, err
		}
		if !e.eager && before-e.search.LogCount < shrinkSaving {
			break
		}
	}
	return true, nil
}

// examineAgain examines the node in a smaller box, and reports whether it is still crowded.
func (e *expansion) examineAgain(ctx context.Context) (crowded bool, err error) {
	lattices := slices.Clone(e.cell.Lattices)
	for v, view := range slices.Backward(e.cell.Views) {
		around, err := e.cell.Shape(ctx, view, region.Nowhere)
		if err != nil {
			return false, err
		}
		if v > 0 && lattices[v].LogCount(around)+view.Tester.LogPointCost(lattices[v].Rank()) > e.logBudget {
			continue
		}
		e.search, err = e.examine(ctx, view, around, lattices[v].Coset, nil)
		if e.search == nil {
			return false, err
		}
		lattices[v] = region.Measured(e.search, around)
	}
	e.cell.Lattices = lattices
	return true, nil
}

// examine tests all the points of a coset that meet the conditions in a shape and
// returns nil, or else returns the crowded search.
func (e *expansion) examine(
	ctx context.Context, view *region.View, around shape.Shape, coset lattice.Coset, conditions []*lattice.Conditions,
) (*lattice.Search, error) {
	search, err := coset.Prepare(ctx, around.Ellipsoid, conditions...)
	if search == nil {
		e.totals.Paths++
		return nil, err
	}
	if view == e.whole && len(conditions) > 0 {
		e.usage.add(Usage{Branches: 1, Index: search.Index})
	}
	// The children of this node have used the last auxiliary prime.
	last := e.branching && len(e.path) == len(e.order)+auxiliaryCount-1
	effort := candidate.Effort{LogBudget: e.logBudget, ExponentBits: 12}
	if last {
		effort.LogBudget = math.Inf(1)
	}
	harvest, err := view.Tester.Search(ctx, search, effort)
	e.totals.Nodes++
	e.totals.Candidates += harvest.Tested
	switch {
	case err != nil:
		return nil, err
	case harvest.Complete:
		e.totals.Paths++
		e.points = append(e.points, harvest.Points...)
		return nil, nil
	case last:
		return nil, errors.New("the sieve met a lattice whose points it cannot list with certainty")
	}
	return search, nil
}

// IsLeaf reports whether the top of the tree of a box is so cheap to list that no more reduction would pay.
func IsLeaf(ctx context.Context, in *region.Region, b box.Box) (bool, error) {
	if in.Void(b) {
		return true, nil
	}
	if b.Bits() > 16 {
		return false, nil
	}
	cell, err := in.WholeIn(ctx, b, func(view int) bool { return view == 0 })
	if err != nil {
		return false, err
	}
	around, err := cell.Shape(ctx, in.Views[0], region.Nowhere)
	return cell.Lattices[0].LogCount(around) < logBudget-2, err
}
