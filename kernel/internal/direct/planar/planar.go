// Package planar solves F(X, Y) = m without a number field when F has no real root.
//
// Then |F| grows like max(|X|, |Y|)^d, so the solutions lie in an ellipse, and on the
// lattices on which m divides F.
package planar

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/binding/flint"
)

// budget is the cost, in the units of package lattice, beyond which the number field is the better route.
const budget, latticeCost = 1 << 24, 1 << 9

// A class is a set of points on which ord_p F is valuation, inside the lattice through point of index p^depth.
type class struct {
	point            form.Point
	depth, valuation int
}

func classes(demand discs.Demand, line discs.Line) (out []class) {
	for _, flat := range line.Flats {
		if demand.Allows(flat.Valuation) {
			out = append(out, class{flat.Origin, flat.Depth, flat.Valuation})
		}
	}
	for _, ray := range line.Rays {
		for _, valuation := range demand.Above(ray.Valuation + 1) {
			l := valuation - ray.Valuation
			out = append(out, class{ray.PointAt(l), ray.Depth + l, valuation})
		}
	}
	return out
}

type search struct {
	f       form.Form
	demands []discs.Demand
	classes [][]class
	// Where |F| ≤ m, both |X| and |Y| are at most m^(1/d) times these.
	reach  [2]flint.Ball
	left   float64
	points []form.Point
}

// Search returns points among which, up to sign, are all the primitive ones where
// |F| is a product of powers that the demands allow. Each demand must have a Max.
// It returns false if that would take long, and then the points say nothing.
func Search(ctx context.Context, f form.Form, embeddings *archimedean.Embeddings, demands []discs.Demand, lines []discs.Line) ([]form.Point, bool, error) {
	s := &search{f: f, demands: demands, left: budget}
	lattices := 1.0
	for i, demand := range demands {
		s.classes = append(s.classes, classes(demand, lines[i]))
		if lattices *= float64(len(s.classes[i])); lattices*latticeCost > budget {
			return nil, false, nil
		}
	}
	// |F| = |a0|·∏ |X − ρ_j·Y| with ρ_j = θ_j / a0. Each factor is at least |Im ρ_j|·|Y|, and the least is at most |F / a0|^(1/d).
	leading, exponent := flint.Big(f[0]).Abs(), flint.Int(1).Div(flint.Int(f.Degree()))
	product, widest := leading, flint.Ball{}
	for j := range embeddings.Places {
		re, im := embeddings.Root(j)
		product, widest = product.Mul(im.Div(leading)).Mul(im.Div(leading)), widest.Max(re.Div(leading).Abs())
	}
	s.reach[1] = product.Pow(exponent.Neg())
	s.reach[0] = leading.Pow(exponent.Neg()).Add(widest.Mul(s.reach[1]))
	complete, err := s.descend(ctx, 0, lattice.Whole(2), big.NewInt(1))
	return s.points, complete, err
}

// descend picks a class at each prime from the i-th on.
func (s *search) descend(ctx context.Context, i int, coset lattice.Coset, value *big.Int) (bool, error) {
	if i == len(s.classes) {
		return s.list(ctx, coset, value)
	}
	p := s.demands[i].P
	for _, c := range s.classes[i] {
		cross := []*big.Int{c.point[1], new(big.Int).Neg(c.point[0]), nil}
		inner, _, _ := coset.Restrict(lattice.Conditions{
			Forms: matrix.Build(3, 1, func(row, _ int) *big.Int { return cross[row] }), Moduli: []*big.Int{form.Pow(p, c.depth)},
		})
		if complete, err := s.descend(ctx, i+1, inner, new(big.Int).Mul(value, form.Pow(p, c.valuation))); !complete || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (s *search) list(ctx context.Context, coset lattice.Coset, value *big.Int) (bool, error) {
	size := flint.Big(value).Pow(flint.Int(1).Div(flint.Int(s.f.Degree())))
	axes := lattice.Axes{Forms: matrix.FromInt64(3, 2, []int64{1, 0, 0, 1, 0, 0})}
	for _, reach := range s.reach {
		// The scale is a power of 2 that takes the coordinate into [−1, 1].
		axes.Scales = append(axes.Scales, lattice.Scale{Mantissa: 1, Exponent: -reach.Mul(size).Ceil().BitLen()})
	}
	found, err := coset.Reduce(ctx, lattice.Ellipsoid{Axes: []lattice.Axes{axes}, RadiusSquared: 2})
	if s.left -= latticeCost; err != nil {
		return false, err
	}
	return found.Enumerate(ctx, s.left, func(points *matrix.Matrix) error {
		s.left -= 64 * float64(points.Rows)
		for i := range points.Rows {
			if point := form.Point(points.Row(i)); s.f.At(point).CmpAbs(value) == 0 {
				s.points = append(s.points, point.Primitive())
			}
		}
		return ctx.Err()
	})
}
