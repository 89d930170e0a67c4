package saturation

import (
	"context"
	"errors"
	"fmt"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/flint"
)

// maxIndex is a bound beyond which saturation would take years.
const maxIndex = 1 << 44

// proveUnits proves that the generators give all the units of the field, and that it has w roots of unity.
func proveUnits(ctx context.Context, f *field.Field, units *generators, jobs int, progress reporter) (Certificate, error) {
	progress("checking the units", 0)
	if err := verifyField(ctx, f, units); err != nil {
		return Certificate{}, err
	}
	p := &places{order: newOrder(f)}
	if err := p.refine(ctx, firstBits); err != nil {
		return Certificate{}, err
	}
	if p.RealPlaces != f.RealPlaces || f.RealPlaces+2*f.ComplexPlaces != f.Degree() || len(units.free) != f.RealPlaces+f.ComplexPlaces-1 {
		return Certificate{}, errors.New("the number of units does not fit the signature")
	}
	// With a real place the only roots of unity are ±1, and zeta has order w.
	if f.RealPlaces == 0 {
		if err := proveRootsOfUnity(ctx, p.order, units.w); err != nil {
			return Certificate{}, err
		}
	}
	certificate := Certificate{RegulatorLowerBound: 1, SaturatedUpTo: 1}
	if len(units.free) == 0 {
		return certificate, nil
	}
	regulator, err := regulatorOf(ctx, p, units)
	if err != nil {
		return Certificate{}, err
	}
	plan := newPlanner(f.Degree(), f.Discriminant.BitLen(), units, regulator.Approx())
	if certificate.RegulatorLowerBound, err = lowerBound(ctx, p, plan, units.w, jobs, progress); err != nil {
		return Certificate{}, err
	}
	bound, _ := regulator.Div(flint.Float(certificate.RegulatorLowerBound)).Upper().Int64()
	if bound < 1 {
		panic("saturate: the lower bound exceeds the regulator")
	}
	if bound > maxIndex {
		return Certificate{}, fmt.Errorf("the regulator, about %.2g, is too large", regulator.Approx())
	}
	certificate.SaturatedUpTo = bound
	return certificate, saturateUpTo(ctx, p.order, units, bound, jobs, progress)
}

// lowerBound returns a number that is at most the regulator of the field, as large as it pays to make it.
func lowerBound(ctx context.Context, p *places, plan *planner, w, jobs int, progress reporter) (float64, error) {
	best := below(zimmertBound(p.RealPlaces, (p.degree()-p.RealPlaces)/2, w))
	for b, ok := plan.next(best); ok; b, ok = plan.next(best) {
		switch bound, err := boxBound(ctx, p, b, plan.budget(b), w, jobs, progress); {
		case errors.Is(err, errCrowded):
			plan.crowded(b)
		case err != nil:
			return 0, err
		default:
			plan.listed(b, bound)
			best = max(best, bound)
		}
	}
	return best, nil
}
