package reduction

import (
	"context"
	"errors"
	"math"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/lattice"
	region "thuemahler/kernel/internal/stage/5-region"
)

const (
	// logBudget is log2 of the cost that a step may spend on listing points, and logGoal of the number of points that it aims at.
	logBudget, logGoal = 11, 2
	// chunkBits is how much index a p-adic step adds at a time, for each form. The numbers stay about that much longer than the reduced basis.
	chunkBits = 384
	// maxAttempts limits how often one step supposes more, beyond its first estimate.
	maxAttempts = 200
)

var errStuck = errors.New("the reduction found no depth at which few lattice points are left")

// A finding is the result of a step. Its bound is nil if nothing fell.
type finding struct {
	bound *big.Int
	region.Harvest
}

// further returns how much more to suppose after a search that was too crowded.
func further(search *lattice.Search, gain float64, attempt int) int {
	excess := search.LogCost - logBudget
	if math.IsInf(excess, 0) {
		excess = chunkBits
	}
	// Where a subfield makes the gain less than expected, the steps must grow.
	return int(math.Ceil(max(excess, 1) / gain * (1 + float64(attempt)/2)))
}

// lowerValuation looks for a depth such that few points have l ≥ depth on a piece. others is the shape of all other places.
func lowerValuation(ctx context.Context, frame *region.Frame, others region.Shape, place, j int) (finding, error) {
	piece, bound := frame.Pieces[place][j], frame.Box.Max[place][j]
	if bound.Cmp(big.NewInt(int64(piece.Min))) < 0 {
		return finding{}, nil // the piece is ruled out already
	}
	ray := frame.Rays[place][piece.Ray]
	if bound.BitLen() > 32 {
		ray = ray.FirstOrder() // any bound will do for now, and the logarithms are long
	}
	coset, index, ok := frame.Decide(place, piece).Apply(frame.Root)
	if !ok {
		return finding{bound: new(big.Int)}, nil
	}
	gain, chunk := ray.Gain(coset.Rank()), float64(chunkBits*min(frame.Group.Degree()-2, coset.Rank()))
	// At depth 1 the logarithms add about what the residues have not.
	excess := frame.LogCount(region.Join(others, frame.Along(place, j, piece.Min))) - logGoal - max(float64(index.BitLen()), gain*0.75)
	goal := 1 + int(math.Ceil(max(excess, 0)/gain))
	for depth, attempt := 0, 0; attempt < maxAttempts; {
		if bound.Cmp(big.NewInt(int64(goal))) < 0 {
			return finding{}, nil
		}
		depth = min(goal, depth+max(1, int(chunk/gain)))
		congruences, err := ray.Logarithms(ctx, depth, goal+goal/32)
		if err != nil {
			return finding{}, err
		}
		if coset, _, ok = coset.Restrict(congruences); !ok {
			return finding{bound: big.NewInt(int64(depth - 1))}, nil
		}
		search, err := coset.Reduce(ctx, region.Join(others, frame.Along(place, j, max(depth, piece.Min))).Ellipsoid)
		if err != nil {
			return finding{}, err
		}
		if coset = search.Coset; depth < goal {
			continue
		}
		harvest, err := frame.Search(ctx, search, logBudget)
		if err != nil || harvest.Complete {
			return finding{big.NewInt(int64(depth - 1)), harvest}, err
		}
		goal += further(search, gain, attempt)
		attempt++
	}
	return finding{}, errStuck
}

// arcGain is the number of bits by which each unit of depth thins the ellipsoid near a real root.
func arcGain(family *region.Family) float64 { return float64(family.Group.Degree()-2) * math.Log2E }

// lowerArc looks for a depth such that few points are within exp(−depth) of the root of an arc.
func lowerArc(ctx context.Context, frame *region.Frame, finite region.Shape, arc int) (finding, error) {
	bound, depth := frame.Box.Lambda[arc], frame.Threshold(arc)
	gain := arcGain(frame.Family)
	if bound.Cmp(big.NewInt(int64(depth))) <= 0 {
		return finding{}, nil
	}
	shallow, err := frame.Near(ctx, arc, depth)
	if err != nil {
		return finding{}, err
	}
	depth += int(math.Ceil(max(frame.LogCount(region.Join(finite, shallow))-logGoal, 0) / gain))
	coset := frame.Root.Free(frame.Windings()...)
	for attempt := range maxAttempts {
		if bound.Cmp(big.NewInt(int64(depth))) <= 0 {
			return finding{}, nil
		}
		near, err := frame.Near(ctx, arc, depth)
		if err != nil {
			return finding{}, err
		}
		search, err := coset.Reduce(ctx, region.Join(finite, near).Ellipsoid)
		if err != nil {
			return finding{}, err
		}
		harvest, err := frame.Search(ctx, search, logBudget)
		if err != nil || harvest.Complete {
			return finding{big.NewInt(int64(depth)), harvest}, err
		}
		coset = search.Coset
		depth += further(search, gain, attempt)
	}
	return finding{}, errStuck
}
