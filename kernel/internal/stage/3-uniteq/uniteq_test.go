package uniteq_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/box"
)

func TestASolutionIsTauTimesAProductOfTheDeltas(t *testing.T) {
	for _, c := range planted.Assorted(t) {
		e := c.Equation(t)
		var maps []lattice.Affine // of the exponents b
		for g := range c.X {
			var a lattice.Affine
			for _, delta := range e.Deltas {
				a = append(a, delta[g])
			}
			maps = append(maps, append(a, new(big.Int).Sub(e.Tau[g], c.X[g])))
		}
		if b, _, ok := lattice.Whole(len(e.Deltas)).Restrict(lattice.Equalities(maps...)); !ok || b.Rank() != 0 {
			t.Fatalf("%v: %v is not %v plus one combination of %v", c, c.X, e.Tau, e.Deltas)
		}
		if !planted.InBox(e.Family, box.First(e.Family, big.NewInt(1000)), c.Point) {
			t.Fatalf("%v: not on the pieces %v of its unit equation", c, e.Pieces)
		}
	}
}

func TestSymmetriesPermuteTheRaysAndKeepTheCloseness(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	for _, f := range sample.Symmetric {
		// The second form is the first in other variables, in which a ray can be at infinity.
		for _, g := range []form.Form{f.Form, f.Form.Compose(form.Substitution{form.Pt(4, 1), form.Pt(3, 1)})} {
			c := planted.New(t, lab, g, form.Pt(1, 0), f.P, 11, 13).Symmetric(t)
			if len(c.Family.Symmetries) != f.Symmetries || len(c.Places[0].Rays) < 3 {
				t.Fatalf("%v has %d symmetries and %d rays", g, len(c.Family.Symmetries), len(c.Places[0].Rays))
			}
			for i, place := range c.Places {
				for r, ray := range place.Rays {
					l := 1 + rng.IntN(5)
					point := sample.OnRay(rng, g, ray.Ray, l)
					for _, s := range c.Family.Symmetries {
						if image, closeness := place.Label(g, s.Apply(point)); image != s.Rays[i][r] || closeness != l {
							t.Errorf("%v at %v: %v takes ray %d at %d to ray %d at %d",
								g, place.P, s, r, l, image, closeness)
						}
					}
				}
			}
		}
	}
}
