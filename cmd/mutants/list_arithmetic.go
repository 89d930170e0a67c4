package main

// arithmeticMutations are those that the tests of kernel/internal/arithmetic must notice.
var arithmeticMutations = []mutation{
	{
		name: "no-float-margin",
		why:  "Rounding can put a point of the ellipsoid outside it.",
		file: "kernel/internal/arithmetic/lattice/enumerate.go",
		old:  "shrink := 1 - float64((n+1)*(m+5*n+40))*0x1p-50",
		new:  "shrink := 1 + 0*float64(m)",
		pkg:  "kernel/internal/arithmetic/lattice",
		run:  "OnAnUnreducedBasis",
	},
	{
		name: "budget-is-complete",
		why:  "A listing that ran out of budget counts as complete.",
		file: "kernel/internal/arithmetic/lattice/enumerate.go",
		old:  "return false, w.err",
		new:  "return w.flush(), w.err",
		pkg:  "kernel/internal/arithmetic/lattice",
		run:  "ExhaustedBudget",
	},
}
