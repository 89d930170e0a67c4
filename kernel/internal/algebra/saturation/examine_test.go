package saturation

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/pari"
)

func mustExamine(t *testing.T, group *field.Group) Survey {
	t.Helper()
	survey, err := Examine(t.Context(), group)
	if err != nil {
		t.Fatalf("%v: %v", group.Monic, err)
	}
	return survey
}

// Each generator is replaced by a power of itself times earlier ones, so the index is the product of the powers.
func TestTheIndexBoundCoversSubgroups(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 8))
	// The field of the golden ratio has the least regulator of its signature, so its bound is nearly sharp.
	golden := groupOf(t, newCache(t), form.Of(1, -1, -1), form.Of(5, 11)...)
	for _, group := range append(sampleGroups(t), golden) {
		for range 6 {
			subgroup, unitIndex, index := group, 1.0, big.NewInt(1)
			for i := range group.Rank() {
				power := 1 + rng.Int64N([]int64{1, 6, 1000}[rng.IntN(3)])
				exponents := map[int]int64{rng.IntN(i + 1): rng.Int64N(7) - 3}
				exponents[i] = power
				subgroup = replaced(subgroup, i, exponents)
				index.Mul(index, big.NewInt(power))
				if i < len(group.Units) {
					unitIndex *= float64(power)
				}
			}
			survey := mustExamine(t, subgroup)
			if survey.IndexBound.Cmp(index) < 0 || survey.RegulatorLowerBound > group.Regulator {
				t.Fatalf("%v: %+v for the index %v and the regulator %g", group.Monic, survey, index, group.Regulator)
			}
			got, _ := new(big.Int).Quo(survey.IndexBound, subgroup.Index).Float64()
			want := unitIndex * group.Regulator / survey.RegulatorLowerBound
			if got < want*(1-1e-8)-1 || got > want*1.001 {
				t.Fatalf("%v: the quotient of regulators is %g, want %g", group.Monic, got, want)
			}
		}
	}
}

func TestAnIndexOfAnySizeIsBounded(t *testing.T) {
	group := groupOf(t, newCache(t), form.Of(1, 0, 0, -2), big.NewInt(5))
	for i := range group.Rank() {
		subgroup, index := group, big.NewInt(1)
		for range 20 { // beyond the range of a float
			subgroup = replaced(subgroup, i, map[int]int64{i: 1<<61 - 1})
			index.Mul(index, big.NewInt(1<<61-1))
		}
		survey := mustExamine(t, subgroup)
		if survey.IndexBound.Cmp(index) < 0 || survey.Cost != math.MaxInt64 {
			t.Errorf("generator %d: %+v", i, survey)
		}
		mustRefuse(t, subgroup, "too large")
	}
}

func TestProveDoesNotRepeatTheChecks(t *testing.T) {
	pool := pari.NewPool(1)
	t.Cleanup(pool.Close)
	group := groupOf(t, field.NewCache(pool, 1<<28), form.Of(1, 0, 0, -7000231), form.Of(2, 3)...)
	before := mustExamine(t, group)
	pool.Close() // every call of PARI now fails
	mustProve(t, group)
	after := mustExamine(t, group)
	if before.Cost <= 0 || before.Cost == math.MaxInt64 || after.Cost != 0 ||
		after.IndexBound.Cmp(before.IndexBound) != 0 {
		t.Fatalf("%+v before the proof, and %+v after it", before, after)
	}
}

func TestQuadraticFields(t *testing.T) {
	cache := newCache(t)
	for _, c := range []int64{-1, -3, -5, -23, -4027, 2, 5, 79, 94, 1000003} {
		group := groupOf(t, cache, form.Of(1, 0, -c), form.Of(2, 3, 13)...)
		survey := mustExamine(t, group)
		if survey.IndexBound.Cmp(group.Index) < 0 || c < 0 && survey.IndexBound.Cmp(group.Index) != 0 {
			t.Errorf("√%d: %+v, with valuations of index %v", c, survey, group.Index)
		}
		mustProve(t, group)
		for i := range group.Rank() {
			mustRefuse(t, replaced(group, i, map[int]int64{i: 3}), "a root is missing")
		}
	}
}

// withoutMinusOne returns a group whose roots of unity are ±1, with no generator for them.
func withoutMinusOne(group *field.Group) *field.Group {
	g := copyOf(group)
	g.Generators = g.Generators[:g.Rank()]
	return g
}

func TestMinusOneMustBeTheLastGenerator(t *testing.T) {
	cubic := groupOf(t, newCache(t), form.Of(1, -23, 5, 24), form.Of(2, 3)...)
	for _, group := range []*field.Group{cubic, rationalGroup(2, 3)} {
		mustProve(t, group)
		mustRefuse(t, withoutMinusOne(group), "number of generators")
		mustRefuse(t, withBase(group, group.Rank(), -1, 1), "stated order")
	}
}

func TestTheGroupOfALinearFactorIsProved(t *testing.T) {
	cache := newCache(t)
	for _, primes := range [][]*big.Int{nil, form.Of(2, 3, 1000003)} {
		if got := mustProve(t, groupOf(t, cache, form.Of(6, -5), primes...)); got != noUnits {
			t.Errorf("%v: %+v", primes, got)
		}
	}
}

// rationalGroup returns the T-units of Q, on a field that cannot call PARI.
func rationalGroup(primes ...int64) *field.Group {
	q := &field.Field{Polynomial: form.Of(1, 0), RealPlaces: 1, RootsOfUnity: 2}
	g := &field.Group{Component: &field.Component{Field: q}, Index: big.NewInt(1)}
	for i, p := range primes {
		g.T = append(g.T, field.Prime{P: big.NewInt(p), E: 1, F: 1})
		g.Bases = append(g.Bases, field.Vector{Denominator: big.NewInt(1), Coordinates: form.Of(p)})
		g.Generators = append(g.Generators, []field.Term{{Base: i, Exponent: big.NewInt(1)}})
		valuations := slices.Repeat([][]*big.Int{form.Of(0)}, len(primes)+1)
		valuations[i] = form.Of(1)
		g.Locals = append(g.Locals, field.Local{Valuations: valuations})
	}
	g.Generators = append(g.Generators, nil)
	return withBase(g, len(primes), -1, 1)
}

func TestTheRationalsNeedNoPari(t *testing.T) {
	group := rationalGroup(2, 3, 1000003)
	for _, good := range []*field.Group{rationalGroup(), group, withBase(withBase(group, 1, -7, 1), 1, 1, 7)} {
		survey := mustExamine(t, good)
		if survey.IndexBound.Int64() != 1 || survey.Cost != 0 || mustProve(t, good) != noUnits {
			t.Errorf("%v: %+v", good.T, survey)
		}
	}
	mustRefuse(t, replaced(group, 0, map[int]int64{0: 2}), "not a prime of T")
	mustRefuse(t, withBase(group, 0, 5, 2), "not a prime of T")
	mustRefuse(t, withBase(group, 1, 3, 4), "not a prime of T")
	mustRefuse(t, withBase(group, 1, 0, 1), "not a prime of T")
	mustRefuse(t, rationalGroup(2, 9), "not a prime of T")
	mustRefuse(t, withBase(group, 0, 3, 2), "dependent")
	mustRefuse(t, withBase(withBase(group, 0, 3, 2), 1, 2, 3), "stated valuations")
}
