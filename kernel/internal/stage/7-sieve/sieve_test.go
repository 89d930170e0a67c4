package sieve_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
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

// With no spare the solution is on the edge of the box. A small budget makes the tree branch on every kind of place.
func TestTheSieveFindsWhatASearchOfTheBoxFinds(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	branched := map[bool]int{}
	for i := range 120 {
		c := planted.Random(t, lab, rng, 3+i%3, 12)
		for _, spare := range []int64{0, 3} {
			box := c.Box(planted.Spare(spare))
			want := append(planted.Searched(c.Family, box, 12), c.Point)
			for _, settings := range []sieve.Settings{{Jobs: 1}, {Jobs: 2, LogBudget: 2 + i%4, Eager: i%5 < 2}} {
				outcome := sample.Must(sieve.Run(t.Context(), c.Family, box, settings))
				checkFound(t, fmt.Sprintf("%v in %v with %+v", c, box, settings), outcome.Points, want)
				for _, usage := range outcome.Usage {
					branched[usage.Auxiliary]++
				}
			}
		}
	}
	if branched[false] < 20 || branched[true] < 20 {
		t.Errorf("it branched on only %d places and %d auxiliary primes", branched[false], branched[true])
	}
}

func meets(conditions lattice.Conditions, x []*big.Int) bool {
	for j, modulus := range conditions.Moduli {
		sum := conditions.Forms.Load(new(big.Int), conditions.Forms.Rows-1, j)
		for i := range x {
			sum.Add(sum, new(big.Int).Mul(x[i], conditions.Forms.Load(new(big.Int), i, j)))
		}
		if sum.Rem(sum, modulus).Sign() != 0 {
			return false
		}
	}
	return true
}

// The points run through the projective line modulo q. Modulo 11, 17 and 31 the form has 1, 1 and 3 roots.
func TestEachSolutionIsInOneClassOfAnAuxiliaryPrime(t *testing.T) {
	lab, f := sample.NewLab(t), form.Of(1, 0, 0, -2)
	for _, q := range []int64{11, 13, 17, 31} {
		points := []form.Point{form.Pt(1, q)}
		for x := range q {
			points = append(points, form.Pt(x, 1))
		}
		for _, point := range points {
			if form.Valuation(f.At(point), big.NewInt(q)) > 0 {
				continue
			}
			c := planted.New(t, lab, f, point, 5)
			classes := sample.Must(sieve.Classes(t.Context(), c.Family.Model, int(q)))
			own := slices.DeleteFunc(classes, func(class lattice.Conditions) bool { return !meets(class, c.X) })
			if len(own) != 1 {
				t.Errorf("%v is in %d classes modulo %d", c, len(own), q)
			}
		}
	}
}

// crowded is the equation of Tzanakis and de Weger, in a box with dozens of small solutions.
type crowded struct {
	family    *region.Family
	box       region.Box
	solutions []form.Point
}

func newCrowded(t *testing.T) crowded {
	c := planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 0), 2, 3, 5, 7)
	box := c.Box(planted.Spare(12))
	solutions := planted.Searched(c.Family, box, 100)
	if len(solutions) < 40 {
		t.Fatalf("the box has only %d small solutions", len(solutions))
	}
	return crowded{c.Family, box, solutions}
}

func (c crowded) run(t *testing.T, settings sieve.Settings) sieve.Outcome {
	settings.LogBudget = 10
	return sample.Must(sieve.Run(t.Context(), c.family, c.box, settings))
}

func TestEachSolutionIsFoundByTheOneShardThatOwnsIt(t *testing.T) {
	c := newCrowded(t)
	for _, count := range []int{1, 2, 7} {
		var dealt []form.Point
		for index := range count {
			cut := sieve.NewCut(c.family, index, count)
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
