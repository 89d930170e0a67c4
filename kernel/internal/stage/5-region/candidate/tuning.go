package candidate

import "math"

// The costs of a point that is screened during the listing, screened after it, or written out.
// A node of the enumeration costs 1. They affect only the time.
const (
	screenedCost = 2.0
	listedCost   = 12.0
	writtenCost  = 256.0
)

// unscreenedCost is that of a point where there is no screen.
// The higher the rank, the fewer points of the ellipsoid are in the box.
func unscreenedCost(rank int) float64 {
	return listedCost + writtenCost*math.Exp2(min(2-float64(rank), 0))
}
