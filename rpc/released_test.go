package rpc

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"thuemahler/kernel"
)

// released has a folder for each equation, with results that version 0.1.0 found under GRH.
const released = "../kernel/testdata/released"

func openReleased(t *testing.T, folder, name string) *kernel.Result {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	result, err := ParseResult(data)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return result
}

func TestReleasedResultsOpenMergeAndProve(t *testing.T) {
	solver := kernel.NewSolver(kernel.Config{})
	defer solver.Close()
	wholes, err := filepath.Glob(filepath.Join(released, "*", "whole.json"))
	if err != nil || len(wholes) == 0 {
		t.Fatalf("no results in %s: %v", released, err)
	}
	for _, path := range wholes {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) { checkReleased(t, solver, folder) })
	}
}

func checkReleased(t *testing.T, solver *kernel.Solver, folder string) {
	whole := openReleased(t, folder, "whole.json")
	var shards []*kernel.Result
	for index := range 3 {
		shards = append(shards, openReleased(t, folder, fmt.Sprintf("shard-%d.json", index)))
	}
	merged, err := kernel.Merge(shards)
	if err != nil {
		t.Fatal(err)
	}
	fresh, err := solver.Solve(t.Context(), whole.Equation, kernel.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := fmt.Sprint(fresh.Solutions)
	for name, result := range map[string]*kernel.Result{"whole": whole, "merged": merged} {
		if result.Proof != kernel.GRH {
			t.Errorf("the %s result opens as %q", name, result.Proof)
		}
		proved, err := solver.Prove(t.Context(), result, kernel.Options{})
		if err != nil {
			t.Fatalf("the %s result: %v", name, err)
		}
		if proved.Proof != kernel.Unconditional || fmt.Sprint(proved.Solutions) != want {
			t.Errorf("the %s result is %q, with %v, want %v", name, proved.Proof, proved.Solutions, want)
		}
	}
	checkMixedReleases(t, solver, shards, want)
}

// checkMixedReleases replaces each old shard by a new one. The merge may refuse them, but never lose a solution.
func checkMixedReleases(t *testing.T, solver *kernel.Solver, old []*kernel.Result, want string) {
	for index, shard := range old {
		fresh, err := solver.Solve(t.Context(), shard.Equation, kernel.Options{AssumeGRH: true, Shard: shard.Shard})
		if err != nil {
			t.Fatal(err)
		}
		mixed := slices.Clone(old)
		mixed[index] = fresh
		merged, err := kernel.Merge(mixed)
		if _, refused := errors.AsType[*kernel.InputError](err); refused {
			continue
		}
		if err != nil || fmt.Sprint(merged.Solutions) != want {
			t.Errorf("with a new shard %d the merge gives %v, %v, want %v", index, merged, err, want)
		}
	}
}
