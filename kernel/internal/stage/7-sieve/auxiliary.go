package sieve

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/congruence"
)

// auxiliaryCount is the number of auxiliary primes. A coset that is still crowded after them is listed at any cost.
const auxiliaryCount = 6

// auxiliaryPrimes returns the first primes from 11 on that are not places of the model.
func auxiliaryPrimes(model *region.Model) (primes []int) {
	for q := big.NewInt(11); len(primes) < auxiliaryCount; q.Add(q, big.NewInt(2)) {
		if q.ProbablyPrime(0) && !slices.ContainsFunc(model.Places, func(p *adequate.Place) bool { return p.P.Cmp(q) == 0 }) {
			primes = append(primes, int(q.Int64()))
		}
	}
	return primes
}

// Classes returns conditions of which every solution meets one, for a prime q that is not a place.
// There is one set for each value of μ modulo q and modulo F_q^×.
func Classes(ctx context.Context, model *region.Model, q int) ([]lattice.Conditions, error) {
	characters, targets, err := model.Group.AuxiliaryPrime(ctx, q)
	if err != nil {
		return nil, err
	}
	generators := len(model.Group.Generators)
	var classes []lattice.Conditions
	for t := range targets {
		repeated := false
		for earlier := range t {
			same := true
			for _, character := range characters {
				same = same && character.Values[generators+earlier].Cmp(character.Values[generators+t]) == 0
			}
			repeated = repeated || same
		}
		if !repeated {
			classes = append(classes, congruence.CharacterConditions(characters, generators, t, model.Dimension))
		}
	}
	return classes, nil
}
