package kernel

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	initialbound "thuemahler/kernel/internal/stage/4-initialbound"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
)

// A UnitEquation is a0·X − θ·Y = ±Tau · ∏ Deltas[i]^b_i, with the bounds proved
// for it so far. Its methods are safe for concurrent use and take turns; a call
// that fails leaves the bounds as they were.
type UnitEquation struct {
	// Cursor identifies it: UnitEquations(ctx, Cursor, 1) gives this equation, with fresh bounds.
	Cursor *big.Int
	Ideal  IdealEquation
	// Twist is the power of the field's root of unity in Tau. For a product of fields,
	// it numbers the choices of such a power in each.
	Twist int
	Tau   Element
	// Deltas are a basis of the S-units modulo torsion, the units first.
	Deltas []Element

	problem  *Problem
	equation *uniteq.Equation
	turn     parallel.Mutex
	// The rest is set by InitialBound.
	bound  *initialbound.Single
	region *region.Region
	state  descentState
}

// InitialBound computes the bound from Matveev and Yu. Calling it again does not undo any reduction.
func (e *UnitEquation) InitialBound(ctx context.Context) (*InitialBound, error) {
	return guarded(ctx, e.problem.inquiry.budget, Options{}, e.initialBound)
}

func (e *UnitEquation) initialBound(ctx context.Context, _ Options) (*InitialBound, error) {
	if err := e.turn.Lock(ctx); err != nil {
		return nil, err
	}
	defer e.turn.Unlock()
	first := func(bound *initialbound.Single) box.Box {
		return box.First(e.equation.Family, bound.Size(e.equation.Model))
	}
	if e.bound == nil {
		bound, err := initialbound.OfEquation(ctx, e.equation)
		if err != nil {
			return nil, err
		}
		e.region, err = region.New(ctx, e.equation.Family, 0)
		if err != nil {
			return nil, err
		}
		e.bound = bound
		e.state.Box = first(bound)
	}
	return describeInitialBound(e.bound.Bound, e.describe(first(e.bound))), nil
}

// describe adds to a box the bound on B that it implies.
func (e *UnitEquation) describe(b box.Box) Bounds {
	family := e.equation.Family
	bounds := describeBox(family, b)
	bounds.B = new(big.Int)
	if e.region.Void(b) {
		return bounds
	}
	ball := func(x *big.Int) flint.Ball { return flint.Big(x).Shift(-archimedean.ArcBits) }
	for a := range family.Arcs {
		var ends [][2]flint.Ball
		for _, prime := range e.bound.S {
			ends = append(ends, [2]flint.Ball{{}, flint.Big(b.MaxValuation(family, prime[0], prime[1]))})
		}
		intervals := b.OnArc(family.Model, a)
		for _, j := range e.bound.Ratios {
			ratio := intervals[j].Minus(intervals[family.Logs.Anchor(j)])
			ends = append(ends, [2]flint.Ball{ball(ratio.Low), ball(ratio.High)})
		}
		bounds.B = integer.Max(bounds.B, e.bound.Exponents(ends))
	}
	return bounds
}

// solutions takes points back to the user's equation.
func (e *UnitEquation) solutions(ctx context.Context, points []form.Point) ([]Solution, error) {
	return e.problem.statement.solutions(ctx, e.problem.inquiry.back(points))
}

// advance runs work on a descent from the present bounds, and keeps its state if it succeeds.
func (e *UnitEquation) advance(ctx context.Context, options Options, work func(context.Context, *descent) error) error {
	if err := e.turn.Lock(ctx); err != nil {
		return err
	}
	defer e.turn.Unlock()
	if e.bound == nil {
		return &OrderError{First: "InitialBound"}
	}
	return e.problem.inquiry.budget.run(ctx, func(ctx context.Context) error {
		run := &descent{
			region: e.region, jobs: e.problem.inquiry.jobs, progress: &reporter{send: options.Progress},
			subject: "1 unit equation", state: e.state,
		}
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
		if err != nil {
			return err
		}
		round = &Round{
			Number:   run.state.Rounds,
			Before:   e.describe(before),
			After:    e.describe(outcome.Box),
			Improved: outcome.Improved,
		}
		round.Solutions, err = e.solutions(ctx, outcome.Points)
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
			Proof:  e.problem.proof,
			Bounds: e.describe(run.state.Box),
			Totals: SieveTotals(outcome.Totals),
		}
		for _, usage := range outcome.Usage {
			result.Primes = append(result.Primes, SievePrime{usage.P, !usage.Auxiliary, usage.Branches, usage.Index})
		}
		result.Solutions, err = e.solutions(ctx, outcome.Points)
		return err
	})
	return result, err
}
