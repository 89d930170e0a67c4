package sieve_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

func checkFound(t *testing.T, what string, found, want []form.Point) {
	t.Helper()
	for _, point := range want {
		if !planted.Among(found, point) {
			t.Fatalf("%s: %v is missing", what, point)
		}
	}
}

func regionOf(t *testing.T, c planted.Case) *region.Region {
	return sample.Must(region.New(t.Context(), c.Family, 0))
}

// checkSieves counts the primes that it branches on, by whether they are auxiliary. With no spare
// the solution is on the edge of the box. A small budget makes the tree branch on every kind of place.
func checkSieves(t *testing.T, c planted.Case, i int, branched map[bool]int) {
	r := regionOf(t, c)
	for _, spare := range []int64{0, 3 + int64(i%4/3*10)} {
		b := c.Box(planted.Spare(spare))
		want := append(planted.Searched(c.Family, b, 12), c.Point)
		for _, settings := range []sieve.Settings{{Jobs: 1}, {Jobs: 2, LogBudget: 1 + i%4, Eager: i%5 < 2}} {
			outcome := sample.Must(sieve.Run(t.Context(), r, b, settings))
			checkFound(t, fmt.Sprintf("%v in %v with %+v", c, b, settings), outcome.Points, want)
			for _, usage := range outcome.Usage {
				branched[usage.Auxiliary]++
			}
		}
	}
}

func TestTheSieveFindsWhatASearchOfTheBoxFinds(t *testing.T) {
	lab, rng, branched := sample.NewLab(t), rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for i := range 120 {
		checkSieves(t, planted.Random(t, lab, rng, 3+i%3, 12), i, branched)
	}
	if branched[false] < 20 || branched[true] < 5 {
		t.Errorf("it branched on only %d places and %d auxiliary primes", branched[false], branched[true])
	}
}

func TestTheSieveOfAnAlgebraFindsWhatASearchFinds(t *testing.T) {
	lab, rng, branched := sample.NewLab(t), rand.New(rand.NewPCG(2, 1)), map[bool]int{}
	for i, pattern := range slices.Repeat(sample.Patterns, 2) {
		checkSieves(t, planted.OfPattern(t, lab, rng, pattern, 12), i, branched)
	}
	if branched[false] < 20 {
		t.Errorf("it branched on only %d places", branched[false])
	}
}

// No coset is cheap enough for a negative budget, so the tree goes through all the auxiliary primes.
// With few units, most classes are empty.
func TestTheSieveKeepsASolutionThroughEveryAuxiliaryPrime(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	for _, pattern := range []sample.Pattern{{1, 1, 1}, {1, -1}, {1, -23}, {-1, -3}, {-7, -7}, {2, -3}} {
		f := pattern.Form(rng, 2)
		for _, point := range []form.Point{form.Pt(0, 1), sample.Small(rng, f)} {
			c := planted.New(t, lab, f, point, 2)
			b := c.Box(planted.Spare(0))
			outcome := sample.Must(sieve.Run(t.Context(), regionOf(t, c), b, sieve.Settings{Jobs: 1, LogBudget: -1}))
			checkFound(t, c.String(), outcome.Points, append(planted.Searched(c.Family, b, 12), point))
			if !slices.ContainsFunc(outcome.Usage, func(usage sieve.Usage) bool { return usage.Auxiliary }) {
				t.Errorf("%v: it branched on no auxiliary prime", c)
			}
		}
	}
}

// With several primes and eager rounds, a node reduces its box in a projection that earlier turns have cut.
func TestTheProjectionsOfANodeHoldItsSolutions(t *testing.T) {
	lab := sample.NewLab(t)
	for _, f := range []form.Form{form.Product(form.Of(1, 1), form.Of(1, 2), form.Of(2, 3)), form.Of(1, 2, 3, 2)} {
		c := planted.New(t, lab, f, form.Pt(1, 0), 2, 3, 5, 7)
		b := c.Box(planted.Spare(12))
		settings := sieve.Settings{Jobs: 2, LogBudget: 7, Eager: true}
		outcome := sample.Must(sieve.Run(t.Context(), regionOf(t, c), b, settings))
		checkFound(t, c.String(), outcome.Points, planted.Searched(c.Family, b, 130))
	}
}

// The points run through the projective line modulo q. Modulo 11, 13 and 31, X³ − 2Y³ has 1, 0 and 3 roots.
// The third form has a double root modulo 13.
func TestEachSolutionIsInOneClassOfAnAuxiliaryPrime(t *testing.T) {
	lab := sample.NewLab(t)
	for _, f := range []form.Form{
		form.Of(1, 0, 0, -2), form.Of(1, 0, 0, 1), form.Product(form.Of(1, 1), form.Of(1, 14), form.Of(1, 2)),
		form.Product(form.Of(1, 0, 1), form.Of(1, 0, -2)),
	} {
		for _, q := range []int64{11, 13, 31} {
			points := []form.Point{form.Pt(1, q)}
			for x := range q {
				points = append(points, form.Pt(x, 1))
			}
			for _, point := range points {
				if integer.Divides(big.NewInt(q), f.At(point)) {
					continue
				}
				c := planted.New(t, lab, f, point, 5)
				space := c.Spaces()[0]
				refuses := func(class *lattice.Conditions) bool { return !planted.Meets(c.PointIn(space), class) }
				own := slices.DeleteFunc(sample.Must(sieve.Classes(t.Context(), space, int(q))), refuses)
				if len(own) != 1 {
					t.Errorf("%v is in %d classes modulo %d", c, len(own), q)
				}
			}
		}
	}
}

// crowded is a region, with a box that has many small solutions.
type crowded struct {
	region    *region.Region
	box       box.Box
	solutions []form.Point
}

// newCrowded returns the equation of Tzanakis and de Weger, with two more primes.
func newCrowded(t *testing.T) crowded {
	c := planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 0), 2, 3, 5, 7, 11, 13)
	b := c.Box(planted.Spare(12))
	solutions := planted.Searched(c.Family, b, 100)
	if len(solutions) < 40 {
		t.Fatalf("the box has only %d small solutions", len(solutions))
	}
	return crowded{regionOf(t, c), b, solutions}
}

func (c crowded) run(t *testing.T, settings sieve.Settings) sieve.Outcome {
	settings.LogBudget = 5
	return sample.Must(sieve.Run(t.Context(), c.region, c.box, settings))
}

func TestEachSolutionIsFoundByTheOneShardThatOwnsIt(t *testing.T) {
	c := newCrowded(t)
	for _, count := range []int{1, 2, 7} {
		var dealt []form.Point
		for index := range count {
			cut := sieve.NewCut(c.region.Family, index, count)
			owned := slices.DeleteFunc(slices.Clone(c.solutions), func(p form.Point) bool { return !cut.Owns(p) })
			found := c.run(t, sieve.Settings{Jobs: 2, Cut: cut}).Points
			checkFound(t, fmt.Sprintf("shard %d of %d", index, count), found, owned)
			dealt = append(dealt, owned...)
		}
		checkFound(t, fmt.Sprint(count, " shards"), dealt, c.solutions)
		if len(dealt) != len(c.solutions) {
			t.Errorf("%d shards own %d solutions of %d", count, len(dealt), len(c.solutions))
		}
	}
}

// snapshots returns all the states of a run. The pause lets the other workers take nodes, which are then in hand
// at the next snapshot. Without it the test is weaker, but still right.
func (c crowded) snapshots(t *testing.T, from *sieve.State) (states []sieve.State) {
	c.run(t, sieve.Settings{Jobs: 8, Resume: from, Observe: func(_ float64, snapshot func() sieve.State) error {
		states = append(states, snapshot())
		time.Sleep(2 * time.Millisecond)
		return nil
	}})
	return states
}

func TestEverySnapshotLeadsToAllTheSolutions(t *testing.T) {
	c := newCrowded(t)
	states := c.snapshots(t, nil)
	if len(states) < 16 {
		t.Fatalf("the tree has only %d nodes", len(states))
	}
	// A resumed run walks down to its pending subtrees, and can be stopped on the way.
	states = append(states, c.snapshots(t, &states[len(states)/2])...)
	for i, state := range states {
		checkFound(t, fmt.Sprint("snapshot ", i), c.run(t, sieve.Settings{Jobs: 1, Resume: &state}).Points, c.solutions)
	}
}
