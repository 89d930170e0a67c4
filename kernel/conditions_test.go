package kernel

import (
	_ "embed" // the GP source
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/sample"
)

// withSideConditions returns an equation for a form, with every option at random. It most often has a solution.
func withSideConditions(rng *rand.Rand, f form.Form, mostPrimes int) Equation {
	e := Equation{Form: f, Signed: rng.IntN(2) == 0, CoprimeLeading: rng.IntN(3) == 0, NonPrimitive: rng.IntN(2) == 0}
	for e.RHS = new(big.Int); e.RHS.Sign() == 0; {
		e.RHS = f.At(form.Pt(rng.Int64N(7)-3, rng.Int64N(4)).Times(big.NewInt(1 + rng.Int64N(3))))
	}
	for _, i := range rng.Perm(4)[:rng.IntN(mostPrimes+1)] {
		p := big.NewInt(smallPrimes[i])
		e.Primes = append(e.Primes, p)
		e.RHS.Quo(e.RHS, integer.Pow(p, rng.IntN(integer.Valuation(e.RHS, p)+1)))
	}
	return e
}

// sideConditionEquation has an irreducible cubic or quartic, with content, extra factors and a0 = 0 at random.
func sideConditionEquation(t *testing.T, seed uint64) Equation {
	rng := rand.New(rand.NewPCG(seed, 3))
	degree := 3 + rng.IntN(2)
	f := randomForm(t, rng, degree, degree-2*rng.IntN(degree/2+1))
	factor := [][]int64{{1}, {1}, {-1}, {6}, {-4}, {1, 1}, {0, 1}, {2, 0, 1}}[rng.IntN(8)]
	return withSideConditions(rng, f.Times(form.Of(factor...)), 3)
}

// reducibleEquation has only linear and quadratic factors. It has content, a repeated factor, a0 = 0 or ad = 0 in turn.
func reducibleEquation(seed uint64) Equation {
	rng := rand.New(rand.NewPCG(seed, 7))
	f := sample.Patterns[seed%uint64(len(sample.Patterns))].Form(rng, 2+rng.Int64N(2))
	factors := sample.Factors(f)
	switch first := factors[0]; seed % 6 {
	case 1:
		f = f.Times(factors[rng.IntN(len(factors))])
	case 2:
		f = f.Times(f)
	case 3, 4:
		if first.Degree() > 1 {
			f = f.Times(form.Of(0, 1))
		} else {
			// The root of the linear factor goes to (1, 0).
			var u, v big.Int
			new(big.Int).GCD(&u, &v, first[0], first[1])
			f = f.Compose(form.Substitution{{new(big.Int).Neg(first[1]), first[0]}, {&u, &v}})
		}
		if seed%6 == 4 {
			slices.Reverse(f)
		}
	case 5:
		f = f.Times(form.Of(0, 1, 0))
	}
	return withSideConditions(rng, f.Times(form.Of([]int64{1, 1, -1, 6, -4}[rng.IntN(5)])), 3)
}

// checkAgainstSearch compares the small solutions with those of the definition.
func checkAgainstSearch(t *testing.T, e Equation, solutions []Solution) {
	t.Helper()
	const size = 20
	checkSolutions(t, e, solutions)
	small := slices.DeleteFunc(slices.Clone(solutions), func(s Solution) bool {
		return s.X.CmpAbs(big.NewInt(size)) > 0 || s.Y.CmpAbs(big.NewInt(size)) > 0
	})
	if got, want := fmt.Sprint(pairsOf(small)), fmt.Sprint(searched(e, size)); got != want {
		t.Fatalf("%+v: got %v, want %v", knownCaseOf(e), got, want)
	}
}

func checkAgreement(t *testing.T, e Equation, way string, whole *Result, got []Solution) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(whole.Solutions) {
		t.Fatalf("%+v: %s give %v, and Solve gives %v", knownCaseOf(e), way, got, whole.Solutions)
	}
}

// stepwise returns the union of the sieves of all the unit equations.
func stepwise(t *testing.T, problem *Problem) (solutions []Solution) {
	for _, equation := range unitEquationsOf(t, problem) {
		solutions = append(solutions, stepsOf(t, equation)...)
	}
	return sorted(solutions)
}

// stepsOf solves one unit equation round by round.
func stepsOf(t *testing.T, equation *UnitEquation) []Solution {
	bound := must(equation.InitialBound(t.Context()))(t).Bounds.B
	for improved := true; improved; {
		round := must(equation.ReduceStep(t.Context(), Options{}))(t)
		if round.Before.B.Cmp(bound) != 0 || round.After.B.Cmp(bound) > 0 {
			t.Errorf("B went from %v to %v and %v", bound, round.Before.B, round.After.B)
		}
		bound, improved = round.After.B, round.Improved
	}
	return must(equation.Sieve(t.Context(), Options{}))(t).Solutions
}

func unitEquationsOf(t *testing.T, problem *Problem) (all []*UnitEquation) {
	for cursor := new(big.Int); cursor != nil; {
		page, next, err := problem.UnitEquations(t.Context(), cursor, 7)
		all, cursor = append(all, must(page, err)(t)...), next
	}
	return all
}

//go:embed testdata/stages.gp
var stagesSource string

var stagesScript = &pari.Script{Source: algebraSource + stagesSource}

// solvedBy checks Tau and Deltas against the ideal equation. It returns 1 for each point whose μ is ±τ·∏ δ^b, and else 0.
func solvedBy(t *testing.T, solver *Solver, problem *Problem, equation *UnitEquation, points []form.Point) []int {
	var ideal, s, deltas []any
	for _, power := range equation.Ideal.Ideal {
		ideal = append(ideal, []any{packPrime(power.Prime), power.Exponent})
	}
	for _, prime := range equation.Ideal.S {
		s = append(s, packPrime(prime))
	}
	for _, delta := range equation.Deltas {
		deltas = append(deltas, packElement(delta))
	}
	v, _, err := solver.pool.Call(t.Context(), stagesScript, nil, "checkUnitEquation",
		problem.Field().Polynomial, problem.Form()[0], ideal, s, packElement(equation.Tau), deltas, points)
	if must(v, err)(t).At(0).Int() != 1 {
		t.Fatalf("%v: τ = %v or δ = %v does not fit %v", problem.Equation(), equation.Tau, equation.Deltas, equation.Ideal)
	}
	return v.At(1).Ints()
}

// checkStages compares the stages with Solve. Each solution must solve some unit equation as it is
// described, and every one that it solves must list it.
func checkStages(t *testing.T, solver *Solver, problem *Problem, whole *Result) {
	var points []form.Point
	for _, s := range whole.Solutions {
		points = append(points, substitutionOf(problem.Substitution()).Inverse().Apply(form.Point{s.X, s.Y}).Primitive())
	}
	var all []Solution
	homes := make([]int, len(points))
	for _, equation := range unitEquationsOf(t, problem) {
		solutions := stepsOf(t, equation)
		all = append(all, solutions...)
		for i, solves := range solvedBy(t, solver, problem, equation, points) {
			homes[i] += solves
			if solves == 1 && !slices.ContainsFunc(solutions, func(s Solution) bool { return samePair(s, whole.Solutions[i]) }) {
				t.Fatalf("%v: unit equation %v lacks %v", whole.Equation, equation.Cursor, whole.Solutions[i])
			}
		}
	}
	if i := slices.Index(homes, 0); i >= 0 {
		t.Fatalf("%v: %v solves no unit equation", whole.Equation, whole.Solutions[i])
	}
	checkAgreement(t, whole.Equation, "the stages", whole, sorted(all))
}

// byShards leaves the proof to shard 0.
func byShards(t *testing.T, solver *Solver, e Equation, count int) []Solution {
	var shards []*Result
	for index := range count {
		shard := Shard{index, count}
		shards = append(shards, must(solver.Solve(t.Context(), e, Options{AssumeGRH: shard.DefersProof(), Shard: shard}))(t))
	}
	merged := must(Merge(shards))(t)
	if merged.Proof != Unconditional {
		t.Errorf("%v: the merged shards rest on %q", e, merged.Proof)
	}
	return merged.Solutions
}

// fewUnitEquations reports whether the stages of a problem are quick.
func fewUnitEquations(problem *Problem) bool {
	return problem.IdealEquationCount().Int64()*int64(problem.model.TwistTotal()) <= 24
}

func TestSideConditionsAgreeWithASearch(t *testing.T) {
	solver, methods := testSolver(t, 0), map[Method]int{}
	for seed := range 150 * *effort {
		e := sideConditionEquation(t, seed)
		result := must(solver.Solve(t.Context(), e, Options{}))(t)
		methods[result.Method]++
		checkAgainstSearch(t, e, result.Solutions)
		if problem := must(solver.Open(t.Context(), e, Options{}))(t); problem.IdealEquationCount().Int64() <= 12 {
			checkStages(t, solver, problem, result)
		}
	}
	if len(methods) != 4 {
		t.Errorf("the methods used were %v", methods)
	}
}

func TestSideConditionsOfReducibleFormsAgreeWithASearchInEveryWay(t *testing.T) {
	checkpointAlways(t)
	solver, ways := testSolver(t, 1), map[string]int{}
	for seed := range 6 * uint64(len(sample.Patterns)) * *effort {
		e := reducibleEquation(seed)
		whole := must(solver.Solve(t.Context(), e, Options{}))(t)
		checkAgainstSearch(t, e, whole.Solutions)
		checkAgreement(t, e, "the shards", whole, byShards(t, solver, e, 2))
		if problem := must(solver.Open(t.Context(), e, Options{}))(t); fewUnitEquations(problem) {
			ways["stages"]++
			checkStages(t, solver, problem, whole)
		}
		assumed, saved := solveAndSave(t, solver, e, Options{})
		proved := must(solver.Prove(t.Context(), assumed, Options{}))(t)
		checkAgreement(t, e, "GRH and Prove", whole, proved.Solutions)
		if proved.Proof != Unconditional || whole.Proof != Unconditional {
			t.Fatalf("%v: the proofs are %q and %q", e, proved.Proof, whole.Proof)
		}
		if len(saved) > 0 {
			ways["resumed"]++
			resumed, _ := solveAndSave(t, solver, e, Options{Resume: saved[int(seed)%len(saved)]})
			checkAgreement(t, e, "the checkpoints", whole, resumed.Solutions)
		}
	}
	if ways["stages"] < 30 || ways["resumed"] < 30 {
		t.Errorf("too few were tried: %v", ways)
	}
}

// With no primes, two lines or a definite quadratic form have finitely many solutions.
func TestFormsWithTwoRootsAgreeWithASearch(t *testing.T) {
	solver := testSolver(t, 1)
	x, y, line, norm := form.Of(1, 0), form.Of(0, 1), form.Of(2, -3), form.Of(1, 1, 1)
	forms := []form.Form{
		x.Times(y), form.Of(1, 0, -1), form.Product(x, x, line), form.Product(y, y, line, line, line),
		norm, form.Of(1, 0, 1), form.Of(3, 2, 5), form.Of(101, -20, 1), norm.Times(norm), form.Product(norm, norm, norm),
	}
	for seed := range 150 * *effort {
		rng := rand.New(rand.NewPCG(seed, 8))
		e := withSideConditions(rng, forms[seed%10].Times(form.Of([]int64{1, -1, 6}[rng.IntN(3)])), 0)
		e.RHS.Mul(e.RHS, big.NewInt([]int64{1, 1, 1, -1, 7}[rng.IntN(5)]))
		result := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t)
		checkAgainstSearch(t, e, result.Solutions)
		checkAgreement(t, e, "the shards", result, byShards(t, solver, e, 2))
		_, err := solver.Open(t.Context(), e, Options{})
		if _, refused := errors.AsType[*InputError](err); !refused || result.Proof != Unconditional {
			t.Fatalf("%v: the proof is %q, and Open gives %v", e, result.Proof, err)
		}
	}
}

// c·L^d takes each of its values infinitely often, so the answer is a refusal or an empty list.
func TestAPowerOfALineIsRefusedOrHasNoSolution(t *testing.T) {
	solver := testSolver(t, 1)
	for _, line := range []form.Form{form.Of(1, 0), form.Of(0, 1), form.Of(2, -3)} {
		for _, f := range []form.Form{line.Times(form.Of(2)), form.Product(line, line, form.Of(-3)), form.Product(line, line, line)} {
			for code := range int64(4 * 28) {
				e := Equation{Form: f, RHS: big.NewInt((code/4 + 1) * (1 - code&2)), Signed: code&1 == 1, NonPrimitive: true}
				result, err := solver.Solve(t.Context(), e, Options{})
				_, refused := errors.AsType[*InputError](err)
				if refused != (len(searched(e, 14)) > 0) || (!refused && len(must(result, err)(t).Solutions) > 0) {
					t.Fatalf("%v gives %v, %v", e, result, err)
				}
			}
		}
	}
}
