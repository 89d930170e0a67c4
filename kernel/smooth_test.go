package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

func TestSmoothValuesOfExample3(t *testing.T) {
	known := knownCaseNamed(t, "example3")
	result := must(testSolver(t, 0).Smooth(t.Context(), known.Form, big.NewInt(100), Options{}))(t)
	var points []form.Point
	nonNegative := 0
	for _, s := range result.Solutions {
		if points = append(points, form.Point{s.X, s.Y}); s.X.Sign() >= 0 && s.Y.Sign() >= 0 {
			nonNegative++
		}
	}
	if len(points) != 192 || nonNegative != 49 || fmt.Sprint(points) != fmt.Sprint(known.Solutions) {
		t.Errorf("%d pairs, %d without signs: %v", len(points), nonNegative, points)
	}
	if !sameIntegers(result.Equation.Primes, known.Primes) || result.SmoothBound != 100 || result.Proof != Unconditional {
		t.Errorf("primes %v, bound %d, %s", result.Equation.Primes, result.SmoothBound, result.Proof)
	}
}

func TestSmoothAgreesWithASearch(t *testing.T) {
	const radius = 60
	solver := testSolver(t, 0)
	for name, c := range map[string]struct {
		f      form.Form
		bound  int64
		primes string
	}{
		"no prime":                      {form.Of(1, 0, 0, -2), 1, "[]"},
		"an inert prime":                {form.Of(1, 0, 0, -2), 7, "[2 3 5]"},
		"a prime of a0 alone":           {form.Of(7, 1, 0, 1), 7, "[3 5 7]"},
		"an inert prime in the content": {form.Of(7, 0, 0, -14), 7, "[2 3 5 7]"},
		"a content that is not smooth":  {form.Of(11, 0, 0, -22), 7, "[2 3 5]"},
		"the factor Y":                  {form.Of(0, 1, 0, 0, -2), 7, "[2 3 5 7]"},
		"a quadratic factor":            {form.Of(1, 0, 1, -2, 0, -2), 5, "[2 3 5]"},
		"a square":                      {form.Of(1, 0, 0, -4, 0, 0, 4), 5, "[2 3 5]"},
		"a definite form":               {form.Of(-1, 0, 0, 0, -1), 17, "[2 17]"},
		"three lines":                   {form.Of(0, 1, 1, 0), 7, "[2 3 5 7]"},
		"a sum of cubes":                {form.Of(1, 0, 0, 1), 13, "[2 3 5 7 11 13]"},
		"a difference of fourth powers": {form.Of(1, 0, 0, 0, -1), 13, "[2 3 5 7 11 13]"},
		"two definite factors":          {form.Of(1, 0, 0, 0, 4), 17, "[2 5 13 17]"},
		"a repeated line, with content": {form.Of(0, 0, 6, 0, -12), 7, "[2 3 5 7]"},
		"three lines and no prime":      {form.Of(0, 1, 1, 0), 1, "[]"},
	} {
		result := must(solver.Smooth(t.Context(), c.f, big.NewInt(c.bound), Options{}))(t)
		var got, want []form.Point
		for _, s := range result.Solutions {
			if s.X.CmpAbs(big.NewInt(radius)) <= 0 && s.Y.CmpAbs(big.NewInt(radius)) <= 0 {
				got = append(got, form.Point{s.X, s.Y})
			}
		}
		for x := int64(-radius); x <= radius; x++ {
			for y := int64(-radius); y <= radius; y++ {
				point := form.Pt(x, y)
				rest := c.f.At(point).Int64()
				for q := int64(2); q <= c.bound && rest != 0; q++ {
					for rest%q == 0 {
						rest /= q
					}
				}
				if (rest == 1 || rest == -1) && new(big.Int).GCD(nil, nil, point[0], point[1]).BitLen() == 1 {
					want = append(want, point)
				}
			}
		}
		if fmt.Sprint(got) != fmt.Sprint(want) || fmt.Sprint(result.Equation.Primes) != c.primes {
			t.Errorf("%s: primes %v, got %v, want %v", name, result.Equation.Primes, got, want)
		}
	}
}

func TestSmoothDoesNotFactorAHugeContent(t *testing.T) {
	one := big.NewInt(1)
	content := new(big.Int).Mul(new(big.Int).Sub(new(big.Int).Lsh(one, 521), one), new(big.Int).Sub(new(big.Int).Lsh(one, 607), one))
	f := []*big.Int{content, new(big.Int), content, content}
	if result := must(testSolver(t, 1).Smooth(t.Context(), f, big.NewInt(20), Options{}))(t); len(result.Solutions) > 0 || result.Method != MethodLocal {
		t.Errorf("%v by the method %q", result.Solutions, result.Method)
	}
}

func TestSmoothRefusesBadInput(t *testing.T) {
	for _, c := range []struct {
		f     form.Form
		bound *big.Int
		want  string
	}{
		{form.Of(1, 0, 0, -2), nil, "from 1 to"},
		{form.Of(1, 0, 0, -2), big.NewInt(0), "from 1 to"},
		{form.Of(1, 0, 0, -2), integer.Pow(big.NewInt(10), 30), "from 1 to"},
		{form.Of(0, 1, 0, 0, -2), big.NewInt(1_000_000), "at most 1228"}, // the 201st prime is 1229
		{form.Of(1, 0, -2), big.NewInt(5), "two distinct roots"},
		{form.Of(1, 3, 3, 1), big.NewInt(5), "one distinct root"},
		{nil, big.NewInt(5), "no coefficients"},
	} {
		_, err := testSolver(t, 1).Smooth(t.Context(), c.f, c.bound, Options{})
		if _, ok := errors.AsType[*InputError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v up to %v: %v", c.f, c.bound, err)
		}
	}
}

func TestSmoothReportsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stages []string
	result, err := testSolver(t, 0).Smooth(ctx, form.Of(1, 0, 0, 0, -2), big.NewInt(100), Options{Progress: func(p Progress) {
		if stages = append(stages, p.Stage); p.Stage == "reduce" {
			cancel()
		}
	}})
	if result != nil || !errors.Is(err, context.Canceled) || !slices.Contains(stages, "proof") {
		t.Errorf("%v, %v after %v", result, err, stages)
	}
}
