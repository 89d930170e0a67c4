package kernel

import (
	"slices"
	"testing"

	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

// eachDeepCase runs a check on equations whose planted solutions are so near a p-adic root
// that the first rounds of reduction meet them, and no later stage does.
func eachDeepCase(t *testing.T, check func(*testing.T, *Solver, knownCase)) {
	solver := testSolver(t, 1)
	for _, c := range knownCases(t, "deep") {
		t.Run(c.ID, func(t *testing.T) { check(t, solver, c) })
	}
}

func TestDeepSolutionsAreFoundWhole(t *testing.T) {
	eachDeepCase(t, func(t *testing.T, solver *Solver, c knownCase) {
		checkAgainstCase(t, c, must(solver.Solve(t.Context(), c.equation(), Options{}))(t).Solutions)
	})
}

func TestDeepSolutionsAreFoundByShards(t *testing.T) {
	count := 1
	eachDeepCase(t, func(t *testing.T, solver *Solver, c knownCase) {
		count = 2 + (count-1)%3
		var shards []*Result
		for index := range count {
			options := Options{AssumeGRH: true, Shard: Shard{index, count}}
			shards = append(shards, must(solver.Solve(t.Context(), c.equation(), options))(t))
		}
		checkAgainstCase(t, c, must(Merge(shards))(t).Solutions)
	})
}

// Past the depth that the other shards assume, only the shard with the step can meet a solution. No point of
// a test is that deep, so this asks each shard for all that its share of the first round meets, whoever owns it.
func TestAShardReportsAllThatItsFirstRoundMeets(t *testing.T) {
	solver, e := testSolver(t, 1), knownCaseNamed(t, "deep-20").equation()
	run := newStageRun(t, solver, e)
	for count := 2; count <= 5; count++ {
		met := 0
		for index := range count {
			share := reduction.Share{Index: index, Count: count}
			outcome := run.round(t, run.first, share)
			shard := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true, Shard: Shard{index, count}}))(t)
			for _, pair := range run.pairs(t, outcome.Points) {
				met++
				if !slices.Contains(pairsOf(shard.Solutions), pair) {
					t.Errorf("shard %d of %d meets %s and does not report it", index, count, pair)
				}
			}
		}
		if met == 0 {
			t.Errorf("the first rounds of %d shards meet nothing", count)
		}
	}
}

func TestDeepSolutionsAreFoundAfterResuming(t *testing.T) {
	checkpointAlways(t)
	eachDeepCase(t, func(t *testing.T, solver *Solver, c knownCase) {
		checkAgainstCase(t, c, solveWithKills(t, solver, c.equation(), Shard{}).Solutions)
	})
}

func TestDeepSolutionsAreFoundByResumedShards(t *testing.T) {
	checkpointAlways(t)
	solver := testSolver(t, 1)
	for _, c := range knownCases(t, "deep")[:6] {
		var shards []*Result
		for index := range 2 {
			shards = append(shards, solveWithKills(t, solver, c.equation(), Shard{index, 2}))
		}
		t.Run(c.ID, func(t *testing.T) { checkAgainstCase(t, c, must(Merge(shards))(t).Solutions) })
	}
}

func TestDeepSolutionsAreFoundStageByStage(t *testing.T) {
	solver := testSolver(t, 1)
	for _, c := range knownCases(t, "deep")[:6] {
		problem := must(solver.Open(t.Context(), c.equation(), Options{AssumeGRH: true}))(t)
		t.Run(c.ID, func(t *testing.T) { checkAgainstCase(t, c, stepwise(t, problem)) })
	}
}
