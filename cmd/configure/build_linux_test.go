package main

import (
	"slices"
	"testing"
)

func TestEveryWayToNameAPrefix(t *testing.T) {
	p := complete(t)
	include, lib := "'-I"+p.join("include")+"'", "'-L"+p.join("lib")+"'"
	for _, e := range []environment{
		{"THUEMAHLER_PREFIX": p.path},
		{"CONDA_PREFIX": p.path},
		{"SAGE_LOCAL": p.path},
		{"CGO_CFLAGS": include, "CGO_LDFLAGS": lib},
		{"CGO_CPPFLAGS": include},
		{"CPPFLAGS": "-isystem '" + p.join("include") + "'", "LDFLAGS": lib},
	} {
		e.choosesComplete(t, p)
	}
	t.Setenv("CPATH", p.join("include"))
	environment{"LIBRARY_PATH": p.join("lib")}.choosesComplete(t, p)
}

func TestTheOrderOfPrefixes(t *testing.T) {
	p := complete(t)
	other := newPrefix(t).withPari(43, 43).withFlint("3.50.0", "3.50.0")
	environment{"THUEMAHLER_PREFIX": p.path + ":" + other.path}.choosesComplete(t, p)
	environment{"THUEMAHLER_PREFIX": p.path, "CONDA_PREFIX": other.path}.choosesComplete(t, p)
	environment{"SAGE_LOCAL": p.path, "CONDA_PREFIX": other.path}.choosesComplete(t, p)
	environment{"CONDA_PREFIX": p.path, "LIBRARY_PATH": other.join("lib")}.choosesComplete(t, p)
	// An environment with neither PARI nor FLINT does not bring in its GMP.
	environment{"SAGE_LOCAL": newPrefix(t).path, "CONDA_PREFIX": p.path}.choosesComplete(t, p)
	environment{"THUEMAHLER_PREFIX": p.path, "CGO_CFLAGS": "'-I" + other.join("include") + "'"}.
		refuses(t, "the compiler takes "+other.join("include/pari/pari.h"))
}

func TestArbIsLinkedOnlyBesideFlint2(t *testing.T) {
	p := complete(t).withArb("2.23.0", "2.23.0")
	e := environment{"THUEMAHLER_PREFIX": p.path}
	e.choosesComplete(t, p)
	p.withFlint("2.9.0", "2.9.0")
	e.chooses(t, "PARI 2.41.0 "+p.join("lib/libpari.so"), "Arb 2.23.0 "+p.join("lib/libarb.so"),
		"FLINT 2.9.0 "+p.join("lib/libflint.so"), "GMP 6.9.1 "+p.join("lib/libgmp.so"))
	p.withArb("2.23.0", "2.22.1")
	e.refuses(t, "Arb 2.23.0", "Arb 2.22.1")
}

func TestAUsersPariIsNeverReplaced(t *testing.T) {
	p := complete(t)
	e := environment{"CONDA_PREFIX": p.path}
	p.write("lib/libpari.a", "left over")
	e.choosesComplete(t, p)
	p.remove("lib/libpari.a")
	p.remove("lib/libpari.so")
	e.refuses(t, p.join("include/pari/pari.h"), "no libpari")
}

func TestALibraryNamedWithoutItsHeadersIsNotPassedOver(t *testing.T) {
	s, err := newSearch(func(string) string { return "" })
	if err != nil {
		t.Fatal(err)
	}
	p := complete(t)
	s.libraryFolders = []string{p.join("lib")}
	l, err := s.locate(pari, "/usr/include/pari/pari.h")
	if err != nil || l.file != p.join("lib/libpari.so") {
		t.Fatalf("got %v, %v", l, err)
	}
}

func TestHeadersAndLibrariesMustMatch(t *testing.T) {
	p := complete(t)
	e := environment{"THUEMAHLER_PREFIX": p.path}
	p.withFlint("3.40.0", "3.40.1")
	e.refuses(t, "FLINT 3.40.0", "FLINT 3.40.1")
	p.withPari(41, 39)
	e.refuses(t, "PARI 2.41.0", "PARI 2.39.0")
	p.write("lib/libpari.so", "\x7fELF of another machine")
	e.refuses(t, "does not build and run", p.join("lib/libpari.so"))
}

func TestTheChoiceOutlastsTheLoadersPath(t *testing.T) {
	p := complete(t)
	b := environment{"THUEMAHLER_PREFIX": p.path}.choosesComplete(t, p)
	for _, flag := range []string{"-Wl,-rpath," + p.join("lib"), "-Wl,--disable-new-dtags"} {
		if !slices.Contains(b.linkFlags, flag) {
			t.Errorf("%q lacks %s", b.linkFlags, flag)
		}
	}
}

func TestAnUpdatedLibraryDefeatsTheBuildCache(t *testing.T) {
	p := complete(t)
	e := environment{"THUEMAHLER_PREFIX": p.path}
	before := e.choosesComplete(t, p).compileFlags
	if !slices.Equal(before, e.choosesComplete(t, p).compileFlags) {
		t.Error("the flags changed for no reason")
	}
	p.withPari(41, 41)
	if slices.Equal(before, e.choosesComplete(t, p).compileFlags) {
		t.Error("the flags are the same")
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	environment{"CC": "no-such-compiler"}.refuses(t, "no-such-compiler", "build-essential")
	environment{"THUEMAHLER_PREFIX": "local"}.refuses(t, "not an absolute path")
	p := newPrefix(t)
	environment{"THUEMAHLER_PREFIX": p.path}.refuses(t, "neither include/pari/pari.h nor include/flint/flint.h")
	environment{"CGO_CFLAGS": "-nostdinc"}.refuses(t, "apt-get install libpari-dev libflint-dev libgmp-dev\n")
	p.withFlint("2.9.0", "2.9.0")
	environment{"CGO_CFLAGS": "-nostdinc", "CONDA_PREFIX": p.path}.
		refuses(t, "apt-get install libpari-dev libflint-arb-dev\n")
}
