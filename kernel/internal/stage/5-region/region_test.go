package region_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/congruence"
)

// checkDecision wants the solution to meet the conditions of its piece, at each depth up to its own.
func checkDecision(t *testing.T, c planted.Case, view *region.View, place int) {
	x := c.PointIn(view.Space)
	j, l := c.Piece(t, place)
	decision := view.Decision(place, j)
	conditions := append(slices.Clone(decision.Conditions()), sample.Must(decision.Exactly(t.Context(), l)))
	for _, depth := range []int{1, l / 2, l} {
		for _, order := range []congruence.Order{congruence.AllOrders, congruence.FirstOrder} {
			if depth >= 1 && l >= 1 {
				conditions = append(conditions, sample.Must(decision.AtLeast(t.Context(), order, depth, depth)))
			}
		}
	}
	for k, condition := range conditions {
		if !planted.Meets(x, condition) {
			t.Fatalf("%v to the power %d, without component %d: condition %d at %v refuses it",
				c, c.Power, view.Omitted, k, c.Places[place].P)
		}
	}
	seen := view.Sees(place, c.Family.Pieces[place][j])
	if seen && planted.Meets(x, sample.Must(decision.Exactly(t.Context(), l+1))) {
		t.Fatalf("%v, without component %d: l at %v is both %d and %d", c, view.Omitted, c.Places[place].P, l, l+1)
	}
}

func checkRegion(t *testing.T, c planted.Case) *region.Region {
	r, b := sample.Must(region.New(t.Context(), c.Family, c.PowerBits())), c.Box(planted.Spare(0))
	if r.Void(b) || len(r.Views) != len(c.Spaces()) {
		t.Fatalf("%v: the region has %d views, and is void: %t", c, len(r.Views), r.Void(b))
	}
	cell := sample.Must(r.Whole(t.Context(), b))
	for v, view := range r.Views {
		x := c.PointIn(view.Space)
		if !planted.InCoset(x, cell.Lattices[v].Coset) {
			t.Fatalf("%v to the power %d: not in the coset of view %d", c, c.Power, v)
		}
		if !planted.Inside(x, sample.Must(cell.Shape(t.Context(), view, region.Nowhere)).Ellipsoid) {
			t.Fatalf("%v to the power %d: not in the shape of view %d", c, c.Power, v)
		}
		for place := range c.Places {
			checkDecision(t, c, view, place)
		}
	}
	return r
}

func TestASolutionIsInEveryViewOfItsRegion(t *testing.T) {
	for _, c := range planted.WithPowers(t, planted.Assorted(t)) {
		checkRegion(t, c)
	}
}

// A unit equation fixes the roots of unity, whose sign a projection may choose in another way.
func TestASolutionIsInEveryViewOfItsUnitEquation(t *testing.T) {
	for _, c := range planted.Assorted(t) {
		c.Family = c.Equation(t).Family
		checkRegion(t, c)
	}
}

// On the ray of a linear factor the projection keeps the congruences, and they refuse a depth that is too great.
func TestADeepSolutionIsInEveryViewAndAtNoGreaterDepth(t *testing.T) {
	lab, rng, p := sample.NewLab(t), rand.New(rand.NewPCG(3, 1)), big.NewInt(2)
	for _, pattern := range []sample.Pattern{{1, 1, 1}, {1, 5}, {1, -7}, {1, -1}, {1, -3}, {1, -23}, {-7, 2}} {
		f := pattern.Form(rng, 2)
		for _, ray := range sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p})).Rays {
			point, l := sample.DeepOnRay(rng, f, ray, 100)
			c := planted.New(t, lab, f, point, 2)
			checkRegion(t, c.Powered(t, 3))
			r := checkRegion(t, c)
			j, _ := c.Piece(t, 0)
			view, place := r.Views[r.ProjectionAt(0, j)], c.Places[0]
			component := place.Primes[place.Free(c.Family.Pieces[0][j])].Component
			if (view.Omitted == component) != (c.Group.Parts[component].Degree() == 1) {
				t.Errorf("%v: the view at a root of component %d omits %d", c, component, view.Omitted)
			}
			deeper := sample.Must(view.Decision(0, j).AtLeast(t.Context(), congruence.AllOrders, l+3, l+3))
			if planted.Meets(c.PointIn(view.Space), deeper) {
				t.Errorf("%v, with l = %d, meets the congruences for %d", c, l, l+3)
			}
		}
	}
}
