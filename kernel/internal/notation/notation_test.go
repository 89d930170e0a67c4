package notation

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

var testLimits = Limits{Degree: 100, Digits: 10000}

const example = "4X^3 + X^2Y + 12XY^2 - 6Y^3 = 3^z1 * 7^z2 * 41^z3"

// usualText writes an equation in X, Y and z1, z2, ….
func usualText(e Equation) string {
	e.Unknowns = [2]string{"X", "Y"}
	for i := range e.Powers {
		e.Powers[i].Letter = fmt.Sprint("z", i+1)
	}
	return Text(e)
}

// accepted maps a text to the equation that it means.
var accepted = map[string]string{
	"4X^3 + X^2Y + 12XY^2 - 6Y^3 = 3^a * 7^b * 41^c":                                                              example,
	"4*x**3 + x**2*y + 12*x*y**2 - 6*y**3 == 3**e1 * 7**e2 * 41**e3":                                              example,
	"4*x^3 + x^2*y + 12*x*y^2 - 6*y^3 eq 3^z[1]*7^z[2]*41^z[3];":                                                  example,
	"4*$.1^3 + $.1^2*$.2 + 12*$.1*$.2^2 - 6*$.2^3 eq 3^a*7^b*41^c":                                                example,
	"%1 = 4*x^3 + y*x^2 + 12*y^2*x - 6*y^3 == 3^a*7^b*41^c":                                                       example,
	"Eq(4*x**3 + x**2*y + 12*x*y**2 - 6*y**3, 3**a*7**b*41**c)":                                                   example,
	"4X³ + X²Y + 12XY² − 6Y³ = 3ᵃ · 7ᵇ × 41ᶜ.":                                                                    example,
	"4X³+X²Y+12XY²−6Y³=3ᶻ¹7ᶻ²41ᶻ³":                                                                                example,
	"\ufeff4𝑋³\u00a0+ 𝑋²𝑌 + 12𝑋𝑌² – 6𝑌³ = 3^z₁ ⋅ 7^z₂ ⋅ 41^z₃\r\n":                                                example,
	"sage: 4*x^3 + x^2*y + 12*x*y^2 - 6*y^3 == 3^a*7^b*41^c":                                                      example,
	">>> 4*x**3 + x**2*y + 12*x*y**2 - 6*y**3 == 3**a*7**b*41**c":                                                 example,
	"> 4*X^3 + X^2*Y + 12*X*Y^2 - 6*Y^3 eq 3^a*7^b*41^c;":                                                         example,
	"? 4*x^3 + x^2*y + 12*x*y^2 - 6*y^3 == 3^a*7^b*41^c":                                                          example,
	"4X^3+X^2Y+12XY^2-6Y^3=3^a7^b41^c":                                                                            example,
	"4X^3+X^2Y+12XY^2-6Y^3=3^a 7^b 41^c with X, Y coprime and a, b, c >= 0":                                       example,
	"4X^3+X^2Y+12XY^2+-6Y^3=3^alpha.7^beta.41^γ, (X,Y)=1":                                                         example,
	"3^a * 7^b * 41^c = -6v^3 + 12uv^2 + vu^2 + 4u^3":                                                             example,
	"F(X,Y) = X(4X^2 + Y[X + 12Y]) - 6Y^3 = 3^(a) 7^(b) 41^(c)":                                                   example,
	"4x_1^3 + x_1^2x_2 + 12x_1x_2^2 - 6x_2^3 = 3^{n_1}7^{n_2}41^{n_{10}}":                                         example,
	`$4 \, x^{3} + x^{2} y + 6 {\left(2x - y\right)} y^{2} = 3^\alpha \times 7^{\beta} 41^{\ell}$`:                example,
	`4 x^{3} + x^{2} y + 12 x y^{2} - 6 y^{3} = 3^{a} \\cdot 7^{b} \\cdot 41^{c}`:                                 example,
	"\\[\n\t4X^3+ X^2 Y + 12X Y^2 - 6Y^3= 3^{z_1} \\cdot  7^{z_2}\\cdot 41^{z_3},\n\t\\qquad \\gcd(X,Y)=1.\n\\]":  example,
	`\begin{multline*}\label{e:1} 4X^3+X^2Y\\ +12XY^2-6Y^3 \; &= \; 3^{z_1}7^{z_2}41^{z_3} \, . \end{multline*}`:  example,
	`4X^3+X^2Y+12XY^2-6Y^3=3^a7^b41^c \text{ with } X,~Y \in \mathbb{Z}, \; \operatorname{gcd}(Y,X)=1, z_i \ge 0`: example,
	`X^4-2Y^4 = \pm 2^{z_1}`:      "X^4 - 2Y^4 = ±2^z1",
	"X^4-2Y^4 = +-2^a":            "X^4 - 2Y^4 = ±2^z1",
	"X^4-2Y^4 = +/- 2^a":          "X^4 - 2Y^4 = ±2^z1",
	"X^4-2Y^4 = (-1)^s 2^a":       "X^4 - 2Y^4 = ±2^z1",
	"X^4-2Y^4 = (±1)·2^a":         "X^4 - 2Y^4 = ±2^z1",
	"|X^4-2Y^4| = 2^a":            "X^4 - 2Y^4 = ±2^z1",
	"abs(X^4-2Y^4) == 2^a":        "X^4 - 2Y^4 = ±2^z1",
	"±(X^4-2Y^4) = 2^a":           "X^4 - 2Y^4 = ±2^z1",
	"±1 = X^4-2Y^4":               "X^4 - 2Y^4 = ±1",
	"X^4-2Y^4 = ±(-3)":            "X^4 - 2Y^4 = ±(-3)",
	"-X^3 - -2Y^3 = -2^a":         "-X^3 + 2Y^3 = -2^z1",
	"X^3-2Y^3 = -2^4":             "X^3 - 2Y^3 = -16",
	"X^3-2Y^3 = 2^5 3^(a+1) * 7":  "X^3 - 2Y^3 = 672 * 3^z1",
	"X^3-2Y^3 = 3ᵃ⁺²":             "X^3 - 2Y^3 = 9 * 3^z1",
	"X^3-2Y^3 = (10^3 + 9)^a":     "X^3 - 2Y^3 = 1009^z1",
	"X^3-2Y^3 = 5(7^b * 3^a)":     "X^3 - 2Y^3 = 5 * 7^z1 * 3^z2",
	"X^3-2Y^3 = 123\\\n    456":   "X^3 - 2Y^3 = 123456",
	"X^3-2Y^3 = 0":                "X^3 - 2Y^3 = 0",
	"y^3 - 2x^3 = 1":              "-2X^3 + Y^3 = 1",
	"w^3 - 2x^3 = 1":              "-2X^3 + Y^3 = 1",
	"n^3 - 2m^3 = 1":              "-2X^3 + Y^3 = 1",
	"t10^3 - 2t9^3 = 1":           "-2X^3 + Y^3 = 1",
	"X^2e+2e^3 = 1":               "X^2Y + 2Y^3 = 1",
	"(X+Y)^3 - X^3 + 1 - 1 = 010": "3X^2Y + 3XY^2 + Y^3 = 10",
	"X^10Y + Y¹¹ = 1":             "X^10Y + Y^11 = 1",
}

func TestReadsWhatPeoplePaste(t *testing.T) {
	for text, want := range accepted {
		got, err := Parse(text, testLimits)
		if err != nil || usualText(got) != want || got.CoprimeLeading {
			t.Errorf("%s\n got %s, %v\nwant %s", text, usualText(got), err, want)
		}
	}
}

func TestReadsTheConditionOnTheLeadingCoefficient(t *testing.T) {
	for _, condition := range []string{"gcd(4, Y) = 1", `\gcd(X,Y)=1, \gcd(a_0,Y)=1`, "gcd(Y, 4) = 1",
		`\gcd(X,Y)=\gcd(a_0,Y)=1.`, "(4, Y) = (X, Y) = 1"} {
		if got, err := Parse("-4X^3 + Y^3 = 3^a, "+condition, testLimits); err != nil || !got.CoprimeLeading {
			t.Errorf("%s: got %+v, %v", condition, got, err)
		}
	}
}

// refused maps a text to a part of the message that it gets.
var refused = map[string]string{
	"X^3 - 2Y^3 = {1, 8}":                          "written with ∈ or in",
	"0 < X^3 - 2Y^3 < 9":                           "bound an absolute value",
	"|X^3 - 2Y^3| >= 9":                            "bound an absolute value",
	"|X^3 - 2Y^3| != 9":                            "bound an absolute value",
	"5 > |X^3 - 2Y^3| < 9":                         "bound an absolute value",
	"|X^3 - 2Y^3| < 5 < 9":                         "bound an absolute value",
	"|X^3 - 2Y^3| < 0":                             "no absolute value lies",
	"|X^3 - 2Y^3| <= 10,000":                       "a comma stands between digits",
	"|X^3 - 2Y^3| <= Y":                            "must be one number",
	"|X^3 - 2Y^3| <= 2^a":                          "must be one number",
	"|X^3 - 2Y^3 + 1| <= 5":                        "homogeneous",
	"X^3 - 2Y^3 + 1 ∈ {1, 2}":                      "homogeneous",
	"X^3 - 2Y^3 ∈ [1, 8]":                          "may mean an interval",
	"X^3 - 2Y^3 ∈ {1,000}":                         "without separators",
	"X^3 - 2Y^3 ∈ {1, ..., 9}":                     "leaves something out",
	"X^3 - 2Y^3 ∈ {1, 2^a}":                        "must be one number",
	"X^3 - 2Y^3 ∈ {1, 2} + 1":                      "expected an operator",
	"X^3 - 2Y^3 ∈ {4, 6} 2^(a-1)":                  "nothing may be subtracted",
	"|X^3 - 2Y^3| ∈ {1, -2}":                       "cannot be negative",
	" ;":                                           "empty",
	"X^3 - 2Y^3":                                   `no "="`,
	"X^3 - 2Y^3 =":                                 "at the end: a number, a letter or a bracket is missing",
	"X^3 + 5XY - 2Y^3 = 1":                         "the form is not homogeneous: the term 5XY has degree 2, but X^3 has degree 3",
	"X^4 + X^2Y - 2Y^3 = 1":                        "the form is not homogeneous: the term X^4 has degree 4",
	"X^3 + Y^3 + Z^3 = 3":                          "the form must have two unknowns, but Z is a third",
	"x^3 + X^3 = 3":                                "differ only in case",
	"2 = 3^a":                                      "there is no form",
	"XY - YX = 3":                                  "the form is zero",
	"X^3 - 2Y^3 = p^{a}":                           "a letter in its base too",
	"X^3 - 2Y^3 = 2^a * 2^b":                       "the base 2 is listed twice",
	"X^3 - 2Y^3 = 2^X":                             "cannot also be an exponent",
	"X^3 - 2Y^3 = 2^(a-a)":                         "must be linear",
	"X^3 - 2Y^3 = (2^a)^2":                         "letter as exponent",
	"X^3 - 2Y^3 = 2^a + 1":                         "not homogeneous",
	"X^3 - 2Y^3 = 2^(3-a)":                         "must be linear",
	"X^3 - 2Y^3 = 2^(a*b)":                         "must be linear",
	"X^3 - 2Y^3 = (-1)^a 2^a":                      "used twice",
	"X^3 - 2Y^3 = (-1)^(2a)":                       "negative",
	"X^3 - 2Y^3 = (-1)^s 2^a, s even":              "the condition on s is not supported",
	"|X^3| = 2Y^3 + 1":                             "the whole form goes on one side",
	"|X^3 - 2Y^3 + 1| = 5":                         "not homogeneous",
	"X^3 + 1 = 2Y^3 ± 3":                           "not homogeneous",
	"X^3 - 2Y^3 = 3^a, y >= 0":                     "the condition on y is not supported",
	"X^3 - 2Y^3 = 3^a, b >= 1":                     "the condition on b is not supported",
	"X^3 - 2Y^3 = 3^a, a >= -2":                    "never negative",
	"X^3 - 2Y^3 = 3^a, xy >= 0":                    "is not supported",
	"X^3 - 2Y^3 = 3^a, XY > 0":                     "is not supported",
	"X^3 - 2Y^3 = 3^a, X > 2Y > 0":                 "is not supported",
	"X^3 - 2Y^3 = 3^a, X > 0 or Y > 0":             "is not supported",
	"X^3 - 2Y^3 = 3^a, X > 1,000":                  "is not supported",
	"X^3 - 2Y^3 = 3^a, X = 1, Y = 2 mod 3":         "is not supported",
	"X^3 - 2Y^3 = 3^a, X = 1 mod 0":                "is not supported",
	"X^3 - 2Y^3 = 3^a, X % 3 = -1":                 "is not supported",
	"X^3 - 2Y^3 = 3^a, 0 < X, Y < 9":               "two ways",
	"X^3 - 2Y^3 = 3^a, 0 < X, Y":                   "is not supported",
	"X^n - 2Y^n = 1":                               "letter as exponent",
	"X^3 - 2Y^3 = (-2)^a":                          "negative",
	"X^3 - 2Y^-3 = 1":                              "negative",
	"X^3 - 2Y^3 = 2^z13^z2":                        "power of a power",
	"X^3 - 2Y^3 = 1 000":                           `operator is missing before "000"`,
	"X^3 - 2Y^3 = 1 009^a":                         "operator is missing",
	"X^3 - 2Y^3 = 1,000":                           "comma stands between digits",
	"X^3 - 2Y^3 = 1.23E+20":                        `"1.23E+20" is a floating-point number`,
	"X^3 - 2Y^3 = 1e5":                             "floating-point",
	"X^3 - 2Y^3 = 5.2^a":                           "floating-point",
	"X^3 - Y^3/2 = 1":                              "fractions",
	`X^3 - \frac{1}{2}Y^3 = 1`:                     "fractions",
	`X^3 - 2Y^3 = 2^a \cdots 7^d`:                  "leaves something out",
	`X^3 - \sqrt{2}Y^3 = 1`:                        `found "\sqrt"`,
	"X^3 ± 2Y^3 = 1":                               "± may only",
	"±X^3 + 2Y^3 = 1":                              "± may only",
	"X^3 - 2Y^3 = 2^5 +- 1":                        "not homogeneous",
	"|X^3 - 2Y^3| = -1":                            "cannot be negative",
	"(X^3 - 2Y^3 = 1":                              `position 1: the bracket "(" is not closed`,
	"X^3 - 2Y^3) = 1":                              "closes nothing",
	"(X^3 - 2Y^3] = 1":                             "does not match",
	"X^3 - 2Y^3 = 1 = 2":                           `second "="`,
	"X^3 - 2Y^3 <= 1":                              `joined by "<="`,
	"X^3 - 2Y^3 = 3^a   (2)":                       "number of the equation",
	"2. X^3 - 2Y^3 = 3^a":                          "number of the equation",
	"(2) X^3 - 2Y^3 = 3^a":                         "number of the equation",
	"X^3 - 2Y^3 = 3^a, gcd(X, Y) = 2":              "is not supported",
	"X^3 - 2Y^3 = 3^a, gcd(X,Y) = gcd(3,Y) = 1":    "is not supported",
	"X^3 - 2Y^3 = 3^a, gcd(X,Y) = gcd(a0,Y)":       "is not supported",
	"X^3 - 2Y^3 = 3^a, gcd(X,Y) = a ≥ 0":           "is not supported",
	"X^3 - 2Y^3 = 3^a, gcd(3, Y) = 1":              "is not supported",
	"X^3 - 2Y^3 = 3^a, gcd(X,Y) = 1 + 1":           "is not supported",
	"X^3 - 2Y^3 = \xff":                            "UTF-8",
	"4X3 + X2Y + 12XY 2 − 6Y 3 = 3z1 · 7z2 · 41z3": "if you mean " + example,
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range refused {
		if got, err := Parse(text, testLimits); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %s, %v\nwant %s", text, usualText(got), err, want)
		}
	}
}

func TestRefusesBeyondTheLimits(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"X^101 + Y^101 = 1", "limit of 100"},
		{"X^99999999999999999999 + Y = 1", "limit of 100"},
		{"((X+Y)^50)^50 = 1", "limit of 100"},
		{"X^3 + Y^3 = 9^(9^9)", "limit of 10000 digits"},
		{"X^3 + Y^3 = 3^(a + 10^30)", "limit of 10000 digits"},
		{"X^3 + Y^3 = 3^(10001a)", "limit of 10000"},
		{"X^3 + Y^3 = " + strings.Repeat("2^a ", 1001), "limit of 1000 powers"},
		{"X^3 + Y^3 = 1" + strings.Repeat(", X > 0", 1001), "limit of 1000 conditions"},
		{"X^3 + Y^3 = 2^a" + strings.Repeat("1", 20), "limit of 20 characters"},
		{"(10^9000 X + Y)^100 = 1", "limit of 10000 digits"},
		{"X^3 + Y^3 = " + strings.Repeat("7", 10001), "limit of 10000 digits"},
		{strings.Repeat("(", 50000) + "X", "nested deeper"},
		{strings.Repeat("-", 200000) + "X", "100000 symbols"},
		{strings.Repeat(" ", 2000001), "2000000 characters"},
		{strings.Repeat("(X+Y+1)^100 + ", 1000) + "1 = 1", "limit on work"},
	} {
		_, err := Parse(c.text, testLimits)
		if err == nil || !strings.Contains(err.Error(), c.want) || len(err.Error()) > 300 {
			t.Errorf("%.40s: got %.400v, want %s", c.text, err, c.want)
		}
	}
}

func TestAcceptsUpToTheLimits(t *testing.T) {
	horner, largest := "1", "X^100"
	for i := 1; i <= 100; i++ {
		horner = fmt.Sprintf("(%s)X + Y^%d", horner, i)
		largest += fmt.Sprintf(" + %s X^%d Y^%d", strings.Repeat("9", 10000), 100-i, i)
	}
	for _, form := range []string{horner, largest, "(123456789X + 987654321Y)^100 + Y^100"} {
		if got, err := Parse(form+" = 1", testLimits); err != nil || len(got.Form) != 101 {
			t.Errorf("%.40s: got degree %d, %v", form, len(got.Form)-1, err)
		}
	}
}

func TestParseForm(t *testing.T) {
	for text, want := range map[string]string{
		"x^3 - 2":             "[1 0 0 -2]",
		"f := t^4 + 3*t;":     "[1 0 0 3 0]",
		"y^3 - 2":             "[1 0 0 -2]",
		"F(u,v) = v^3 - 2u^3": "[-2 0 0 1]",
		"x^2*y + y^3":         "[0 1 0 1]",
	} {
		if got, err := ParseForm(text, testLimits); err != nil || fmt.Sprint(got.Form) != want {
			t.Errorf("%s: got %v, %v, want %s", text, got.Form, err, want)
		}
	}
	for text, want := range map[string]string{"x^3 - 2y^3 = 1": "no right side", "x^3 - y": "not homogeneous",
		"5": "no form"} {
		if _, err := ParseForm(text, testLimits); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestReadsFormsOfDegreeOneThousand(t *testing.T) {
	const degree = 1000
	limits := Limits{Degree: degree, Digits: testLimits.Digits}
	want := Equation{RHS: big.NewInt(1), Unknowns: [2]string{"X", "Y"}}
	for k := range int64(degree + 1) {
		c := new(big.Int).Binomial(degree, k)
		want.Form = append(want.Form, c.Mul(c, new(big.Int).Exp(big.NewInt(-2), big.NewInt(k), nil)))
	}
	for _, text := range []string{"(X - 2Y)^1000 = 1", "(2Y - X)^1000 = 1", usualText(want), LaTeX(want)} {
		got, err := Parse(text, limits)
		if err != nil || usualText(got) != usualText(want) {
			t.Errorf("%.40s: got degree %d, %v", text, len(got.Form)-1, err)
		}
	}
}

func TestReadsProductsOfFactors(t *testing.T) {
	for text, want := range map[string]string{
		"XY(X + Y) = ±2^a 3^b":   "X^2Y + XY^2 = ±2^z1 * 3^z2",
		"X(X - Y)(X + Y) = 6":    "X^3 - XY^2 = 6",
		"Y^2(X + Y)^0 X^1 = 6":   "XY^2 = 6",
		"XY = 12":                "XY = 12",
		"X(Y) = 12":              "XY = 12",
		"(X^2 + XY + Y^2)^2 = 9": "X^4 + 2X^3Y + 3X^2Y^2 + 2XY^3 + Y^4 = 9",
	} {
		got, err := Parse(text, testLimits)
		if err != nil || usualText(got) != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}
