// Package reduction shrinks a box: the valuation bounds of section 7 of the paper, and
// the real relations of sections 8 and 9.
//
// Each step supposes that a solution is at least so close to one root of F, p-adic or
// real. That leaves a sparse coset or a thin ellipsoid. If its points are few, they
// are all tested, and the bound falls. If not, the step supposes more.
package reduction

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/parallel"
	region "thuemahler/kernel/internal/stage/5-region"
)

// An Outcome is a box, and the points met on the way to it. Every solution of the
// box that the round began with is in the one or among the other.
type Outcome struct {
	Box      region.Box
	Points   []form.Point
	Improved bool
	// Done numbers the steps taken, and Tested counts the lattice points that they tested.
	Done   []int
	Tested int64
}

// An Observer hears of each finished step, from one goroutine at a time: the fraction that is done, and the outcome so far.
type Observer func(fraction float64, sofar Outcome) error

// A Share is part Index of Count parts of a round, less the steps that an interrupted run has Done.
type Share struct {
	Index, Count int
	Done         []int
}

// ceiling is what every step of a shared round must bring its bound down to.
const ceiling = 1 << 24

// Round tries once to lower each bound on a valuation, and then each bound on an arc.
// The steps of either kind all start from one box, so the outcome does not depend on jobs.
//
// As one share of several, it takes only every Count-th step, and sets the other bounds to a
// fixed ceiling. The outcome is then true of the shares together: each solution is among the
// points of one of them, or in the boxes of all. The first round is by far the longest, and
// this keeps each shard of an equation from repeating it.
func Round(ctx context.Context, family *region.Family, box region.Box, share Share, jobs int, observe Observer) (Outcome, error) {
	r := &round{family: family, outcome: Outcome{Box: box, Improved: len(share.Done) > 0, Done: slices.Clone(share.Done)}, observe: observe, jobs: jobs}
	if family.Void(box) {
		return r.outcome, nil
	}
	rays, arcs := stepsOf(family, share)
	r.steps = (len(rays) + len(arcs) - share.Index + share.Count - 1) / share.Count
	for _, steps := range [][]step{rays, arcs} {
		if err := r.run(ctx, steps); err != nil {
			return r.outcome, err
		}
		if share.Count > 1 {
			if err := r.cap(steps); err != nil {
				return r.outcome, err
			}
		}
	}
	return r.outcome, nil
}

const infinity = -1

// A step is for the piece of a place with the given index, or for that arc if the place is infinity.
type step struct {
	place, index, number int
	own                  bool
}

// stepsOf numbers the steps of a round, in an order that depends on the equation alone.
func stepsOf(family *region.Family, share Share) (rays, arcs []step) {
	next := func(place, index int) step {
		number := len(rays) + len(arcs)
		return step{place, index, number, number%share.Count == share.Index}
	}
	for place, pieces := range family.Pieces {
		for j, piece := range pieces {
			if piece.Max == discs.Unbounded && !family.Closed[place] {
				rays = append(rays, next(place, j))
			}
		}
	}
	for arc := range family.Logs.Real {
		if family.Arc == region.Undecided || family.Arc == arc {
			arcs = append(arcs, next(infinity, arc))
		}
	}
	return rays, arcs
}

// Layout describes the numbering of the steps, on which Share and Done depend.
func Layout(family *region.Family) string {
	rays, arcs := stepsOf(family, Share{Count: 3})
	return fmt.Sprint(ceiling, rays, arcs)
}

// Promise estimates by how many bits a round would lower the number of points in a box, which is now 2^logCount.
func Promise(family *region.Family, box region.Box, logCount float64) (bits float64) {
	rays, arcs := stepsOf(family, Share{Count: 1})
	for _, s := range slices.Concat(rays, arcs) {
		bound, _ := s.bound(box).Float64()
		gain := arcGain(family)
		if s.place != infinity {
			gain = family.Rays[s.place][family.Pieces[s.place][s.index].Ray].Gain(family.Root.Rank())
		}
		bits += max(math.Log2((bound+1)/(max(logCount-logGoal, 0)/gain+2)), 0)
	}
	return bits
}

func (s step) bound(box region.Box) *big.Int {
	if s.place == infinity {
		return box.Lambda[s.index]
	}
	return box.Max[s.place][s.index]
}

func (s step) lowered(box region.Box, bound *big.Int) region.Box {
	if s.place == infinity {
		return box.WithLambda(s.index, bound)
	}
	return box.WithMax(s.place, s.index, bound)
}

type round struct {
	family  *region.Family
	observe Observer
	jobs    int
	mutex   sync.Mutex
	outcome Outcome
	steps   int
}

// run takes our own among some steps of one kind.
func (r *round) run(ctx context.Context, steps []step) error {
	steps = slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return !s.own || slices.Contains(r.outcome.Done, s.number) })
	if len(steps) == 0 || r.family.Void(r.outcome.Box) {
		return nil
	}
	// The first ray of a place computes logarithms that the others wait for, so all the first rays go first.
	slices.SortStableFunc(steps, func(a, b step) int { return r.rayNumber(a) - r.rayNumber(b) })
	frame := r.family.Frame(r.outcome.Box)
	infinite := sync.OnceValues(func() (region.Shape, error) { return frame.Infinite(ctx, frame.Arc) })
	return parallel.For(ctx, r.jobs, len(steps), func(ctx context.Context, i int) (err error) {
		s, shapes := steps[i], frame.Finite()
		var found finding
		if s.place == infinity {
			found, err = lowerArc(ctx, frame, region.Join(shapes...), s.index)
		} else if shapes[s.place], err = infinite(); err == nil {
			found, err = lowerValuation(ctx, frame, region.Join(shapes...), s.place, s.index)
		}
		if err != nil {
			return err
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if r.outcome.Done = append(r.outcome.Done, s.number); found.bound != nil {
			r.outcome.Box, r.outcome.Improved = s.lowered(r.outcome.Box, found.bound), true
			r.outcome.Points, r.outcome.Tested = append(r.outcome.Points, found.Points...), r.outcome.Tested+found.Tested
		}
		return r.observe(float64(len(r.outcome.Done))/float64(r.steps), r.outcome)
	})
}

func (r *round) rayNumber(s step) int {
	if s.place == infinity {
		return 0
	}
	return r.family.Pieces[s.place][s.index].Ray
}

// cap sets the bounds of other shares' steps to the ceiling, and checks that ours are below it.
func (r *round) cap(steps []step) error {
	for _, s := range steps {
		// Another machine may measure an arc from another place, which moves Λ by far less than this half.
		bound := s.bound(r.outcome.Box)
		if s.own && bound.Cmp(big.NewInt(ceiling/2)) > 0 && !r.family.Void(r.outcome.Box) {
			return errStuck
		}
		if limit := big.NewInt(ceiling); bound.Cmp(limit) > 0 {
			r.outcome.Box, r.outcome.Improved = s.lowered(r.outcome.Box, limit), true
		}
	}
	return nil
}
