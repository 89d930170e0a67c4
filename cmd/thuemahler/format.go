package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"thuemahler/cmd/thuemahler/internal/display"
	"thuemahler/kernel"
)

// A formatFlag is --format=NAME. It is empty if the flag is not given.
type formatFlag display.Format

func (f *formatFlag) declare(flags *pflag.FlagSet) {
	flags.Var(f, "format", "print the result in the format of this `NAME`: table, json, csv, gp, magma or latex")
}

func (f *formatFlag) String() string { return string(*f) }
func (f *formatFlag) Type() string   { return "string" }

func (f *formatFlag) Set(text string) error {
	format := display.Format(strings.ToLower(text))
	known := []display.Format{display.Text, display.JSON, display.CSV, display.GP, display.Magma, display.LaTeX}
	switch {
	case *f != "":
		return errors.New("the flag is given twice")
	case !slices.Contains(known, format):
		return errors.New("the formats are table, json, csv, gp, magma and latex")
	}
	*f = formatFlag(format)
	return nil
}

// choose returns the format of a result, given the flag --json too.
// A shard is always JSON, since in any other format it could be taken for the whole.
func (f *formatFlag) choose(asJSON bool, shard kernel.Shard) (display.Format, error) {
	switch format := display.Format(*f); {
	case format == "" && !asJSON && shard.Count == 0:
		return display.Text, nil
	case format == "" || format == display.JSON:
		return display.JSON, nil
	case asJSON:
		return "", usageErrorf("give --json or --format=%s, not both", format)
	case shard.Count > 0:
		return "", usageErrorf("a shard is always JSON: give --format=%s to 'thuemahler merge'", format)
	default:
		return format, nil
	}
}
