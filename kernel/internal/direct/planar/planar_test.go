package planar

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
)

func embeddingsOf(t *testing.T, f form.Form) *archimedean.Embeddings {
	return sample.Must(archimedean.NewEmbeddings(t.Context(), f, sample.Factors(f)))
}

// windowsOf returns those of all the points with ℓ ≥ −lambda at each real root.
func windowsOf(t *testing.T, f form.Form, lambda int) (windows []Window) {
	e := embeddingsOf(t, f)
	if e.Real == 0 {
		return Definite(f, e)
	}
	for _, arc := range e.Arcs()[:e.Real] {
		windows = append(windows, sample.Must(AlongRoot(t.Context(), f, e, arc, lambda))...)
	}
	return windows
}

func planOf(t *testing.T, f form.Form, lambda int, demands []discs.Demand) Plan {
	plan := Plan{Form: f, Windows: windowsOf(t, f, lambda)}
	for _, demand := range demands {
		line := sample.Must(discs.Cut(t.Context(), f, demand))
		plan.Classes = append(plan.Classes, sample.Must(Classes(t.Context(), demand, line, unlimited)))
	}
	return plan
}

func unlimited(discs.Ray) int { return discs.Unbounded }

func noProgress(float64) {}

// meets reports whether |value| is a product of powers that the demands allow.
func meets(value *big.Int, demands []discs.Demand) bool {
	for _, demand := range demands {
		var v int
		v, value = integer.Remove(value, demand.P)
		if !demand.Allows(v) {
			return false
		}
	}
	return value.BitLen() == 1
}

// randomForm runs through the degrees 3 to 6 with every number of real roots.
func randomForm(rng *rand.Rand, i int) form.Form {
	shapes := [][2]int{{4, 0}, {3, 1}, {6, 0}, {3, 3}, {4, 2}, {4, 0}, {4, 4}, {5, 1}, {6, 0}, {5, 3}, {6, 2}}
	shape := shapes[i%len(shapes)]
	f := sample.Form(rng, shape[0], shape[1], 2+int64(i/2%2))
	if i%3 == 0 { // a long thin region
		f = f.Compose(form.Substitution{form.Pt(5, 2), form.Pt(7, 3)})
	}
	return f
}

func TestSearchFindsEveryPointOfASquare(t *testing.T) {
	rng, total := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for i := range 66 {
		f := randomForm(rng, i)
		definite := embeddingsOf(t, f).Real == 0
		var demands []discs.Demand
		for _, p := range []int64{2, 3, 5, 7, 11} {
			if definite || p < 7 {
				demands = append(demands, discs.Demand{P: big.NewInt(p), Max: int(16 / p), Step: 1})
			}
		}
		if i%4 == 3 {
			demands[0].Min, demands[0].Step = rng.IntN(3), 2
		}
		// No point of the square has ℓ < −60.
		outcome, err := planOf(t, f, 60, demands).Search(t.Context(), math.Inf(1), noProgress)
		if err != nil || !outcome.Complete {
			t.Fatalf("%v: complete: %t, %v", f, outcome.Complete, err)
		}
		for x := int64(-40); x <= 40; x++ {
			for y := range int64(41) {
				point := form.Pt(x, y)
				if integer.GCD(point[0], point[1]).BitLen() != 1 || !meets(f.At(point), demands) {
					continue
				}
				total[definite]++
				if !planted.Among(outcome.Points, point) {
					t.Fatalf("%v: %v is missing", f, point)
				}
			}
		}
	}
	if min(total[true], total[false]) < 100 {
		t.Errorf("only %v points were solutions", total)
	}
}

// holds reports whether a point meets the inequalities of a window, and lies in the ellipse around it.
func (w Window) holds(f form.Form, point form.Point) bool {
	value := f.At(point)
	for i, bits := range w.bits {
		image := lattice.Affine{w.maps.Row(0)[i], w.maps.Row(1)[i]}.At(point[:])
		left := new(big.Int).Lsh(integer.Pow(image, f.Degree()), uint(max(-bits, 0)))
		if left.CmpAbs(new(big.Int).Lsh(value, uint(max(bits, 0)))) > 0 {
			return false
		}
	}
	ellipse := w.around(value, f.Degree())
	return ellipse.Reach(point[:]) <= ellipse.RadiusSquared
}

// depthOf returns the least Λ ≥ 0 for which a point has ℓ ≥ −Λ at the root of each arc.
func depthOf(f form.Form, e *archimedean.Embeddings, arcs []archimedean.Arc, point form.Point) (lambda int) {
	log := func(j int) float64 {
		re, im := e.Theta(j)
		x, y := flint.Big(f[0]).Mul(flint.Big(point[0])), flint.Big(point[1])
		return x.Sub(re.Mul(y)).Hypot(im.Mul(y)).Log().Approx()
	}
	for _, arc := range arcs[:e.Real] {
		lambda = max(lambda, int(math.Ceil(log(arc.Reference)-log(arc.Root))))
	}
	return lambda
}

// Every point solves some equation, so this needs no search, and reaches the rim of each window.
func TestEveryPointLiesInAWindowOfItsDepth(t *testing.T) {
	rng, deepest := rand.New(rand.NewPCG(2, 1)), 0
	for i := range 44 {
		f := randomForm(rng, i)
		e := embeddingsOf(t, f)
		arcs, points := e.Arcs(), []form.Point{form.Pt(1, 0)}
		for range 150 {
			points = append(points, form.Pt(rng.Int64N(601)-300, 1+rng.Int64N(300)))
		}
		for root := range e.Real {
			for bits := range 30 {
				points = append(points, sample.NearRoot(f, root, bits))
			}
		}
		windows := map[int][]Window{}
		for _, point := range points {
			lambda := depthOf(f, e, arcs, point)
			deepest = max(deepest, lambda)
			if windows[lambda] == nil {
				windows[lambda] = windowsOf(t, f, lambda)
			}
			if !slices.ContainsFunc(windows[lambda], func(w Window) bool { return w.holds(f, point) }) {
				t.Fatalf("%v: no window to the depth %d holds %v", f, lambda, point)
			}
		}
	}
	if deepest < 40 {
		t.Errorf("the deepest point had Λ = %d", deepest)
	}
}

// splitPrimes split totally for X⁴ + Y⁴, so that they give 4^9 lattices.
func splitPrimes() (demands []discs.Demand) {
	for _, p := range integer.Of(17, 41, 73, 89, 97, 113, 137, 193, 233) {
		demands = append(demands, discs.Demand{P: p, Min: 1, Max: 1, Step: 1})
	}
	return demands
}

func TestSearchSaysWhenItGivesUp(t *testing.T) {
	f := form.Of(1, 0, 0, 0, 1)
	// With no congruence, the one lattice has too many points.
	crowded := Plan{Form: f, Windows: windowsOf(t, f, 0), Classes: [][]Class{{{power: big.NewInt(1 << 60)}}}}
	// And here the budget ends on the way.
	long := planOf(t, f, 0, splitPrimes()[:3])
	long.Classes = append(long.Classes, []Class{{power: big.NewInt(1 << 40)}})
	for i, plan := range []Plan{planOf(t, f, 0, splitPrimes()), crowded, long} {
		if outcome, err := plan.Search(t.Context(), 1<<20, noProgress); outcome.Complete || err != nil {
			t.Errorf("plan %d: complete: %t, %v", i, outcome.Complete, err)
		}
	}
}

// Each class of a deep demand needs a long p-adic root.
func TestClassesStopWhenCancelled(t *testing.T) {
	demand := discs.Demand{P: big.NewInt(5), Max: 1000, Step: 2}
	line := sample.Must(discs.Cut(t.Context(), form.Of(1, 0, 1), demand))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Classes(ctx, demand, line, unlimited); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSearchStopsAtTheNextLatticeWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan := planOf(t, form.Of(1, 0, 0, 0, 1), 0, splitPrimes())
	outcome, err := plan.Search(ctx, math.Inf(1), func(float64) { cancel() })
	if outcome.Complete || outcome.Lattices > 1<<12 || !errors.Is(err, context.Canceled) {
		t.Errorf("complete: %t after %d lattices, %v", outcome.Complete, outcome.Lattices, err)
	}
}
