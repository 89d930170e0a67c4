package reduction

import (
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// These figures affect only the time. Costs are in nodes of the enumeration.
const (
	// logBudget is log2 of the cost that a step may spend on listing points.
	logBudget = 12.0
	// A step aims at 2^(screenedGoal − goalSlope·rank) points where a screen refuses them
	// cheaply, and at 2^projectedGoal where each must be written out.
	screenedGoal  = 8.0
	goalSlope     = 0.15
	projectedGoal = 1.0
	// minSaving is log2 of the factor by which a step inside the sieve must promise to lower its bound.
	minSaving = 0.25
)

// chunkBits is how much index a p-adic step adds at a time, for each congruence.
// The numbers stay about that much longer than the reduced basis.
const chunkBits = 384

// logGoal returns log2 of the number of points that a step aims at.
func logGoal(cell region.Cell, view int) float64 {
	v, bits := cell.Views[view], cell.Box.Bits()
	switch {
	case v.PowerBits != 0 || (v.Omitted != exponent.None && bits > 8):
		return -2 // any point would be in the way
	case v.Omitted != exponent.None:
		return projectedGoal
	case bits > 16:
		return 0
	}
	return screenedGoal - goalSlope*float64(cell.Lattices[view].Rank())
}
