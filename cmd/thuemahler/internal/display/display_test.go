package display

import (
	"math/big"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"thuemahler/kernel"
)

func table(t *testing.T, result *kernel.Result) string {
	t.Helper()
	var text strings.Builder
	if err := Table(&text, "heading", result); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestTableFactorsValuesAndSaysWhatItAssumes(t *testing.T) {
	equation, err := kernel.Parse("X^3 - 2Y^3 = ±3^a * 5^b")
	if err != nil {
		t.Fatal(err)
	}
	solution := func(x, y int64, sign int, exponents ...int) kernel.Solution {
		return kernel.Solution{X: big.NewInt(x), Y: big.NewInt(y), Sign: sign, Exponents: exponents}
	}
	result := &kernel.Result{Equation: equation, Proof: kernel.GRH, Solutions: []kernel.Solution{
		solution(-1, 1, -1, 1, 0), solution(1, 1, -1, 0, 0), solution(1, 2, -1, 1, 1), solution(3, 1, 1, 0, 2),
	}}
	want := `heading

   X  Y  F(X, Y)
  -1  1       -3
   1  1       -1
   1  2      -15 = -3 * 5
   3  1       25 = 5^2

4 solutions. The list is complete if the generalised Riemann hypothesis (GRH) holds.
`
	if got := table(t, result); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	result.Shard = kernel.Shard{Index: 0, Count: 2}
	if got := table(t, result); !strings.Contains(got, "NOT the complete list") || strings.Contains(got, "is complete") {
		t.Errorf("a shard reads as complete:\n%s", got)
	}
}

func TestTableSaysWhichProofWasUsed(t *testing.T) {
	for method, want := range map[string]string{
		"saturation": "is unconditional. It is by saturation of the units.\n",
		"powers":     "is unconditional. It is by powers, in a group of units of bounded index.\n",
	} {
		result := &kernel.Result{Proof: kernel.Unconditional, Units: &kernel.Units{Method: method}}
		if got := table(t, result); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s", method, got)
		}
	}
}

func TestBarFitsTheTerminalAndKeepsTheFlag(t *testing.T) {
	progress := kernel.Progress{Stage: "proof", Message: strings.Repeat("proving θ ", 20), Fraction: 0.5, Remaining: 90 * time.Second}
	for width := 1; width < 200; width++ {
		got := line(progress, time.Hour, width)
		if utf8.RuneCountInString(got) > width || width >= 79 && !strings.HasSuffix(got, "(--assume-grh skips this), about 1:30 left") {
			t.Errorf("width %d: %s", width, got)
		}
	}
	if got := line(kernel.Progress{Message: "sieving", Fraction: 0.25, Remaining: time.Millisecond}, 5*time.Second, 79); got != "0:05 [#####---------------]  25% sieving" {
		t.Errorf("got %q", got)
	}
}

func TestEightyColumnsKeepTheStageAndTheRound(t *testing.T) {
	const family = "123456789 ideal equations: "
	for _, c := range []struct{ stage, message, want string }{
		{"reduce", family + "reducing the bounds, round 12", "] 50% reducing the bounds, round 12, about 1:30 left"},
		{"sieve", family + "sieving", " sieving, about 1:30 left"},
		{"curves", "block 3 of 20: equation 100 of 2000: " + family + "sieving", " block 3 of 20: sieving, about"},
		{"curves", "equation 100 of 2000: " + family + "reducing the bounds, round 2", " reducing the bounds, round 2,"},
		{"proof", "reducing the bounds on powers, round 3", "50% reducing th…, round 3 (--assume-grh skips this)"},
	} {
		progress := kernel.Progress{Stage: c.stage, Message: c.message, Fraction: 0.5, Remaining: 90 * time.Second}
		got := line(progress, time.Hour, 77) // the Meter leaves three columns free
		if !strings.Contains(strings.Join(strings.Fields(got), " "), c.want) || utf8.RuneCountInString(got) > 77 {
			t.Errorf("got %q, want %q in it", got, c.want)
		}
	}
}

func TestLogIsQuietAtFirstAndSparseLater(t *testing.T) {
	var log strings.Builder
	meter := Meter{out: &log, title: "title", latest: kernel.Progress{Stage: "sieve", Message: "sieving", Fraction: -1}}
	if meter.show(time.Second); log.Len() > 0 {
		t.Fatalf("short work logged %q", log.String())
	}
	for elapsed := time.Second; elapsed < time.Hour; elapsed += time.Second {
		meter.show(elapsed)
	}
	if got, lines := log.String(), strings.Count(log.String(), "\n"); !strings.HasPrefix(got, "title\n0:02 sieving\n") ||
		lines < 12 || lines > 25 || strings.ContainsAny(got, "\r\x1b") {
		t.Errorf("an hour logged\n%s", got)
	}
}

func TestALongTitleKeepsOnlyItsEnds(t *testing.T) {
	var log strings.Builder
	meter := Meter{out: &log, title: "Solving X^3 - " + strings.Repeat("θ", 500_000) + "Y^3 = 5^z1"}
	meter.show(time.Minute)
	title, _, _ := strings.Cut(log.String(), "\n")
	if len(title) > 1000 || !utf8.ValidString(title) || !strings.HasPrefix(title, "Solving X^3 - θ") ||
		!strings.Contains(title, "…(499624 characters)…") || !strings.HasSuffix(title, "θY^3 = 5^z1") {
		t.Errorf("the title is %.2000q", title)
	}
}
