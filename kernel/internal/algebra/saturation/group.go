package saturation

import (
	"context"
	"math"
	"slices"
	"time"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/parallel"
)

// A checkedGroup has passed all the exact checks, so it has finite index in the T-units (Lemma U4).
type checkedGroup struct {
	*generators
	units      *checkedUnits
	valuations *valuations
}

// checkGroup makes those of the checks C1 to C6 that the field does not remember.
func checkGroup(ctx context.Context, group *field.Group, progress reporter) (*checkedGroup, error) {
	all, err := generatorsOf(group)
	if err != nil {
		return nil, err
	}
	r := len(group.Units)
	claimed := all.part(0, r)
	// The key spells out the group's own units, so the proof of other units is never taken for theirs.
	kept, err := group.Proofs.Get(ctx, "units "+claimed.fingerprint(), func() (any, error) {
		progress("checking the units", 0)
		return checkUnits(ctx, group.Field, claimed)
	})
	if err != nil {
		return nil, err
	}
	units := kept.(*checkedUnits)
	found, err := units.recent.valuationsOf(ctx, group, all.part(r, group.Rank()))
	if err != nil {
		return nil, err
	}
	return &checkedGroup{all, units, found}, found.compare(group)
}

// saturateAtT proves that a group which has all the units has all the T-units (Lemma U9).
func (g *checkedGroup) saturateAtT(ctx context.Context, jobs int, progress reporter) error {
	primes := g.valuations.primes
	table := slices.Concat(make(valuationTable, len(g.units.free)), g.valuations.table)
	return parallel.For(ctx, jobs, len(primes), func(ctx context.Context, i int) error {
		progress("proving the generators at the primes", float64(i)/float64(len(primes)))
		if !primes[i].IsUint64() {
			return tooLarge(primes[i])
		}
		return newSaturator(g.units.order, g.generators).saturate(ctx, primes[i].Uint64(), table)
	})
}

// cost estimates the CPU time of the proof that remains after the checks.
func (g *checkedGroup) cost() time.Duration {
	const never = time.Duration(math.MaxInt64)
	// A prime ℓ of Δ leaves about one more generator to the characters than the units do.
	atT := costModel{n: g.units.order.degree(), r: len(g.units.free) + 1, bases: len(g.bases)}
	nanoseconds := 0.0
	for _, prime := range g.valuations.primes {
		// The primes q ≡ 1 mod ℓ that are needed run to about r·ℓ·log ℓ.
		ell, _ := prime.Float64()
		if float64(atT.r)*ell*math.Log(ell) >= float64(g.units.order.modulusLimit()) {
			return never
		}
		nanoseconds += atT.primeCost(ell)
	}
	if g.units.proved.Load() {
		return 0
	}
	nanoseconds += g.units.cost()
	if !(nanoseconds < float64(never)) {
		return never
	}
	return time.Duration(nanoseconds)
}
