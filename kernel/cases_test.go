package kernel

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A knownCase is a line of a file in testdata.
type knownCase struct {
	ID             string
	Form, Primes   []*big.Int
	RHS            *big.Int
	Signed         bool
	CoprimeLeading bool `json:"coprime_leading"`
	NonPrimitive   bool `json:"non_primitive"`
	AssumeGRH      bool `json:"assume_grh"`
	Complete       bool
	Solutions      []form.Point
}

func (c knownCase) equation() Equation {
	return Equation{
		Form: c.Form, RHS: c.RHS, Primes: c.Primes,
		Signed: c.Signed, CoprimeLeading: c.CoprimeLeading, NonPrimitive: c.NonPrimitive,
	}
}

// knownCaseOf shows every option of an equation in a message.
func knownCaseOf(e Equation) knownCase {
	return knownCase{
		Form: e.Form, Primes: e.Primes, RHS: e.RHS, Signed: e.Signed, CoprimeLeading: e.CoprimeLeading, NonPrimitive: e.NonPrimitive,
	}
}

func knownCases(t testing.TB, files ...string) (cases []knownCase) {
	t.Helper()
	for _, name := range files {
		file := must(os.Open("testdata/" + name + ".jsonl"))(t)
		for decoder := json.NewDecoder(file); ; {
			var c knownCase
			if err := decoder.Decode(&c); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			cases = append(cases, c)
		}
		_ = file.Close()
	}
	return cases
}

func knownCaseNamed(t testing.TB, id string) knownCase {
	t.Helper()
	cases := knownCases(t, "published", "thue", "edge", "planted", "heavy", "deep", "reducible", "high-degree")
	return cases[slices.IndexFunc(cases, func(c knownCase) bool { return c.ID == id })]
}

// must unwraps a result: must(f())(t).
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func testSolver(t testing.TB, jobs int) *Solver {
	solver := NewSolver(Config{Jobs: jobs})
	t.Cleanup(solver.Close)
	return solver
}

func sameIntegers(a, b []*big.Int) bool { return form.Form(a).Equal(b) }

func pairsOf(solutions []Solution) (pairs []string) {
	for _, s := range solutions {
		pairs = append(pairs, fmt.Sprint(form.Point{s.X, s.Y}))
	}
	return pairs
}

// checkSolutions evaluates each solution in the equation, independently of the solver's own check.
func checkSolutions(t testing.TB, e Equation, solutions []Solution) {
	t.Helper()
	for _, s := range solutions {
		left, right := new(big.Int), new(big.Int).Mul(e.RHS, big.NewInt(int64(s.Sign)))
		for i, c := range e.Form {
			term := new(big.Int).Mul(integer.Pow(s.X, len(e.Form)-1-i), integer.Pow(s.Y, i))
			left.Add(left, term.Mul(term, c))
		}
		for i, p := range e.Primes {
			right.Mul(right, integer.Pow(p, s.Exponents[i]))
		}
		if left.Cmp(right) != 0 || (s.Sign != 1 && !e.Signed) {
			t.Errorf("%v does not solve %v", s, e)
		}
	}
}

func checkAgainstCase(t *testing.T, c knownCase, solutions []Solution) {
	t.Helper()
	checkSolutions(t, c.equation(), solutions)
	found := pairsOf(solutions)
	for _, want := range c.Solutions {
		if !slices.Contains(found, fmt.Sprint(want)) {
			t.Errorf("%v is missing", want)
		}
	}
	if c.Complete && len(found) != len(c.Solutions) {
		t.Errorf("found %v, want %v", found, c.Solutions)
	}
}

func TestKnownCases(t *testing.T) {
	solver := testSolver(t, 0)
	for _, c := range knownCases(t, "published", "thue", "edge", "planted", "heavy", "reducible") {
		t.Run(c.ID, func(t *testing.T) {
			result := must(solver.Solve(t.Context(), c.equation(), Options{AssumeGRH: c.AssumeGRH}))(t)
			checkAgainstCase(t, c, result.Solutions)
			if grh := c.AssumeGRH && result.Method == MethodSieve; (result.Proof == GRH) != grh {
				t.Errorf("the proof is %q", result.Proof)
			}
		})
	}
}

// BenchmarkCase is for profiles of the Go side. It uses one core, and its fields are cached.
func BenchmarkCase(b *testing.B) {
	for _, c := range knownCases(b, "published", "thue", "edge", "planted", "heavy", "reducible") {
		b.Run(c.ID, func(b *testing.B) {
			solver := testSolver(b, 1)
			solve := func() *Result { return must(solver.Solve(b.Context(), c.equation(), Options{AssumeGRH: true}))(b) }
			result := solve()
			for b.Loop() {
				solve()
			}
			b.ReportMetric(float64(result.Rounds), "rounds")
			b.ReportMetric(float64(result.Sieve.Nodes), "nodes")
			b.ReportMetric(float64(result.Sieve.Candidates), "candidates")
		})
	}
}
