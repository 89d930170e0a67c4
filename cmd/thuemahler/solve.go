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
  thuemahler solve "X^3 - 2Y^3 = 5^(2a) * 6^b, b >= 1, X > 0"
  thuemahler solve "x^2 + 7 = 2^n"
`

func solveCommand() application { return application{"solve", solveUsage, declareSolve} }

func declareSolve(flags *pflag.FlagSet) requestReader {
	input := addEquationFlags(flags)
	return func(ctx context.Context) (work.Request, error) {
		equation, err := input.read(ctx)
		if err != nil {
			return nil, err
		}
		return work.Solve{Equation: equation}, nil
	}
}
