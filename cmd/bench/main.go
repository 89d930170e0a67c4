// Command bench measures a thuemahler binary and prints the tables of docs/performance.md, which has the method.
//
// Run it from the top of the checkout, on an idle machine:
//
//	go run ./cmd/bench [-binary bin/thuemahler] [-baseline BINARY] [TABLE ...]
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
)

// A table is printed by default, unless it is long.
type table struct {
	name, about   string
	print         func(*bench) error
	needsGP, long bool
}

var tables = []table{
	{name: "magma", about: "the paper's examples, against Magma", print: (*bench).magma},
	{name: "proof", about: "the cost of doing without GRH", print: (*bench).proof},
	{name: "degree", about: "high degree, against PARI's thue with flag 0", print: (*bench).degree, needsGP: true},
	{name: "primes", about: "many primes", print: (*bench).manyPrimes},
	{name: "growth", about: "a + b = c over 6 to 12 primes", print: (*bench).growth},
	{name: "bulk", about: "small equations in bulk, against PARI's thue", print: (*bench).bulk, needsGP: true},
	{name: "single", about: "one Thue equation a process, against PARI's thue", print: (*bench).single, needsGP: true},
	{name: "cores", about: "one core and two", print: (*bench).cores},
	{name: "sizes", about: "more primes and longer input for one form", print: (*bench).sizes},
	{name: "smooth280", about: "the smooth values of X⁴ − 2Y⁴ to 280", print: (*bench).smooth280, long: true},
	{name: "record", about: "a + b = c over 13 to 16 primes", print: (*bench).record, long: true},
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: bench [flags] [TABLE ...]")
	flag.PrintDefaults()
	for _, t := range tables {
		if t.long {
			t.about += " (only if named)"
		}
		fmt.Fprintf(os.Stderr, "  %-10s %s\n", t.name, t.about)
	}
}

// choose returns the tables with these names, or the default ones.
func choose(names []string) (chosen []table, err error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(tables), func(t table) bool { return t.long }), nil
	}
	for _, name := range names {
		i := slices.IndexFunc(tables, func(t table) bool { return t.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no table %q; -help lists them", name)
		}
		chosen = append(chosen, tables[i])
	}
	return chosen, nil
}

func main() {
	log.SetFlags(0)
	b := &bench{measured: map[string]comparison{}}
	flag.StringVar(&b.binary, "binary", "bin/thuemahler", "the binary to measure")
	flag.StringVar(&b.baseline, "baseline", "", "another build, to measure beside it")
	flag.Usage = usage
	flag.Parse()
	chosen, err := choose(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	b.cases, err = loadCases("kernel/testdata")
	if err != nil {
		log.Fatal(err)
	}
	_, noGP := exec.LookPath("gp")
	failed := false
	for _, t := range chosen {
		fmt.Printf("<!-- table: %s -->\n", t.name)
		if t.needsGP && noGP != nil {
			fmt.Println("This table needs gp (Debian: pari-gp).")
		} else if err := t.print(b); err != nil {
			log.Printf("the table %s failed: %v", t.name, err)
			failed = true
		}
		fmt.Println()
	}
	if failed {
		os.Exit(1)
	}
}
