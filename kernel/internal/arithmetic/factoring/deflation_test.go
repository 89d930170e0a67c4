package factoring

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
)

func TestFactoringByStepsAgreesWithFLINT(t *testing.T) {
	listed := func(factors []flint.Factor) (texts []string) {
		for _, factor := range factors {
			texts = append(texts, fmt.Sprint(factor))
		}
		slices.Sort(texts)
		return texts
	}
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := form.Of(-2)
		for range 3 + rng.IntN(3) {
			g = form.Product(g, form.Of(1+3*rng.Int64N(2), rng.Int64N(5)-2))
		}
		f := inflated(g, 7+rng.IntN(10))
		if got, want := listed(factorization(f)), listed(flint.Factorization(f)); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestADifferenceOfPowersHasAFactorForEachDivisor(t *testing.T) {
	if got := len(Form(inflated(form.Of(1, -1), 720))); got != 30 {
		t.Errorf("X^720 - Y^720 has %d factors", got)
	}
}
