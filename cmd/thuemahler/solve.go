package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"thuemahler/cmd/thuemahler/internal/display"
	"thuemahler/internal/resultjson"
	"thuemahler/kernel"
	"thuemahler/kernel/report"
)

const solveUsage = `
Usage: thuemahler solve "EQUATION" [FLAGS]
       thuemahler solve --form=LIST [--rhs=INTEGER] [--primes=LIST] [FLAGS]

Finds every coprime X, Y with F(X, Y) = rhs · p1^z1 ··· pv^zv, and proves that there are no others.
Type the equation, or paste it from Sage, Magma, GP, Python or LaTeX; "-" reads it from standard input.

  thuemahler solve "4X^3 + X^2Y + 12XY^2 - 6Y^3 = 3^a * 7^b * 41^c"
  thuemahler solve --form=4,1,12,-6 --primes=3,7,41 --json
`

func runSolve(ctx context.Context, args []string) error {
	flags := newFlags("solve", solveUsage)
	input := addEquationFlags(flags)
	work := addWorkFlags(flags)
	asJSON := flags.Bool("json", false, "print one JSON object, not a table")
	reportTo := addReportFlag(flags)
	var shard kernel.Shard
	flags.Var((*shardValue)(&shard), "shard", "solve only part I of N, counted from 0, and print it as JSON for 'thuemahler merge'")
	if err := parseFlags(flags, args); err != nil {
		return err
	}
	if shard.Count > 0 && *reportTo != "" {
		return usageErrorf("a shard proves no theorem: give --report to 'thuemahler merge'")
	}
	equation, err := input.read(ctx)
	if err != nil {
		return err
	}
	renaming := input.renaming()
	echo := strings.TrimSpace(display.Statement(equation) + "\n" + renaming)

	result, err := compute(ctx, work, "Solving "+echo, func(ctx context.Context, solver *kernel.Solver, options kernel.Options) (*kernel.Result, error) {
		options.Shard, options.AssumeGRH = shard, options.AssumeGRH || shard.DefersProof()
		return solver.Solve(ctx, equation, options)
	})
	if _, refused := errors.AsType[*kernel.InputError](err); refused {
		return fmt.Errorf("%w\nThe equation was read as %s", err, display.Abridged(echo))
	}
	if err != nil {
		return err
	}
	if shard.Count > 0 {
		return printShard(result)
	}
	if *asJSON && renaming != "" {
		fmt.Fprintln(os.Stderr, "thuemahler:", renaming)
	}
	return errors.Join(printResult(result, echo, *asJSON), writeReport(reportTo, report.Solutions, result))
}

// printResult writes a result to standard output, as JSON or as a table under a heading.
func printResult(result *kernel.Result, heading string, asJSON bool) error {
	if asJSON {
		return resultjson.Write(os.Stdout, result, resultjson.Frame{})
	}
	return display.Table(os.Stdout, heading, result)
}

func printJSON(value any) error { return json.NewEncoder(os.Stdout).Encode(value) }
