// Command mutants checks that the tests notice an unsound step. It makes each change of its lists in turn, and
// fails unless the test named for it fails. The changes reach the compiler as overlays, so no file is touched.
//
// From the root of the repository:
//
//	go run ./cmd/mutants                    tries them all
//	go run ./cmd/mutants NAME...            tries these
//	go run ./cmd/mutants -list              says what they are
//	go run ./cmd/mutants -build DIR [NAME]  builds the unsound binary DIR/NAME for each, and runs no test
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

func main() {
	list := flag.Bool("list", false, "list the mutations")
	folder := flag.String("build", "", "build a mutated binary for each mutation in this `folder`, and run no test")
	flag.Parse()
	if err := run(flag.Args(), *list, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "mutants:", err)
		os.Exit(1)
	}
}

func run(names []string, list bool, folder string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if list {
		for _, m := range chosen {
			fmt.Printf("%-24s %s\n", m.name, m.why)
		}
		return nil
	}
	if _, err := os.Stat("go.mod"); err != nil {
		return errors.New("run this from the root of the repository")
	}
	if folder != "" {
		return each(chosen, "built", func(m mutation) error { return build(m, filepath.Join(folder, m.name)) })
	}
	return each(chosen, "killed", newTrial(".").kill)
}

// choose returns the mutations of the given names, or all of them if there is no name.
func choose(names []string) ([]mutation, error) {
	if len(names) == 0 {
		return mutations, nil
	}
	var chosen []mutation
	for _, name := range names {
		at := slices.IndexFunc(mutations, func(m mutation) bool { return m.name == name })
		if at < 0 {
			return nil, fmt.Errorf("there is no mutation %q; -list names them", name)
		}
		chosen = append(chosen, mutations[at])
	}
	return chosen, nil
}

// each does the work for every mutation, and prints a line for each.
func each(chosen []mutation, success string, work func(mutation) error) error {
	var failed []string
	for _, m := range chosen {
		if err := work(m); err != nil {
			failed = append(failed, m.name)
			fmt.Printf("%-24s FAILED: %v\n", m.name, err)
		} else {
			fmt.Printf("%-24s %s\n", m.name, success)
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("%d of %d were not %s: %v", len(failed), len(chosen), success, failed)
	}
	return nil
}
