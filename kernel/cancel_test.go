package kernel

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A countdown is a context that ends when it has been asked a number of times.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// Wherever a call learns that it is cancelled, it must give an error or all the solutions, and hardly ask again.
func TestEveryRouteStopsWhereverItIsCancelled(t *testing.T) {
	setCheapSaturation(t, preferPowers)
	solver, one := testSolver(t, 1), big.NewInt(1)
	for route, e := range map[string]Equation{
		"planar":           {Form: form.Of(1, 0, 0, 0, 1), RHS: big.NewInt(17 * 17 * 17 * 17 * 97), NonPrimitive: true},
		"planar and deep":  {Form: form.Of(1, 0, 0, 0, 1), RHS: integer.Pow(big.NewInt(17), 6001)},
		"planar quadratic": {Form: form.Of(1, 0, 1), RHS: integer.Pow(big.NewInt(65), 8), NonPrimitive: true},
		"divisors":         {Form: form.Of(1, 0, 0, 1), RHS: big.NewInt(1729)},
		"powers":           {Form: form.Of(1, 0, -1, -1), RHS: one, Primes: form.Of(5, 7)},
		"an algebra":       {Form: form.Of(1, 0, 0, 1), RHS: one, Primes: form.Of(2, 3, 7, 13)},
		"three lines":      {Form: form.Of(0, 1, 1, 0), RHS: one, Primes: form.Of(2, 3, 5, 7, 11)},
	} {
		whole := must(solver.Solve(t.Context(), e, Options{}))(t)
		for life := int64(1); ; life += 1 + life/2 {
			ctx := new(countdown)
			ctx.Context, ctx.cancel = context.WithCancel(t.Context())
			ctx.left.Store(life)
			result, err := solver.Solve(ctx, e, Options{})
			ctx.cancel()
			if late := -ctx.left.Load(); late > 20 {
				t.Fatalf("%s: cancelled at check %d, it made %d more", route, life, late)
			}
			if result == nil && errors.Is(err, context.Canceled) {
				continue
			}
			checkAgreement(t, e, "a late cancellation", whole, must(result, err)(t).Solutions)
			if life == 1 {
				t.Errorf("%s: it never asks", route)
			}
			break
		}
	}
}

// 2a³ cannot be factored, so it must not become the leading coefficient, or be factored as one.
func TestAHardLeadingCoefficientIsNotFactored(t *testing.T) {
	// The deadline only keeps a fault from becoming a hang.
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	power := integer.Pow(big.NewInt(10), 39)
	a := new(big.Int).Mul(nextPrime(power), nextPrime(new(big.Int).Mul(power, big.NewInt(7))))
	f := form.Of(1, 0, 0, -2)
	f[3].Mul(f[3], integer.Pow(a, 3))
	for _, want := range []string{"[1 0]", "[0 1]"} {
		solver := testSolver(t, 0)
		e := Equation{Form: slices.Clone(f), RHS: big.NewInt(1), Primes: form.Of(3, 5)}
		result := must(solver.Solve(ctx, e, Options{}))(t)
		if got := pairsOf(result.Solutions); !slices.Equal(got, []string{want}) {
			t.Errorf("got %v, want %s", got, want)
		}
		checkAgreement(t, e, "the stages", result, stepwise(t, must(solver.Open(ctx, e, Options{}))(t)))
		slices.Reverse(f)
	}
}

func nextPrime(n *big.Int) *big.Int {
	for !n.ProbablyPrime(0) {
		n = successor(n)
	}
	return n
}
