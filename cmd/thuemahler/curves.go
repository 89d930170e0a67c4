package main

import (
	"context"

	"github.com/spf13/pflag"

	"thuemahler/cmd/thuemahler/internal/typed"
	"thuemahler/internal/work"
)

const curvesUsage = `
Usage: thuemahler curves N [FLAGS]

Lists every elliptic curve over Q of conductor N that has no rational point of order 2, as a reduced minimal
model with the form and the solution that gave it. Curves with such a point are NOT covered. N is at most 10^12.
'thuemahler elliptic-curves N' lists all the curves.

  thuemahler curves 771456
  thuemahler curves "2^7 * 3 * 7^2 * 41" --json
`

func curvesCommand() application { return application{"curves", curvesUsage, declareCurves} }

func declareCurves(flags *pflag.FlagSet) requestReader {
	return func(context.Context) (work.Request, error) {
		if flags.NArg() != 1 {
			return nil, usageErrorf("give one conductor; see 'thuemahler help curves'")
		}
		conductor, err := typed.Integer("the conductor", flags.Arg(0))
		return work.Curves{Conductor: conductor}, err
	}
}
