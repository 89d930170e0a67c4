// Package discs cuts the projective line over Z_p into pieces on which ord_p F
// is constant, or grows with the closeness to one p-adic root of F. It is the
// recursion of the paper's Algorithm 2.6 (Lemma 2.1), told through the roots of F modulo p,
// and needs no number field.
package discs

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
)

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

// Cut returns the pieces for a primitive form without repeated factors. A substitution
// in GL2(Z) that fixes the form up to sign, and the excluded class, permutes the rays.
// No ray meets that class, but a flat of valuation 0 may hold it.
func Cut(ctx context.Context, f form.Form, demand Demand) (Line, error) {
	p := demand.P
	var line Line
	var atInfinity []Ray
	pending := []Disc{{P: p, Origin: form.Pt(0, 1), Step: form.Pt(1, 0), G: f}}
	if !demand.Excludes(form.Pt(1, 0)) {
		chart := Disc{P: p, Origin: form.Pt(1, 0), Step: form.Pt(0, 1), AtInfinity: true}
		chart.G = f.Compose(form.Substitution{chart.Step, chart.Origin})
		if integer.Divides(p, f[0]) && !integer.Divides(p, f[1]) {
			atInfinity = []Ray{{chart, new(big.Int)}}
		} else {
			pending = append(pending, chart.around(new(big.Int)))
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		if err := ctx.Err(); err != nil {
			return Line{}, err
		}
		disc := pending[0]
		other := new(big.Int) // the least residue that is not a root
		for _, root := range flint.RootsModulo(disc.G, p) {
			if root.Value.Cmp(other) == 0 {
				other.Add(other, big.NewInt(1))
			}
			if demand.Excludes(disc.At(root.Value)) {
				continue
			}
			if root.Multiplicity == 1 {
				line.Rays = append(line.Rays, Ray{disc, root.Value})
			} else {
				pending = append(pending, disc.around(root.Value))
			}
		}
		if other.Cmp(p) < 0 {
			line.Flats = append(line.Flats, Flat{disc, disc.At(other)})
		}
	}
	line.Rays = append(line.Rays, atInfinity...)
	return line, nil
}

// around returns the part of the disc where U has the given residue modulo p.
func (d Disc) around(residue *big.Int) Disc {
	inner := d
	inner.Origin = d.At(residue)
	inner.Step = d.Step.Times(d.P)
	inner.Depth++
	inner.G = d.G.Compose(form.Substitution{form.Pt(1, 0).Times(d.P), {residue, big.NewInt(1)}})
	extra := integer.Valuation(inner.G.Content(), d.P)
	inner.Valuation += extra
	inner.G = inner.G.Over(integer.Pow(d.P, extra))
	return inner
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

// Limit returns U0 modulo p^precision.
func (r Ray) Limit(precision int) *big.Int {
	if precision <= 1 {
		return r.Residue
	}
	u, _ := r.lift(precision)
	return u
}

// lift is Newton's method. It returns U0, and the inverse of the derivative of G there to half the precision.
func (r Ray) lift(precision int) (u, inverse *big.Int) {
	half := (precision + 1) / 2
	u = r.Residue
	if half > 1 {
		u, inverse = r.lift(half)
	}
	value, slope := new(big.Int), new(big.Int)
	for _, c := range r.G {
		slope.Add(slope.Mul(slope, u), value)
		value.Add(value.Mul(value, u), c)
	}
	modulus := integer.Pow(r.P, precision)
	if half == 1 {
		inverse = new(big.Int).ModInverse(slope.Mod(slope, r.P), r.P)
	} else {
		// inverse·(2 − slope·inverse) is right to twice as many digits.
		slope.Sub(big.NewInt(2), slope.Mul(slope, inverse))
		inverse = slope.Mod(slope.Mul(slope, inverse), modulus)
	}
	value.Mul(value.Mod(value, modulus), inverse)
	return value.Mod(value.Sub(u, value), modulus), inverse
}

// PointAt returns a point of the ray with exactly the given l.
func (r Ray) PointAt(l int) form.Point {
	return r.At(new(big.Int).Add(r.Limit(l+1), integer.Pow(r.P, l)))
}

// Contains reports whether a primitive point lies on the ray.
func (r Ray) Contains(point form.Point) bool {
	return integer.Divides(integer.Pow(r.P, r.Depth+1), point.Cross(r.At(r.Residue)))
}
