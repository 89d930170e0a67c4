package main

import (
	"debug/elf"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thuemahler/kernel"
)

// preload puts a library of this source before the others, in the processes that the test starts from now on.
func preload(t *testing.T, source string) string {
	t.Helper()
	library := filepath.Join(t.TempDir(), "libother.so")
	output, err := exec.Command("cc", "-shared", "-fPIC", "-o", library, writeTemp(t, "other.c", source)).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	t.Setenv("LD_PRELOAD", library)
	return library
}

func needSharedFlint(t *testing.T) {
	t.Helper()
	file, err := elf.Open(binary)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	libraries, err := file.ImportedLibraries()
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(libraries, func(name string) bool { return strings.HasPrefix(name, "libflint.so") }) {
		t.Skip("FLINT is linked statically")
	}
}

// preloadFlintVersion keeps the string's length, which the linker has fixed.
func preloadFlintVersion(t *testing.T, version string) {
	t.Helper()
	preload(t, fmt.Sprintf("char flint_version[%d] = %q;", len(kernel.Versions()["flint"])+1, version))
}

func TestVersionNamesTheLibraryAndNotItsHeaders(t *testing.T) {
	needSharedFlint(t)
	built := kernel.Versions()["flint"]
	updated := built[:strings.LastIndex(built, ".")] + ".9"
	preloadFlintVersion(t, updated)
	printed := run(t, "version").expect(t, 0).stdout
	if !strings.Contains(printed, "\nflint "+updated+"\n") {
		t.Errorf("with FLINT %s it printed %q", updated, printed)
	}
}

func TestALibraryOfAnotherSeriesStopsTheProgram(t *testing.T) {
	needSharedFlint(t)
	preloadFlintVersion(t, "1.6.0")
	run(t, "solve", "X^3 - 2Y^3 = 5^a").expect(t, 1, "compiled for FLINT "+kernel.Versions()["flint"], "FLINT 1.6.0")
}

func TestTwoCopiesOfALibraryStopTheProgram(t *testing.T) {
	needSharedFlint(t)
	for name, function := range map[string]string{"FLINT": "fmpz_add", "Arb": "arb_add"} {
		t.Run(name, func(t *testing.T) {
			other := preload(t, "void "+function+"(void) {}")
			run(t, "solve", "X^3 - 2Y^3 = 5^a").expect(t, 1, "two copies of "+name, other)
		})
	}
}
