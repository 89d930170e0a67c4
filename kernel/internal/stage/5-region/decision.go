package region

import (
	"context"
	"math/big"
	"sync"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/parallel"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	"thuemahler/kernel/internal/stage/5-region/congruence"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// A Decision has the conditions, in one space, for a solution to be on one piece. It is safe for concurrent use.
type Decision struct {
	// Ray is nil on a flat, and where the space omits a component that the ray's congruences see.
	Ray *congruence.Ray
	// Conditions returns those that fix every valuation but l, and the congruences of the residues.
	Conditions func() []*lattice.Conditions

	space    *exponent.Space
	place    int
	piece    adequate.Piece
	atLeast  parallel.Memo[int, *lattice.Conditions]
	exactlyL parallel.Memo[int, *lattice.Conditions]
}

func (r *Region) newDecision(space *exponent.Space, place int, piece adequate.Piece) *Decision {
	d := &Decision{space: space, place: place, piece: piece}
	if piece.Ray >= 0 && (space.Omitted == exponent.None || !space.Sees(place, piece)) {
		d.Ray = r.Rays[place][piece.Ray]
	}
	d.Conditions = sync.OnceValue(func() []*lattice.Conditions {
		conditions := []*lattice.Conditions{space.Equalities(space.OnPiece(place, piece)...), nil}
		if d.Ray != nil {
			conditions[1] = space.OnRay(place, piece, d.Ray.Residues)
		}
		return conditions
	})
	return d
}

// keptDepth is the depth up to which congruences are kept. Deeper ones are long, and are used once.
const keptDepth = 256

// AtLeast returns congruences for l ≥ depth ≥ 1. The work also serves every depth up to horizon.
func (d *Decision) AtLeast(
	ctx context.Context, order congruence.Order, depth, horizon int,
) (*lattice.Conditions, error) {
	if d.Ray == nil {
		return nil, nil
	}
	build := func() (*lattice.Conditions, error) {
		congruences, err := d.Ray.Logarithms(ctx, order, depth, horizon)
		return d.space.OnRay(d.place, d.piece, congruences), err
	}
	if order == congruence.FirstOrder || depth > keptDepth {
		return build()
	}
	return d.atLeast.Get(ctx, depth, build)
}

// Exactly returns the equality that gives l a value, or nil on a piece whose l the space does not see.
func (d *Decision) Exactly(ctx context.Context, l int) (*lattice.Conditions, error) {
	if !d.space.Sees(d.place, d.piece) {
		return nil, nil
	}
	return d.exactlyL.Get(ctx, l, func() (*lattice.Conditions, error) {
		closeness := d.space.Closeness(d.place, d.piece)
		return d.space.Equalities(d.space.Less(closeness, big.NewInt(int64(l)))), nil
	})
}
