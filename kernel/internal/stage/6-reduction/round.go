// Package reduction shrinks a box: the valuation bounds of section 7 of the paper, and
// the real relations of sections 8 and 9 (Lemma 6.1).
//
// Each step supposes that a solution is at least so close to one root of the form, p-adic or
// real. That leaves a sparse coset or a thin ellipsoid. If its points are few, they
// are all tested, and the bound falls. If not, the step supposes more.
package reduction

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/parallel"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
)

// An Outcome is a box, and the points met on the way to it. Every solution of the box that the
// round began with is in the one, or is among the other up to a symmetry of the family.
type Outcome struct {
	Box      box.Box
	Points   []form.Point
	Improved bool
	// Done numbers the steps taken, and Tested counts the lattice points that they tested.
	Done   []int
	Tested int64
}

// An Observer hears of each finished step, from one goroutine at a time:
// the fraction that is done, and the outcome so far.
type Observer func(fraction float64, sofar Outcome) error

// A Share is part Index of Count parts of a round, less the steps that an interrupted run has Done.
type Share struct {
	Index, Count int
	Done         []int
}

const (
	// ceiling is what a share assumes of the bounds of the others. It must bring its own down to half of that.
	ceilingBits = 24
	ceiling     = 1 << ceilingBits
	// waveCount is the most waves that a round has.
	waveCount = 8
)

// Round tries once to lower each bound of a box of all the solutions.
//
// Its steps come in waves. Those of a wave all start from one box, so the outcome does not depend on
// jobs, and those of later waves gain from the bounds that have fallen.
//
// As one share of several, it takes only every Count-th step, and sets the other bounds to a fixed
// ceiling. The outcome is then true of the shares together (Lemma 6.2). The first round is by far
// the longest, and this keeps each shard of an equation from repeating it.
func Round(ctx context.Context, r *region.Region, b box.Box, share Share, jobs int, observe Observer) (Outcome, error) {
	run := &round{region: r, share: share, jobs: jobs, observe: observe}
	run.outcome = Outcome{Box: b, Improved: len(share.Done) > 0, Done: slices.Clone(share.Done)}
	if r.Void(b) {
		return run.outcome, nil
	}
	if share.Count > 1 && r.ArcExtentBits() > ceilingBits-2 {
		return run.outcome, errors.New("the roots of the form are too close together for it to be cut into shards")
	}
	steps := wholeSteps(r.Family)
	run.own = (len(steps) - share.Index + share.Count - 1) / share.Count
	for _, wave := range wavesOf(steps) {
		if err := run.take(ctx, wave); err != nil {
			return run.outcome, err
		}
		if share.Count > 1 {
			if err := run.cap(wave); err != nil {
				return run.outcome, err
			}
		}
	}
	return run.outcome, nil
}

// wavesOf keeps the steps of a place together, since they share their logarithms.
func wavesOf(steps []step) (waves [][]step) {
	size := (len(steps) + waveCount - 1) / waveCount
	start := 0
	for end := 1; end <= len(steps); end++ {
		if end == len(steps) || (end-start >= size && steps[end].place != steps[end-1].place) {
			waves = append(waves, steps[start:end])
			start = end
		}
	}
	return waves
}

// Layout describes the numbering of the steps and their waves, on which a Share depends.
func Layout(f *uniteq.Family) string { return fmt.Sprint(ceiling, wavesOf(wholeSteps(f))) }

type round struct {
	region  *region.Region
	share   Share
	jobs    int
	observe Observer
	// own counts the steps of our share.
	own int

	mutex   sync.Mutex
	outcome Outcome
}

func (r *round) owns(s step) bool { return s.number%r.share.Count == r.share.Index }

// take takes our own steps of a wave.
func (r *round) take(ctx context.Context, wave []step) error {
	skipped := func(s step) bool { return !r.owns(s) || slices.Contains(r.outcome.Done, s.number) }
	wave = slices.DeleteFunc(slices.Clone(wave), skipped)
	if len(wave) == 0 || r.region.Void(r.outcome.Box) {
		return nil
	}
	tight, err := r.region.Tightened(ctx, r.outcome.Box)
	if err != nil {
		return err
	}
	cell, err := r.region.WholeIn(ctx, tight, func(view int) bool {
		return slices.ContainsFunc(wave, func(s step) bool { return r.region.ProjectionAt(s.place, s.index) == view })
	})
	if err != nil {
		return err
	}
	// The first ray of a place computes logarithms that the others wait for, so all the first rays go first.
	slices.SortStableFunc(wave, func(a, b step) int { return a.rank - b.rank })
	return parallel.For(ctx, r.jobs, len(wave), func(ctx context.Context, i int) error {
		found, _, err := wave[i].try(ctx, cell, func(int) bool { return true })
		if err != nil {
			return err
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.outcome.record(wave[i], found)
		return r.observe(float64(len(r.outcome.Done))/float64(r.own), r.outcome)
	})
}

func (o *Outcome) record(s step, found finding) {
	o.Done = append(o.Done, s.number)
	o.Tested += found.Tested
	if found.bound != nil {
		o.Box = s.lowered(o.Box, found.bound)
		o.Improved = true
		o.Points = append(o.Points, found.Points...)
	}
}

// cap checks that our bounds in a wave are below half the ceiling, and sets those of the other shares to the ceiling.
func (r *round) cap(wave []step) error {
	for _, s := range wave {
		bound := s.bound(r.outcome.Box)
		if r.owns(s) && bound.Cmp(big.NewInt(ceiling/2)) > 0 && !r.region.Void(r.outcome.Box) {
			return ErrStuck
		}
		if limit := big.NewInt(ceiling); bound.Cmp(limit) > 0 {
			r.outcome.Box = s.lowered(r.outcome.Box, limit)
			r.outcome.Improved = true
		}
	}
	return nil
}
