package sieve

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/prime"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	"thuemahler/kernel/internal/stage/5-region/congruence"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// auxiliaryCount is the number of auxiliary primes. A coset that is still crowded after them is listed at any cost.
const auxiliaryCount = 6

// auxiliaryPrimes returns the first primes from 11 on that are not places of the model.
func auxiliaryPrimes(model *uniteq.Model) (primes []int) {
	for q := 11; len(primes) < auxiliaryCount; q++ {
		isQ := func(place *adequate.Place) bool { return place.P.Cmp(big.NewInt(int64(q))) == 0 }
		if prime.Is(uint64(q)) && !slices.ContainsFunc(model.Places, isQ) {
			primes = append(primes, q)
		}
	}
	return primes
}

// Classes returns conditions of which every solution meets one, for a prime q that is not a place.
// There is one set for each value of μ modulo q and modulo F_q^×, in the order of the points of the line over F_q.
func Classes(ctx context.Context, space *exponent.Space, q int) ([]*lattice.Conditions, error) {
	characters, targets, err := space.Group.AuxiliaryCharacters(ctx, q)
	if err != nil {
		return nil, err
	}
	var classes []*lattice.Conditions
	seen := map[string]bool{}
	for t := range targets {
		values := ""
		for _, character := range characters {
			values += fmt.Sprint(character.Targets[t], " ")
		}
		if !seen[values] {
			seen[values] = true
			classes = append(classes, space.AtOtherPrime(congruence.OfCharacters(characters, t)))
		}
	}
	return classes, nil
}
