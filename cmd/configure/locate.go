package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// systemPrefix holds the distribution's libraries, which the loader finds by itself.
const systemPrefix = "/usr"

// A library is a requirement that was found.
type library struct {
	requirement
	headerPath string
	file       string
	system     bool   // the file is the distribution's
	version    string // once it is probed
}

// locateAll finds the libraries, in the order of linking. Arb is among them only beside FLINT 2.
func (s *search) locateAll() ([]*library, error) {
	needed := []requirement{pari, flint, gmp}
	if s.hasFlint2() {
		needed = []requirement{pari, arb, flint, gmp}
	}
	var libraries []*library
	var absent []requirement
	for _, r := range needed {
		path := s.headerPath(r)
		if path == "" {
			absent = append(absent, r)
			continue
		}
		l, err := s.locate(r, path)
		if err != nil {
			return nil, err
		}
		libraries = append(libraries, l)
	}
	if len(absent) > 0 {
		return nil, fmt.Errorf("%w\nThe C compiler that looked is %s", missing(absent), s.compiler[0])
	}
	return libraries, nil
}

// preprocess returns what it can of a program, also if some header is missing or broken.
func (s *search) preprocess(program string, flags ...string) string {
	command := s.command(slices.Concat(s.preprocessorFlags, s.compileFlags, flags, []string{"-E", "-x", "c", "-"})...)
	command.Stdin = strings.NewReader(program)
	output, _ := command.CombinedOutput() // the probe reports a broken header
	return string(output)
}

func (s *search) hasFlint2() bool {
	macros := s.preprocess("#include <"+flint.header+">\n", "-dM")
	return strings.Contains(macros, "#define __FLINT_VERSION 2\n")
}

// With -H a compiler lists the headers that it opens, with one dot before those of the program itself.
var openedHeader = regexp.MustCompile(`(?m)^\. (.+)$`)

// headerPath returns the header that the compiler takes, or "".
func (s *search) headerPath(r requirement) string {
	match := openedHeader.FindStringSubmatch(s.preprocess("#include <"+r.header+">\n", "-H", "-o", os.DevNull))
	if match == nil {
		return ""
	}
	return filepath.Clean(match[1])
}

// locate finds the file that belongs to a header. The system's never stands in for one of the user's.
func (s *search) locate(r requirement, headerPath string) (*library, error) {
	err := s.checkNamed(r, headerPath)
	if err != nil {
		return nil, err
	}
	prefix := prefixOf(strings.TrimSuffix(headerPath, r.header))
	beside := s.libraryFoldersOf(prefix)
	candidates := slices.Concat(beside, s.libraryFolders)
	if prefix == systemPrefix && !slices.Contains(s.named, systemPrefix) {
		// A user who names only a library's folder means that library. The probe tells whether these headers fit it.
		candidates = slices.Concat(s.libraryFolders, beside)
	}
	for _, folder := range candidates {
		file := r.fileIn(folder)
		if file == "" {
			continue
		}
		system := slices.Contains(s.libraryFoldersOf(systemPrefix), filepath.Clean(folder))
		// The static libpari starts and runs faster. A user's may be left over from an older installation.
		if r.name == pari.name && system && exists(folder, "libpari.a") {
			file = filepath.Join(folder, "libpari.a")
		}
		return &library{requirement: r, headerPath: headerPath, file: file, system: system}, nil
	}
	return nil, fmt.Errorf("%s has its header in %s, but no lib%s in %s or in a folder of CGO_LDFLAGS",
		r.name, headerPath, r.stems[0], filepath.Join(prefix, "lib"))
}

// checkNamed returns an error if THUEMAHLER_PREFIX has a header, and the compiler takes another.
func (s *search) checkNamed(r requirement, headerPath string) error {
	for _, prefix := range s.named {
		meant := s.headerUnder(prefix, r)
		if meant == "" {
			continue
		}
		if sameFile(meant, headerPath) {
			return nil
		}
		return fmt.Errorf("THUEMAHLER_PREFIX has %s, but the compiler takes %s: "+
			"remove that folder from CPATH, CGO_CPPFLAGS and CGO_CFLAGS", meant, headerPath)
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// prefixOf returns P for a folder of headers P/include or P/include/sub, and any other folder as it is.
func prefixOf(folder string) string {
	folder = filepath.Clean(folder)
	for _, include := range []string{folder, filepath.Dir(folder)} {
		if filepath.Base(include) == "include" {
			return filepath.Dir(include)
		}
	}
	return folder
}
