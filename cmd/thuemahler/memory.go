package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"thuemahler/kernel"
)

// memoryVariable holds the default of --memory. It also reaches the daemons that Python and jobs start.
const memoryVariable = "THUEMAHLER_MEMORY"

// A memoryValue is the flag --memory, in bytes, or 0 if it is not given.
type memoryValue int64

func addMemoryFlag(flags *pflag.FlagSet, value *memoryValue) {
	flags.Var(value, "memory", "use at most `SIZE` of memory, PARI's too, such as 800M or 4G "+
		"(default $"+memoryVariable+", else 3/4 of what there is)")
}

// defaultMemory gives --memory the value of the variable, if the command has that flag and it was not given.
func defaultMemory(flags *pflag.FlagSet) error {
	flag, text := flags.Lookup("memory"), os.Getenv(memoryVariable)
	if flag == nil || flag.Changed || text == "" {
		return nil
	}
	if err := flag.Value.Set(text); err != nil {
		return usageErrorf("%s is %.40q: %v", memoryVariable, text, err)
	}
	return nil
}

// limit returns the limit for a Solver.
func (v memoryValue) limit() int64 {
	if v == 0 {
		return kernel.DefaultMemory()
	}
	return int64(v)
}

func (v *memoryValue) Type() string { return "size" }

func (v *memoryValue) String() string {
	if *v == 0 {
		return ""
	}
	return fmt.Sprintf("%dM", *v>>20)
}

// Set reads a size with its unit, and keeps whole mebibytes. As in Slurm and Docker, 1G is 1024M.
func (v *memoryValue) Set(text string) error {
	const leastMiB, mostMiB = 64, 16 << 20
	parts := regexp.MustCompile(`^([0-9]+(?:\.[0-9]+)?) ?([KMGT])(?:I?B)?$`).FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		return usageErrorf("give a size with its unit, such as 800M or 4G")
	}
	number, _ := strconv.ParseFloat(parts[1], 64) // Too many digits give infinity.
	mebibytes := number * map[string]float64{"K": 0x1p-10, "M": 1, "G": 0x1p10, "T": 0x1p20}[parts[2]]
	if mebibytes < leastMiB || mebibytes > mostMiB {
		return usageErrorf("give a size from 64M to 16T")
	}
	*v = memoryValue(mebibytes) << 20
	return nil
}

// adviseOnMemory adds the way out to an error that comes from the limit on memory.
func adviseOnMemory(err error) error {
	if short, ok := errors.AsType[*kernel.MemoryError](err); ok && !short.Ulimit {
		return fmt.Errorf("%w; --memory sets it", err)
	}
	return err
}
