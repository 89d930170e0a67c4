package kernel

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

var effort = flag.Uint64("effort", 1, "multiplies the number of seeds in the random tests")

var smallPrimes = []int64{2, 3, 5, 7, 11, 13}

func realRootsOf(t *testing.T, f form.Form) int {
	return must(archimedean.NewEmbeddings(t.Context(), f, sample.Factors(f)))(t).Real
}

// randomForm returns an irreducible form with the given numbers of roots. Half the time its
// coefficients carry powers of a small prime, which makes clusters of p-adic roots, and roots at infinity.
func randomForm(t *testing.T, rng *rand.Rand, degree, realRoots int) form.Form {
	for {
		// A product of factors with the right roots, slightly disturbed.
		c := []int64{1 + rng.Int64N(2)}
		times := func(factor ...int64) {
			product := make([]int64, len(c)+len(factor)-1)
			for i, a := range c {
				for j, b := range factor {
					product[i+j] += a * b
				}
			}
			c = product
		}
		for _, root := range rng.Perm(max(realRoots, 3))[:realRoots] {
			times(1, int64(root-max(realRoots, 3)/2))
		}
		for len(c) <= degree {
			times(1, rng.Int64N(3)-1, 1+rng.Int64N(2))
		}
		for range 2 {
			c[rng.IntN(len(c))] += rng.Int64N(7) - 3
		}
		f := form.Of(c...)
		if c[0] == 0 {
			continue
		}
		if p := big.NewInt(smallPrimes[rng.IntN(3)]); rng.IntN(2) == 0 {
			f = f.Compose(form.Substitution{form.Pt(1, 0), form.Pt(rng.Int64N(3)-1, 1)})
			f = f.Compose(form.Substitution{form.Pt(1, 0).Times(integer.Pow(p, rng.IntN(3))), form.Pt(rng.Int64N(2), 1).Times(integer.Pow(p, rng.IntN(2)))})
		}
		if factors := flint.Factorization(f); len(factors[0].Polynomial) == degree+1 && realRootsOf(t, f) == realRoots {
			return f
		}
	}
}

// randomPoint returns a primitive point that is often very close to a real or a p-adic root.
func randomPoint(t *testing.T, rng *rand.Rand, f form.Form) form.Point {
	size := []int64{3, 30, 3000}[rng.IntN(3)] / int64(f.Degree()-2)
	point := form.Pt(rng.Int64N(2*size+1)-size, 1+rng.Int64N(size+1))
	switch embeddings := must(archimedean.NewEmbeddings(t.Context(), f, []form.Form{f}))(t); rng.IntN(3) {
	case 0:
		if embeddings.Real > 0 {
			root, _ := embeddings.Theta(rng.IntN(embeddings.Real))
			x, previous := root.Div(flint.Big(f[0])).Approx(), form.Pt(0, 1)
			for point = form.Pt(1, 0); point[1].Int64() <= size && math.Abs(x) < 1e6; x = 1 / (x - math.Floor(x)) {
				point, previous = previous.Plus(big.NewInt(int64(math.Floor(x))), point), point
			}
		}
	case 1:
		p := big.NewInt(smallPrimes[rng.IntN(3)])
		if rays := must(discs.Cut(t.Context(), f, discs.Demand{P: p}))(t).Rays; len(rays) > 0 {
			ray, l := rays[rng.IntN(len(rays))], 1+rng.IntN(2*big.NewInt(size).BitLen()/p.BitLen()+2)
			// Euclid's algorithm finds a short vector of the lattice of points that are this close.
			other := form.Pt(1, 0)
			if ray.AtInfinity {
				other = form.Pt(0, 1)
			}
			point, other = ray.PointAt(l), other.Times(integer.Pow(p, ray.Depth+l))
			inner := func(a, b form.Point) *big.Int {
				return new(big.Int).Add(new(big.Int).Mul(a[0], b[0]), new(big.Int).Mul(a[1], b[1]))
			}
			for range 100 {
				multiple := new(big.Int).Quo(inner(point, other), inner(point, point))
				point, other = other.Plus(multiple.Neg(multiple), point), point
			}
		}
	}
	return point.Primitive()
}

// plantedEquation returns an equation of the seed's degree and signature, and some of its solutions.
func plantedEquation(t *testing.T, seed uint64) (Equation, []form.Point) {
	var shapes [][2]int
	for degree := 3; degree <= 7; degree++ {
		for realRoots := degree % 2; realRoots <= degree; realRoots += 2 {
			shapes = append(shapes, [2]int{degree, realRoots})
		}
	}
	rng, shape := rand.New(rand.NewPCG(seed, 1)), shapes[seed%uint64(len(shapes))]
	f := randomForm(t, rng, shape[0], shape[1])
	point := randomPoint(t, rng, f)
	e := Equation{Form: f, RHS: f.At(point), Signed: rng.IntN(2) == 0}
	for _, q := range smallPrimes {
		if p := big.NewInt(q); rng.IntN(4) > 0 {
			keep := rng.IntN(3) / 2 * rng.IntN(integer.Valuation(e.RHS, p)+1)
			e.Primes = append(e.Primes, p)
			e.RHS.Quo(e.RHS, integer.Pow(p, integer.Valuation(e.RHS, p)-keep))
		}
	}
	return e, append(searched(e, 12), point)
}

// searched returns the solutions with |X|, |Y| ≤ size, by the definition.
func searched(e Equation, size int64) (points []form.Point) {
	for x := -size; x <= size; x++ {
		for y := -size; y <= size; y++ {
			point := form.Pt(x, y)
			rest, remainder := new(big.Int).QuoRem(form.Form(e.Form).At(point), e.RHS, new(big.Int))
			if rest.Sign() == 0 || remainder.Sign() != 0 || (rest.Sign() < 0 && !e.Signed) {
				continue
			}
			common, listed := new(big.Int).GCD(nil, nil, point[0], point[1]), big.NewInt(1)
			for _, p := range e.Primes {
				for listed.Mul(listed, p); new(big.Int).Rem(rest, p).Sign() == 0; {
					rest.Quo(rest, p)
				}
			}
			if e.NonPrimitive {
				common.GCD(nil, nil, common, listed)
			}
			if e.CoprimeLeading {
				common.Mul(common, new(big.Int).GCD(nil, nil, e.Form[0], point[1]))
			}
			if rest.BitLen() == 1 && common.BitLen() == 1 {
				points = append(points, point)
			}
		}
	}
	return points
}

// A stageRun is an equation in the variables that Solve chooses, with the region of all its unit equations.
type stageRun struct {
	*pipeline
	statement *statement
	region    *region.Region
}

func newStageRun(t *testing.T, solver *Solver, e Equation) stageRun {
	ctx, st := t.Context(), must(newStatement(e))(t)
	asked := st.question(must(st.primes(ctx, solver.pool))(t))
	in := must(solver.newCall(Options{}).pose(ctx, asked, st.demand, shortVariables))(t)
	p := must(in.newPipeline(ctx))(t)
	return stageRun{p, st, must(region.New(ctx, p.family, 0))(t)}
}

// pairs returns the solutions that some points and their images under the symmetries give.
func (r stageRun) pairs(t *testing.T, points []form.Point) []string {
	return pairsOf(must(r.statement.solutions(t.Context(), r.back(r.family.Orbits(points))))(t))
}

func (r stageRun) round(t *testing.T, b box.Box, share reduction.Share) reduction.Outcome {
	quiet := func(float64, reduction.Outcome) error { return nil }
	return must(reduction.Round(t.Context(), r.region, b, share, 2, quiet))(t)
}

// unshared is all of a round.
var unshared = reduction.Share{Count: 1}

// checkEveryStage follows some solutions through the stages, and reports whether an auxiliary prime was used.
//
// The sieve runs on the box of the second round too, and on a small budget, so that it
// must find by branching what the later rounds would otherwise meet.
func checkEveryStage(t *testing.T, solver *Solver, seed uint64, e Equation, known []form.Point) (auxiliary bool) {
	run := newStageRun(t, solver, e)
	result := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t)
	checkSolutions(t, e, result.Solutions)
	var points, met []form.Point
	for _, point := range known {
		points = append(points, run.change.Inverse().Apply(point).Primitive())
	}
	outcome := reduction.Outcome{Box: run.first, Improved: true}
	for round := 1; outcome.Improved; round++ {
		outcome = run.round(t, outcome.Box, unshared)
		met = append(met, run.family.Orbits(outcome.Points)...)
		for _, point := range points {
			if !planted.Among(met, point) && !planted.InBox(run.family, outcome.Box, point) {
				t.Fatalf("seed %d: %v: %v is lost after round %d", seed, e, point, round)
			}
		}
		if round != 2 && outcome.Improved {
			continue
		}
		settings := sieve.Settings{Jobs: 2, LogBudget: 1 + int(seed%7), Eager: seed%2 == 0}
		sieved := must(sieve.Run(t.Context(), run.region, outcome.Box, settings))(t)
		found := run.family.Orbits(sieved.Points)
		for _, point := range points {
			// The sieve looks for one member of each orbit, which may lie outside the box if the others do not.
			outside := func(image form.Point) bool { return !planted.InBox(run.family, outcome.Box, image) }
			if !planted.Among(found, point) && !slices.ContainsFunc(run.family.Orbits([]form.Point{point}), outside) {
				t.Fatalf("seed %d: %v: the sieve after round %d lost %v", seed, e, round, point)
			}
		}
		if got, want := run.pairs(t, slices.Concat(met, found)), pairsOf(result.Solutions); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %v: Solve gives %v and the stages give %v", seed, e, want, got)
		}
		auxiliary = auxiliary || slices.ContainsFunc(sieved.Usage, func(u sieve.Usage) bool { return u.Auxiliary })
	}
	for _, point := range known {
		if !slices.Contains(pairsOf(result.Solutions), fmt.Sprint(point)) {
			t.Fatalf("seed %d: %v: Solve lacks %v", seed, e, point)
		}
	}
	return auxiliary
}

func TestPlantedSolutionsSurviveEveryStage(t *testing.T) {
	solver, auxiliary := testSolver(t, 0), false
	for seed := range 75 * *effort {
		e, known := plantedEquation(t, seed)
		auxiliary = checkEveryStage(t, solver, seed, e, known) || auxiliary
	}
	if !auxiliary {
		t.Error("no auxiliary prime was used")
	}
}

func TestSolutionsMoveWithTheVariables(t *testing.T) {
	solver := testSolver(t, 0)
	for seed := range 30 * *effort {
		e, _ := plantedEquation(t, seed+1<<32)
		rng, change := rand.New(rand.NewPCG(seed, 2)), form.Identity()
		for range []int{1, 2, 4, 40}[seed%4] {
			change = form.Substitution{change[1].Plus(big.NewInt(rng.Int64N(7)-3), change[0]), change[0]}
		}
		moved := e
		moved.Form = form.Form(e.Form).Compose(change)
		var got []Solution
		for _, s := range must(solver.Solve(t.Context(), moved, Options{AssumeGRH: true}))(t).Solutions {
			image := change.Apply(form.Point{s.X, s.Y})
			got = append(got, Solution{X: image[0], Y: image[1], Sign: s.Sign, Exponents: s.Exponents})
		}
		want := must(solver.Solve(t.Context(), e, Options{AssumeGRH: true}))(t).Solutions
		if len(want) == 0 || fmt.Sprint(sorted(got)) != fmt.Sprint(want) {
			t.Fatalf("seed %d: %v under %v: got %v, want %v", seed, e, change, got, want)
		}
	}
}
