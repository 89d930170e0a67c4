package kernel

import (
	"math/big"
	"strings"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/sample"
)

// The cached field is robbed of half its roots of unity, which only the proof of the units notices.
// So a call that claims an unconditional result from it has skipped the proof, or ignored its failure.
func TestNoCallIsUnconditionalUnlessTheUnitsAreProved(t *testing.T) {
	for _, preference := range []time.Duration{preferSaturation, preferPowers} {
		setCheapSaturation(t, preference)
		checkThatNoCallIsUnconditional(t, form.Of(1, 0, 0, 0, 1))
	}
	// In a product of fields, the robbed one is the last.
	checkThatNoCallIsUnconditional(t, form.Of(1, 1, 1, 1))
}

func checkThatNoCallIsUnconditional(t *testing.T, f form.Form) {
	ctx, solver := t.Context(), testSolver(t, 1)
	e := Equation{Form: f, RHS: big.NewInt(1), Primes: form.Of(2, 17)}
	factors := sample.Factors(f)
	cached := must(solver.fields.Component(ctx, factors[len(factors)-1], f[0]))(t).Field
	cached.RootsOfUnity /= 2

	assumed := must(solver.Solve(ctx, e, Options{AssumeGRH: true}))(t)
	opened := must(solver.Open(ctx, e, Options{AssumeGRH: true}))(t)
	shard := must(solver.Solve(ctx, e, Options{AssumeGRH: true, Shard: Shard{0, 1}}))(t)
	merged := must(Merge([]*Result{shard}))(t)
	for i, proof := range []Proof{assumed.Proof, opened.Proof(), shard.Proof, merged.Proof} {
		if proof != GRH {
			t.Errorf("call %d under GRH says %q", i, proof)
		}
	}

	errorOf := func(_ any, err error) error { return err }
	for name, err := range map[string]error{
		"Solve":   errorOf(solver.Solve(ctx, e, Options{})),
		"a shard": errorOf(solver.Solve(ctx, e, Options{Shard: Shard{1, 2}})),
		"Open":    errorOf(solver.Open(ctx, e, Options{})),
		"Smooth":  errorOf(solver.Smooth(ctx, e.Form, big.NewInt(17), Options{})),
		"Prove":   errorOf(solver.Prove(ctx, assumed, Options{})),
	} {
		if err == nil || !strings.Contains(err.Error(), "could not be proved") {
			t.Errorf("%v, %s: the error is %v", f, name, err)
		}
	}
}

// The index of the units is at most their regulator over a lower bound for that of the field.
func TestAnUnconditionalResultHasACertificateThatCoversItsUnits(t *testing.T) {
	setCheapSaturation(t, preferSaturation)
	solver := testSolver(t, 1)
	for _, f := range []form.Form{form.Of(1, 0, 0, -2), form.Of(1, -23, 5, 24), form.Of(1, 0, 0, 0, -7)} {
		r := must(solver.Solve(t.Context(), Equation{Form: f, RHS: big.NewInt(1)}, Options{}))(t)
		index := r.Field.Regulator / r.Units.RegulatorLowerBound
		covered := index > 0.999 && index < float64(r.Units.SaturatedUpTo+1)
		if r.Proof != Unconditional || r.Units.Method != "saturation" || !covered {
			t.Errorf("%v: %s, with regulator %v and %+v", f, r.Proof, r.Field.Regulator, r.Units)
		}
	}
}

// A proper subgroup has a larger regulator, fewer roots of unity, or a larger index of valuations.
func TestAResultFoundWithASubgroupIsNeitherProvedNorMerged(t *testing.T) {
	setCheapSaturation(t, preferSaturation)
	solver := testSolver(t, 1)
	e := Equation{Form: form.Of(1, 0, 0, 0, 1), RHS: big.NewInt(1), Primes: form.Of(2, 17)}
	proved := must(solver.Solve(t.Context(), e, Options{Shard: Shard{0, 2}}))(t)
	for name, change := range map[string]func(*Result){
		"":               func(*Result) {},
		"regulator":      func(r *Result) { r.Field.Regulator *= 2 },
		"roots of unity": func(r *Result) { r.Field.RootsOfUnity /= 2 },
		"index":          func(r *Result) { r.Units.Index = new(big.Int).Lsh(r.Units.Index, 1) },
	} {
		assumed := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true, Shard: Shard{1, 2}}))(t)
		change(assumed)
		_, proveErr := solver.Prove(t.Context(), assumed, Options{})
		_, mergeErr := Merge([]*Result{assumed, proved})
		if whole := name == ""; (proveErr == nil) != whole || (mergeErr == nil) != whole {
			t.Errorf("with the change %q, Prove gives %v and Merge gives %v", name, proveErr, mergeErr)
		}
	}
}
