package candidate

// The costs of a point that is screened during the listing, screened after it, or written out.
// A node of the enumeration costs 1. They affect only the time.
const (
	screenedCost = 2.0
	listedCost   = 24.0
	writtenCost  = 256.0
)
