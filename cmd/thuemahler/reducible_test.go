package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// An easyEquation has a number of solutions that can be checked by hand, or by a short search.
type easyEquation struct {
	text, method string
	solutions    int
}

func easyEquations() []easyEquation {
	return []easyEquation{
		// There are 16 triples a < b < c, with 12 solutions each, and 1 + 1 = 2 has 6.
		{"XY(X + Y) = ±2^a 3^b 5^c", "sieve", 198},
		{"X^3 + Y^3 = 2^a", "sieve", 3},
		{"3(X^2 + Y^2)^2(X^2 - 2Y^2) = ±3 * 2^a", "sieve", 8},
		{"XY = 12", "divisors", 8},
		{"X^1000 - Y^1000 = 1", "divisors", 2},
		{"X^2 + XY + Y^2 = 19", "planar", 12},
		{"(X + Y)^3 = 4", "local", 0},
	}
}

func TestReducibleFormsGoThroughEveryCommand(t *testing.T) {
	d := newJobsDir(t)
	for _, e := range easyEquations() {
		solved := run(t, "solve", e.text, "--json").expect(t, 0).stdout
		want := parseAnswer(t, solved)
		if len(want.Solutions) != e.solutions || !strings.Contains(solved, `"method":"`+e.method+`"`) {
			t.Errorf("%s: got %.500s", e.text, solved)
		}

		row := parseAnswer(t, startWithInput(t, e.text, "batch", "-").wait().expect(t, 0).stdout)
		row.Line = 0

		shards := ""
		for i := range 2 {
			shards += run(t, "solve", e.text, "--assume-grh", fmt.Sprintf("--shard=%d/2", i)).expect(t, 0).stdout
		}
		report := filepath.Join(t.TempDir(), "proof.tex")
		merged := run(t, "merge", writeTemp(t, "shards.json", shards), "--json", "--report", report).expect(t, 0)
		if text, err := os.ReadFile(report); err != nil || !strings.Contains(string(text), "is unconditional") {
			t.Errorf("%s: the report is %.200s, %v", e.text, text, err)
		}

		job := d.run("watch", d.submit(e.text), "--json").expect(t, 0).stdout
		for _, got := range []answer{row, parseAnswer(t, merged.stdout), parseAnswer(t, job)} {
			if !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %v, want %v", e.text, got, want)
			}
		}
		if strings.Count(job, `"factors"`) != strings.Count(solved, `"factors"`) {
			t.Errorf("%s: the store gave %s", e.text, job)
		}
	}
}

func TestSmoothValuesOfAReducibleForm(t *testing.T) {
	got := run(t, "smooth", "XY(X + Y)", "--bound=6", "--json").expect(t, 0).stdout
	want := run(t, "solve", "--form=0,1,1,0", "--signed", "--primes=2,3,5", "--json").expect(t, 0).stdout
	if !reflect.DeepEqual(parseAnswer(t, got), parseAnswer(t, want)) {
		t.Errorf("got %s", got)
	}
}

func TestAProofByPowersIsNamedAndStored(t *testing.T) {
	const equation = "X^5 - 9999991Y^5 = 1"
	d := newJobsDir(t)
	name := d.submit(equation)
	expectPhrases(t, d.run("watch", name).expect(t, 0).stdout, "1 solution.", "unconditional. It is by powers")
	expectPhrases(t, d.run("fetch", name, "--json").expect(t, 0).stdout, `"method":"powers"`, `"index_bound":"`)
}

func TestFormsOfHighDegreeHaveLimits(t *testing.T) {
	list := func(coefficient string, count int) string {
		return `{"form": [` + strings.Repeat(coefficient+",", count-1) + coefficient + "]}"
	}
	startWithInput(t, list("1", 1000), "batch", "-").wait().expect(t, 0)
	for cause, input := range map[string]string{
		"the limit is 1000":             list("1", 1002),
		"together are longer":           list(strings.Repeat("7", 1100), 1001),
		"the limit for that is 100":     "X^101 - 2Y^101 = 1",
		"factors of degree at most 100": "X(X^101 - 2Y^101) = 2^a",
	} {
		startWithInput(t, input, "batch", "-").wait().expect(t, statusBadInput, cause)
	}
}
