package saturation

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// maxIndex is a bound beyond which saturation would take years.
const maxIndex = 1 << 44

var errSignature = errors.New("the number of units does not fit the signature")

// checkedUnits are r independent units of a field, and a generator of its roots of unity.
// The field keeps them, with what is later proved of them.
type checkedUnits struct {
	*generators
	order            *order
	discriminantBits int
	embedding        flint.Embedding
	// regulator is that of these units, and zimmert is at most that of the field.
	regulator flint.Ball
	zimmert   float64

	proof parallel.Memo[struct{}, Proof]
	// proved says that proof is filled, without waiting for one under way.
	proved atomic.Bool
	recent recentValuations
}

// checkUnits makes the checks that concern the field alone.
func checkUnits(ctx context.Context, f *field.Field, units *generators) (*checkedUnits, error) {
	// Checks C1 to C3.
	if err := verifyField(ctx, f, units); err != nil {
		return nil, err
	}
	// Check C4.
	p := &places{order: newOrder(f)}
	if err := p.refine(ctx, firstBits); err != nil {
		return nil, err
	}
	r1, r2, r := f.RealPlaces, f.ComplexPlaces, len(units.free)
	if r1 != p.RealPlaces || r1+2*r2 != f.Degree() || r != r1+r2-1 {
		return nil, errSignature
	}
	// Lemma U1. With a real place the only roots of unity are ±1, and zeta has order w.
	if r1 == 0 {
		if err := proveRootsOfUnity(ctx, p.order, units.w); err != nil {
			return nil, err
		}
	}
	u := &checkedUnits{generators: units, order: p.order, discriminantBits: f.Discriminant.BitLen()}
	if r == 0 {
		u.regulator = flint.Int(1)
		u.zimmert = 1
		return u, nil
	}
	// Check C5.
	regulator, err := regulatorOf(ctx, p, units)
	if err != nil {
		return nil, err
	}
	u.regulator = regulator
	u.embedding = p.Embedding
	u.zimmert = zimmertBound(r1, r2, units.w)
	return u, nil
}

// indexBound returns an integer that is at least the index of these units in all the units,
// given a number that is at most the regulator of the field (Lemma U2).
func (u *checkedUnits) indexBound(lowerBound float64) *big.Int {
	bound, _ := u.regulator.Div(flint.Float(lowerBound)).Upper().Int(nil)
	if bound.Sign() <= 0 {
		panic("saturation: the lower bound exceeds the regulator")
	}
	return bound
}

func (u *checkedUnits) planner() *planner {
	return newPlanner(u.order.degree(), u.discriminantBits, u.generators, u.regulator.Approx())
}

// cost estimates the nanoseconds that prove takes. It is infinite if prove would refuse.
func (u *checkedUnits) cost() float64 {
	if len(u.free) == 0 {
		return 0
	}
	return u.planner().totalCost(u.zimmert)
}

// prove shows that these are all the units of the field.
func (u *checkedUnits) prove(ctx context.Context, jobs int, progress reporter) (Proof, error) {
	proof, err := u.proof.Get(ctx, struct{}{}, func() (Proof, error) { return u.saturate(ctx, jobs, progress) })
	if err == nil {
		u.proved.Store(true)
	}
	return proof, err
}

func (u *checkedUnits) saturate(ctx context.Context, jobs int, progress reporter) (Proof, error) {
	if len(u.free) == 0 {
		return noUnits, nil
	}
	lower, err := raiseBound(ctx, &places{u.order, u.embedding}, u.planner(), u.zimmert, u.w, jobs, progress)
	if err != nil {
		return Proof{}, err
	}
	bound := u.indexBound(lower)
	if bound.Cmp(big.NewInt(maxIndex)) > 0 {
		return Proof{}, fmt.Errorf("the regulator, about %.2g, is too large", u.regulator.Approx())
	}
	// Lemma U8: the index is at most the bound, and no prime up to that divides it.
	proof := Proof{RegulatorLowerBound: lower, SaturatedUpTo: bound.Int64()}
	return proof, saturateUpTo(ctx, u.order, u.generators, proof.SaturatedUpTo, jobs, progress)
}

// raiseBound takes a number that is at most the regulator of the field, and makes it as large as it pays to.
func raiseBound(
	ctx context.Context, p *places, plan *planner, best float64, w, jobs int, progress reporter,
) (float64, error) {
	for {
		b, worthwhile := plan.next(best)
		if !worthwhile {
			return best, nil
		}
		bound, err := boxBound(ctx, p, b, plan.budget(b), w, jobs, progress)
		switch {
		case errors.Is(err, errCrowded):
			plan.crowded(b)
		case err != nil:
			return 0, err
		default:
			plan.listed(b, bound)
			best = max(best, bound)
		}
	}
}
