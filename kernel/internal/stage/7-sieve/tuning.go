package sieve

// These figures affect only the time. They are base-2 logarithms of costs in nodes of the enumeration.
const (
	// logBudget is the cost up to which listing a node's points is cheaper than branching.
	logBudget = 13.0
	// A node's box is reduced while its cost is shrinkExcess above the budget, and the last round saved shrinkSaving.
	shrinkExcess = 10.0
	shrinkSaving = 3.0
	// shortcutMargin is how far below the budget a projection must be expected to come before it is tried.
	shortcutMargin = 1.0
)
