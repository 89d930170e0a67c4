package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// newFlags returns the flag set of a command. Its --help prints the usage text and then the flags.
func newFlags(name, usage string) *pflag.FlagSet {
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	// The options are spelled with underscores in Python and in files.
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	flags.Usage = func() {
		fmt.Println(strings.TrimSpace(usage))
		if flags.HasAvailableFlags() {
			fmt.Print("\nFlags:\n", flagHelp(flags))
		}
	}
	return flags
}

// flagHelp lists the flags as the manual writes them: --jobs=N, and a switch by its name alone.
func flagHelp(flags *pflag.FlagSet) string {
	var text strings.Builder
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		spelling := "--" + flag.Name
		value, usage := pflag.UnquoteUsage(flag)
		if flag.NoOptDefVal == "" {
			spelling += "=" + value
		}
		if !slices.Contains([]string{"", "0", "0s", "false"}, flag.DefValue) {
			usage += " (default " + flag.DefValue + ")"
		}
		fmt.Fprintf(&text, "  %-22s  %s\n", spelling, usage)
	})
	return text.String()
}

// parseFlags reads a command's arguments. The command returns its error as it is, also after --help.
func parseFlags(flags *pflag.FlagSet, args []string) error {
	err := flags.Parse(protectEquations(flags, args))
	if err == nil {
		return defaultMemory(flags)
	}
	if errors.Is(err, pflag.ErrHelp) {
		return err
	}
	return usageErrorf("%v; see 'thuemahler help %s'", err, flags.Name())
}

// protectEquations moves an argument such as "-X^3 + 2Y^3 = 1" behind "--", where it is not taken for flags.
func protectEquations(flags *pflag.FlagSet, args []string) []string {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, _, _ := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		switch flag := flags.Lookup(name); {
		case !strings.HasPrefix(args[i], "-"):
		case flag != nil && flag.NoOptDefVal == "" && !strings.Contains(args[i], "="):
			i++ // the flag's value
		case flag == nil && !strings.HasPrefix(args[i], "--") && strings.ContainsAny(args[i], "=^*³ 0123456789"):
			rest := slices.Concat(args[:i], args[i+1:])
			if !slices.Contains(rest, "--") {
				rest = append(rest, "--")
			}
			return append(rest, args[i])
		}
	}
	return args
}
