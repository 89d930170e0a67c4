package region

import (
	"context"
	"math"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/stage/5-region/box"
	"thuemahler/kernel/internal/stage/5-region/shape"
)

// A Cell is a part of a region: the solutions in a box, on an arc, and in a coset in each view,
// which fixes the valuations at the closed places. A Cell is a value, and its slices are never changed.
type Cell struct {
	*Region
	Box    box.Box
	Closed []bool
	// Arc is the one that is left, or shape.AllArcs.
	Arc int
	// Lattices has one for each view.
	Lattices []Lattice
	// Recent, if not nil, saves time and keeps the cell to one goroutine.
	Recent *Recent
}

// A Lattice is a coset with a reduced basis and an estimate of its density.
type Lattice struct {
	lattice.Coset
	// logCovolume is in valuations and logarithms.
	logCovolume float64
}

// Measured returns the coset of a search, whose shape serves to estimate its density.
func Measured(search *lattice.Search, around shape.Shape) Lattice {
	if math.IsInf(search.LogCount, 0) {
		return Lattice{Coset: search.Coset}
	}
	return Lattice{search.Coset, around.LogVolume() - search.LogCount}
}

// LogCount estimates log2 of the number of points in a shape, before any congruence.
func (l Lattice) LogCount(around shape.Shape) float64 { return around.LogVolume() - l.logCovolume }

// uncut returns the cell of all the solutions in a box, without its lattices.
func (r *Region) uncut(b box.Box) Cell {
	return Cell{Region: r, Box: b, Closed: make([]bool, len(r.Pieces)), Arc: shape.AllArcs}
}

// Whole returns the cell of all the solutions in a box that is not Void.
func (r *Region) Whole(ctx context.Context, b box.Box) (Cell, error) {
	return r.WholeIn(ctx, b, func(int) bool { return true })
}

// WholeIn is Whole where only some views will be used.
// The lattices of the others are right, but are not reduced for the box.
func (r *Region) WholeIn(ctx context.Context, b box.Box, used func(view int) bool) (Cell, error) {
	c := r.uncut(b)
	long := b.Bits() > 16
	for _, view := range r.Views {
		// In a field there are as many axes as the rank, so the density does not depend on the box.
		if !used(view.number) || (long && r.Group.IsField()) {
			c.Lattices = append(c.Lattices, view.start)
			continue
		}
		around, err := c.Shape(ctx, view, Nowhere)
		if err != nil {
			return Cell{}, err
		}
		search, err := view.start.Prepare(ctx, around.Ellipsoid)
		if err != nil {
			return Cell{}, err
		}
		measured := Measured(search, around)
		if long {
			measured.Coset = view.start.Coset // a basis that suits a long box is a poor start for any other
		}
		c.Lattices = append(c.Lattices, measured)
	}
	return c, nil
}

// Infinity and Nowhere stand for the infinite place, and for no place, where the number of a finite place would.
const Infinity, Nowhere = -1, -2

// Shape returns the shape of the cell in a view, at all its open places but one.
func (c Cell) Shape(ctx context.Context, view *View, except int) (shape.Shape, error) {
	var storage [32]shape.Shape
	shapes := append(storage[:0], view.Shapes.Torsion)
	for place, closed := range c.Closed {
		if closed || place == except {
			continue
		}
		around, err := c.Recent.place(ctx, view, c.Box, place)
		if err != nil {
			return shape.Shape{}, err
		}
		shapes = append(shapes, around)
	}
	if except != Infinity {
		around, err := view.Shapes.Infinite(ctx, c.Box, c.Arc)
		if err != nil {
			return shape.Shape{}, err
		}
		shapes = append(shapes, around)
	}
	return shape.Join(shapes...), nil
}

// Closing returns the cell with a finite place marked as closed. The caller must then replace its lattices.
func (c Cell) Closing(place int) Cell {
	c.Closed = slices.Clone(c.Closed)
	c.Closed[place] = true
	return c
}
