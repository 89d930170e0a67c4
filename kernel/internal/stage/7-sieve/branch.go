package sieve

import (
	"context"
	"math"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	"thuemahler/kernel/internal/stage/5-region/congruence"
	"thuemahler/kernel/internal/stage/5-region/shape"
)

// A fork is what some children of a node share.
type fork struct {
	cell       region.Cell
	stabiliser stabiliser
	// around is the shape of the cell.
	around shape.Shape
}

func (e *expansion) newFork(ctx context.Context, cell region.Cell) (fork, error) {
	around, err := cell.Shape(ctx, e.whole, region.Nowhere)
	return fork{cell: cell, around: around}, err
}

// branch examines children that together hold every solution of the node, up to its stabiliser.
func (e *expansion) branch(ctx context.Context) error {
	e.branching = true
	switch level := len(e.path); {
	case level >= len(e.order):
		return e.byAuxiliary(ctx, level-len(e.order))
	case e.order[level] == region.Infinity:
		return e.byArc(ctx)
	default:
		return e.byPiece(ctx, e.order[level])
	}
}

func (e *expansion) byArc(ctx context.Context) error {
	for arc := range e.cell.Arcs {
		cell := e.cell
		cell.Arc = arc
		f, err := e.newFork(ctx, cell)
		if err != nil {
			return err
		}
		if err := e.child(ctx, f, Turn{Case: arc}, e.search.Coset); err != nil {
			return err
		}
	}
	return nil
}

func (e *expansion) byAuxiliary(ctx context.Context, number int) error {
	classes, err := e.classes.Get(ctx, number, func() ([]*lattice.Conditions, error) {
		return Classes(ctx, e.whole.Space, auxiliaryPrimes(e.whole.Model)[number])
	})
	if err != nil {
		return err
	}
	f, err := e.newFork(ctx, e.cell)
	for t := 0; t < len(classes) && err == nil; t++ {
		err = e.child(ctx, f, Turn{Case: t}, e.search.Coset, classes[t])
	}
	return err
}

func (e *expansion) byPiece(ctx context.Context, place int) error {
	f, err := e.newFork(ctx, e.cell.Closing(place))
	if err != nil {
		return err
	}
	for _, j := range e.cell.Box.Alive(e.cell.Family, place) {
		ray := e.cell.Pieces[place][j].Ray
		var first bool
		f.stabiliser, first = e.stabiliser.after(place, ray)
		switch {
		case !first:
			continue
		case ray < 0:
			err = e.child(ctx, f, Turn{Case: j}, e.search.Coset, e.whole.Decision(place, j).Conditions()...)
		default:
			err = e.alongRay(ctx, f, place, j)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// alongRay splits off l = Min, Min + 1, … until the points with a larger l are few enough to list.
func (e *expansion) alongRay(ctx context.Context, f fork, place, j int) error {
	decision, least := e.whole.Decision(place, j), e.cell.Pieces[place][j].Min
	// Congruences beyond this depth would be wasted, but for a lattice that is far from random.
	enough := 2 + int(2*min(max(e.search.LogCount, 0)+16, 1<<16)/decision.Ray.Gain(congruence.AllOrders, 1))
	// The solutions with this l or a larger one are in the coset, and meet the conditions.
	coset, conditions := e.search.Coset, slices.Clip(decision.Conditions())
	shortcut, err := e.newShortcut(ctx, f, place, j)
	if err != nil {
		return err
	}
	for l := least; ; l++ {
		done, err := e.take(ctx, shortcut, l)
		if done || err != nil {
			return err
		}
		congruences, err := decision.AtLeast(ctx, congruence.AllOrders, min(l, enough+l-least), 1)
		if err != nil {
			return err
		}
		conditions = append(conditions, congruences)
		last := box.Below(e.cell.Box.Max[place][j], l+1)
		if !last {
			search, err := e.rest(ctx, f, place, j, l, coset, conditions)
			if search == nil {
				return err
			}
			coset, conditions = search.Coset, nil
		}
		equality, err := decision.Exactly(ctx, l)
		if err != nil {
			return err
		}
		err = e.child(ctx, f, Turn{j, l}, coset, append(conditions, equality)...)
		if last || err != nil {
			return err
		}
	}
}

// rest tests all the points of a ray from some l on and returns nil, or else returns the crowded search.
func (e *expansion) rest(
	ctx context.Context, f fork, place, j, l int, coset lattice.Coset, conditions []*lattice.Conditions,
) (*lattice.Search, error) {
	along, err := e.whole.Shapes.Along(ctx, e.cell.Box, place, j, l)
	if err != nil {
		return nil, err
	}
	return e.examine(ctx, e.whole, shape.Join(f.around, along), coset, conditions)
}

// A shortcut lists the rest of a linear factor's ray in the projection, where its own generators make no crowd.
type shortcut struct {
	view     *region.View
	decision *region.Decision
	coset    lattice.Coset
	around   shape.Shape
	// from is the l from which the points should be few enough.
	from int
}

// newShortcut returns nil for the ray of another factor.
func (e *expansion) newShortcut(ctx context.Context, f fork, place, j int) (*shortcut, error) {
	v := e.cell.ProjectionAt(place, j)
	if v == 0 {
		return nil, nil
	}
	s := &shortcut{view: e.cell.Views[v], coset: e.cell.Lattices[v].Coset}
	s.decision = s.view.Decision(place, j)
	var err error
	s.around, err = f.cell.Shape(ctx, s.view, region.Nowhere)
	logCount := e.cell.Lattices[v].LogCount(s.around) + s.decision.Ray.Shortfall()
	excess := logCount + s.view.Tester.LogPointCost(s.coset.Rank()) - e.logBudget + shortcutMargin
	s.from = int(math.Ceil(min(max(excess/s.decision.Ray.Gain(congruence.AllOrders, 1), 1), maxDepth)))
	return s, err
}

// take tests all the points from some l on if it can, and reports whether it did.
func (e *expansion) take(ctx context.Context, s *shortcut, l int) (bool, error) {
	if s == nil || l < s.from {
		return false, nil
	}
	congruences, err := s.decision.AtLeast(ctx, congruence.AllOrders, min(l, maxDepth), 1)
	if err != nil {
		return false, err
	}
	search, err := e.examine(ctx, s.view, s.around, s.coset, append(slices.Clip(s.decision.Conditions()), congruences))
	return search == nil, err
}

// child examines the coset at the end of a turn, unless it is done already or belongs to another shard.
func (e *expansion) child(
	ctx context.Context, f fork, turn Turn, coset lattice.Coset, conditions ...*lattice.Conditions,
) error {
	var only [][]Turn
	for _, rest := range e.only {
		if rest[0] == turn {
			only = append(only, rest[1:])
		}
	}
	path := append(slices.Clip(e.path), turn)
	if (e.only != nil && only == nil) || !e.cut.ownsPath(path) {
		return nil
	}
	return e.visit(ctx, f, path, only, coset, conditions)
}

// visit lists the points of a node, or adds it to the crowded ones.
func (e *expansion) visit(
	ctx context.Context, f fork, path []Turn, only [][]Turn, coset lattice.Coset, conditions []*lattice.Conditions,
) error {
	if slices.ContainsFunc(only, func(rest []Turn) bool { return len(rest) == 0 }) {
		only = nil
	}
	search, err := e.examine(ctx, e.whole, f.around, coset, conditions)
	if search != nil {
		crowded := &node{cell: f.cell, search: search, path: path, stabiliser: f.stabiliser, only: only}
		e.crowded = append(e.crowded, crowded)
	}
	return err
}
