package saturation

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
)

var oracle = &pari.Script{
	Source: `oracleRegulator(K) = if (bnfcertify(K[1]) != 1, error("uncertified"), [round(K[1].reg << 40), 0]);`,
}

func fixedToFloat(v pari.Value) float64 {
	x, _ := v.Big.Float64()
	return x / (1 << 40)
}

func placesOf(t *testing.T, group *field.Group) *places {
	t.Helper()
	p := &places{order: newOrder(group.Field)}
	if err := p.refine(t.Context(), firstBits); err != nil {
		t.Fatal(err)
	}
	return p
}

func randomBox(rng *rand.Rand, r int) box {
	b := newBox(r, r+rng.IntN(7))
	for v := range b.reach {
		b.reach[v] = rng.IntN(1 + 12/(r*r) + 2/r)
	}
	b.reach[rng.IntN(r)]++
	return b
}

func TestLowerBoundsAreAtMostTheCertifiedRegulator(t *testing.T) {
	cache, closest := newCache(t), 0.0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		degree := 3 + rng.IntN(4)
		group := groupOf(t, cache, randomForm(rng, degree, 1+rng.Int64N([]int64{60, 16, 6, 4}[degree-3])))
		answer, err := group.Call(t.Context(), oracle, "oracleRegulator")
		if err != nil {
			t.Fatal(err)
		}
		regulator, p := fixedToFloat(answer), placesOf(t, group)
		all, _ := generatorsOf(group)
		ball, err := regulatorOf(t.Context(), p, all)
		if err != nil || below(ball) > regulator+0x1p-39 || -below(ball.Neg()) < regulator-0x1p-39 {
			t.Fatalf("seed %d: the ball around %g misses the regulator %g: %v", seed, ball.Approx(), regulator, err)
		}
		fromBox, err := boxBound(t.Context(), p, randomBox(rng, len(group.Units)), 1e9, group.RootsOfUnity, 1, silent)
		if err != nil {
			t.Fatal(err)
		}
		fromSignature := zimmertBound(group.RealPlaces, group.ComplexPlaces, group.RootsOfUnity)
		for _, bound := range []float64{mustProve(t, group).RegulatorLowerBound, fromBox, fromSignature} {
			closest = max(closest, bound/regulator)
			if !(0 < bound && bound <= regulator) {
				t.Fatalf("seed %d: the bound %g for %v, whose regulator is %g", seed, bound, group.Monic, regulator)
			}
		}
	}
	if closest < 0.95 {
		t.Errorf("no bound came closer than %g of its regulator, so one that is too high would pass", closest)
	}
}

// latticePointsIn counts the points of a lattice in the box by trying all small combinations of its basis.
func latticePointsIn(b box, basis [][]float64, reach int) (count int) {
	var try func(i int, y []float64)
	try = func(i int, y []float64) {
		if i == len(basis) {
			for v, width := range b.widths {
				if math.Abs(y[v]) > (float64(b.reach[v])+0.5)*float64(width) {
					return
				}
			}
			count++
			return
		}
		next := make([]float64, len(y))
		for c := -reach; c <= reach; c++ {
			for v := range y {
				next[v] = y[v] + float64(c)*basis[i][v]
			}
			try(i+1, next)
		}
	}
	try(0, make([]float64, len(basis)))
	return count
}

// logarithmsOf returns the coordinates y_v of the fundamental units, evaluated by a route of their own.
func logarithmsOf(t *testing.T, group *field.Group) [][]float64 {
	t.Helper()
	o, r := newOrder(group.Field), len(group.Units)
	bases := make([]flint.Fraction, len(group.Bases))
	for k, base := range group.Bases {
		bases[k].Denominator = new(big.Int).Mul(base.Denominator, o.denominator)
		for j := range o.degree() {
			sum := new(big.Int)
			for i, c := range base.Coordinates {
				sum.Add(sum, new(big.Int).Mul(c, o.numerators[i][j]))
			}
			bases[k].Coordinates = append(bases[k].Coordinates, sum)
		}
	}
	roots, realPlaces := flint.ComplexRoots(group.Polynomial, 1000)
	rows := make([][]float64, r)
	for v, root := range roots[:r] {
		logs, ok := flint.ProductLogs(root, 1000, v < realPlaces, bases, group.Generators[:r], 40)
		if !ok {
			t.Fatal("the roots are too coarse")
		}
		for i, logarithm := range logs {
			y := fixedToFloat(pari.Value{Big: logarithm.Re}) / math.Ln2
			if v >= realPlaces {
				y *= 2
			}
			rows[i] = append(rows[i], y)
		}
	}
	return rows
}

func TestTheListingFindsEveryUnitOfTheBox(t *testing.T) {
	cache, total := newCache(t), 0
	special := []form.Form{
		form.Of(1, 1, 1, 1, 1), form.Of(1, 0, 0, 0, 1), form.Of(1, 0, 0, 1, 0, 0, 1),
		form.Of(1, 0, -10, 0, 1), form.Of(1, 0, -3, 1),
	}
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 2))
		f := randomForm(rng, 3+rng.IntN(3), 1+rng.Int64N(9))
		if seed < 15 {
			f = special[seed%5]
		}
		group := groupOf(t, cache, f)
		r := len(group.Units)
		if r > 3 {
			continue
		}
		b := randomBox(rng, r)
		if r == 1 {
			b.reach[0] *= 8
		}
		l, err := newListing(t.Context(), placesOf(t, group), b, 1e9)
		if err != nil {
			t.Fatal(err)
		}
		got, err := l.countUnits(t.Context(), 3, silent)
		want := group.RootsOfUnity * latticePointsIn(b, logarithmsOf(t, group), []int{5000, 200, 40}[r-1])
		total += want
		if got != want || err != nil {
			t.Fatalf("seed %d: %d units of %v in %v, want %d: %v", seed, got, f, b, want, err)
		}
	}
	if total < 5000 {
		t.Fatalf("only %d units were compared", total)
	}
}

func TestThePathVisitsEachCellOnceAndIsSymmetric(t *testing.T) {
	b := box{widths: []int{1, 1, 1}, reach: []int{2, 0, 3}}
	seen := map[[3]int]bool{}
	var k, opposite, previous [3]int
	for i := range b.cells() {
		b.cell(i, k[:])
		b.cell(b.cells()-1-i, opposite[:])
		steps := 0
		for v, x := range k {
			steps += max(x-previous[v], previous[v]-x)
			if x != -opposite[v] || max(x, -x) > b.reach[v] {
				t.Fatalf("cell %d is %v, and its opposite is %v", i, k, opposite)
			}
		}
		if seen[k] || i > 0 && steps != 1 {
			t.Fatalf("cell %v after %v", k, previous)
		}
		seen[k], previous = true, k
	}
	if len(seen) != 35 {
		t.Fatalf("%d cells", len(seen))
	}
}

func TestACrowdedCellProvesNothing(t *testing.T) {
	group := groupOf(t, newCache(t), form.Of(1, 0, 0, -7000231))
	p := placesOf(t, group)
	if _, err := boxBound(t.Context(), p, newBox(1, 60), 1000, 2, 1, silent); !errors.Is(err, errCrowded) {
		t.Fatalf("got %v", err)
	}
	// A planner that is told a far larger discriminant asks for cells that are too wide, and must recover.
	all, _ := generatorsOf(group)
	bound, err := raiseBound(t.Context(), p, newPlanner(3, 90, all, group.Regulator), 0.1, 2, 1, silent)
	if err != nil || bound < 10 || bound > group.Regulator {
		t.Fatalf("got %g, %v", bound, err)
	}
}

// At γ = 1 the bound is Zimmert's corollary, R/w ≥ 0.02·exp(0.46·r1 + 0.1·r2), before its constants are rounded down.
func TestZimmertsBoundGivesHisCorollary(t *testing.T) {
	logarithm := func(r1, r2 int) float64 { return math.Log(zimmertBoundAt(1, r1, r2, 2).Approx() / 2) }
	got := []float64{
		math.Exp(2*logarithm(1, 0) - logarithm(2, 0)),
		logarithm(2, 0) - logarithm(1, 0),
		logarithm(1, 1) - logarithm(1, 0),
	}
	roundsTo := func(x, rounded float64) bool { return rounded <= x && x < 1.02*rounded }
	if !slices.EqualFunc(got, []float64{0.02, 0.46, 0.1}, roundsTo) {
		t.Fatalf("the constants are %v", got)
	}
}
