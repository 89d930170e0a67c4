package sieve_test

import (
	"fmt"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

// symmetricCases have several primes with rays, and a box that holds the whole orbit of each of its small solutions.
func symmetricCases(t *testing.T) (cases []crowded) {
	lab := sample.NewLab(t)
	for _, f := range []struct {
		form   form.Form
		primes []int64
	}{
		{sample.Symmetric[0].Form, []int64{2, 3, 5, 7}},
		{form.Of(1, 0, -3, 1), []int64{3, 17, 19, 37}},
		{form.Of(1, 0, 0, 1), []int64{2, 3, 7, 13}},
		{form.Of(1, 0, 0, 0, 1), []int64{2, 17, 41, 97}},
		{form.Of(1, 0, 1, 0, -1), []int64{5, 11, 19, 29}},
	} {
		c := planted.New(t, lab, f.form, form.Pt(1, 0), f.primes...).Symmetric(t)
		b := c.Box(planted.Spare(12))
		solutions := form.Distinct(c.Family.Orbits(planted.Searched(c.Family, b, 50)))
		for _, point := range solutions {
			if !planted.InBox(c.Family, b, point) {
				t.Fatalf("%v: %v is outside the box", c, point)
			}
		}
		if len(solutions) < 12 || len(c.Family.Symmetries) == 0 {
			t.Fatalf("%v has %d small solutions and %d symmetries", c, len(solutions), len(c.Family.Symmetries))
		}
		cases = append(cases, crowded{regionOf(t, c), b, solutions})
	}
	return cases
}

// A shard answers with the orbits of the points that it finds and owns.
func TestEachOrbitIsFoundByOneShard(t *testing.T) {
	for _, c := range symmetricCases(t) {
		for _, count := range []int{1, 3} {
			var dealt []form.Point
			for index := range count {
				cut := sieve.NewCut(c.region.Family, index, count)
				settings := sieve.Settings{Jobs: 2, Cut: cut, LogBudget: 6, Eager: count == 1}
				found := sample.Must(sieve.Run(t.Context(), c.region, c.box, settings)).Points
				owned := slices.DeleteFunc(found, func(point form.Point) bool { return !cut.Owns(point) })
				dealt = append(dealt, form.Distinct(c.region.Orbits(owned))...)
			}
			checkFound(t, fmt.Sprint(c.region.Group.Form, " in ", count, " shards"), dealt, c.solutions)
			if total := len(dealt); len(form.Distinct(dealt)) != total {
				t.Errorf("%v: some solution is in two of %d shards", c.region.Group.Form, count)
			}
		}
	}
}

// The reduction may meet any member of an orbit, so that owning must not depend on what a shard's sieve finds.
func TestEachOrbitHasOneOwner(t *testing.T) {
	for _, c := range symmetricCases(t) {
		for _, point := range c.solutions {
			owners := 0
			for index := range 7 {
				if slices.ContainsFunc(c.region.Orbits([]form.Point{point}),
					sieve.NewCut(c.region.Family, index, 7).Owns) {
					owners++
				}
			}
			if owners != 1 {
				t.Errorf("%v: the orbit of %v has %d owners", c.region.Group.Form, point, owners)
			}
		}
	}
}
