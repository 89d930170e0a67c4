package kernel

import (
	"testing"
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
