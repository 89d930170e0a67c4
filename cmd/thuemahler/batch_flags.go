package main

import (
	"strings"

	"github.com/spf13/pflag"

	"thuemahler/cmd/thuemahler/internal/rows"
	"thuemahler/internal/names"
)

// addReadingFlags adds the flags that settle what a batch's file leaves in doubt.
func addReadingFlags(flags *pflag.FlagSet, options *rows.Options) {
	options.Choices.Parts = map[names.Part][]string{}
	flags.Var(columnValue(options.Choices.Parts), "column",
		"read a part from the column or key of this name, as `PART=NAME`; form and primes may have several")
	flags.Var((*namesValue)(&options.Choices.Ignored), "ignore", "do not read the columns or keys with these `NAMES`")
	flags.BoolVar(&options.SkipCommented, "skip-commented", false,
		"take a line that starts with # for a comment, even if it could be a row")
}

// A namesValue is a list of names, divided by commas. Giving the flag again adds to it.
type namesValue []string

func (v *namesValue) String() string { return strings.Join(*v, ",") }
func (v *namesValue) Type() string   { return "names" }

func (v *namesValue) Set(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		*v = append(*v, strings.TrimSpace(name))
	}
	return nil
}

// A columnValue is the flag --column=PART=NAME[,NAME…], which may be given for each part.
type columnValue map[names.Part][]string

func (v columnValue) String() string { return "" }
func (v columnValue) Type() string   { return "PART=NAME" }

func (v columnValue) Set(text string) error {
	first, list, found := strings.Cut(text, "=")
	if !found {
		return usageErrorf("write PART=NAME, such as rhs=m")
	}
	part := names.Part(strings.ReplaceAll(first, "-", "_"))
	chosen := namesValue(v[part])
	err := chosen.Set(list)
	v[part] = chosen
	return err
}
