package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"

	"thuemahler/cmd/thuemahler/internal/display"
	"thuemahler/cmd/thuemahler/internal/typed"
	"thuemahler/internal/resultjson"
	"thuemahler/kernel"
	"thuemahler/kernel/report"
)

const smoothUsage = `
Usage: thuemahler smooth "FORM" --bound=INTEGER [FLAGS]
       thuemahler smooth --form=LIST --bound=INTEGER [FLAGS]

Finds every coprime X, Y for which F(X, Y) is not zero and has no prime factor above the bound, and proves
that there are no others. It drops by itself the primes that cannot divide F(X, Y).

  thuemahler smooth "X^4 - 2Y^4" --bound=100
  thuemahler smooth --form=1,0,0,0,-2 --bound=100 --json
`

func runSmooth(ctx context.Context, args []string) error {
	flags := newFlags("smooth", smoothUsage)
	var formText, boundText string
	flags.Var(onceValue{&formText}, "form", "the coefficients of F, that of X^d first, as a `LIST` such as 1,0,0,-2; or F itself")
	flags.Var(onceValue{&boundText}, "bound", "the `INTEGER` that no prime factor of F(X, Y) may exceed")
	work := addWorkFlags(flags)
	asJSON := flags.Bool("json", false, "print one JSON object, not a table")
	reportTo := addReportFlag(flags)
	if err := parseFlags(flags, args); err != nil {
		return err
	}
	if flags.NArg() > 1 || (flags.NArg() == 1) == (formText != "") || boundText == "" {
		return usageErrorf("give one form, in quotes or as --form, and --bound; see 'thuemahler help smooth'")
	}
	formText += flags.Arg(0)
	form, err := typed.Form(formText)
	if err != nil {
		return err
	}
	bound, err := typed.Integer("--bound", boundText)
	if err != nil {
		return err
	}
	left, _, _ := strings.Cut(kernel.Equation{Form: form, RHS: big.NewInt(1)}.String(), " = ")
	heading := fmt.Sprintf("F(X, Y) = %s with no prime factor above %v,  gcd(X, Y) = 1", left, bound)
	letters := renaming(formText)

	result, err := compute(ctx, work, "Solving "+heading, func(ctx context.Context, solver *kernel.Solver, options kernel.Options) (*kernel.Result, error) {
		return solver.Smooth(ctx, form, bound, options)
	})
	if err != nil {
		return err
	}
	if *asJSON {
		if letters != "" {
			fmt.Fprintln(os.Stderr, "thuemahler:", letters)
		}
		err = resultjson.Write(os.Stdout, result, resultjson.Frame{})
	} else {
		err = display.SmoothTable(os.Stdout, strings.TrimSpace(heading+"\n"+letters), result)
	}
	return errors.Join(err, writeReport(reportTo, report.Solutions, result))
}
