// Package powers finds all the answers to a question with a group that may lack some T-units (Lemma 9.1).
//
// If the group's index is at most L, then μ^n is in it for some n ≤ L. The reduction works on
// those powers, which leaves larger bounds than usual. The rest is a search of the plane, with no units.
package powers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/direct/planar"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

// ErrCostly says that this proof would take longer than its budget, or does not apply.
var ErrCostly = errors.New("the proof by powers would take too long")

// A Problem is a family of all the unit equations over a field.
type Problem struct {
	Family *uniteq.Family
	// Lines has that of each place.
	Lines []discs.Line
	// First is a box that holds every answer.
	First box.Box
	// IndexBound is L.
	IndexBound *big.Int
	// Budget is the CPU time that the search of the plane may be expected to take.
	Budget   time.Duration
	Jobs     int
	Progress func(message string, fraction float64)
}

// An Outcome has all the answers, and a box that holds them all.
type Outcome struct {
	planar.Outcome
	Box    box.Box
	Rounds int
}

// nodeTime is about what a node of the enumeration takes.
const nodeTime = 15 * time.Nanosecond

// Solve returns ErrCostly, or all the answers.
func (p Problem) Solve(ctx context.Context) (Outcome, error) {
	budget := float64(p.Budget / nodeTime)
	if p.expectedCost() > budget {
		return Outcome{}, ErrCostly
	}
	outcome, err := p.reduce(ctx)
	if err != nil {
		return Outcome{}, err
	}
	if outcome.Box.Void(p.Family) {
		return outcome, nil
	}
	plan, err := p.plan(ctx, outcome.Box)
	if err != nil {
		return Outcome{}, err
	}
	report := func(fraction float64) { p.Progress("searching the plane", fraction) }
	outcome.Outcome, err = plan.Search(ctx, budget, report)
	if err == nil && !outcome.Complete {
		err = ErrCostly
	}
	return outcome, err
}

// expectedCost guesses that of the search of the plane, from where the reduction is likely to stop.
func (p Problem) expectedCost() float64 {
	d := float64(p.Family.Group.Degree())
	volume := float64(p.Family.Group.Rank()+1) * float64(p.IndexBound.BitLen()+2)
	cost := planar.WindowCost * float64(1+3*p.Family.Logs.Real)
	for _, place := range p.Family.Places {
		prime, _ := place.P.Float64()
		classes := 0.0
		for _, piece := range place.Pieces {
			if piece.Max == discs.Unbounded {
				classes += math.Ceil(volume / (math.Log2(prime) * (d - 1) * (d - 2) / 2))
			} else {
				classes++
			}
		}
		cost *= classes
	}
	return cost
}

// maxBoxBits is the length of a bound that no search of the plane could use.
const maxBoxBits = 16

// reduce runs rounds until the bounds hardly fall. It meets no points, since a step succeeds only where there are none.
func (p Problem) reduce(ctx context.Context) (Outcome, error) {
	r, err := region.New(ctx, p.Family, p.IndexBound.BitLen())
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Box: p.First}
	for improved := true; improved; outcome.Rounds++ {
		message := fmt.Sprintf("reducing the bounds on powers, round %d", outcome.Rounds+1)
		round, err := reduction.Round(ctx, r, outcome.Box, reduction.Share{Count: 1}, p.Jobs,
			func(fraction float64, _ reduction.Outcome) error {
				p.Progress(message, fraction)
				return nil
			})
		if errors.Is(err, reduction.ErrStuck) {
			// Some power of an element that is no solution may meet the relations exactly.
			return Outcome{}, ErrCostly
		} else if err != nil {
			return Outcome{}, err
		}
		// Smaller bounds on the arcs alone would save next to nothing.
		improved = round.Improved && (!p.Family.Bounded() || round.Box.Bits() > 10)
		outcome.Box = round.Box
	}
	if outcome.Box.Bits() > maxBoxBits && !outcome.Box.Void(p.Family) {
		return Outcome{}, ErrCostly
	}
	return outcome, nil
}

// plan returns a search that covers a box.
func (p Problem) plan(ctx context.Context, b box.Box) (planar.Plan, error) {
	f := p.Family
	plan := planar.Plan{Form: f.Group.Form}
	if f.Logs.Real == 0 {
		plan.Windows = planar.Definite(f.Group.Form, f.Logs.Embeddings)
	}
	for a := range f.Logs.Real {
		windows, err := planar.AlongRoot(ctx, f.Group.Form, f.Logs.Embeddings, f.Arcs[a], int(b.Lambda[a].Int64()))
		if err != nil {
			return plan, err
		}
		plan.Windows = append(plan.Windows, windows...)
	}
	for i, place := range f.Places {
		limit := func(ray discs.Ray) (most int) {
			for j, piece := range place.Pieces {
				if piece.Ray >= 0 && place.Rays[piece.Ray].Contains(ray.At(ray.Residue)) {
					most = max(most, int(b.Max[i][j].Int64()))
				}
			}
			return most
		}
		classes, err := planar.Classes(ctx, place.Demand, p.Lines[i], limit)
		if err != nil {
			return plan, err
		}
		plan.Classes = append(plan.Classes, classes)
	}
	return plan, ctx.Err()
}
