package kernel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/sample"
)

// setCheapSaturation lasts as long as the test.
func setCheapSaturation(t *testing.T, d time.Duration) {
	before := cheapSaturation
	cheapSaturation = d
	t.Cleanup(func() { cheapSaturation = before })
}

// These make the proof by powers the first choice, within a budget that is a count of steps, or no choice.
const preferPowers, preferSaturation = -time.Second / 16, 1000 * time.Hour

func TestBothProofsGiveTheSameSolutions(t *testing.T) {
	solver, byPowers := testSolver(t, 1), map[bool]int{}
	shapes := [][2]int{{3, 1}, {3, 3}, {4, 0}, {4, 2}, {4, 4}, {5, 1}, {5, 3}, {5, 5}, {6, 0}, {6, 2}}
	for seed := range 30 * *effort {
		rng, shape := rand.New(rand.NewPCG(seed, 9)), shapes[seed%10]
		f := sample.Form(rng, shape[0], shape[1], 2)
		if seed%4 == 0 { // Solve then changes the variables
			f = f.Compose(form.Substitution{form.Pt(55, 89), form.Pt(89, 144)})
		}
		e := withSideConditions(rng, f, 2)
		if seed%4 == 0 {
			e.RHS = f.At(form.Pt(144, -89))
		}
		setCheapSaturation(t, preferSaturation)
		saturated := must(solver.Solve(t.Context(), e, Options{}))(t)
		assumed := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t)

		setCheapSaturation(t, preferPowers)
		whole := must(solver.Solve(t.Context(), e, Options{}))(t)
		proved := must(solver.Prove(t.Context(), assumed, Options{}))(t)
		checkAgreement(t, e, "powers", saturated, whole.Solutions)
		checkAgreement(t, e, "GRH and powers", saturated, proved.Solutions)
		checkAgreement(t, e, "shards with powers", saturated, byShards(t, solver, e, 2))
		if whole.Method != MethodSieve || whole.Units.Method != "powers" {
			continue
		}
		byPowers[len(e.Primes) > 0]++
		for _, r := range []*Result{whole, proved} {
			index, _ := r.Units.IndexBound.Float64()
			covered := r.Field.Regulator/r.Units.RegulatorLowerBound < index+1
			if r.Proof != Unconditional || r.Units.Method != "powers" || !covered || saturated.Units.Method != "saturation" {
				t.Errorf("%v: %s, with regulator %v and %+v", e, r.Proof, r.Field.Regulator, r.Units)
			}
		}
	}
	if byPowers[true] < 5 || byPowers[false] < 3 {
		t.Errorf("too few were proved by powers: %v", byPowers)
	}
}

func TestTheProofByPowersNoticesAMissingSolution(t *testing.T) {
	setCheapSaturation(t, preferPowers)
	solver := testSolver(t, 1)
	e := Equation{Form: form.Of(1, 0, -1, -1), RHS: big.NewInt(1), Primes: form.Of(5)}
	assumed := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t)
	short := *assumed
	short.Solutions = assumed.Solutions[1:]
	if _, err := solver.Prove(t.Context(), &short, Options{}); err == nil || !strings.Contains(err.Error(), "not the proved ones") {
		t.Errorf("a short list gives %v", err)
	}

	// A shard is given all the solutions, so that it still merges with shards that rest on GRH.
	var shards []*Result
	for index := range 2 {
		shards = append(shards, must(solver.Solve(t.Context(), e, Options{AssumeGRH: true, Shard: Shard{index, 2}}))(t))
		shards[index].Solutions = nil
	}
	shards[1] = must(solver.Prove(t.Context(), shards[1], Options{}))(t)
	merged := must(Merge(shards))(t)
	checkAgreement(t, e, "a proved shard", assumed, merged.Solutions)
	if merged.Proof != Unconditional || merged.Units.Method != "powers" {
		t.Errorf("the merged shards have %q and %+v", merged.Proof, merged.Units)
	}
}

func TestHighDegreeCasesAreUnconditional(t *testing.T) {
	solver := testSolver(t, 0)
	for _, c := range knownCases(t, "high-degree") {
		if *effort == 1 && slices.Contains([]string{"x2-2-p23", "tau-F46-47"}, c.ID) {
			continue
		}
		t.Run(c.ID, func(t *testing.T) {
			result := must(solver.Solve(t.Context(), c.equation(), Options{}))(t)
			checkAgainstCase(t, c, result.Solutions)
			if result.Proof != Unconditional {
				t.Errorf("the proof is %q", result.Proof)
			}
		})
	}
}
