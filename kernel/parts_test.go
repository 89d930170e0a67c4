package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/stage/5-region/box"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

// manyPrimes has a sieve of some hundreds of nodes.
func manyPrimes() Equation {
	return Equation{Form: form.Of(1, -23, 5, 24), RHS: big.NewInt(1), Primes: form.Of(2, 3, 5, 7, 11, 13, 17, 19, 23)}
}

func TestTheResultDoesNotDependOnTheJobs(t *testing.T) {
	describe := func(jobs int) string {
		r := must(testSolver(t, jobs).Solve(t.Context(), manyPrimes(), Options{}))(t)
		return fmt.Sprint(r.Solutions, r.Rounds, *r.FinalBounds, r.Sieve)
	}
	if one, many := describe(1), describe(5); one != many {
		t.Fatalf("one job gives %s\nfive give %s", one, many)
	}
}

func TestShardsPartitionTheSolutions(t *testing.T) {
	solver := testSolver(t, 0)
	equations := []Equation{manyPrimes(), knownCaseNamed(t, "pari-05").equation(), knownCaseNamed(t, "unreduced-form").equation()}
	for seed := range 10 * *effort {
		e, _ := plantedEquation(t, seed+2<<32)
		equations = append(equations, e)
	}
	for i, e := range equations {
		var shards []*Result
		total, count := 0, 2+i%3
		for index := range count {
			shards = append(shards, must(solver.Solve(t.Context(), e, Options{AssumeGRH: index > 0, Shard: Shard{index, count}}))(t))
			total += len(shards[index].Solutions)
		}
		whole, merged := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t), must(Merge(shards))(t)
		if fmt.Sprint(merged.Solutions) != fmt.Sprint(whole.Solutions) || total != len(whole.Solutions) || merged.Proof != Unconditional {
			t.Fatalf("%v: the shards give %d solutions, merged into %v, want %v", e, total, merged.Solutions, whole.Solutions)
		}
		var refused *InputError
		foreign := *shards[0]
		foreign.ShardScheme += "0"
		for _, wrong := range [][]*Result{shards[1:], append(shards[1:], &foreign), append(shards[1:], shards[1]), append(shards[1:], whole)} {
			if _, err := Merge(wrong); !errors.As(err, &refused) {
				t.Fatalf("%v: an incomplete merge gave %v", e, err)
			}
		}
	}
}

// Shards outlive a release. If this fails, the shards mean something new: raise layoutVersion, then update the figures.
func TestShardsKeepTheirMeaning(t *testing.T) {
	var got []any
	for index := range 3 {
		r := must(testSolver(t, 0).Solve(t.Context(), knownCaseNamed(t, "tdw-1992").equation(), Options{AssumeGRH: true, Shard: Shard{index, 3}}))(t)
		got = append(got, r.ShardScheme, len(r.Solutions), pairsOf(r.Solutions)[0])
	}
	if want := "[9ce53feeeb1267881ee4eee0 27 [-984 -827] 9ce53feeeb1267881ee4eee0 20 [-2184 -97] 9ce53feeeb1267881ee4eee0 25 [-1112 -951]]"; fmt.Sprint(got) != want {
		t.Fatalf("got %v, want %s", got, want)
	}
}

// On an early box and a small budget the tree is deep, so that cuts and resumption have work to do.
func TestTheSieveCanBeCutAndResumedAnywhere(t *testing.T) {
	stages := newStageRun(t, testSolver(t, 0), manyPrimes())
	early := box.First(stages.family, big.NewInt(2000))
	run := func(settings sieve.Settings) (sieve.Outcome, error) {
		settings.Jobs, settings.LogBudget = 2, 1
		return sieve.Run(t.Context(), stages.region, early, settings)
	}
	whole := must(run(sieve.Settings{}))(t)
	want := stages.pairs(t, whole.Points)

	var points []form.Point
	for index := range 3 {
		cut := sieve.NewCut(stages.family, index, 3)
		shard := must(run(sieve.Settings{Cut: cut}))(t)
		points = append(points, slices.DeleteFunc(shard.Points, func(p form.Point) bool { return !cut.Owns(p) })...)
	}
	if got := stages.pairs(t, points); len(want) < 70 || !slices.Equal(got, want) {
		t.Fatalf("the shards give %v, want %v", got, want)
	}

	rng, killed := rand.New(rand.NewPCG(1, 1)), errors.New("killed")
	var state *sieve.State
	for kills := 0; ; kills++ {
		life := 2 + rng.IntN(4)
		outcome, err := run(sieve.Settings{Resume: state, Observe: func(_ float64, snapshot func() sieve.State) error {
			if life--; life != 0 {
				return nil
			}
			saved := snapshot()
			state = &saved
			return killed
		}})
		if !errors.Is(err, killed) {
			if got := stages.pairs(t, must(outcome, err)(t).Points); kills < 3 || !slices.Equal(got, want) {
				t.Fatalf("after %d kills: %v, want %v", kills, got, want)
			}
			return
		}
	}
}

// With one prime the cut is at the top of the tree, which has solutions and so branches on the least budget.
func TestAShardSievesLessThanTheWhole(t *testing.T) {
	e := branching()
	e.Primes = form.Of(2)
	stages := newStageRun(t, testSolver(t, 0), e)
	early := stages.round(t, stages.first, unshared).Box
	nodes := func(cut sieve.Cut) int64 {
		return must(sieve.Run(t.Context(), stages.region, early, sieve.Settings{Jobs: 1, LogBudget: 1, Cut: cut}))(t).Totals.Nodes
	}
	var parts []int64
	for index := range 3 {
		parts = append(parts, nodes(sieve.NewCut(stages.family, index, 3)))
	}
	// One shard may own all the few branches, but then the others have none.
	slices.Sort(parts)
	if whole := nodes(sieve.Cut{}); parts[1] >= whole {
		t.Errorf("the shards have %v of the %d nodes", parts, whole)
	}
}

func TestProveUpgradesOnlyTheGroupThatWasUsed(t *testing.T) {
	setCheapSaturation(t, preferSaturation)
	solver := testSolver(t, 0)
	result := must(solver.Solve(t.Context(), knownCaseNamed(t, "example2").equation(), Options{AssumeGRH: true}))(t)
	if proved := must(solver.Prove(t.Context(), result, Options{}))(t); proved.Proof != Unconditional || result.Proof != GRH {
		t.Fatalf("the proofs are %q and %q", proved.Proof, result.Proof)
	}
	result.Field.Regulator *= 2
	if _, err := solver.Prove(t.Context(), result, Options{}); err == nil {
		t.Fatal("a result found with a subgroup of index 2 was accepted")
	}
}

func TestCancellingAnyStageIsAnError(t *testing.T) {
	for _, stage := range []string{"field", "proof", "reduce", "sieve"} {
		solver := NewSolver(Config{})
		ctx, cancel := context.WithCancel(t.Context())
		result, err := solver.Solve(ctx, manyPrimes(), Options{Progress: func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}})
		cancel()
		if solver.Close(); result != nil || !errors.Is(err, context.Canceled) || solver.Usage().Children != 0 {
			t.Errorf("cancelled at %s: %v, %v, %+v", stage, result, err, solver.Usage())
		}
	}
}

// Between them the shares of the first round must take every step, each once.
func TestTheSharesOfARoundTakeEveryStep(t *testing.T) {
	run := newStageRun(t, testSolver(t, 0), knownCaseNamed(t, "tdw-1992").equation())
	flat := func(b box.Box) []*big.Int { return slices.Concat(slices.Concat(b.Max...), b.Lambda) }
	lowered := make([]int, len(flat(run.first)))
	for index := range 4 {
		for i, bound := range flat(run.round(t, run.first, reduction.Share{Index: index, Count: 4}).Box) {
			if bound.BitLen() < 24 {
				lowered[i]++
			} else if bound.Int64() != 1<<24 {
				t.Errorf("share %d leaves bound %d at %v", index, i, bound)
			}
		}
	}
	for i, bound := range flat(run.first) {
		if bound.BitLen() > 24 && lowered[i] != 1 {
			t.Errorf("%d shares lowered bound %d", lowered[i], i)
		}
	}
}
