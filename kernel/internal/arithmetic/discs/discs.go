// Package discs cuts the projective line over Z_p into pieces on which ord_p F
// is constant, or grows with the closeness to one p-adic root of F. It is the
// recursion of the paper's Algorithm 2.6, told through the roots of F modulo p,
// and needs no number field.
package discs

import (
	"context"
	"math"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
)

// Unbounded is the Max of a range without an end.
const Unbounded = math.MaxInt

// A Demand says that ord_p F(X, Y) is one of Min, Min + Step, … up to Max.
// Step is positive, and 1 if Max is Unbounded.
type Demand struct {
	P              *big.Int
	Min, Max, Step int
	// FiniteOnly, where p divides a0, leaves out the points with p | Y.
	FiniteOnly bool
}

// Allows reports whether ord_p F may be the given valuation.
func (d Demand) Allows(valuation int) bool {
	return d.Min <= valuation && valuation <= d.Max && (valuation-d.Min)%d.Step == 0
}

// Above returns the allowed valuations from least on, of a demand with a Max.
func (d Demand) Above(least int) (valuations []int) {
	for v := d.Min; v <= d.Max; v += d.Step {
		if v >= least {
			valuations = append(valuations, v)
		}
	}
	return valuations
}

// A Disc is the set of points Origin + U·Step with U in Z_p, up to units.
type Disc struct {
	P            *big.Int
	Origin, Step form.Point
	// Step is (p^Depth, 0), or (0, p^Depth) if AtInfinity.
	Depth      int
	AtInfinity bool
	// F(Origin + U·Step) = p^Valuation·G(U, 1), and G is not zero modulo p.
	Valuation int
	G         form.Form
}

// At returns the point with parameter u.
func (d Disc) At(u *big.Int) form.Point { return d.Origin.Plus(u, d.Step) }

// A Flat is the part of a disc where G(U, 1) is a unit. Witness lies in it.
type Flat struct {
	Disc
	Witness form.Point
}

// A Ray is the part of a disc where U ≡ Residue, a simple root of G modulo p.
// There ord_p F = Valuation + l, where l = ord_p(U − U0) ≥ 1 and U0 is the root in Z_p.
type Ray struct {
	Disc
	Residue *big.Int
}

// A Line is the projective line over Z_p, cut into flats and rays. Their order depends on the form alone.
type Line struct {
	Flats []Flat
	Rays  []Ray
}

// Cut returns the pieces for an irreducible form.
func Cut(ctx context.Context, f form.Form, demand Demand) (Line, error) {
	p := demand.P
	pending := []Disc{{P: p, Origin: form.Pt(0, 1), Step: form.Pt(1, 0), G: f}}
	if !demand.FiniteOnly {
		top := Disc{P: p, Origin: form.Pt(1, 0), Step: form.Pt(0, 1).Times(p), Depth: 1, AtInfinity: true}
		top.G = f.Compose(form.Substitution{top.Step, top.Origin})
		pending = append(pending, top)
	}
	var line Line
	for ; len(pending) > 0; pending = pending[1:] {
		if err := ctx.Err(); err != nil {
			return Line{}, err
		}
		disc := pending[0]
		if extra := form.Valuation(disc.G.Content(), p); extra > 0 {
			disc.Valuation, disc.G = disc.Valuation+extra, disc.G.Over(form.Pow(p, extra))
		}
		other := new(big.Int) // the least residue that is not a root
		for _, root := range flint.RootsModulo(disc.G, p) {
			if root.Value.Cmp(other) == 0 {
				other.Add(other, big.NewInt(1))
			}
			if root.Multiplicity == 1 {
				line.Rays = append(line.Rays, Ray{disc, root.Value})
				continue
			}
			inner := disc
			inner.Origin, inner.Step, inner.Depth = disc.At(root.Value), disc.Step.Times(p), disc.Depth+1
			inner.G = disc.G.Compose(form.Substitution{form.Pt(1, 0).Times(p), {root.Value, big.NewInt(1)}})
			pending = append(pending, inner)
		}
		if other.Cmp(p) < 0 {
			line.Flats = append(line.Flats, Flat{disc, disc.At(other)})
		}
	}
	return line, nil
}

// Meets reports whether some point of the line meets the demand.
func (l Line) Meets(demand Demand) bool {
	for _, flat := range l.Flats {
		if demand.Allows(flat.Valuation) {
			return true
		}
	}
	for _, ray := range l.Rays {
		if demand.Max == Unbounded || len(demand.Above(ray.Valuation+1)) > 0 {
			return true
		}
	}
	return false
}

// Root returns U0 modulo p^precision, by Newton's method.
func (r Ray) Root(precision int) *big.Int {
	if precision <= 1 {
		return r.Residue
	}
	u, modulus := r.Root((precision+1)/2), form.Pow(r.P, precision)
	value, slope := new(big.Int), new(big.Int)
	for _, c := range r.G {
		slope.Mod(slope.Add(slope.Mul(slope, u), value), modulus)
		value.Mod(value.Add(value.Mul(value, u), c), modulus)
	}
	value.Mul(value, slope.ModInverse(slope, modulus))
	return value.Mod(value.Sub(u, value), modulus)
}

// PointAt returns a point of the ray with exactly the given l.
func (r Ray) PointAt(l int) form.Point {
	return r.At(new(big.Int).Add(r.Root(l+1), form.Pow(r.P, l)))
}

// Contains reports whether a primitive point lies on the ray.
func (r Ray) Contains(point form.Point) bool {
	centre := r.At(r.Residue)
	cross := new(big.Int).Mul(point[0], centre[1])
	cross.Sub(cross, new(big.Int).Mul(point[1], centre[0]))
	return cross.Mod(cross, form.Pow(r.P, r.Depth+1)).Sign() == 0
}
