package planted

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/sample"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// PowerBits returns the least that a space needs for the case.
func (c Case) PowerBits() int {
	if c.Power == 0 {
		return 0
	}
	return max(bits.Len(uint(c.Power-1)), 1)
}

// Spaces returns that of all components, and then the projection at each linear factor.
func (c Case) Spaces() []*exponent.Space {
	spaces := []*exponent.Space{exponent.NewSpace(c.Family, exponent.None, c.PowerBits())}
	for component, part := range c.Group.Parts {
		if part.Degree() == 1 {
			spaces = append(spaces, exponent.NewSpace(c.Family, component, c.PowerBits()))
		}
	}
	return spaces
}

// PointIn returns the point that stands for the solution in a space, with winding numbers 0.
func (c Case) PointIn(space *exponent.Space) lattice.Vector {
	point := space.Point(c.X)
	if c.Power != 0 {
		point[space.Power()] = big.NewInt(int64(c.Power))
	}
	return point
}

// Piece returns the number of the solution's piece at a place, and its l.
func (c Case) Piece(t *testing.T, place int) (j, l int) {
	t.Helper()
	ray, l := Closeness(c.Family, place, c.Point)
	j = slices.IndexFunc(c.Family.Pieces[place], func(piece adequate.Piece) bool {
		for prime, v := range c.Places[place].Valuations(piece, big.NewInt(int64(l))) {
			if c.valuation(place, prime) != int(v.Int64()) {
				return false
			}
		}
		return piece.Ray == ray && piece.Min <= l && l <= piece.Max
	})
	if j < 0 {
		t.Fatalf("%v: on no piece at %v", c, c.Places[place].P)
	}
	return j, l
}

// valuation returns that of μ.
func (c Case) valuation(place, prime int) int {
	return int(c.Group.Valuation(c.X, place, prime).Int64()) / max(c.Power, 1)
}

// Equation returns a unit equation that the solution meets.
func (c Case) Equation(t *testing.T) *uniteq.Equation {
	t.Helper()
	var choices []adequate.Choice
	for i, place := range c.Places {
		at := slices.IndexFunc(place.Choices, func(choice adequate.Choice) bool {
			for prime, least := range choice.Ideal {
				if v := c.valuation(i, prime); v < least || (v > least && prime != choice.Free) {
					return false
				}
			}
			return true
		})
		if at < 0 {
			t.Fatalf("%v: no choice at %v", c, place.P)
		}
		choices = append(choices, place.Choices[at])
	}
	twist := 0
	for component := range slices.Backward(c.Group.Parts) {
		twist = twist*c.Family.TwistCount(component) + int(c.X[c.Group.Zeta(component)].Int64())
	}
	e := sample.Must(c.Family.Equation(t.Context(), choices, twist))
	if e == nil || twist >= c.Family.TwistTotal() {
		t.Fatalf("%v: its ideal equation, with twist %d, is ruled out", c, twist)
	}
	return e
}

// InCoset reports whether a point is in a coset and meets some conditions.
func InCoset(x lattice.Vector, coset lattice.Coset, conditions ...*lattice.Conditions) bool {
	maps := make([]lattice.Affine, len(x))
	for i := range x {
		maps[i] = make(lattice.Affine, len(x)+1)
		maps[i][i], maps[i][len(x)] = big.NewInt(1), new(big.Int).Neg(x[i])
	}
	_, _, ok := coset.Restrict(append([]*lattice.Conditions{lattice.Equalities(maps...)}, conditions...)...)
	return ok
}

// Meets reports whether a point meets some conditions.
func Meets(x lattice.Vector, conditions ...*lattice.Conditions) bool {
	return InCoset(x, lattice.Whole(len(x)), conditions...)
}

// Inside reports whether a point is in an ellipsoid.
func Inside(x lattice.Vector, e lattice.Ellipsoid) bool {
	return len(e.Axes) == 0 || e.Reach(x) <= e.RadiusSquared
}
