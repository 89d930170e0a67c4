package reduction

import (
	"os"
	"strconv"

	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

func Tune(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return v
}

// chunkBits is how much index a p-adic step adds at a time, for each map. The numbers stay about that much longer than the reduced basis.
const chunkBits = 384

var (
	logBudget = Tune("RB", 12)
	arcFirst  = Tune("AF", 0)
	ord       = Tune("OR", 1)
	goalShort = Tune("RG", 7)
	goalProj  = Tune("RP", -1)
	goalSlope = Tune("RS", 0.15)
)

// logGoal returns log2 of the number of points that a step aims at.
func logGoal(cell region.Cell, view int) float64 {
	switch v := cell.Views[view]; {
	case v.PowerBits != 0:
		return -2
	case v.Omitted != exponent.None:
		return goalProj
	case cell.Box.Bits() > 16:
		return 0
	}
	return goalShort - goalSlope*float64(cell.Lattices[view].Rank())
}
