package notation

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// checkText holds any text to this: it is refused in one short, printable line,
// or it gives an equation that Text and LaTeX write so that it is read back.
func checkText(t *testing.T, text string) {
	t.Helper()
	_, formErr := ParseForm(text, testLimits)
	equation, err := Parse(text, testLimits)
	for _, e := range []error{formErr, err} {
		message := fmt.Sprint(e)
		if strings.HasPrefix(message, "this is input for") { // its commands have a line each
			message = strings.ReplaceAll(message, "\n", " ")
		}
		if !utf8.ValidString(message) || strings.ContainsFunc(message, unicode.IsControl) {
			t.Fatalf("%q: unprintable message %q", text, e)
		}
	}
	// A sum may pass the limit on digits by a little, and a letter whose terms cancel is not written.
	if err != nil || len(Text(equation)) > testLimits.Digits || !writesItsUnknowns(equation) {
		return
	}
	writings := []string{Text(equation)}
	if latex := LaTeX(equation); !strings.Contains(latex, `\mathrm`) && !strings.Contains(latex, `\$`) &&
		!strings.Contains(latex, `\pi`) && !greekIndex.MatchString(latex) {
		writings = append(writings, latex)
	}
	for _, written := range writings {
		again, err := Parse(written, testLimits)
		again.Coprime, again.CoprimeLeading = equation.Coprime, equation.CoprimeLeading
		if err != nil || inFull(again) != inFull(equation) {
			t.Fatalf("%q is written %q, which gives %v, %v", text, written, again, err)
		}
	}
}

func inFull(e Equation) string {
	bounds := e.Range
	e.Range = nil
	return fmt.Sprint(e, bounds)
}

// greekIndex is, like a letter without a command, written for the eye alone.
var greekIndex = regexp.MustCompile(`_\{[^}]*\\`)

func writesItsUnknowns(e Equation) bool {
	isNonZero := func(c *big.Int) bool { return c.Sign() != 0 }
	hasX, hasY := slices.ContainsFunc(e.Form[:len(e.Form)-1], isNonZero), slices.ContainsFunc(e.Form[1:], isNonZero)
	if e.Unknowns[1] == "" {
		return hasX && e.RHS.Sign() != 0 // f(x) = 0 loses its constant term to the right side
	}
	return hasX && hasY
}

func corpus() []string {
	var texts []string
	for _, table := range []map[string]string{accepted, refused, questions, replies} {
		texts = append(texts, slices.Sorted(maps.Keys(table))...)
	}
	return texts
}

func FuzzParse(f *testing.F) {
	for _, text := range corpus() {
		f.Add(text)
	}
	f.Fuzz(checkText)
}

func TestSplicedTextsAreReadOrRefused(t *testing.T) {
	rng, texts := rand.New(rand.NewPCG(1, 0)), corpus()
	for range 20000 {
		text := []rune(texts[rng.IntN(len(texts))])
		for range 1 + rng.IntN(3) {
			donor := []rune(texts[rng.IntN(len(texts))])
			from, at := rng.IntN(len(donor)), rng.IntN(len(text)+1)
			text = slices.Replace(text, at, min(at+rng.IntN(3), len(text)),
				donor[from:min(from+rng.IntN(5), len(donor))]...)
		}
		checkText(t, string(text))
	}
}

// randomForm returns a bracketed form of the given degree in a mixture of notations, and its value at (x, y).
func randomForm(rng *rand.Rand, degree int, x, y *big.Int) (string, *big.Int) {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	bracket := func(text string) string {
		return fmt.Sprintf(pick("(%s)", "[ %s ]", "{%s}", `\left(%s\right)`), text)
	}
	switch choice := rng.IntN(4); {
	case degree == 1:
		a, b := rng.Int64N(41)-20, rng.Int64N(20)
		value := new(big.Int).Mul(big.NewInt(a), x)
		value.Sub(value, new(big.Int).Mul(big.NewInt(b), y))
		return bracket(fmt.Sprintf("%d%sX%s%dY", a, pick("", " ", "*", `\,`), pick("-", " − ", " + -"), b)), value
	case choice == 0:
		f, u := randomForm(rng, degree, x, y)
		g, v := randomForm(rng, degree, x, y)
		return bracket("-" + f + " + " + g), v.Sub(v, u)
	case choice == 1 && degree%2 == 0:
		f, u := randomForm(rng, degree/2, x, y)
		return bracket("-" + f + pick("^2", "**2", "²", "^{2}", " ^ (1+1)")), u.Neg(u.Mul(u, u))
	default:
		k := 1 + rng.IntN(degree-1)
		f, u := randomForm(rng, k, x, y)
		g, v := randomForm(rng, degree-k, x, y)
		return bracket(f + pick("", " ", "*", "·", ` \cdot `, "×") + g), u.Mul(u, v)
	}
}

func TestExpansionAgreesWithEvaluation(t *testing.T) {
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		x, y := big.NewInt(rng.Int64()), big.NewInt(rng.Int64())
		text, want := randomForm(rng, 1+rng.IntN(7), x, y)
		equation, err := Parse(text+" = 1", testLimits)
		if (err != nil) != (want.Sign() == 0) {
			t.Fatalf("seed %d: %s: %v", seed, text, err)
		}
		got, power := new(big.Int), big.NewInt(1)
		for _, c := range equation.Form {
			got.Add(got.Mul(got, x), new(big.Int).Mul(c, power))
			power.Mul(power, y)
		}
		if got.Cmp(want) != 0 {
			t.Fatalf("seed %d: %s is not %s", seed, text, Text(equation))
		}
	}
}
