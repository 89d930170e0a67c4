// Package planar finds the answers to a question in the plane of (X, Y), with no number field (Lemma 8.2).
//
// It needs bounds on how close an answer is to each root. Then each choice of a class at each prime
// is a lattice and a value of |G|, and the points with that value lie in a few windows.
package planar

import (
	"context"
	"math"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// WindowCost and pointCost are the costs of a window and of a point, where a node of the enumeration costs 1.
const WindowCost, pointCost = 1 << 8, 1 << 6

// A Class is a set of points on which G has one power of p, inside a lattice of Z².
type Class struct {
	power   *big.Int
	lattice *lattice.Conditions
}

func newClass(p *big.Int, through form.Point, depth, valuation int) Class {
	class := Class{power: integer.Pow(p, valuation)}
	if depth > 0 {
		cross := lattice.Affine{through[1], new(big.Int).Neg(through[0]), nil}
		class.lattice = lattice.Congruences([]lattice.Affine{cross}, []*big.Int{integer.Pow(p, depth)}, p)
	}
	return class
}

// Classes returns classes that hold the primitive points of a line that meet a demand,
// and whose l is at most the limit of their ray.
func Classes(ctx context.Context, demand discs.Demand, line discs.Line, limit func(discs.Ray) int) ([]Class, error) {
	var classes []Class
	everywhere := false
	for _, flat := range line.Flats {
		// The lattice of the first flat may be all of Z², and then serves every flat of its valuation, which is 0.
		if demand.Allows(flat.Valuation) && (!everywhere || flat.Valuation > 0) {
			classes = append(classes, newClass(demand.P, flat.Origin, flat.Depth, flat.Valuation))
			everywhere = everywhere || flat.Depth == 0
		}
	}
	for _, ray := range line.Rays {
		for l := max(1, demand.Min-ray.Valuation); l <= min(limit(ray), demand.Max-ray.Valuation); l++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if demand.Allows(ray.Valuation + l) {
				classes = append(classes, newClass(demand.P, ray.PointAt(l), ray.Depth+l, ray.Valuation+l))
			}
		}
	}
	return classes, nil
}

// A Plan is a search of the plane.
type Plan struct {
	Form form.Form
	// Classes has those of each prime.
	Classes [][]Class
	Windows []Window
}

// Cost estimates the cost of the search, but for its points.
func (p Plan) Cost() float64 {
	cost := WindowCost * float64(len(p.Windows))
	for _, classes := range p.Classes {
		cost *= float64(len(classes))
	}
	return cost
}

// An Outcome is a search that is done or given up.
type Outcome struct {
	// Complete says that the Points are, up to sign, all the primitive ones of the classes and the windows,
	// and perhaps more.
	Complete bool
	Points   []form.Point
	// Lattices counts the windows that were searched, and Tested their points.
	Lattices, Tested int64
}

type search struct {
	Plan
	Outcome
	budget   float64
	progress func(fraction float64)
}

// Search runs the plan, or gives up once that costs more than the budget.
func (p Plan) Search(ctx context.Context, budget float64, progress func(fraction float64)) (Outcome, error) {
	if p.Cost() > budget {
		return Outcome{}, nil
	}
	s := &search{Plan: p, budget: budget, progress: progress}
	var err error
	s.Complete, err = s.descend(ctx, 0, lattice.Whole(2), big.NewInt(1))
	return s.Outcome, err
}

// round is an ellipse in which a basis is reduced between primes, to keep it short.
var round = lattice.Ellipsoid{RadiusSquared: 1, Axes: []*lattice.Axes{
	lattice.MatrixAxes(
		matrix.FromInt64(3, 2, []int64{1, 0, 0, 1, 0, 0}),
		[]lattice.Scale{{Mantissa: 1}, {Mantissa: 1}},
	),
}}

// descend picks a class at each prime from the i-th on.
func (s *search) descend(ctx context.Context, i int, coset lattice.Coset, value *big.Int) (bool, error) {
	if i == len(s.Classes) {
		return s.list(ctx, coset, value)
	}
	for _, class := range s.Classes[i] {
		inner, err := coset.Prepare(ctx, round, class.lattice)
		if err != nil {
			return false, err
		}
		complete, err := s.descend(ctx, i+1, inner.Coset, new(big.Int).Mul(value, class.power))
		if !complete || err != nil {
			return false, err
		}
	}
	return true, nil
}

// list keeps the points of a lattice at which |G| has a value.
func (s *search) list(ctx context.Context, coset lattice.Coset, value *big.Int) (bool, error) {
	visit := func(points *matrix.Matrix) error {
		s.Tested += int64(points.Rows)
		s.budget -= pointCost * float64(points.Rows)
		for i := range points.Rows {
			if err := ctx.Err(); err != nil {
				return err
			}
			point := form.Point(points.Row(i))
			if point[1].Sign() >= 0 && s.Form.At(point).CmpAbs(value) == 0 {
				s.Points = append(s.Points, point.Primitive())
			}
		}
		return nil
	}
	for _, window := range s.Windows {
		found, err := coset.Prepare(ctx, window.around(value, s.Form.Degree()))
		if err != nil {
			return false, err
		}
		s.Lattices++
		s.budget -= WindowCost
		if found.LogCost(pointCost) > math.Log2(max(s.budget, 1))+1 {
			return false, nil
		}
		complete, err := found.Enumerate(ctx, lattice.Listing{Budget: s.budget, PointCost: pointCost, Visit: visit})
		if !complete || err != nil {
			return false, err
		}
		coset = found.Coset
	}
	if s.Lattices%1024 < int64(len(s.Windows)) {
		s.progress(float64(s.Lattices) * WindowCost / s.Cost())
	}
	return true, nil
}
