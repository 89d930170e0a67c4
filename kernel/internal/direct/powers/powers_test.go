package powers

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	initialbound "thuemahler/kernel/internal/stage/4-initialbound"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

func firstBox(t *testing.T, f *uniteq.Family) box.Box {
	shared := sample.Must(initialbound.Share(t.Context(), f.Whole(nil)))
	return box.First(f, shared.Bound(nil).Size(f.Model))
}

// problemOf has a budget that is a count of steps, and so does not depend on the machine.
func problemOf(t *testing.T, c planted.Case, index int64) Problem {
	p := Problem{
		Family: c.Family, First: firstBox(t, c.Family), IndexBound: big.NewInt(index),
		Budget: time.Second / 8, Jobs: 1, Progress: func(string, float64) {},
	}
	for _, demand := range c.Question.Demands {
		p.Lines = append(p.Lines, sample.Must(discs.Cut(t.Context(), c.Question.Form, demand)))
	}
	return p
}

// answersAmong returns the answers, each once, with one choice of sign.
func answersAmong(c planted.Case, points []form.Point) (answers []form.Point) {
	for _, point := range points {
		if c.Question.IsAnswer(point) {
			answers = append(answers, point.Primitive())
		}
	}
	return form.Distinct(answers)
}

// sieved returns the answers by the usual stages, which need the whole group.
func sieved(t *testing.T, c planted.Case) []form.Point {
	r := sample.Must(region.New(t.Context(), c.Family, 0))
	round := reduction.Outcome{Box: firstBox(t, c.Family), Improved: true}
	var points []form.Point
	for round.Improved {
		quiet := func(float64, reduction.Outcome) error { return nil }
		round = sample.Must(reduction.Round(t.Context(), r, round.Box, reduction.Share{Count: 1}, 1, quiet))
		points = append(points, round.Points...)
	}
	outcome := sample.Must(sieve.Run(t.Context(), r, round.Box, sieve.Settings{Jobs: 1}))
	return answersAmong(c, append(points, outcome.Points...))
}

// raise replaces a generator of the group of a field by its k-th power. The generator is neither a rational prime nor ζ.
func raise(group *algebra.Group, g int, k *big.Int) {
	times := func(x *big.Int) *big.Int { return new(big.Int).Mul(x, k) }
	part := group.Parts[0]
	for i, term := range part.Generators[g] {
		part.Generators[g][i].Exponent = times(term.Exponent)
	}
	if g >= len(part.Units) {
		part.Index = times(part.Index)
	}
	for i, local := range part.Locals {
		for j, v := range local.Valuations[g] {
			local.Valuations[g][j] = times(v)
			group.Valuations[i][g][j] = times(v)
		}
		for _, ray := range local.Rays {
			for _, residues := range ray.Residues {
				residues.Logs[g] = new(big.Int).Mod(times(residues.Logs[g]), residues.Order)
			}
		}
	}
}

// withoutTheSolution shrinks the group of a case, if it can, to a subgroup of prime index k that lacks μ.
func withoutTheSolution(t *testing.T, rng *rand.Rand, c planted.Case, k int64) (_ planted.Case, ok bool) {
	for _, g := range rng.Perm(c.Group.Rank()) {
		rational := false
		for place := range c.Places {
			rational = rational || c.Group.Rational(place, 0) == g
		}
		if !rational && !integer.Divides(big.NewInt(k), c.X[g]) {
			raise(c.Group, g, big.NewInt(k))
			c.Family = sample.Must(uniteq.ModelOf(t.Context(), c.Group, c.Places, c.Family.Logs.Embeddings)).Whole(nil)
			return c, true
		}
	}
	return c, false
}

// randomCase runs through the signatures, with no prime, one or two.
func randomCase(t *testing.T, lab *sample.Lab, rng *rand.Rand, seed uint64) planted.Case {
	shapes := [][2]int{{3, 1}, {3, 3}, {4, 0}, {4, 2}, {4, 4}, {5, 1}, {5, 3}, {5, 5}, {6, 0}, {6, 2}, {7, 1}}
	shape := shapes[seed%uint64(len(shapes))]
	primes := [][]int64{nil, {2}, {3}, {5}, {2, 3}}[rng.IntN(5)]
	f := sample.Form(rng, shape[0], shape[1], 2+rng.Int64N(2))
	switch {
	case primes != nil:
		return planted.Near(t, lab, rng, f, 72/shape[0], primes...)
	case shape[1] > 0:
		return planted.New(t, lab, f, sample.NearRoot(f, rng.IntN(shape[1]), rng.IntN(48/shape[0])))
	}
	return planted.New(t, lab, f, sample.Small(rng, f))
}

func TestPowersFindWhatTheSieveFindsEvenInASubgroup(t *testing.T) {
	lab := sample.NewLab(t)
	// solved counts by whether the group was whole, and whether there were no primes.
	solved, signatures := map[[2]bool]int{}, map[[2]int]bool{}
	for seed := range uint64(66) {
		rng := rand.New(rand.NewPCG(seed, 1))
		c := randomCase(t, lab, rng, seed)
		want := sieved(t, c)
		check := func(c planted.Case, index int64) {
			outcome, err := problemOf(t, c, index).Solve(t.Context())
			if errors.Is(err, ErrCostly) {
				return
			}
			got := answersAmong(c, sample.Must(outcome, err).Points)
			if !planted.Among(got, c.Point) || !slices.EqualFunc(got, want, func(p, q form.Point) bool { return p.Compare(q) == 0 }) {
				t.Fatalf("seed %d: %v, index %d: got %v, want %v", seed, c, index, got, want)
			}
			if !planted.InBox(c.Family, outcome.Box, c.Point) {
				t.Fatalf("seed %d: %v, index %d: the box lacks the solution", seed, c, index)
			}
			solved[[2]bool{index == 1, c.Family.Bounded()}]++
			signatures[[2]int{c.Group.Degree(), c.Family.Logs.Real}] = true
		}
		check(c, 1)
		index := []int64{2, 3, 127, 1<<17 - 1}[rng.IntN(4)]
		if smaller, ok := withoutTheSolution(t, rng, c, index); ok {
			check(smaller, index)
		}
	}
	fewest := min(solved[[2]bool{true, true}], solved[[2]bool{true, false}], solved[[2]bool{false, true}], solved[[2]bool{}])
	if fewest < 5 || len(signatures) < 11 {
		t.Errorf("too little was solved: %v, of the signatures %v", solved, signatures)
	}
}

func cubicCase(t *testing.T) planted.Case {
	return planted.New(t, sample.NewLab(t), form.Of(1, 0, -1, -1), form.Pt(53, 40), 5, 7)
}

func TestEveryBudgetGivesAllTheAnswersOrNone(t *testing.T) {
	c := cubicCase(t)
	p, want := problemOf(t, c, 1000), sieved(t, c)
	for p.Budget = time.Microsecond; p.Budget < time.Minute; p.Budget += p.Budget / 2 {
		outcome, err := p.Solve(t.Context())
		if errors.Is(err, ErrCostly) {
			continue
		}
		if got := answersAmong(c, outcome.Points); err != nil || len(got) != len(want) {
			t.Fatalf("a budget of %v gives %v and %v, want %v", p.Budget, got, err, want)
		}
		return
	}
	t.Error("no budget sufficed")
}

// In a pure cubic field the differences of the roots have rational arguments, so no depth empties the arc.
func TestAReductionThatIsStuckGivesNoList(t *testing.T) {
	c := planted.New(t, sample.NewLab(t), form.Of(1, 0, 0, -2), form.Pt(1, 1))
	outcome, err := problemOf(t, c, 1000).Solve(t.Context())
	if !errors.Is(err, ErrCostly) && !planted.Among(outcome.Points, c.Point) {
		t.Errorf("got %v and %v", outcome.Points, err)
	}
}

func TestACancelledProofIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := problemOf(t, cubicCase(t), 1000)
	p.Progress = func(string, float64) { cancel() }
	if _, err := p.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
