package kernel

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

const sidesBox = 25

// solvesByDefinition tests a point against a set or a range, and knows one condition, X > 0.
func solvesByDefinition(e Equation, point form.Point) bool {
	value, common := form.Form(e.Form).At(point), integer.GCD(point[0], point[1])
	shares := func(p *big.Int) bool { return integer.Divides(p, common) }
	switch {
	case e.NonPrimitive && slices.ContainsFunc(e.Primes, shares), !e.NonPrimitive && common.BitLen() != 1,
		e.CoprimeLeading && integer.GCD(e.Form[0], point[1]).BitLen() != 1,
		e.OneVariable && point[1].Int64() != 1, len(e.Conditions) > 0 && point[0].Sign() <= 0:
		return false
	case e.Range != nil:
		return value.CmpAbs(e.Range.Least) >= 0 && value.CmpAbs(e.Range.Most) <= 0
	}
	return value.Sign() != 0 && slices.ContainsFunc(e.RightSides, func(side *big.Int) bool {
		rest := new(big.Int).Quo(value, side)
		for _, p := range e.Primes {
			for rest.Sign() != 0 && integer.Divides(p, rest) {
				rest.Quo(rest, p)
			}
		}
		return integer.Divides(side, value) && rest.BitLen() == 1 && (e.Signed || rest.Sign() > 0)
	})
}

// checkSeveralSides compares a result with a search of a box, and returns the number of solutions in that.
func checkSeveralSides(t *testing.T, result *Result) int {
	t.Helper()
	e := result.Equation
	var got, want []string
	for _, s := range result.Solutions {
		point := form.Point{s.X, s.Y}
		side := e.RightSideAt(s)
		isSide := e.Range != nil || slices.ContainsFunc(e.RightSides, func(c *big.Int) bool { return c.Cmp(side) == 0 })
		if !solvesByDefinition(e, point) || form.Form(e.Form).At(point).Cmp(s.Value) != 0 || !isSide {
			t.Errorf("%v does not solve %s", s, e.Statement())
		}
		if size := big.NewInt(sidesBox); s.X.CmpAbs(size) <= 0 && s.Y.CmpAbs(size) <= 0 {
			got = append(got, fmt.Sprint(point))
		}
	}
	for x := int64(-sidesBox); x <= sidesBox; x++ {
		for y := int64(-sidesBox); y <= sidesBox; y++ {
			if solvesByDefinition(e, form.Pt(x, y)) {
				want = append(want, fmt.Sprint(form.Pt(x, y)))
			}
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", e.Statement(), got, want)
	}
	return len(want)
}

// checkDrawnSides solves whole, and now and then in shards, or under GRH with a later proof.
func checkDrawnSides(t *testing.T, seeds uint64, complete func(*rand.Rand, *Equation)) {
	solver, found := testSolver(t, 1), 0
	degrees := [][]int{{3}, {3}, {3}, {3}, {4}, {4}, {2}, {1, 2}, {1, 1, 1}, {1, 3}}
	for seed := range seeds * *effort {
		rng := rand.New(rand.NewPCG(seed, 16))
		f := smallForm(rng, degrees[:6], 3)
		if shape := degrees[rng.IntN(len(degrees))]; slices.Equal(shape, []int{2}) {
			f = form.Of(1+rng.Int64N(3), 1, 1+rng.Int64N(5))
		} else if len(shape) > 1 {
			f = smallForm(rng, [][]int{shape}, 3)
		}
		e := Equation{Form: f, RHS: big.NewInt(1), NonPrimitive: rng.IntN(2) == 0, CoprimeLeading: rng.IntN(5) == 0}
		e.OneVariable = rng.IntN(8) == 0
		if rng.IntN(5) == 0 {
			e.Conditions = []Condition{{Letter: e.Names().X, Relation: ">", Value: new(big.Int)}}
		}
		complete(rng, &e)
		result := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t)
		found += checkSeveralSides(t, result)
		switch seed % 8 {
		case 0:
			var shards []*Result
			for index := range 3 {
				shards = append(shards, must(solver.Solve(t.Context(), e, Options{Shard: Shard{index, 3}}))(t))
			}
			merged := must(Merge(shards))(t)
			checkSeveralSides(t, merged)
			if merged.Proof != Unconditional || fmt.Sprint(merged.Routes) != fmt.Sprint(result.Routes) {
				t.Errorf("%v: the shards rest on %q, with the routes %v", e, merged.Proof, merged.Routes)
			}
		case 1:
			proved := must(solver.Prove(t.Context(), result, Options{}))(t)
			checkSeveralSides(t, proved)
			if proved.Proof != Unconditional {
				t.Errorf("%v: the proof rests on %q", e, proved.Proof)
			}
		}
	}
	if found < 3*int(seeds) {
		t.Errorf("the searches found only %d solutions", found)
	}
}

func TestSetsOfRightSidesAgreeWithASearch(t *testing.T) {
	checkDrawnSides(t, 80, func(rng *rand.Rand, e *Equation) {
		e.Signed = rng.IntN(3) == 0
		if len(e.Form) > 3 {
			e.Primes = [][]*big.Int{nil, nil, form.Of(2), form.Of(3, 11)}[rng.IntN(4)]
		}
		e.RightSides = form.Of(1, -8, 27)[:1+rng.IntN(3)]
		for range 6 {
			if value := form.Form(e.Form).At(form.Pt(rng.Int64N(9)-4, rng.Int64N(5))); value.Sign() != 0 {
				e.RightSides = append(e.RightSides, value)
			}
		}
	})
}

func TestInequalitiesAgreeWithASearch(t *testing.T) {
	checkDrawnSides(t, 60, func(rng *rand.Rand, e *Equation) {
		e.Range = &Range{big.NewInt([]int64{0, 0, 1, 8}[rng.IntN(4)]), big.NewInt(8 + rng.Int64N(60))}
		if err := e.Validate(); err != nil && strings.Contains(err.Error(), "zero on a whole line") {
			e.Range.Least = big.NewInt(1)
		}
	})
}

func TestTheZerosOfAFormSolveAnInequalityThatAdmitsThem(t *testing.T) {
	for _, c := range []struct {
		text   string
		anyGCD bool
		want   string
	}{
		{"|X^3 - 2Y^3| < 1", false, "[]"},
		{"|X^3 - 2Y^3| < 1", true, "[[0 0]]"},
		{"|8X^3 - Y^3| <= 0", false, "[[-1 -2] [1 2]]"},
		{"0 < |8X^3 - Y^3| <= 1", true, "[[0 -1] [0 1]]"},
		{"|(x - 3)(2x - 1)| <= 0", true, "[[3 1]]"},
	} {
		e := must(Parse(c.text))(t)
		e.NonPrimitive = c.anyGCD
		result := must(testSolver(t, 1).Solve(t.Context(), e, Options{}))(t)
		if got := fmt.Sprint(pairsOf(result.Solutions)); got != c.want {
			t.Errorf("%s: got %s, want %s", e.Statement(), got, c.want)
		}
	}
}

func TestASharedSolutionBelongsToTheFirstRightSide(t *testing.T) {
	e := must(Parse("X^3 - 2Y^3 ∈ {25, 1} * 5^a"))(t)
	var got []string
	for _, s := range must(testSolver(t, 1).Solve(t.Context(), e, Options{}))(t).Solutions {
		if s.Y.Int64() == 1 && s.X.Int64() == 3 || s.Y.Sign() == 0 {
			got = append(got, fmt.Sprint(s.Value, e.RightSideAt(s), s.Exponents))
		}
	}
	if want := []string{"1 1 [0]", "25 25 [0]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSeveralRightSidesRestOnGRHIfOneDoes(t *testing.T) {
	e, solver := must(Parse("X^3 - 2Y^3 ∈ {1, 11}"))(t), testSolver(t, 1)
	var shards []*Result
	for index := range 2 {
		options := Options{Shard: Shard{index, 2}, AssumeGRH: index == 1}
		shards = append(shards, must(solver.Solve(t.Context(), e, options))(t))
	}
	if merged := must(Merge(shards))(t); merged.Proof != GRH {
		t.Errorf("the proof is %q", merged.Proof)
	}
}

func TestSeveralRightSidesResumeFromACheckpoint(t *testing.T) {
	interval := checkpointInterval
	checkpointInterval = 0
	t.Cleanup(func() { checkpointInterval = interval })
	e, solver := must(Parse("|X^3 - 2Y^3| <= 60"))(t), testSolver(t, 1)
	var states [][]byte
	keep := func(state []byte) error {
		states = append(states, state)
		return nil
	}
	whole := must(solver.Solve(t.Context(), e, Options{Checkpoint: keep}))(t)
	total, last := len(states), states[len(states)*3/4]
	states = nil
	resumed := must(solver.Solve(t.Context(), e, Options{Checkpoint: keep, Resume: last}))(t)
	if fmt.Sprint(resumed.Solutions, resumed.Routes) != fmt.Sprint(whole.Solutions, whole.Routes) {
		t.Errorf("got %v, want %v", resumed.Solutions, whole.Solutions)
	}
	if len(states) >= total {
		t.Errorf("the resumed run has %d checkpoints, and the whole one %d", len(states), total)
	}
}

func TestFaultySetsAndRangesAreRefused(t *testing.T) {
	changed := func(text string, change func(*Equation)) Equation {
		e := must(Parse(text))(t)
		change(&e)
		return e
	}
	const set, inequality = "X^3 - 2Y^3 ∈ {1, 2}", "|X^3 - Y^3| <= 9"
	for cause, e := range map[string]Equation{
		"the limit of 1000000":   must(Parse("|X^3 - 2Y^3| <= 10^6 + 1"))(t),
		"2 of the set is zero":   must(Parse("X^3 - 2Y^3 ∈ {1, 0}"))(t),
		"only one distinct root": must(Parse("2(X - Y)^3 ∈ {2, 16}"))(t),
		"Pell":                   must(Parse("|X^2 - 2Y^2| <= 5"))(t),
		"limit is 10000":         changed(set, func(e *Equation) { e.RightSides = slices.Repeat(e.RightSides, 5001) }),
		"give only one of":       changed(set, func(e *Equation) { e.RHS = big.NewInt(2) }),
		"on a whole line":        changed(inequality, func(e *Equation) { e.NonPrimitive = true }),
		"takes no primes":        changed(inequality, func(e *Equation) { e.Primes = form.Of(2) }),
		"needs two ends":         changed(inequality, func(e *Equation) { e.Range.Least = nil }),
	} {
		var refused *InputError
		if err := e.Validate(); !errors.As(err, &refused) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q in it", err, cause)
		}
	}
	_, err := testSolver(t, 1).Open(t.Context(), must(Parse(set))(t), Options{})
	if err == nil || !strings.Contains(err.Error(), "one right side") {
		t.Errorf("the stages of a set gave %v", err)
	}
}
