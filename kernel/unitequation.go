package kernel

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/parallel"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	region "thuemahler/kernel/internal/stage/5-region"
)

// A UnitEquation is a0·X − θ·Y = ±Tau · ∏ Deltas[i]^b_i, with the bounds proved
// for it so far. Its methods are safe for concurrent use and take turns; a call
// that fails leaves the bounds as they were.
type UnitEquation struct {
	// Cursor identifies it: UnitEquations(ctx, Cursor, 1) gives this equation, with fresh bounds.
	Cursor *big.Int
	Ideal  IdealEquation
	// Twist is the power of the field's root of unity in Tau.
	Twist int
	Tau   Element
	// Deltas are a basis of the S-units modulo torsion, the units first.
	Deltas []Element

	problem  *Problem
	equation *uniteq.Equation
	turn     parallel.Mutex
	// The rest is set by InitialBound.
	bounded *uniteq.Bounded
	family  *region.Family
	state   descentState
}

// InitialBound computes the bound from Matveev and Yu. Calling it again does not undo any reduction.
func (e *UnitEquation) InitialBound(ctx context.Context) (*InitialBound, error) {
	return guarded(ctx, e.problem.budget, Options{}, e.initialBound)
}

func (e *UnitEquation) initialBound(ctx context.Context, _ Options) (*InitialBound, error) {
	if err := e.turn.Lock(ctx); err != nil {
		return nil, err
	}
	defer e.turn.Unlock()
	if e.bounded == nil {
		bounded, err := e.equation.InitialBound(ctx)
		if err != nil {
			return nil, err
		}
		family, err := e.equation.Model.Single(ctx, e.equation.Choices, e.Twist)
		if err != nil {
			return nil, err
		}
		e.bounded, e.family, e.state.Box = bounded, family, uniteq.FirstBox(family, bounded.Bound)
	}
	return describeInitialBound(e.bounded.Bound, e.describe(uniteq.FirstBox(e.family, e.bounded.Bound))), nil
}

func (e *UnitEquation) describe(box region.Box) Bounds {
	bounds := describeBox(e.family, box)
	bounds.B = e.bounded.Exponents(e.family, box)
	return bounds
}

// advance runs work on a descent from the present bounds, and keeps its state if it succeeds.
func (e *UnitEquation) advance(ctx context.Context, options Options, work func(context.Context, *descent) error) error {
	if err := e.turn.Lock(ctx); err != nil {
		return err
	}
	defer e.turn.Unlock()
	if e.bounded == nil {
		return &OrderError{First: "InitialBound"}
	}
	return e.problem.budget.run(ctx, func(ctx context.Context) error {
		run := &descent{family: e.family, jobs: e.problem.jobs, progress: &reporter{send: options.Progress}, subject: "1 unit equation", state: e.state}
		if err := work(ctx, run); err != nil {
			return err
		}
		e.state = run.state
		return nil
	})
}

// ReduceStep runs one round of reduction. Before InitialBound it returns an OrderError.
func (e *UnitEquation) ReduceStep(ctx context.Context, options Options) (round *Round, err error) {
	err = e.advance(ctx, options, func(ctx context.Context, run *descent) error {
		before := run.state.Box
		outcome, err := run.round(ctx)
		if err == nil {
			round = &Round{run.state.Rounds, e.describe(before), e.describe(outcome.Box), outcome.Improved, e.problem.statement.solutions(outcome.Points)}
		}
		return err
	})
	return round, err
}

// Sieve finishes the reduction if need be, and returns the solutions. Before InitialBound it returns an OrderError.
func (e *UnitEquation) Sieve(ctx context.Context, options Options) (result *SieveResult, err error) {
	err = e.advance(ctx, options, func(ctx context.Context, run *descent) error {
		outcome, err := run.finish(ctx)
		if err != nil {
			return err
		}
		result = &SieveResult{
			Solutions: e.problem.statement.solutions(outcome.Points), Proof: e.problem.proof,
			Bounds: e.describe(run.state.Box), Totals: SieveTotals(outcome.Totals),
		}
		for _, usage := range outcome.Usage {
			result.Primes = append(result.Primes, SievePrime{usage.P, !usage.Auxiliary, usage.Branches, usage.Index})
		}
		return nil
	})
	return result, err
}
