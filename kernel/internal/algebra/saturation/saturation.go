// Package saturation proves, without GRH, that a field.Group is all the T-units, or else bounds its index in them.
// The lemmas U1, U2, … are those of docs/units.md.
//
//	n, r   the degree of K and the rank of its units
//	w      the number of roots of unity
//	R      the regulator of K
//	Δ      the determinant of the generators' valuations at T
//	ℓ      a prime that might divide the index of the group
//	q      a prime, 1 modulo ℓ, below a prime ideal of degree one
package saturation

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"thuemahler/kernel/internal/algebra/field"
)

// A Survey is what the exact checks alone prove of a group.
type Survey struct {
	// IndexBound is at least the index of the group in all the T-units. It does not depend on what is cached.
	IndexBound *big.Int
	// RegulatorLowerBound is at most the regulator of the field.
	RegulatorLowerBound float64
	// Cost estimates the CPU time that Prove would still take. It is 0 if the field's units
	// have been proved, and the largest Duration if Prove would refuse.
	Cost time.Duration
}

// A Proof says how a group was proved.
type Proof struct {
	// RegulatorLowerBound is at most the regulator of the field.
	RegulatorLowerBound float64
	// SaturatedUpTo bounds the index that the units could have had.
	SaturatedUpTo int64
}

// noUnits is the proof for a field of unit rank 0, whose regulator is 1.
var noUnits = Proof{RegulatorLowerBound: 1, SaturatedUpTo: 1}

// A reporter hears how far the present step has come.
type reporter = func(message string, fraction float64)

func silent(string, float64) {}

// Examine succeeds only if the generators are independent T-units, with all the roots of unity,
// and the valuations and index that the group states. Prove does not repeat these checks.
func Examine(ctx context.Context, group *field.Group) (Survey, error) {
	survey, err := examine(ctx, group)
	err = explain(ctx, err)
	if err != nil {
		return Survey{}, err
	}
	return survey, nil
}

// Prove succeeds only if Examine would, and the generators give all the T-units.
// It may call progress, unless that is nil, from any goroutine.
func Prove(ctx context.Context, group *field.Group, jobs int, progress reporter) (Proof, error) {
	if progress == nil {
		progress = silent
	}
	proof, err := prove(ctx, group, max(jobs, 1), progress)
	err = explain(ctx, err)
	if err != nil {
		return Proof{}, err
	}
	return proof, nil
}

// explain returns the error for the caller, or nil if the work succeeded and was not cancelled.
func explain(ctx context.Context, err error) error {
	if ctx.Err() != nil || err == nil {
		return ctx.Err()
	}
	return fmt.Errorf("the units of the number field could not be proved without GRH: %w", err)
}

func examine(ctx context.Context, group *field.Group) (Survey, error) {
	if group.Degree() == 1 {
		return Survey{IndexBound: big.NewInt(1), RegulatorLowerBound: 1}, checkRational(group)
	}
	g, err := checkGroup(ctx, group, silent)
	if err != nil {
		return Survey{}, err
	}
	// Lemma U4.
	bound := g.units.indexBound(g.units.zimmert)
	bound.Mul(bound, g.valuations.index)
	return Survey{IndexBound: bound, RegulatorLowerBound: g.units.zimmert, Cost: g.cost()}, nil
}

func prove(ctx context.Context, group *field.Group, jobs int, progress reporter) (Proof, error) {
	if group.Degree() == 1 {
		return noUnits, checkRational(group)
	}
	g, err := checkGroup(ctx, group, progress)
	if err != nil {
		return Proof{}, err
	}
	proof, err := g.units.prove(ctx, jobs, progress)
	if err != nil {
		return Proof{}, err
	}
	return proof, g.saturateAtT(ctx, jobs, progress)
}
