package kernel

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
)

func TestRefusalsNameTheirCause(t *testing.T) {
	cubic, one, huge := form.Of(1, 0, 0, -2), big.NewInt(1), form.Pow(big.NewInt(10), maxDigits)
	for cause, e := range map[string]Equation{
		"degree 2":                      {Form: form.Of(1, 0, 2), RHS: one},
		"the form is zero":              {Form: form.Of(0, 0, 0, 0), RHS: one},
		"right side is zero":            {Form: cubic, RHS: new(big.Int)},
		"(X - Y) * (X^2 + XY + Y^2)":    {Form: form.Of(1, 0, 0, -1), RHS: one},
		"-2 * Y * (X^2 + Y^2)^2":        {Form: form.Of(0, -2, 0, -4, 0, -2), RHS: one},
		"is 5 * Y^3":                    {Form: form.Of(0, 0, 0, 5), RHS: one},
		"91 is not a prime: it is 7 * ": {Form: cubic, RHS: one, Primes: form.Of(91)},
		"1 is not a prime":              {Form: cubic, RHS: one, Primes: form.Of(1)},
		"-3 is not a prime":             {Form: cubic, RHS: one, Primes: form.Of(-3)},
		"listed twice":                  {Form: cubic, RHS: one, Primes: form.Of(3, 5, 3)},
		"the limit is 100":              {Form: slices.Repeat(form.Of(1), maxDegree+2), RHS: one},
		"the limit is 200":              {Form: cubic, RHS: one, Primes: slices.Repeat(form.Of(2), maxPrimes+1)},
		"right side is longer":          {Form: cubic, RHS: huge},
		"coefficient 4":                 {Form: append(cubic[:3:3], huge), RHS: one},
	} {
		var refused *InputError
		if err := e.Validate(); !errors.As(err, &refused) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q in it", err, cause)
		}
	}
}

func TestIntegerRoot(t *testing.T) {
	for d := 3; d <= 5; d++ {
		for n := range int64(3000) {
			root := integerRoot(big.NewInt(n), d)
			if form.Pow(root, d).Int64() > n || form.Pow(successor(root), d).Int64() <= n {
				t.Fatalf("root %d of %d is not %v", d, n, root)
			}
		}
	}
}
