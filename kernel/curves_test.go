package kernel

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
)

var cremona = flag.Bool("cremona", false, "compare Curves with Cremona's tables, which needs pari-elldata")

// curveOracles know nothing of cubic fields.
var curveOracles = &pari.Script{Source: `
hasTwoTorsion(model) = elltors(ellinit(model))[1] % 2 == 0;
tabulatedCurves(K, N) = [vecsort([e[2] | e <- ellsearch(N), !hasTwoTorsion(e[2])]), 0];
\\ The conductor and the minimal model of a curve, or [] if it is singular or has a point of order 2.
describeCurve(K, model) =
{
  my(E = ellinit(model));
  [if (#E == 0 || hasTwoTorsion(model), [], [ellglobalred(E)[1], ellminimalmodel(E)[1..5]]), 0];
}
`}

func callOracle(t *testing.T, solver *Solver, function string, arg any) pari.Value {
	t.Helper()
	v, _, err := solver.pool.Call(t.Context(), curveOracles, nil, function, arg)
	return must(v, err)(t)
}

func modelsOf(list *CurveList) (models [][]*big.Int) {
	for _, curve := range list.Curves {
		models = append(models, curve.Model[:])
	}
	return models
}

func TestCurvesAreTheKnownOnes(t *testing.T) {
	solver := testSolver(t, 0)
	for line := range bytes.Lines(must(os.ReadFile("testdata/curves.jsonl"))(t)) {
		var known struct {
			Conductor *big.Int
			Curves    [][]*big.Int
		}
		if err := json.Unmarshal(line, &known); err != nil {
			t.Fatal(err)
		}
		list := must(solver.Curves(t.Context(), known.Conductor, Options{}))(t)
		if got := modelsOf(list); fmt.Sprint(got) != fmt.Sprint(known.Curves) || list.Proof != Unconditional {
			t.Errorf("conductor %v, %s: got %v, want %v", known.Conductor, list.Proof, got, known.Curves)
		}
	}
}

func TestEachCurveComesFromItsFormAndSolution(t *testing.T) {
	solver := testSolver(t, 0)
	for _, curve := range must(solver.Curves(t.Context(), big.NewInt(1728), Options{}))(t).Curves {
		// Move the solution to (1, 0), where the covariants are polynomials in the coefficients.
		u, v := new(big.Int), new(big.Int)
		new(big.Int).GCD(u, v, curve.X, curve.Y)
		f := form.Form(curve.Form).Compose(form.Substitution{{curve.X, curve.Y}, {v.Neg(v), u}})
		a, b, c, d, twist := f[0].Int64(), f[1].Int64(), f[2].Int64(), f[3].Int64(), curve.Twist.Int64()
		h, g := b*b-3*a*c, 2*b*b*b-9*a*b*c+27*a*a*d
		got := callOracle(t, solver, "describeCurve", form.Of(-27*twist*twist*h, 27*twist*twist*twist*g))
		if !sameIntegers(got.At(1).Bigs(), curve.Model[:]) {
			t.Errorf("%v gives %v", curve, got.At(1).Bigs())
		}
	}
}

// Coefficients with many factors 2 and 3 reach the exponents of wild ramification.
func TestPlantedCurvesAreFound(t *testing.T) {
	solver, rng := testSolver(t, 0), rand.New(rand.NewPCG(7, 0))
	seen := map[string]bool{}
	for range 3000 {
		coefficient := func() int64 { return (rng.Int64N(7) - 3) << rng.IntN(4) * []int64{1, 1, 3, 9}[rng.IntN(4)] }
		v := callOracle(t, solver, "describeCurve", form.Of(rng.Int64N(2), rng.Int64N(3)-1, rng.Int64N(2), coefficient(), coefficient()))
		if len(v.Items) == 0 || v.At(0).Big.BitLen() > 17 {
			continue
		}
		conductor, model := v.At(0).Big, v.At(1).Bigs()
		atTwo, atThree := fmt.Sprint("2^", integer.Valuation(conductor, big.NewInt(2))), fmt.Sprint("3^", integer.Valuation(conductor, big.NewInt(3)))
		if seen[atTwo] && seen[atThree] {
			continue
		}
		seen[atTwo], seen[atThree] = true, true
		list := must(solver.Curves(t.Context(), conductor, Options{}))(t)
		if !slices.ContainsFunc(list.Curves, func(c Curve) bool { return sameIntegers(c.Model[:], model) }) {
			t.Errorf("conductor %v lacks %v", conductor, model)
		}
	}
	if len(seen) != 9+6 {
		t.Errorf("not every exponent of 2 and 3 was planted: %v", seen)
	}
}

func TestCurvesOfConductorsThatHaveNone(t *testing.T) {
	solver := testSolver(t, 0)
	// The curves of conductor 14 all have a point of order 2, and no curve has one of the last four conductors.
	for _, n := range []int64{1, 2, 14, 512, 729, 125, 1_000_000_000_000} {
		if list := must(solver.Curves(t.Context(), big.NewInt(n), Options{}))(t); len(list.Curves) > 0 || list.Proof != Unconditional {
			t.Errorf("conductor %d: %v, %s", n, list.Curves, list.Proof)
		}
	}
}

func TestCurvesRefusesABadConductor(t *testing.T) {
	for _, n := range []*big.Int{nil, big.NewInt(0), big.NewInt(-11), big.NewInt(1_000_000_000_001), integer.Pow(big.NewInt(2), 64)} {
		_, err := testSolver(t, 1).Curves(t.Context(), n, Options{})
		if _, ok := errors.AsType[*InputError](err); !ok || !strings.Contains(err.Error(), "conductor") {
			t.Errorf("conductor %v: %v", n, err)
		}
	}
}

func TestCurvesUnderGRHSaySo(t *testing.T) {
	list := must(testSolver(t, 0).Curves(t.Context(), big.NewInt(11), Options{AssumeGRH: true}))(t)
	if list.Proof != GRH || len(list.Curves) != 3 {
		t.Errorf("%s, %v", list.Proof, list.Curves)
	}
}

func TestCurvesCanBeCancelledInEachStage(t *testing.T) {
	for _, stage := range []string{"fields", "curves"} {
		ctx, cancel := context.WithCancel(t.Context())
		list, err := testSolver(t, 0).Curves(ctx, big.NewInt(771456), Options{Progress: func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}})
		if cancel(); list != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("stage %s: %v, %v", stage, list, err)
		}
	}
}

func TestCurvesAgreeWithCremonasTables(t *testing.T) {
	if !*cremona {
		t.Skip("run 'make cremona-test'")
	}
	solver, rng := testSolver(t, 0), rand.New(rand.NewPCG(500_000, 0))
	total := 0
	compare := func(n int) (count int) {
		want := pari.Map(callOracle(t, solver, "tabulatedCurves", n), pari.Value.Bigs)
		list, err := solver.Curves(t.Context(), big.NewInt(int64(n)), Options{})
		if err != nil {
			t.Errorf("conductor %d: %v", n, err)
		} else if got := modelsOf(list); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("conductor %d: got %v, want %v", n, got, want)
		}
		total += len(want)
		return len(want)
	}
	for n := 1; n <= 2000; n++ {
		compare(n)
	}
	t.Logf("%d curves of conductor up to 2000", total)
	// Many conductors have no curve, so draw until 100 have had one.
	drawn := 0
	for total = 0; drawn < 100; {
		drawn += min(1, compare(2001+rng.IntN(500_000-2001)))
	}
	t.Logf("%d curves of random conductors", total)
}

func BenchmarkCurves771456(b *testing.B) {
	for b.Loop() {
		must(testSolver(b, 0).Curves(b.Context(), big.NewInt(771456), Options{}))(b)
	}
}
