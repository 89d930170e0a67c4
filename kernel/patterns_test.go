package kernel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/sample"
)

// equationAt returns one over the given primes that a point solves, and some of its solutions.
func equationAt(f form.Form, point form.Point, primes ...int64) (Equation, []form.Point) {
	e := Equation{Form: f, Primes: integer.Of(primes...)}
	e.RHS = integer.Split(f.At(point), e.Primes, make([]int, len(primes)))
	return e, append(searched(e, 12), point)
}

// nearARoot returns a point that is most often near a real root of a form, or one in Q_p.
func nearARoot(t *testing.T, rng *rand.Rand, f form.Form, p int64) form.Point {
	rays := must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(p)}))(t).Rays
	switch realRoots, kind := realRootsOf(t, f), rng.IntN(3); {
	case kind == 0 && realRoots > 0:
		return sample.NearRoot(f, rng.IntN(realRoots), rng.IntN(14))
	case kind > 0 && len(rays) > 0:
		return sample.OnRay(rng, f, rays[rng.IntN(len(rays))], 1+rng.IntN(int(48/p)))
	}
	return sample.Small(rng, f)
}

func TestPlantedSolutionsOfEveryPatternSurviveEveryStage(t *testing.T) {
	solver := testSolver(t, 0)
	for seed := range 3 * uint64(len(sample.Patterns)) * *effort {
		rng := rand.New(rand.NewPCG(seed, 4))
		primes := [][]int64{{2}, {3, 2}, {5, 2, 3}, {2, 7}, {3, 5, 11}}[rng.IntN(5)]
		f := sample.Patterns[seed%uint64(len(sample.Patterns))].Form(rng, primes[0])
		e, known := equationAt(f, nearARoot(t, rng, f, primes[0]), primes...)
		checkEveryStage(t, solver, seed, e, known)
	}
}

// On the ray of a linear factor only a projection bounds the depth. These points are far beyond the last box.
func TestPlantedSolutionsDeepAtALinearFactorSurviveEveryStage(t *testing.T) {
	solver, deepest := testSolver(t, 0), 0
	patterns := slices.DeleteFunc(slices.Clone(sample.Patterns), func(p sample.Pattern) bool { return p[0] != 1 })
	for seed := range 2 * uint64(len(patterns)) * *effort {
		rng := rand.New(rand.NewPCG(seed, 5))
		p := []int64{2, 3, 5}[rng.IntN(3)]
		f := patterns[seed%uint64(len(patterns))].Form(rng, p)
		linear := sample.Factors(f)[0]
		root := form.Point{new(big.Int).Neg(linear[1]), linear[0]}
		rays := must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(p)}))(t).Rays
		ray := rays[slices.IndexFunc(rays, func(ray discs.Ray) bool { return ray.Contains(root) })]
		point, l := sample.DeepOnRay(rng, f, ray, int(40+rng.Int64N(40))/int(p))
		deepest = max(deepest, l)
		e, known := equationAt(f, point, p, 7)
		checkEveryStage(t, solver, seed, e, known)
	}
	if deepest < 30 {
		t.Errorf("the deepest point had l = %d", deepest)
	}
}

// Each step and each branch then stands for its images too.
func TestPlantedSolutionsOfSymmetricFormsSurviveEveryStage(t *testing.T) {
	solver := testSolver(t, 0)
	forms := []form.Form{
		form.Of(2, 3, -3, -2), form.Of(1, 0, 0, 1), form.Of(1, 0, -3, -1), form.Of(1, 0, 0, 0, 1),
		form.Of(1, 0, 0, 0, -2), form.Of(1, 0, 0, 0, 4), form.Of(1, -1, -6, 1, 1),
	}
	for seed := range 2 * uint64(len(forms)) * *effort {
		rng := rand.New(rand.NewPCG(seed, 6))
		f := forms[seed%uint64(len(forms))]
		e, known := equationAt(f, nearARoot(t, rng, f, 17), 17, 2, 3, 5)
		if len(newStageRun(t, solver, e).family.Symmetries) == 0 {
			t.Errorf("%v has no symmetry", e)
		}
		checkEveryStage(t, solver, seed, e, known)
		checkAgreement(t, e, "the shards", must(solver.Solve(t.Context(), e, Options{}))(t), byShards(t, solver, e, 3))
	}
}

// The counts are de Weger's for 6 primes, and von Känel and Matschke's for 8.
func TestTheNumberOfTriplesWithASmoothSum(t *testing.T) {
	solver, primes := testSolver(t, 0), integer.Of(2, 3, 5, 7, 11, 13, 17, 19)
	for count, want := range map[int]int{1: 1, 2: 4, 3: 17, 6: 545, 8: 3649} {
		e := Equation{Form: form.Of(0, 1, 1, 0), RHS: big.NewInt(1), Primes: primes[:count]}
		result := must(solver.Solve(t.Context(), e, Options{}))(t)
		checkSolutions(t, e, result.Solutions)
		triples := 0
		for _, s := range result.Solutions {
			if s.X.Sign() > 0 && s.X.Cmp(s.Y) <= 0 {
				triples++
			}
		}
		// Each triple gives six solutions, but 1 + 1 = 2 gives three.
		if triples != want || len(result.Solutions) != 6*want-3 || result.Proof != Unconditional {
			t.Errorf("%d primes: %d triples in %d solutions, want %d", count, triples, len(result.Solutions), want)
		}
	}
}

// Each of these primes has four roots, which gives too many lattices. The stages must take over.
func TestADefiniteFormThatIsTooLongForThePlaneIsSolved(t *testing.T) {
	f, point := form.Of(1, 0, 0, 0, 1), form.Pt(5, 2).Times(integer.Pow(big.NewInt(17*41*73*89), 5))
	e := Equation{Form: f, RHS: f.At(point), NonPrimitive: true}
	result := must(testSolver(t, 0).Solve(t.Context(), e, Options{}))(t)
	known := knownCaseOf(e)
	known.Solutions = []form.Point{point}
	checkAgainstCase(t, known, result.Solutions)
	if result.Method != MethodSieve {
		t.Errorf("the method is %q", result.Method)
	}
}
