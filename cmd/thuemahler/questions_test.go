package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheTableIsInTheAuthorsTerms(t *testing.T) {
	for text, want := range map[string]string{
		"X^3 - 2Y^3 = 5^(2a) * 6^b, b >= 1, X > 0": "X^3 - 2Y^3 = 5^(2a) * 6^b, b ≥ 1, X > 0,  gcd(X, Y) = 1\n\n" +
			"  X  Y  a  b  F(X, Y)\n  2  1  0  1        6 = 2 * 3\n\n1 solution.",
		"2^n - 7 = t^2, t > 100": "t^2 + 7 = 2^n, t > 100\n\n    t   n   f(t)\n  181  15  32768 = 2^15\n\n1 solution.",
		"X^3 - 2Y^3 in {-6, 10} 5^a, X > 3": "X^3 - 2Y^3 ∈ {-6, 10} * 5^a, X > 3,  gcd(X, Y) = 1\n\n" +
			"  X  Y  a  F(X, Y)\n  4  3  0       10\n",
		"|X^3 - Y^3| < 1": "|X^3 - Y^3| ≤ 0,  gcd(X, Y) = 1\n\n" +
			"   X   Y  F(X, Y)\n  -1  -1        0\n   1   1        0\n\n2 solutions.",
		"n^3 = 2m^3 + 6": "-2m^3 + n^3 = 6,  gcd(m, n) = 1\n\n  m  n  F(m, n)\n  1  2        6\n\n1 solution.",
	} {
		if got := run(t, "solve", text).expect(t, 0).stdout; !strings.HasPrefix(got, want) {
			t.Errorf("%s gives\n%s", text, got)
		}
	}
}

func TestOtherEquationsAndCallsAreAnswered(t *testing.T) {
	run(t, "solve", "y^2 = x^3 + 17").expect(t, 2, "not an equation that thuemahler solves")
	run(t, "solve", "thue(thueinit(x^3-2),1)").expect(t, 2, "thuemahler solve --form=1,0,0,-2 --rhs=1 --non-primitive")
	run(t, "solve", "--form=1,0,0,-2", "--rhs=2*X*Y + 3").expect(t, 2, "rhs")
	run(t, "solve", "--form=1,0,0,-2", "--rhs=2^3, X > 0").expect(t, 2, "rhs")
	run(t, "smooth", "X^2 + Y^2", "--bound=5", "--one-variable").expect(t, 2, "there are two")
}

// The command in a report must ask the question that the report answers.
func TestAReportRepeatsItsWholeQuestion(t *testing.T) {
	for text, stated := range map[string]string{
		"m^3 - 2n^3 = ±5^(2a) 6^b, b ≥ 1, m ≢ 0 mod 7, n odd": `$m \not\equiv 0 \pmod{7}$ and $n \text{ odd}$`,
		"θ^2 + 7 = 4^κ, θ > κ":                                `P(\theta) = 4^{\kappa}`,
		"X^3 - 2Y^3 ∈ ±{3, 6} 5^a":                            `F(X, Y) \in \pm \{3,`,
		"|X^3 - 2Y^3| < 20":                                   `|F(X, Y)| \le 19`,
		"x^3 - x = 6":                                         "in integers $x$, listed",
	} {
		path := filepath.Join(t.TempDir(), "report.tex")
		first := parseAnswer(t, run(t, "solve", text, "--json", "--report="+path).expect(t, 0).stdout)
		report, _ := os.ReadFile(path) // a missing one states nothing
		if !strings.Contains(string(report), stated) {
			t.Fatalf("%s is not stated in\n%s", stated, report)
		}
		_, command, _ := strings.Cut(string(report), "\\begin{verbatim}\nthuemahler solve ")
		command, _, _ = strings.Cut(strings.ReplaceAll(command, "\\\n", ""), "\n")
		args := strings.Fields(command)
		if strings.Contains(command, `"`) {
			args = []string{strings.Trim(command, `" `)}
		}
		again := parseAnswer(t, run(t, append([]string{"solve", "--json"}, args...)...).expect(t, 0).stdout)
		if len(first.Solutions) == 0 || len(again.Solutions) != len(first.Solutions) {
			t.Errorf("%s gives %v, and %s gives %v", text, first.Solutions, command, again.Solutions)
		}
	}
}

func TestABatchKeepsItsQuestionsApart(t *testing.T) {
	input := writeTemp(t, "in.txt", "X^3 - 2Y^3 = 5^a\n")
	out := filepath.Join(t.TempDir(), "out.jsonl")
	run(t, "batch", input, "--out="+out).expect(t, 0)
	rows := "X^3 - 2Y^3 = 5^a, X > 0\nX^3 - 2Y^3 = 5^a\nX^3 - 2Y^3 = 5^(2a+1)\nx^3 - 2 = 5^a\n"
	run(t, "batch", writeTemp(t, "in.txt", rows), "--out="+out, "--jobs=1").expect(t, 0)
	data, _ := os.ReadFile(out) // a missing one has no lines
	var counts []byte
	for line := range strings.Lines(string(data)) {
		counts = append(counts, byte('0'+len(parseAnswer(t, line).Solutions)))
	}
	if string(counts) != "3201" {
		t.Errorf("the lines have %s solutions", counts)
	}
	// Read back as input, the object of such an equation would lose its conditions.
	lines := strings.Split(run(t, "batch", out).stdout, "\n")
	if text := strings.Join(lines, ""); strings.Count(text, "may hold conditions or powers") != 2 ||
		strings.Count(text, `"one_variable":true`) != 1 {
		t.Errorf("as input they give %q", lines)
	}
}

func TestEveryFormatHasTheValuesOfASet(t *testing.T) {
	for format, want := range map[string]string{
		"csv": "2,-1,10", "gp": "[2, -1, 10]", "magma": "[2, -1, 10]", "latex": "$2$ & $-1$ & $10$",
	} {
		got := run(t, "solve", "--form=1,0,0,-2", "--rhs=(3,10)", "--format="+format).expect(t, 0).stdout
		if !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", format, want, got)
		}
	}
}
