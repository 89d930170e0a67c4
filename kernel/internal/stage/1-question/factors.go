package question

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
)

// A choice is a set of factors, with what its cost depends on.
type choice struct {
	factors []form.Form
	degree  int
	// fieldCost is about 8·log2 of the time that the hardest of their fields takes, in milliseconds.
	fieldCost int
	// roots counts their roots modulo each listed prime.
	roots []int
}

// CheapestFactors returns some of the distinct irreducible factors that together have three roots
// or more, or nil if there are none. None is superfluous, so they are one of degree 3 or more, or
// have the degrees 1, 1, 1 or 1, 2 or 2, 2.
func CheapestFactors(factors []form.Form, listed []*big.Int) []form.Form {
	if len(factors) == 1 && factors[0].Degree() >= 3 {
		return factors
	}
	var choices, linear, quadratic []choice
	for _, factor := range factors {
		switch c := choiceOf(factor, listed); c.degree {
		case 1:
			linear = append(linear, c)
		case 2:
			quadratic = append(quadratic, c)
		default:
			choices = append(choices, c)
		}
	}
	slices.SortStableFunc(linear, func(a, b choice) int { return a.factors[0].Bits() - b.factors[0].Bits() })
	slices.SortStableFunc(quadratic, compareCosts)
	if len(quadratic) >= 2 {
		choices = append(choices, joined(quadratic[:2]...))
	}
	if len(quadratic) >= 1 && len(linear) >= 1 {
		choices = append(choices, joined(linear[0], quadratic[0]))
	}
	if len(linear) >= 3 {
		choices = append(choices, joined(linear[:3]...))
	}
	if len(choices) == 0 {
		return nil
	}
	return slices.MinFunc(choices, compareCosts).factors
}

func choiceOf(factor form.Form, listed []*big.Int) choice {
	c := choice{factors: []form.Form{factor}, degree: factor.Degree()}
	if c.degree > 1 {
		// The class group takes a time that is subexponential in the discriminant.
		size := big.NewInt(int64(64 * flint.Discriminant(factor).BitLen()))
		c.fieldCost = 2*c.degree + int(integer.FloorRoot(size, 2).Int64()) - 24
	}
	for _, p := range listed {
		roots := len(flint.RootsModulo(factor, p))
		if integer.Divides(p, factor[0]) {
			roots++
		}
		c.roots = append(c.roots, roots)
	}
	return c
}

func joined(parts ...choice) choice {
	whole := choice{roots: make([]int, len(parts[0].roots))}
	for _, part := range parts {
		whole.factors = append(whole.factors, part.factors...)
		whole.degree += part.degree
		whole.fieldCost = max(whole.fieldCost, part.fieldCost)
		for i, roots := range part.roots {
			whole.roots[i] += roots
		}
	}
	return whole
}

// sieveCost is like fieldCost. The sieve branches on each root, and a higher degree has stronger congruences.
func (c choice) sieveCost() int {
	cost := 0
	for _, roots := range c.roots {
		cost += 6 * bits.Len(uint(roots))
	}
	if c.degree > 3 {
		cost = cost * 3 / 4
	}
	return cost + 8*(len(c.factors)-1)
}

func compareCosts(a, b choice) int {
	return cmp.Or(
		max(a.fieldCost, a.sieveCost())-max(b.fieldCost, b.sieveCost()),
		min(a.fieldCost, a.sieveCost())-min(b.fieldCost, b.sieveCost()),
	)
}
