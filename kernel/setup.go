package kernel

import (
	"context"
	"slices"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/algebra/saturation"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/parallel"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	region "thuemahler/kernel/internal/stage/5-region"
)

// A setup is a statement with what can be known of it without a number field.
type setup struct {
	*statement
	solver     *Solver
	progress   *reporter
	demands    []discs.Demand
	lines      []discs.Line
	embeddings *archimedean.Embeddings
}

// newSetup checks an equation and factors its right side. For solving it whole rather than by stages,
// it also reduces the form, and stops at a content that rules out every solution but may be hard to factor.
func (s *Solver) newSetup(ctx context.Context, equation Equation, options Options, whole bool) (*setup, error) {
	st, err := parallel.Detached(ctx, func() (*statement, error) { return newStatement(equation) })
	if err != nil {
		return nil, err
	}
	u := &setup{statement: st, solver: s, progress: &reporter{send: options.Progress}}
	u.progress.report("field", "factoring the right side", -1)
	if whole {
		if st.contentObstructs() {
			return u, nil
		}
		if err := st.reduce(ctx); err != nil {
			return nil, err
		}
	}
	demands, err := st.demands(ctx, s.pool)
	if err != nil {
		return nil, err
	}
	if err := u.setDemands(ctx, demands); err != nil {
		return nil, err
	}
	u.progress.report("field", "finding the roots of the form", -1)
	u.embeddings, err = archimedean.NewEmbeddings(ctx, st.g)
	return u, err
}

func (u *setup) setDemands(ctx context.Context, demands []discs.Demand) (err error) {
	lines := make([]discs.Line, len(demands))
	for i, demand := range demands {
		if known := slices.Index(u.demands, demand); known >= 0 {
			lines[i] = u.lines[known]
		} else if lines[i], err = discs.Cut(ctx, u.g, demand); err != nil {
			return err
		}
	}
	u.demands, u.lines = demands, lines
	return nil
}

// obstructed reports whether some prime, or the sign of a definite form, rules out every solution.
func (u *setup) obstructed() bool {
	if u.contentObstructs() {
		return true
	}
	for i, demand := range u.demands {
		if !u.lines[i].Meets(demand) {
			return true
		}
	}
	return u.exact && u.embeddings.Real == 0 && !u.Signed && u.g[0].Sign() != u.RHS.Sign()
}

// newModel computes the field, the places and the T-units, and proves them unless GRH is assumed.
func (u *setup) newModel(ctx context.Context, assumeGRH bool) (*region.Model, *Units, error) {
	u.progress.report("field", "computing the number field and its units", -1)
	// Norm μ = a0^(d−1)·g(X, Y), so the primes of a0 divide μ too.
	demands, err := u.withFactors(ctx, u.solver.pool, u.demands, u.unlisted(u.g[0]))
	if err != nil {
		return nil, nil, err
	}
	if err := u.setDemands(ctx, demands); err != nil {
		return nil, nil, err
	}
	root, err := u.solver.fields.RootOf(ctx, u.g)
	if err != nil {
		return nil, nil, err
	}
	places, err := adequate.Places(ctx, root, u.demands, u.lines)
	if err != nil {
		return nil, nil, err
	}
	queries := make([]field.GroupQuery, len(places))
	for i, place := range places {
		queries[i] = place.GroupQuery()
	}
	group, err := root.Group(ctx, queries)
	if err != nil {
		return nil, nil, err
	}
	units := &Units{Rank: group.Rank(), Index: group.Index, Method: string(GRH)}
	if !assumeGRH {
		u.progress.report("proof", "proving that no unit is missing", -1)
		certificate, err := saturation.Prove(ctx, group, u.solver.jobs, func(message string, fraction float64) {
			u.progress.report("proof", message, fraction)
		})
		if err != nil {
			return nil, nil, err
		}
		units.Method, units.RegulatorLowerBound, units.SaturatedUpTo = "saturation", certificate.RegulatorLowerBound, certificate.SaturatedUpTo
	}
	model, err := region.NewModel(ctx, group, places, u.embeddings)
	return model, units, err
}

func (u *Units) proof() Proof {
	if u.Method == string(GRH) {
		return GRH
	}
	return Unconditional
}
