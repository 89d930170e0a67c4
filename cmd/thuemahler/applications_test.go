package main

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// expectPhrases fails the test unless the text has all the phrases, whatever its spacing.
func expectPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("%q is missing from\n%s", phrase, text)
		}
	}
}

func TestSmoothDropsPrimesAndPrintsAsSolveDoes(t *testing.T) {
	got := run(t, "smooth", "--form=1,0,0,0,-2", "--bound=30", "--json").expect(t, 0).stdout
	want := run(t, "solve", "X^4 - 2Y^4 = ±2^a 7^b 23^c", "--json").expect(t, 0).stdout
	if !reflect.DeepEqual(parseAnswer(t, got), parseAnswer(t, want)) {
		t.Errorf("got %s", got)
	}
	expectPhrases(t, run(t, "smooth", "-2v^4 + u^4", "--bound", "30", "--assume-grh").expect(t, 0).stdout,
		"F(u, v) = u^4 - 2v^4 with no prime factor above 30", "can divide it: 2, 7, 23 ", "6 5 46 = 2 * 23", "GRH",
		"with u ≥ 0 and v ≥ 0")
}

func TestCurvesSayWhatTheyDoNotCover(t *testing.T) {
	const scope = "with a rational point of order 2 are not covered"
	expectPhrases(t, run(t, "curves", "11", "--json").expect(t, 0).stdout, scope,
		`{"proof":"unconditional","curves":[["0","-1","1","-7820","-263580"],["0","-1","1","-10","-20"],["0","-1","1","0","0"]],`)
	expectPhrases(t, run(t, "curves", "2*3^3").expect(t, 0).stdout, scope, "conductor 54", "[1, -1, 1, 1, -1] [1, 0, 3, 2] 2 1 1", "6 curves", "unconditional")
	expectPhrases(t, run(t, "curves", "14").expect(t, 0).stdout, scope, "No curves")
}

func TestApplicationsRefuseBadInput(t *testing.T) {
	for args, cause := range map[string]string{
		"curves":                             "one conductor",
		"curves 0":                           "positive",
		"curves -11":                         "positive",
		"curves 11a":                         "not an integer",
		"curves ±11":                         "not one integer",
		"curves 10^13":                       "limit of 10^12",
		"smooth --form=1,0,0,-2":             "--bound",
		"smooth --bound=5":                   "one form",
		"smooth x^3-2 --form=1,2 --bound=5":  "one form",
		"smooth --form=1,0,0,-2 --bound=1e2": "floating-point",
		"smooth --form=1,0,0,-2 --bound=0":   "from 1 to",
		"smooth x^3-2 --bound=100000":        "more than 200 primes",
		"smooth x^2-y^2 --bound=5":           "two distinct roots",
	} {
		run(t, strings.Fields(args)...).expect(t, statusBadInput, cause)
	}
}

func TestEachCommandWritesItsReport(t *testing.T) {
	shards := run(t, "solve", paperExample, "--shard=0/2").expect(t, 0).stdout + run(t, "solve", paperExample, "--shard=1/2").expect(t, 0).stdout
	for command, args := range map[string][]string{
		"solve --form=4,1,12,-6 --rhs=1 --primes=3,7,41": {"solve", paperExample},
		"solve --form=4,1,12,-6 --rhs=1":                 {"merge", writeTemp(t, "shards.json", shards)},
		"smooth --form=1,0,0,-2 --bound=5":               {"smooth", "x^3 - 2", "--bound=5", "--json"},
		"curves 37":                                      {"curves", "37"},
	} {
		path := filepath.Join(t.TempDir(), "proof.tex")
		got := run(t, append(args, "--report", path)...).expect(t, 0, "wrote the proof report to "+path)
		if got.stdout != run(t, args...).stdout {
			t.Errorf("%q: --report changed the output to %s", args, got.stdout)
		}
		report, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		expectPhrases(t, string(report), `\begin{theorem}`, "The proof is unconditional", "thuemahler "+command)
	}
}

func TestAReportIsRefusedBeforeTheWorkAndAFailedRunWritesNone(t *testing.T) {
	dir := t.TempDir()
	fresh, old := filepath.Join(dir, "proof.tex"), writeTemp(t, "old.tex", "an earlier report")
	for _, path := range []string{dir, filepath.Join(dir, "missing", "proof.tex"), ""} {
		run(t, "solve", endlessField, "--report="+path).expect(t, statusBadInput, "cannot be written")
	}
	run(t, "solve", endlessField, "--shard=0/2", "--report", fresh).expect(t, statusBadInput, "merge")
	run(t, "smooth", "x^4 - 2", "--bound=1000", "--timeout=100ms", "--report", fresh).expect(t, statusFailed, "timed out")
	run(t, "curves", "16*3*5*7*11*13*17*19*23*29", "--timeout=100ms", "--report", old).expect(t, statusFailed, "timed out")
	if _, err := os.Stat(fresh); err == nil {
		t.Error("a run without a result left a report")
	}
	if text, err := os.ReadFile(old); err != nil || string(text) != "an earlier report" {
		t.Errorf("the earlier report became %q, %v", text, err)
	}
}

func TestAFetchedJobHasTheReportOfSolve(t *testing.T) {
	d, dir := newJobsDir(t), t.TempDir()
	job := d.submit(paperExample)
	d.run("watch", job).expect(t, 0)
	path := filepath.Join(dir, "proof.tex")
	d.run("fetch", job, "--report", path).expect(t, 0)
	report, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	expectPhrases(t, string(report), "exactly $7$~solutions", "thuemahler solve --form=4,1,12,-6")
}
