package discs

import (
	"math"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// Unbounded is the Max of a range without an end.
const Unbounded = math.MaxInt

// A Demand says that ord_p F(X, Y) is one of Min, Min + Step, … up to Max.
// Step is positive, and 1 if Max is Unbounded.
type Demand struct {
	P              *big.Int
	Min, Max, Step int
	// Excluded is zero, or a primitive point whose class in P¹(F_p) is left out. For (1, 0) those are the points
	// with p | Y.
	Excluded form.Point
}

// HasExclusion reports whether the demand leaves out a class.
func (d Demand) HasExclusion() bool { return d.Excluded != form.Point{} }

// Excludes reports whether a primitive point lies in the class that is left out.
func (d Demand) Excludes(point form.Point) bool {
	return d.HasExclusion() && integer.Divides(d.P, d.Excluded.Cross(point))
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
