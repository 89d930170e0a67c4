package kernel

import (
	"context"
	"errors"
	"math"
	"time"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/saturation"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/direct/powers"
)

// The values of Units.Method.
const (
	unitsAssumed   = string(GRH)
	unitsSaturated = "saturation"
	unitsPowers    = "powers"
)

func (u *Units) proof() Proof {
	if u.Method == unitsAssumed {
		return GRH
	}
	return Unconditional
}

func assumedUnits(group *algebra.Group) *Units {
	return &Units{Rank: group.Rank(), Index: group.Index(), Method: unitsAssumed}
}

// saturate proves that the group of each component has all its T-units (docs/units.md).
func (c *call) saturate(ctx context.Context, group *algebra.Group) (*Units, error) {
	c.progress.report("proof", "proving that no unit is missing", -1)
	units := assumedUnits(group)
	units.RegulatorLowerBound = 1
	for _, part := range group.Parts {
		proved, err := saturation.Prove(ctx, part, c.jobs, func(message string, fraction float64) {
			c.progress.report("proof", message, fraction)
		})
		if err != nil {
			return nil, err
		}
		units.RegulatorLowerBound = productBelow(units.RegulatorLowerBound, proved.RegulatorLowerBound)
		units.SaturatedUpTo = max(units.SaturatedUpTo, proved.SaturatedUpTo)
	}
	units.Method = unitsSaturated
	return units, nil
}

// productBelow returns a number that is at most a·b, for positive a and b.
func productBelow(a, b float64) float64 {
	if a == 1 || b == 1 {
		return a * b
	}
	return math.Nextafter(a*b, 0)
}

// prove frees the pipeline from GRH by the cheaper of two proofs. Saturation proves the group, which the
// descent then uses. The proof by powers needs no descent: it finds all the answers itself, and says so.
func (p *pipeline) prove(ctx context.Context) (points []form.Point, answered bool, err error) {
	if group := p.family.Group; group.IsField() {
		p.progress.report("proof", "checking the units", -1)
		survey, err := saturation.Examine(ctx, group.Parts[0])
		if err != nil {
			return nil, false, err
		}
		points, err := p.byPowers(ctx, survey)
		if !errors.Is(err, powers.ErrCostly) {
			return points, true, err
		}
	}
	p.account.Units, err = p.saturate(ctx, p.family.Group)
	return nil, false, err
}

// cheapSaturation is the time below which no other proof is worth a thought.
// It is a variable so that tests can reach both.
var cheapSaturation = 5 * time.Millisecond

// byPowers returns powers.ErrCostly if saturation is the cheaper proof.
func (p *pipeline) byPowers(ctx context.Context, survey saturation.Survey) ([]form.Point, error) {
	if survey.Cost < cheapSaturation {
		return nil, powers.ErrCostly
	}
	problem := powers.Problem{
		Family: p.family, First: p.first, IndexBound: survey.IndexBound,
		Budget: survey.Cost - cheapSaturation, Jobs: p.jobs,
		Progress: func(message string, fraction float64) { p.progress.report("proof", message, fraction) },
	}
	for _, demand := range p.Demands {
		problem.Lines = append(problem.Lines, p.lines[demand.P])
	}
	outcome, err := problem.Solve(ctx)
	if err != nil {
		return nil, err
	}
	units := p.account.Units
	units.Method = unitsPowers
	units.RegulatorLowerBound = survey.RegulatorLowerBound
	units.IndexBound = survey.IndexBound
	totals := SieveTotals{Nodes: outcome.Lattices, Paths: outcome.Lattices, Candidates: outcome.Tested}
	p.finished(outcome.Rounds, outcome.Box, totals)
	return outcome.Points, nil
}
