package main

import (
	"encoding/csv"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const smallCubic = "u^3 - 2v^3 = 5^a"

func formatted(t *testing.T, format string, args ...string) string {
	t.Helper()
	return run(t, append(slices.Clone(args), "--format="+format)...).expect(t, 0).stdout
}

func csvRows(t *testing.T, text string) [][]string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return rows
}

// A formatCase is a command, with the name of its list and its number of rows.
type formatCase struct {
	args []string
	name string
	rows int
}

func formatCases() []formatCase {
	return []formatCase{
		{[]string{"solve", smallCubic}, "solutions", 3},
		{[]string{"solve", "X^3 - 2Y^3 = 7"}, "solutions", 0},
		{[]string{"solve", "x^2 + 7 = 2^n, x > 0", "--assume-grh"}, "solutions", 5},
		{[]string{"solve", "α^3 - 2I^3 = ±5^(2O), α ≥ 1"}, "solutions", 3},
		{[]string{"solve", "$.1^3 - 2*$.2^3 = 1"}, "solutions", 2},
		{[]string{"solve", "X^3 - 2Y^3 in {1, 25}"}, "solutions", 3},
		{[]string{"solve", "|x^2 - 4| <= 3"}, "solutions", 4},
		{[]string{"smooth", "x^2 + x", "--one-variable", "--bound=3"}, "solutions", 8},
		{[]string{"curves", "11"}, "curves", 3},
		{[]string{ellipticName, "14"}, "curves", 6},
		{[]string{ellipticName, "11", "--j-invariants"}, "j_invariants", 3},
		{[]string{ellipticName, "11", "--count"}, "counts", 1},
	}
}

func TestFormatsStateTheQuestionAndTheProof(t *testing.T) {
	const verdict = "3 solutions. The list is complete if the generalised Riemann hypothesis (GRH) holds.\n"
	const question = "u^3 - 2v^3 = 5^a,  gcd(u, v) = 1"
	args := []string{"solve", smallCubic, "--assume-grh"}
	for format, want := range map[string]string{
		"csv": "# " + question + "\n# " + verdict + "u,v,a,value\n-1,-1,0,1\n1,0,0,1\n3,1,2,25\n",
		"Magma": "// " + verdict + `question := "` + question + `";
proof := "grh";
columns := ["u", "v", "a", "value"];
solutions := [
  [-1, -1, 0, 1],
  [1, 0, 0, 1],
  [3, 1, 2, 25]
];
`,
		"table": run(t, args...).stdout,
		"json":  run(t, append(args, "--json")...).stdout,
	} {
		if got := formatted(t, format, args...); got != want {
			t.Errorf("%s: got\n%swant\n%s", format, got, want)
		}
	}
	expectPhrases(t, formatted(t, "latex", args...), "[under GRH]", `\gcd(u, v) = 1`, "$3$ & $1$ & $5^{2}$")
}

func TestGPReadsTheRowsOfTheCSV(t *testing.T) {
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("gp is not installed")
	}
	for _, c := range formatCases() {
		text := formatted(t, "csv", c.args...)
		rows := csvRows(t, text)
		question, _, _ := strings.Cut(strings.TrimPrefix(text, "# "), "\n")
		want := fmt.Sprintf("%s\n%d 1\n", question, c.rows)
		for _, row := range rows {
			want += strings.Join(row, ",") + "\n"
		}
		gp := exec.Command("gp", "-q", "-f")
		gp.Stdin = strings.NewReader(fmt.Sprintf(`got = read(%q); print(question); print(#got, " ", got == %s);
			foreach(concat([columns], got), row, print(strjoin(row, ",")))`+"\n",
			writeTemp(t, "answer.gp", formatted(t, "gp", c.args...)), c.name))
		if got, err := gp.CombinedOutput(); err != nil || string(got) != want {
			t.Errorf("%q: %v: got\n%swant\n%s", c.args, err, got, want)
		}
	}
}

func TestPdflatexSetsEveryRow(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	for _, c := range formatCases() {
		text := formatted(t, "latex", c.args...)
		if rows := strings.Count(text, "$ \\\\\n"); rows != c.rows && c.name != "counts" {
			t.Errorf("%q: %d rows in\n%s", c.args, rows, text)
		}
		latex := exec.Command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "answer.tex")
		latex.Dir = filepath.Dir(writeTemp(t, "answer.tex", text))
		output, err := latex.CombinedOutput()
		if complaint := regexp.MustCompile(`(?m)^(!|Overfull).*`).Find(output); err != nil || complaint != nil {
			t.Errorf("%q: %v: %s", c.args, err, complaint)
		}
	}
}

func TestAMergeAndAJobHaveTheFormatsOfSolve(t *testing.T) {
	want := formatted(t, "csv", "solve", smallCubic)
	shards := run(t, "solve", smallCubic, "--shard=0/2").stdout + run(t, "solve", smallCubic, "--shard=1/2").stdout
	if got := formatted(t, "csv", "merge", writeTemp(t, "shards.json", shards)); got != want {
		t.Errorf("merge: got\n%swant\n%s", got, want)
	}
	d := newJobsDir(t)
	job := d.submit(smallCubic)
	for _, command := range []string{"watch", "fetch"} {
		if got := d.run(command, job, "--format=csv").expect(t, 0).stdout; got != want {
			t.Errorf("%s: got\n%swant\n%s", command, got, want)
		}
	}
	d.run("watch", d.submit(smallCubic, "--shard=0/2"), "--format=csv").expect(t, statusBadInput, "always JSON")
}

func TestABadFormatIsRefusedBeforeTheWork(t *testing.T) {
	for flag, message := range map[string]string{
		"--json": "not both", "--shard=0/2": "always JSON", "--format=csv": "twice",
	} {
		run(t, "solve", endlessField, "--format=gp", flag).expect(t, statusBadInput, message)
	}
	run(t, "solve", endlessField, "--format=xlsx").expect(t, statusBadInput, "csv, gp, magma and latex")
}
