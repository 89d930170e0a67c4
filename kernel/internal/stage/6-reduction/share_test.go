package reduction_test

import (
	"math/big"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

// Each solution is among the points of one share, or in the boxes of all.
func TestSharesKeepTheSolutionBetweenThem(t *testing.T) {
	for _, c := range farCases(t) {
		for _, count := range []int{2, 5} {
			found, inAll := false, true
			for index := range count {
				share := reduction.Share{Index: index, Count: count}
				outcome := sample.Must(reduction.Round(t.Context(), c.region, c.Box(huge), share, 1, ignore))
				found = found || met(c, outcome)
				inAll = inAll && planted.InBox(c.Family, outcome.Box, c.Point)
			}
			if !found && !inAll {
				t.Errorf("%v: lost by %d shares", c, count)
			}
		}
	}
}

// The other shares assume 2^24 of a share's bounds, so it must prove 2^23 or fail.
// A step that is given as done stands for one that could not lower its bound.
func TestAShareFailsUnlessItProvesWhatTheOthersAssume(t *testing.T) {
	c := subjectOf(t, planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 1), 2, 3))
	steps := sample.Must(reduction.Round(t.Context(), c.region, c.Box(huge), whole, 1, ignore)).Done
	if len(steps) <= c.Family.Logs.Real {
		t.Fatalf("the steps %v include no ray", steps)
	}
	for _, step := range steps {
		share := reduction.Share{Index: step % 2, Count: 2, Done: []int{step}}
		for spare, proved := range map[int64]bool{1 << 22: true, 1<<23 + 1: false, 1 << 60: false} {
			_, err := reduction.Round(t.Context(), c.region, c.Box(planted.Spare(spare)), share, 1, ignore)
			if (err == nil) != proved {
				t.Errorf("step %d leaves its bound near %d: the error is %v", step, spare, err)
			}
		}
	}
}

func manySteps(t *testing.T) subject {
	return subjectOf(t, planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 1), 2, 3, 5, 7))
}

// With as many shares as steps, each proves one bound, and assumes some of the others to be 2^24.
// Those must be of shares that assume fewer, or the argument would be a circle.
func TestSharesAssumeTheCeilingAndOnlyOfEarlierWaves(t *testing.T) {
	c := manySteps(t)
	first, ceiling := c.Box(huge), big.NewInt(1<<24)
	count := len(sample.Must(reduction.Round(t.Context(), c.region, first, whole, 1, ignore)).Done)
	assumed := map[int][]int{} // by the bound that is proved
	for index := range count {
		var proved, capped []int
		observe := func(_ float64, sofar reduction.Outcome) error {
			for k, bound := range bounds(sofar.Box) {
				if bound.Cmp(ceiling) == 0 {
					capped = append(capped, k)
				} else if bound.Cmp(bounds(first)[k]) != 0 {
					proved = append(proved, k)
				}
			}
			return nil
		}
		share := reduction.Share{Index: index, Count: count}
		outcome := sample.Must(reduction.Round(t.Context(), c.region, first, share, 1, observe))
		if len(proved) != 1 {
			t.Fatalf("share %d lowers the bounds %v to other values than the ceiling", index, proved)
		}
		assumed[proved[0]] = capped
		for k, bound := range bounds(outcome.Box) {
			if k != proved[0] && bound.Cmp(integer.Min(bounds(first)[k], ceiling)) != 0 {
				t.Fatalf("share %d ends with %v", index, outcome.Box)
			}
		}
	}
	if len(assumed) != count {
		t.Fatalf("%d shares prove %d bounds", count, len(assumed))
	}
	for own, others := range assumed {
		for _, other := range others {
			if len(assumed[other]) >= len(others) {
				t.Errorf("the bound %d assumes %v, and %d assumes %v", own, others, other, assumed[other])
			}
		}
	}
}
