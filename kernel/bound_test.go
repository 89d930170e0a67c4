package kernel

import (
	_ "embed" // the GP source
	"math"
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	initialbound "thuemahler/kernel/internal/stage/4-initialbound"
)

var (
	//go:embed testdata/algebra.gp
	algebraSource string
	//go:embed testdata/bound.gp
	boundSource string
)

var boundScript = &pari.Script{Source: algebraSource + boundSource}

func packElement(element Element) (powers []any) {
	for _, power := range element {
		powers = append(powers, []any{power.Base.Coefficients, power.Base.Denominator, power.Exponent})
	}
	return powers
}

func packPrime(prime PrimeIdeal) any {
	return []any{prime.P, packElement(Element{{prime.Generator, big.NewInt(1)}})}
}

// checkInitialBound compares a bound with the one that a function of bound.gp works out, and its first box with that.
func checkInitialBound(t *testing.T, solver *Solver, e Equation, got *InitialBound, function string, args ...any) {
	t.Helper()
	answer, _, err := solver.pool.Call(t.Context(), boundScript, nil, function, args...)
	var want []float64
	for _, fixed := range must(answer, err)(t).Ints() {
		want = append(want, math.Expm1(float64(fixed)/(1<<40)))
	}
	constants := append(slices.Clone(got.Constants), Constant{"the height", got.Height})
	if len(constants) != len(want) {
		t.Fatalf("%v: %d constants, want %d", e, len(constants), len(want))
	}
	for i, c := range constants {
		if value, _ := c.Value.Float64(); !(math.Abs(value-want[i]) <= 1e-9*want[i]) {
			t.Errorf("%v: %s is %g, want %g", e, c.Name, value, want[i])
		}
	}
	// μ is integral, so d·h(μ) bounds the logarithms of its norm and of each of its conjugates.
	size := float64(len(e.Form)-1) * want[len(want)-1] * (1 - 1e-9)
	for _, v := range got.Bounds.Valuations {
		if bound, _ := v.Max.Float64(); bound < size/math.Log(float64(v.P.Int64())) {
			t.Errorf("%v: the first bound at %s is %g, and d·h(μ) can be %g", e, v.Prime, bound, size)
		}
	}
	for _, arc := range got.Bounds.Arcs {
		if bound, _ := arc.Lambda.Float64(); bound < 2*size {
			t.Errorf("%v: the first bound on arc %d is %g, and d·h(μ) can be %g", e, arc.Place, bound, size)
		}
	}
}

// boundCases have no ramified prime with a ray, so that the solver's c11 is the true one.
// Each has what the whole bound needs, worked out by hand: the listed primes at which the form has a root,
// and the product over all p of the largest least norm of a piece. On a ray that is p^1 or the right side's power,
// times a0^(d−1).
var boundCases = []struct {
	f, primes, withRay []*big.Int
	rhs, norm          int64
}{
	{form.Of(1, 0, 0, -2), nil, nil, 1, 1},
	{form.Of(1, 0, 0, -2), form.Of(5, 7, 31), form.Of(5, 31), 1, 5 * 31},
	{form.Of(1, 0, 0, -2), form.Of(5), form.Of(5), 125 * 11, 125 * 11},
	{form.Of(1, 0, 0, -7), form.Of(2, 5), form.Of(2, 5), 1, 2 * 5},            // class number 3
	{form.Of(3, 1, -7, 2), form.Of(2, 13), form.Of(2, 13), 1, 2 * 13 * 3 * 3}, // three real places
	{form.Of(1, 0, 0, 0, -2), form.Of(7, 23), form.Of(7, 23), 1, 7 * 23},
	{form.Of(1, 0, 0, 1, 2), form.Of(2), form.Of(2), 1, 2},                      // no real place
	{form.Of(1, 0, -3, -1), form.Of(17, 19), form.Of(17, 19), 1, 17 * 19},       // a cyclic field
	{form.Of(1, -6, 11, -6), form.Of(5, 7), form.Of(5, 7), 1, 5 * 7},            // three lines
	{form.Of(1, -1, 1, -1), form.Of(5, 7), form.Of(5, 7), 1, 5 * 7},             // a line and Q(i)
	{form.Of(1, 1, 5, 5), form.Of(7, 11), form.Of(7, 11), 1, 7 * 11},            // a line and class number 2
	{form.Of(5, 1, -15, -3), form.Of(5, 13), form.Of(5, 13), 1, 5 * 13 * 5 * 5}, // a line and Q(√3)
	{form.Of(1, 0, -1, 0, -2), form.Of(5, 7, 11), form.Of(5, 7), 1, 5 * 7},      // Q(√2) and Q(i)
	{form.Of(1, 0, -10, 0, 16), form.Of(7), form.Of(7), 1, 7},                   // Q(√2) twice
}

func TestTheBoundOfAUnitEquationIsThatOfThePaper(t *testing.T) {
	solver := testSolver(t, 1)
	for _, c := range boundCases {
		e := Equation{Form: c.f, RHS: big.NewInt(c.rhs), Primes: c.primes}
		problem := must(solver.Open(t.Context(), e, Options{AssumeGRH: true}))(t)
		equations := unitEquationsOf(t, problem)
		if len(equations) == 0 {
			t.Errorf("%v has no unit equation", e)
		}
		for _, equation := range equations {
			var deltas, s []any
			for _, delta := range equation.Deltas {
				deltas = append(deltas, packElement(delta))
			}
			for _, prime := range equation.Ideal.S {
				s = append(s, packPrime(prime))
			}
			checkInitialBound(t, solver, e, must(equation.InitialBound(t.Context()))(t),
				"unitEquationBound", problem.Field().Polynomial, c.f[0], packElement(equation.Tau), deltas, s)
		}
	}
}

func TestTheWholeBoundIsThatOfTheProof(t *testing.T) {
	solver, indices := testSolver(t, 1), map[int64]bool{}
	for _, c := range boundCases {
		e := Equation{Form: c.f, RHS: big.NewInt(c.rhs), Primes: c.primes}
		result := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t)
		family := newStageRun(t, solver, e).family
		var generators, primes []any
		for component, part := range family.Group.Parts {
			for _, terms := range part.Generators[:part.Rank()] {
				var generator Element
				for _, term := range terms {
					base := describePolynomial(family.Group.Algebra, component, part.Bases[term.Base])
					generator = append(generator, ElementPower{base, term.Exponent})
				}
				generators = append(generators, packElement(generator))
			}
		}
		for _, place := range family.Places {
			for _, prime := range place.Support {
				primes = append(primes, packPrime(describePrime(family.Group.Algebra, place, prime)))
			}
		}
		check := func(got *InitialBound, withRay []*big.Int, norm *big.Int) {
			checkInitialBound(t, solver, e, got,
				"wholeBound", result.Field.Polynomial, c.f[0], generators, primes, withRay, norm, len(family.Symmetries))
		}
		check(result.InitialBound, c.withRay, big.NewInt(c.norm))
		if len(c.withRay) > 0 {
			// Once l ≤ 100 at a prime, its power joins τ.
			p := c.withRay[0]
			place := slices.IndexFunc(family.Places, func(place *adequate.Place) bool { return place.P.Cmp(p) == 0 })
			limited := must(initialbound.Share(t.Context(), family))(t).Bound(map[int]*big.Int{place: big.NewInt(100)})
			check(describeInitialBound(limited, Bounds{}), c.withRay[1:], new(big.Int).Mul(big.NewInt(c.norm), integer.Pow(p, 100)))
		}
		indices[result.Units.Index.Int64()] = true
	}
	if len(indices) < 2 {
		t.Errorf("the indices of the valuations were only %v", indices)
	}
}
