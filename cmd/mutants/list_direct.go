package main

// directMutations are those that the tests of kernel/internal/direct must notice.
var directMutations = []mutation{
	{
		name: "planar-narrow",
		why:  "The bound on X leaves out the real parts of the roots.",
		file: "kernel/internal/direct/planar/planar.go",
		old:  ".Add(widest.Mul(s.reach[1]))",
		new:  "",
		pkg:  "kernel/internal/direct/planar",
		run:  "EveryPointOfASquare",
	},
}
