package saturation

import (
	"bytes"
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
)

func newCache(t testing.TB) *field.Cache {
	pool := pari.NewPool(2)
	t.Cleanup(pool.Close)
	return field.NewCache(pool, 1<<28)
}

// groupOf returns the T-units, where T has the prime ideals of degree one above the given primes.
func groupOf(t testing.TB, cache *field.Cache, f form.Form, primes ...*big.Int) *field.Group {
	t.Helper()
	component, err := cache.Component(t.Context(), f, f[0])
	if err != nil {
		t.Fatal(err)
	}
	var queries []field.Query
	for _, p := range primes {
		queries = append(queries, field.Query{P: p})
	}
	decompositions, err := component.Decompose(t.Context(), queries)
	if err != nil {
		t.Fatal(err)
	}
	var chosen []field.GroupQuery
	for i, decomposition := range decompositions {
		chosen = append(chosen, field.GroupQuery{
			P: primes[i], Primes: slices.DeleteFunc(decomposition.Primes, func(p field.Prime) bool { return p.F > 1 }),
		})
	}
	group, err := component.Group(t.Context(), chosen)
	if err != nil {
		t.Fatal(err)
	}
	return group
}

func irreducible(f form.Form) bool {
	factors := flint.Factorization(f)
	return len(factors) == 1 && factors[0].Exponent == 1 && len(factors[0].Polynomial) == len(f)
}

// randomForm returns an irreducible form. One in three is a form in X² and Y², whose field has a subfield.
func randomForm(rng *rand.Rand, degree int, size int64) form.Form {
	for {
		f, even := make(form.Form, degree+1), degree%2 == 0 && rng.IntN(3) == 0
		for i := range f {
			f[i] = big.NewInt(rng.Int64N(2*size+1) - size)
			if even && i%2 == 1 {
				f[i].SetInt64(0)
			}
		}
		f[0].SetInt64(1)
		if irreducible(f) {
			return f
		}
	}
}

type knownCase struct {
	ID           string
	Form, Primes []*big.Int
}

// knownCases returns the cases of the given files whose forms are irreducible.
func knownCases(t testing.TB, names ...string) (cases []knownCase) {
	t.Helper()
	for _, name := range names {
		text, err := os.ReadFile("../../../testdata/" + name + ".jsonl")
		if err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(text) {
			var c knownCase
			if err := json.Unmarshal(line, &c); err != nil {
				t.Fatal(err)
			}
			if irreducible(c.Form) {
				cases = append(cases, c)
			}
		}
	}
	return cases
}
