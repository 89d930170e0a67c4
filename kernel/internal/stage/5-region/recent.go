package region

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/stage/5-region/box"
	"thuemahler/kernel/internal/stage/5-region/shape"
)

// Recent has the last shape of each finite place in each view. The steps at one node
// change one bound at a time, so most of their shapes are these. It serves one goroutine.
type Recent struct {
	byView [][]recentShape
}

type recentShape struct {
	// bounds is the first of the place's bounds in a box. As a box never changes, it stands for them all.
	bounds **big.Int
	shape  shape.Shape
}

// NewRecent returns one with no shapes yet.
func (r *Region) NewRecent() *Recent {
	recent := new(Recent)
	for range r.Views {
		recent.byView = append(recent.byView, make([]recentShape, len(r.Pieces)))
	}
	return recent
}

// place is shape.Maker.Place. A nil *Recent keeps nothing.
func (r *Recent) place(ctx context.Context, view *View, b box.Box, place int) (shape.Shape, error) {
	if r == nil {
		return view.Shapes.Place(ctx, b, place)
	}
	last := &r.byView[view.number][place]
	if bounds := &b.Max[place][0]; bounds != last.bounds {
		around, err := view.Shapes.Place(ctx, b, place)
		if err != nil {
			return around, err
		}
		*last = recentShape{bounds, around}
	}
	return last.shape, nil
}
