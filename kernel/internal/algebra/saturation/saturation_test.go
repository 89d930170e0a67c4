package saturation

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/parallel"
)

func mustProve(t *testing.T, group *field.Group) Proof {
	t.Helper()
	proof, err := Prove(t.Context(), group, 2, nil)
	if err != nil {
		t.Fatalf("%v: %v", group.Monic, err)
	}
	return proof
}

// mustRefuse checks that Prove fails, and that Examine does too unless only saturation can tell.
func mustRefuse(t *testing.T, group *field.Group, reason string) {
	t.Helper()
	_, err := Prove(t.Context(), group, 2, nil)
	if err == nil || !strings.Contains(err.Error(), reason) {
		t.Fatalf("%v: got %v, want an error with %q", group.Monic, err, reason)
	}
	finiteIndex := strings.Contains(reason, "a root is missing") || reason == "too large"
	_, err = Examine(t.Context(), group)
	if (err == nil) != finiteIndex {
		t.Fatalf("%v: Examine says %v where Prove says %q", group.Monic, err, reason)
	}
}

// copyOf returns a group on the same field whose slices may be changed.
func copyOf(group *field.Group) *field.Group {
	g := *group
	g.T = slices.Clone(g.T)
	g.Bases = slices.Clone(g.Bases)
	g.Generators = slices.Clone(g.Generators)
	g.Locals = slices.Clone(g.Locals)
	for i := range g.Locals {
		g.Locals[i].Valuations = slices.Clone(g.Locals[i].Valuations)
	}
	return &g
}

// replaced returns the group with generator i replaced by the product of generator j to the power
// exponents[j]. The valuations and the index are kept true, if no unit is given a valuation.
func replaced(group *field.Group, i int, exponents map[int]int64) *field.Group {
	g := copyOf(group)
	g.Generators[i] = nil
	for j, exponent := range exponents {
		for _, term := range group.Generators[j] {
			term.Exponent = new(big.Int).Mul(term.Exponent, big.NewInt(exponent))
			g.Generators[i] = append(g.Generators[i], term)
		}
	}
	for p, local := range group.Locals {
		row := slices.Clone(local.Valuations[i])
		for k := range row {
			row[k] = new(big.Int)
			for j, exponent := range exponents {
				row[k].Add(row[k], new(big.Int).Mul(local.Valuations[j][k], big.NewInt(exponent)))
			}
		}
		g.Locals[p].Valuations[i] = row
	}
	if len(g.Units) <= i && i < g.Rank() {
		g.Index = new(big.Int).Mul(g.Index, big.NewInt(exponents[i]))
	}
	return g
}

// withBase returns the group with generator i multiplied by a fraction.
func withBase(group *field.Group, i int, numerator, denominator int64) *field.Group {
	g, coordinates := copyOf(group), slices.Repeat([]*big.Int{new(big.Int)}, group.Degree())
	coordinates[0] = big.NewInt(numerator)
	g.Bases = append(g.Bases, field.Vector{Denominator: big.NewInt(denominator), Coordinates: coordinates})
	g.Generators[i] = append(slices.Clone(g.Generators[i]), field.Term{Base: len(g.Bases) - 1, Exponent: big.NewInt(1)})
	return g
}

// sampleGroups have class numbers, subfields, roots of unity, totally split primes and large regulators.
func sampleGroups(t *testing.T) []*field.Group {
	cache := newCache(t)
	return []*field.Group{
		groupOf(t, cache, form.Of(1, 0, 0, -2), form.Of(2, 7, 31)...),
		groupOf(t, cache, form.Of(7, 1, 29, -25), form.Of(2, 3, 17, 37, 53)...),
		groupOf(t, cache, form.Of(1, -23, 5, 24), form.Of(2, 3, 5, 7)...),
		groupOf(t, cache, form.Of(1, 0, -10, 0, 1), form.Of(2, 23)...),
		groupOf(t, cache, form.Of(1, 1, 1, 1, 1), form.Of(5, 11)...),
		groupOf(t, cache, form.Of(1, 0, -1, 0, 1), form.Of(13)...),
		groupOf(t, cache, form.Of(1, 0, 0, 1, 0, 0, 1), form.Of(3, 19)...),
		groupOf(t, cache, form.Of(1, 0, 0, -7000231), form.Of(2, 3)...),
	}
}

func TestKnownCasesAreProved(t *testing.T) {
	cache := newCache(t)
	for _, c := range knownCases(t, "published", "thue", "edge", "heavy") {
		if len(c.Form) > 21 {
			continue // PARI takes long over this field, and the solver does not need it
		}
		group := groupOf(t, cache, c.Form, c.Primes...)
		if got := mustProve(t, group); got.RegulatorLowerBound > group.Regulator*(1+1e-8) ||
			float64(got.SaturatedUpTo+1)*got.RegulatorLowerBound < group.Regulator {
			t.Errorf("%s: %+v for the regulator %g", c.ID, got, group.Regulator)
		}
	}
}

func TestSubgroupsOfPrimeIndexAreRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, group := range sampleGroups(t) {
		mustProve(t, group) // so the good proof is in the cache
		for i := range group.Rank() {
			large := int64(10007)
			if i >= len(group.Units) {
				large = 100000007
			} else if group.Regulator > 1000 {
				large = 101
			}
			for _, ell := range []int64{2, 3, 5, large} {
				reason := fmt.Sprintf(
					"a root is missing: the index of the group that was found seems to be divisible by %d", ell)
				mustRefuse(t, replaced(group, i, map[int]int64{i: ell}), reason)
				// The same index, with the power hidden behind other generators and the roots of unity.
				exponents := map[int]int64{}
				for j := range group.Generators {
					if i >= len(group.Units) || j < len(group.Units) || j == group.Rank() {
						exponents[j] = rng.Int64N(7) - 3
					}
				}
				exponents[i] = ell
				mustRefuse(t, withBase(replaced(group, i, exponents), i, -1, 1), reason)
			}
		}
	}
}

func TestOtherGeneratorsOfTheWholeGroupAreAccepted(t *testing.T) {
	for _, group := range sampleGroups(t) {
		last, r := group.Rank()-1, len(group.Units)
		mustProve(t, replaced(group, last, map[int]int64{last: 1, 0: 1 << 60, last - 1: -12}))
		mustProve(t, withBase(withBase(withBase(withBase(group, 0, 7, 10), 0, -10, 7), last, 1, 6), last, 6, 1))
		if r > 1 {
			skewed := group
			for i := range 6 {
				skewed = replaced(skewed, i%2, map[int]int64{i % 2: 1, 1 - i%2: 1 << 62})
			}
			mustProve(t, skewed)
		}
	}
}

// withRootsOfUnity returns the group with its root of unity raised to a power, on a field that claims w of them.
func withRootsOfUnity(t *testing.T, f form.Form, power int64, w int) *field.Group {
	group := groupOf(t, newCache(t), f)
	mustProve(t, group)
	group = replaced(group, group.Rank(), map[int]int64{group.Rank(): power})
	group.RootsOfUnity = w
	return group
}

func TestMissingRootsOfUnityAreRefused(t *testing.T) {
	fifth, eighth := form.Of(1, 1, 1, 1, 1), form.Of(1, 0, 0, 0, 1)
	twelfth, third := form.Of(1, 0, -1, 0, 1), form.Of(1, 0, 0, 0, 0, 0, 108)
	mustRefuse(t, withRootsOfUnity(t, fifth, 5, 2), "have 10 roots of unity, not 2")
	mustRefuse(t, withRootsOfUnity(t, eighth, 2, 4), "have 8 roots of unity, not 4")
	mustRefuse(t, withRootsOfUnity(t, twelfth, 3, 4), "have 12 roots of unity, not 4")
	mustRefuse(t, withRootsOfUnity(t, twelfth, 2, 6), "have 12 roots of unity, not 6")
	mustRefuse(t, withRootsOfUnity(t, third, 3, 2), "have 6 roots of unity, not 2")
	mustRefuse(t, withRootsOfUnity(t, fifth, 5, 10), "stated order")
	mustRefuse(t, withRootsOfUnity(t, eighth, 2, 8), "stated order")
	mustRefuse(t, withRootsOfUnity(t, eighth, 1, 16), "stated order")
	mustRefuse(t, withRootsOfUnity(t, form.Of(1, 0, 0, -2), 1, 3), "number of generators")
	mustRefuse(t, withoutMinusOne(withRootsOfUnity(t, form.Of(1, 0, 0, -2), 1, 4)), "number of generators")
	mustProve(t, withRootsOfUnity(t, twelfth, 5, 12))
}

func TestFalseStatementsAreRefused(t *testing.T) {
	group := groupOf(t, newCache(t), form.Of(1, -23, 5, 24), form.Of(2, 3, 5, 7)...)
	mustProve(t, group)
	mustRefuse(t, withBase(group, 0, 2, 1), "not a unit")
	mustRefuse(t, withBase(group, 1, 1, 101), "not a unit")
	mustRefuse(t, withBase(group, 2, 101, 1), "outside T")
	mustRefuse(t, withBase(group, 2, 0, 1), "zero")
	mustRefuse(t, replaced(group, 1, map[int]int64{0: 3}), "not independent")
	mustRefuse(t, replaced(group, 2, map[int]int64{3: 1}), "dependent")

	wrong := replaced(group, 2, map[int]int64{2: 2})
	wrong.Index = group.Index
	mustRefuse(t, wrong, "stated valuations")
	wrong = replaced(group, 2, map[int]int64{2: 1, 3: 1})
	wrong.Locals = group.Locals
	mustRefuse(t, wrong, "stated valuations")
	wrong = copyOf(group)
	wrong.Locals = wrong.Locals[:len(wrong.Locals)-1]
	mustRefuse(t, wrong, "stated valuations")
	wrong = copyOf(group)
	wrong.T[0].Generator = field.Vector{Denominator: big.NewInt(1), Coordinates: form.Of(1, 0, 0)}
	mustRefuse(t, wrong, "not the one named")
}

// The norm of P/Q is 1 when P and Q have the same degree, so the norm alone would not show that it is no unit.
func TestANonUnitOfNormOneIsRefused(t *testing.T) {
	group := groupOf(t, newCache(t), form.Of(1, 0, 0, -2), big.NewInt(31))
	mustRefuse(t, replaced(group, 0, map[int]int64{0: 1, 1: 1, 2: -1}), "not a unit")
}

func TestAnOrderThatIsNotMaximalIsRefused(t *testing.T) {
	group := groupOf(t, newCache(t), form.Of(1, 0, 0, -10))
	probe := &pari.Script{Source: source + "\nprobeOrder(K, m) = [proofIsMaximal(nfinit([x^3 - m, [1, x, x^2]])), 0];"}
	// For squarefree m, Z[∛m] is maximal unless m ≡ ±1 mod 9.
	for m, want := range map[int]int{10: 0, 11: 1, 17: 0, 30: 1, 2 * 1000003 * 1000003: 0} {
		if got, err := group.Call(t.Context(), probe, "probeOrder", m); err != nil || got.Int() != want {
			t.Errorf("Z[∛%d]: got %v, %v", m, got.Big, err)
		}
	}
	group.Basis[2].Denominator = big.NewInt(7)
	mustRefuse(t, group, "maximal order")
}

func TestUnitRankZero(t *testing.T) {
	cache := newCache(t)
	for _, f := range []form.Form{form.Of(1, 0, 1), form.Of(1, 1, 1), form.Of(1, 1, 6)} {
		group := groupOf(t, cache, f, form.Of(2, 3, 13)...)
		mustProve(t, group)
		mustRefuse(t, replaced(group, 0, map[int]int64{0: 3}), "a root is missing")
	}
}

func TestACancelledProofStopsAndIsNotKept(t *testing.T) {
	group := groupOf(t, newCache(t), form.Of(1, 0, 0, 0, 0, 0, 0, -401))
	for _, step := range []string{"checking", "bounding", "proving"} {
		ctx, cancel := context.WithCancel(t.Context())
		var late atomic.Int64
		_, err := Prove(ctx, group, 2, func(message string, fraction float64) {
			if fraction < 0 || fraction > 1 {
				t.Errorf("%s: fraction %g", message, fraction)
			}
			if ctx.Err() != nil {
				late.Add(1)
			} else if strings.HasPrefix(message, step) {
				cancel()
			}
		})
		cancel()
		if !errors.Is(err, context.Canceled) || late.Load() > 2 {
			t.Fatalf("cancelled while %s: %v after %d more reports", step, err, late.Load())
		}
	}
	want := mustProve(t, group)
	got, err := Prove(t.Context(), group, 1, func(message string, _ float64) {
		t.Errorf("a cached proof is still %s", message)
	})
	if got != want || err != nil {
		t.Fatalf("got %+v, %v; want %+v", got, err, want)
	}
}

// BenchmarkProve times the proof from an empty memo, on one goroutine, with the group at hand.
func BenchmarkProve(b *testing.B) {
	ids := []string{
		"example2", "tdw-1992", "soydan-tzanakis", "example4",
		"pari-20", "tau-psi41-q83", "huge-regulator", "pari-doc-deg13",
	}
	for _, c := range knownCases(b, "published", "thue", "edge", "heavy") {
		if !slices.Contains(ids, c.ID) {
			continue
		}
		b.Run(c.ID, func(b *testing.B) {
			group := groupOf(b, newCache(b), c.Form, c.Primes...)
			for b.Loop() {
				group.Proofs = parallel.Memo[string, any]{}
				if _, err := Prove(b.Context(), group, 1, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
