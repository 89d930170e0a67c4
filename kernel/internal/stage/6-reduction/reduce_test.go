package reduction_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

var whole = reduction.Share{Count: 1}

func ignore(float64, reduction.Outcome) error { return nil }

func bounds(box region.Box) []*big.Int { return slices.Concat(slices.Concat(box.Max...), box.Lambda) }

// huge gives bounds as large as those from linear forms in logarithms.
func huge() *big.Int { return form.Pow(big.NewInt(10), 40) }

// keeps is the promise of a round, for the planted solution.
func keeps(c planted.Case, outcome reduction.Outcome) bool {
	return planted.InBox(c.Family, outcome.Box, c.Point) || planted.Among(outcome.Points, c.Point)
}

// checkRound runs a round on a box that holds the solution. The promise must hold after each step, and no bound rise.
func checkRound(t *testing.T, c planted.Case, box region.Box) reduction.Outcome {
	t.Helper()
	if !planted.InBox(c.Family, box, c.Point) {
		t.Fatalf("%v: not in the box %v", c, box)
	}
	check := func(_ float64, sofar reduction.Outcome) error {
		if !keeps(c, sofar) {
			return fmt.Errorf("lost after the steps %v, in %v", sofar.Done, sofar.Box)
		}
		return nil
	}
	outcome, err := reduction.Round(t.Context(), c.Family, box, whole, 1, check)
	if err != nil || !keeps(c, outcome) {
		t.Fatalf("%v: from %v to %v: %v", c, box, outcome.Box, err)
	}
	before, fell := bounds(box), false
	for i, after := range bounds(outcome.Box) {
		if after.Cmp(before[i]) > 0 {
			t.Fatalf("%v: %v grew to %v", c, box, outcome.Box)
		}
		fell = fell || after.Cmp(before[i]) < 0
	}
	if fell && !outcome.Improved {
		t.Fatalf("%v: %v to %v is called no improvement", c, box, outcome.Box)
	}
	return outcome
}

// The depth at which a step stops grows with the box. So over boxes of all sizes it passes the
// solution's own, where a bound that is one too low shows.
func TestARoundKeepsTheSolutionInBoxesOfEverySize(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	met, onEdge := 0, 0
	for i := range 48 {
		c := planted.Random(t, lab, rng, 3+i%4, 16)
		least := bounds(c.Box(planted.Spare(0)))
		for bits := range 14 {
			outcome := checkRound(t, c, c.Box(func() *big.Int { return big.NewInt(1<<bits + rng.Int64N(1<<bits)) }))
			if !planted.InBox(c.Family, outcome.Box, c.Point) {
				met++
			}
			for j, bound := range bounds(outcome.Box) {
				if bound.Sign() > 0 && bound.Cmp(least[j]) == 0 {
					onEdge++
				}
			}
		}
	}
	if met < 50 || onEdge < 50 {
		t.Errorf("the solution left the box only %d times, and was on its edge %d times", met, onEdge)
	}
}

// In these fields a ray has more congruences than its lattice has dimensions, so that one step
// past the solution the coset is often empty, and the bound falls without a search.
func TestAnEmptyCosetRulesOutOnlyItsOwnDepth(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	for _, f := range []form.Form{form.Of(1, 0, 0, 0, 0, 1, 2), form.Of(1, 0, 0, 0, 1, 1, 6), form.Of(1, 0, 0, 1, 2)} {
		ray := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(2)})).Rays[0]
		for l := 1; l <= 8; l++ {
			c := planted.New(t, lab, f, sample.OnRay(rng, f, ray, l), 2)
			for bits := range 40 {
				checkRound(t, c, c.Box(planted.Spare(1<<bits)))
			}
		}
	}
}

// farCases have solutions that are too near a p-adic or a real root to be in the box after a first round.
func farCases(t *testing.T) (cases []planted.Case) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	for _, f := range []form.Form{form.Of(1, 0, 1, -6), form.Of(3, 1, -7, 2), form.Of(1, 0, 0, 1, 2)} {
		ray := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(2)})).Rays[0]
		point, _ := sample.DeepOnRay(rng, f, ray, 400/(f.Degree()-2))
		cases = append(cases, planted.New(t, lab, f, point, 2))
	}
	f := form.Of(1, 0, -3, 1)
	return append(cases, planted.New(t, lab, f, sample.NearRoot(f, 1, 24), 3))
}

func TestRoundsTakeAHugeBoxToASmallOneAndMeetFarSolutions(t *testing.T) {
	for _, c := range farCases(t) {
		outcome := reduction.Outcome{Box: c.Box(huge), Improved: true}
		for outcome.Improved && planted.InBox(c.Family, outcome.Box, c.Point) {
			outcome = checkRound(t, c, outcome.Box)
		}
		largest := slices.MaxFunc(bounds(outcome.Box), (*big.Int).Cmp)
		if !planted.Among(outcome.Points, c.Point) || largest.BitLen() > 12 {
			t.Errorf("%v: the rounds end at %v with %v", c, outcome.Box, outcome.Points)
		}
	}
}

func TestAnInterruptedRoundTakesEachStepOnceAndLosesNothing(t *testing.T) {
	interrupted := errors.New("interrupted")
	for _, c := range farCases(t) {
		first := c.Box(huge)
		want := sample.Must(reduction.Round(t.Context(), c.Family, first, whole, 3, ignore))
		state := reduction.Outcome{Box: first}
		for range want.Done {
			share := reduction.Share{Count: 1, Done: state.Done}
			interrupt := func(_ float64, sofar reduction.Outcome) error {
				sofar.Points = slices.Concat(state.Points, sofar.Points)
				state = sofar
				return interrupted
			}
			_, err := reduction.Round(t.Context(), c.Family, state.Box, share, 1, interrupt)
			if !errors.Is(err, interrupted) || !keeps(c, state) {
				t.Fatalf("%v: after the steps %v, in %v: %v", c, state.Done, state.Box, err)
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(state.Done)), slices.Sorted(slices.Values(want.Done))) {
			t.Errorf("%v: the steps were %v, want %v", c, state.Done, want.Done)
		}
	}
}

// Each solution is among the points of one share, or in the boxes of all.
func TestSharesKeepTheSolutionBetweenThem(t *testing.T) {
	for _, c := range farCases(t) {
		for _, count := range []int{2, 5} {
			met, inAll := false, true
			for index := range count {
				share := reduction.Share{Index: index, Count: count}
				outcome := sample.Must(reduction.Round(t.Context(), c.Family, c.Box(huge), share, 1, ignore))
				met = met || planted.Among(outcome.Points, c.Point)
				inAll = inAll && planted.InBox(c.Family, outcome.Box, c.Point)
			}
			if !met && !inAll {
				t.Errorf("%v: lost by %d shares", c, count)
			}
		}
	}
}

// The other shares assume 2^24 of a share's bounds, so it must prove 2^23 or fail.
// A step that is given as done stands for one that could not lower its bound.
func TestAShareFailsUnlessItProvesWhatTheOthersAssume(t *testing.T) {
	c := planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 1), 2, 3)
	steps := sample.Must(reduction.Round(t.Context(), c.Family, c.Box(huge), whole, 1, ignore)).Done
	if len(steps) <= c.Family.Logs.Real {
		t.Fatalf("the steps %v include no ray", steps)
	}
	for _, step := range steps {
		share := reduction.Share{Index: step % 2, Count: 2, Done: []int{step}}
		for spare, proved := range map[int64]bool{1 << 22: true, 1<<23 + 1: false, 1 << 60: false} {
			_, err := reduction.Round(t.Context(), c.Family, c.Box(planted.Spare(spare)), share, 1, ignore)
			if (err == nil) != proved {
				t.Errorf("step %d leaves its bound near %d: the error is %v", step, spare, err)
			}
		}
	}
}
