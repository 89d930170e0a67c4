package kernel

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// binomial returns X^d + c·Y^d.
func binomial(d int, c int64) form.Form {
	f := integer.Zeros(d + 1)
	f[0].SetInt64(1)
	f[d].SetInt64(c)
	return f
}

func TestRefusalsNameTheirCause(t *testing.T) {
	cubic, one, huge := form.Of(1, 0, 0, -2), big.NewInt(1), integer.Pow(big.NewInt(10), maxDigits)
	for cause, e := range map[string]Equation{
		"X^2 + 2Y^2 has only two":          {Form: form.Of(1, 0, 2), RHS: one, Primes: form.Of(3)},
		"-2 * (X^2 + Y^2)^2 has only two":  {Form: form.Of(-2, 0, -4, 0, -2), RHS: one, Primes: form.Of(2)},
		"Y * (X - Y)^2 has only two":       {Form: form.Of(0, 1, -2, 1), RHS: one, Primes: form.Of(2)},
		"like Pell's equation":             {Form: form.Of(1, 0, -2), RHS: one},
		"5 * Y^3 has only one":             {Form: form.Of(0, 0, 0, 5), RHS: big.NewInt(-40)},
		"the form is a constant":           {Form: form.Of(3), RHS: one},
		"the form is zero":                 {Form: form.Of(0, 0, 0, 0), RHS: one},
		"right side is zero":               {Form: cubic, RHS: new(big.Int)},
		"irreducible factor of degree 101": {Form: binomial(maxFieldDegree+1, -2), RHS: one},
		"factors of degree at most 100":    {Form: binomial(maxFieldDegree+1, -2).Times(form.Of(1, 1)), RHS: one, Primes: form.Of(2)},
		"91 is not a prime: it is 7 * ":    {Form: cubic, RHS: one, Primes: form.Of(91)},
		"1 is not a prime":                 {Form: cubic, RHS: one, Primes: form.Of(1)},
		"-3 is not a prime":                {Form: cubic, RHS: one, Primes: form.Of(-3)},
		"listed twice":                     {Form: cubic, RHS: one, Primes: form.Of(3, 5, 3)},
		"the limit is 1000":                {Form: slices.Repeat(form.Of(1), maxDegree+2), RHS: one},
		"the limit is 200":                 {Form: cubic, RHS: one, Primes: slices.Repeat(form.Of(2), maxPrimes+1)},
		"right side is longer":             {Form: cubic, RHS: huge},
		"coefficient 4":                    {Form: append(cubic[:3:3], huge), RHS: one},
	} {
		var refused *InputError
		if err := e.Validate(); !errors.As(err, &refused) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q in it", err, cause)
		}
	}
}
