package main

import (
	"context"

	"github.com/spf13/pflag"

	"thuemahler/internal/work"
)

const solveUsage = `
Usage: thuemahler solve "EQUATION" [FLAGS]
       thuemahler solve --form=LIST [--rhs=INTEGER] [--primes=LIST] [FLAGS]

Finds every coprime X, Y with F(X, Y) = rhs · p1^z1 ··· pv^zv, and proves that there are no others.
Type the equation, or paste it from Sage, Magma, GP, Python or LaTeX; "-" reads it from standard input.

  thuemahler solve "4X^3 + X^2Y + 12XY^2 - 6Y^3 = 3^a * 7^b * 41^c"
  thuemahler solve --form=4,1,12,-6 --primes=3,7,41 --json
`

func solveCommand() application { return application{"solve", solveUsage, declareSolve} }

func declareSolve(flags *pflag.FlagSet) requestReader {
	input := addEquationFlags(flags)
	return func(ctx context.Context) (typedRequest, error) {
		equation, err := input.read(ctx)
		if err != nil {
			return typedRequest{}, err
		}
		return typedRequest{work.Solve{Equation: equation}, input.renaming()}, nil
	}
}
