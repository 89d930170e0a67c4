package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"thuemahler/cmd/thuemahler/internal/typed"
	"thuemahler/internal/work"
	"thuemahler/kernel"
)

const ellipticName = "elliptic-curves"

const ellipticUsage = `
Usage: thuemahler elliptic-curves N [FLAGS]
       thuemahler elliptic-curves FIRST..LAST [FLAGS]
       thuemahler elliptic-curves --bad-primes=LIST [FLAGS]

Lists every elliptic curve over Q of a conductor, of a range of conductors with both its ends, or with good reduction
outside some primes, as a reduced minimal model with its isogeny class. It proves that there are no others.

  thuemahler elliptic-curves 14
  thuemahler elliptic-curves 500001..510000 --out=curves.txt
  thuemahler elliptic-curves --bad-primes=2,3,5,7 --count
`

func ellipticCommand() application {
	return application{name: ellipticName, usage: ellipticUsage, declare: declareElliptic}
}

func declareElliptic(flags *pflag.FlagSet) requestReader {
	var primes string
	flags.Var(onceValue{&primes}, "bad-primes", "ask for good reduction outside this `LIST` of primes, such as 2,3,5")
	count := flags.Bool("count", false, "print only the numbers of curves and of j-invariants")
	jInvariants := flags.Bool("j-invariants", false, "list the j-invariants, and not the curves")
	return func(context.Context) (work.Request, error) {
		var query kernel.CurveQuery
		var err error
		switch byPrimes := flags.Changed("bad-primes"); {
		case *count && *jInvariants:
			err = usageErrorf("give --count or --j-invariants, not both: their list comes with the count")
		case byPrimes && flags.NArg() == 0:
			query, err = readBadPrimes(primes)
		case !byPrimes && flags.NArg() == 1:
			query, err = readConductors(flags.Arg(0))
		default:
			err = usageErrorf("give one conductor, one range such as 1..1000, or --bad-primes=2,3 without spaces; " +
				"see 'thuemahler help elliptic-curves'")
		}
		if *count {
			query.Listing = kernel.CountCurves
		}
		if *jInvariants {
			query.Listing = kernel.ListJInvariants
		}
		return work.EllipticCurves{Query: query}, err
	}
}

func readBadPrimes(text string) (kernel.CurveQuery, error) {
	if strings.TrimSpace(text) == "" {
		return kernel.CurveQuery{}, usageErrorf("--bad-primes is empty: list the primes, or write {} for none")
	}
	primes, err := typed.Integers("--bad-primes", text)
	if err != nil {
		return kernel.CurveQuery{}, err
	}
	return kernel.BadPrimeQuery(primes)
}

func readConductors(text string) (kernel.CurveQuery, error) {
	firstText, lastText, isRange := strings.Cut(text, "..")
	if strings.Contains(strings.TrimLeft(text, "-"), "-") && !isRange && !strings.ContainsAny(text, "^*") {
		return kernel.CurveQuery{}, usageErrorf("%s is no conductor; a range is written as 1..1000", typed.Quote(text))
	}
	if !isRange {
		lastText = firstText
	}
	first, err := typed.Integer("the conductor", strings.TrimSpace(firstText))
	if err != nil {
		return kernel.CurveQuery{}, err
	}
	last, err := typed.Integer("the last conductor", strings.TrimSpace(lastText))
	if err != nil {
		return kernel.CurveQuery{}, err
	}
	return kernel.ConductorQuery(first, last)
}
