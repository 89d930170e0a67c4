package kernel

import (
	"context"
	"fmt"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/direct/planar"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

// Solve returns every solution of the equation.
func (s *Solver) Solve(ctx context.Context, equation Equation, options Options) (*Result, error) {
	return guarded(ctx, s.budget, options, func(ctx context.Context, options Options) (*Result, error) {
		return s.solve(ctx, equation, options)
	})
}

func (s *Solver) solve(ctx context.Context, equation Equation, options Options) (*Result, error) {
	if shard := options.Shard; shard != (Shard{}) && (shard.Index < 0 || shard.Index >= shard.Count || shard.Count > maxShards) {
		return nil, inputErrorf("there is no shard %d of %d: shards count from 0, and there are at most %d", shard.Index, shard.Count, maxShards)
	}
	u, err := s.newSetup(ctx, equation, options, true)
	if err != nil {
		return nil, err
	}
	return u.solve(ctx, options)
}

// solve returns the solutions that meet the setup's demands, and any others that it comes upon.
func (u *setup) solve(ctx context.Context, options Options) (*Result, error) {
	result := &Result{
		Equation: u.Equation, Proof: Unconditional, Shard: options.Shard, SolvedForm: u.g,
		Substitution: [4]*big.Int{u.change[0][0], u.change[1][0], u.change[0][1], u.change[1][1]},
	}
	points, err := u.withoutField(ctx, result)
	if err == nil && result.Method == "" {
		points, err = u.bySieve(ctx, options, result)
	} else if options.Shard != (Shard{}) {
		// Such an equation is not worth cutting, and all of it goes to shard 0.
		if result.ShardScheme = "uncut"; options.Shard.Index > 0 {
			points = nil
		}
	}
	if err != nil {
		return nil, err
	}
	result.Solutions = u.solutions(points)
	return result, nil
}

// withoutField sets the result's Method if the equation yields to a route that needs no number field.
func (u *setup) withoutField(ctx context.Context, result *Result) ([]form.Point, error) {
	if u.obstructed() {
		result.Method = MethodLocal
		return nil, nil
	}
	if u.embeddings.Real > 0 || len(u.Primes) > 0 {
		return nil, nil
	}
	points, complete, err := planar.Search(ctx, u.g, u.embeddings, u.demands, u.lines)
	if complete {
		result.Method = MethodPlanar
	}
	return points, err
}

// bySieve runs the stages on the family of all the unit equations, and writes their account into the result.
func (u *setup) bySieve(ctx context.Context, options Options, result *Result) ([]form.Point, error) {
	model, units, err := u.newModel(ctx, options.AssumeGRH)
	if err != nil {
		return nil, err
	}
	result.Method, result.Proof, result.Units = MethodSieve, units.proof(), units
	result.Field, result.IdealEquations = describeField(model.Group.Root), adequate.Count(model.Places)
	family, err := model.Whole(ctx)
	if err != nil {
		return nil, err
	}
	bound, err := uniteq.WholeBound(ctx, model)
	if err != nil {
		return nil, err
	}
	run := &descent{
		family: family, jobs: u.solver.jobs, progress: u.progress,
		subject: fmt.Sprintf("%v ideal equations", result.IdealEquations),
		state:   descentState{Box: uniteq.FirstBox(family, bound)},
	}
	if result.IdealEquations.Cmp(big.NewInt(1)) == 0 {
		run.subject = "1 ideal equation"
	}
	result.InitialBound = describeInitialBound(bound, describeBox(family, run.state.Box))
	if options.Shard.Count > 1 && !family.Empty {
		run.shard, run.cut = options.Shard, sieve.NewCut(family, options.Shard.Index, options.Shard.Count)
	}
	layout := layoutOf(result, family, run.cut)
	if options.Shard != (Shard{}) {
		result.ShardScheme = layout
	}
	if options.Checkpoint != nil || options.Resume != nil {
		run.checkpoints = newCheckpoints(result, layout, family.Arcs, options.Checkpoint)
		run.checkpoints.restore(options.Resume, &run.state)
	}
	outcome, err := run.finish(ctx)
	if err != nil {
		return nil, err
	}
	final := describeBox(family, run.state.Box)
	result.Rounds, result.FinalBounds, result.Sieve = run.state.Rounds, &final, SieveTotals(outcome.Totals)
	return outcome.Points, nil
}
