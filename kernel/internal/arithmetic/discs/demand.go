package discs

import (
	"math"
	"math/big"
)

// Unbounded is the Max of a range without an end.
const Unbounded = math.MaxInt

// A Demand says that ord_p F(X, Y) is one of Min, Min + Step, … up to Max.
// Step is positive, and 1 if Max is Unbounded.
type Demand struct {
	P              *big.Int
	Min, Max, Step int
	// FiniteOnly, where p divides a0, leaves out the points with p | Y.
	FiniteOnly bool
}

// Allows reports whether ord_p F may be the given valuation.
func (d Demand) Allows(valuation int) bool {
	return d.Min <= valuation && valuation <= d.Max && (valuation-d.Min)%d.Step == 0
}

// Above returns the allowed valuations from least on, of a demand with a Max.
func (d Demand) Above(least int) (valuations []int) {
	for v := d.Min; v <= d.Max; v += d.Step {
		if v >= least {
			valuations = append(valuations, v)
		}
	}
	return valuations
}
