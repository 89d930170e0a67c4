// Package saturation proves, without GRH, that a field.Group is all the T-units.
// The proof is written out in docs/units.md.
//
//	n, r   the degree of K and the rank of its units
//	w      the number of roots of unity
//	R      the regulator of K
//	ℓ      a prime that might divide the index of the group
//	q      a prime, 1 modulo ℓ, below a prime ideal of degree one
package saturation

import (
	"context"
	"fmt"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/parallel"
)

// A Certificate says how a group was proved.
type Certificate struct {
	// RegulatorLowerBound is at most the regulator of the field.
	RegulatorLowerBound float64
	// SaturatedUpTo bounds the index that the units could have had.
	SaturatedUpTo int64
}

// A reporter hears how far the present step has come.
type reporter = func(message string, fraction float64)

// Prove succeeds only if the group's generators and −1 generate all the T-units, and
// its valuations, index and number of roots of unity are right. It may call progress,
// unless that is nil, from any goroutine.
func Prove(ctx context.Context, group *field.Group, jobs int, progress func(message string, fraction float64)) (Certificate, error) {
	if progress == nil {
		progress = func(string, float64) {}
	}
	certificate, err := prove(ctx, group, max(jobs, 1), progress)
	if ctx.Err() != nil {
		return Certificate{}, ctx.Err()
	}
	if err != nil {
		return Certificate{}, fmt.Errorf("the units of the number field could not be proved without GRH: %w", err)
	}
	return certificate, nil
}

func prove(ctx context.Context, group *field.Group, jobs int, progress reporter) (Certificate, error) {
	all, err := generatorsOf(group)
	if err != nil {
		return Certificate{}, err
	}
	r := len(group.Units)
	units := all.part(0, r)
	// The key spells out the group's own units, so the proof of other units is never taken for theirs.
	proved, err := group.Proofs.Get(ctx, "units "+units.fingerprint(), func() (any, error) {
		return proveUnits(ctx, group.Field, units, jobs, progress)
	})
	if err != nil {
		return Certificate{}, err
	}
	valuations, primes, err := verifyValuations(ctx, group, all.part(r, group.Rank()))
	if err != nil || len(primes) == 0 {
		return proved.(Certificate), err
	}
	// The units are all the units, so the index of the group divides that of its valuations.
	o := newOrder(group.Field)
	return proved.(Certificate), parallel.For(ctx, jobs, len(primes), func(ctx context.Context, i int) error {
		progress("proving the generators at the primes", float64(i)/float64(len(primes)))
		if primes[i].BitLen() > 62 {
			return tooLarge(primes[i])
		}
		return newSaturator(o, all).saturate(ctx, primes[i].Uint64(), slices.Concat(make(valuationTable, r), valuations))
	})
}
