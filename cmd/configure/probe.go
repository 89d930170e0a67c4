package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const probeHelpers = `#include <stdio.h>
#include <stdlib.h>
static char *dotted(long major, long minor, long patch) {
  char *text = malloc(64);
  snprintf(text, 64, "%ld.%ld.%ld", major, minor, patch);
  return text;
}
static char *decoded(long code) { return dotted(code >> 16, code >> 8 & 255, code & 255); }
`

// probeSource is a program that prints two lines for each library: the version of its headers, and its own.
func probeSource(libraries []*library) string {
	var includes, body string
	// FLINT's headers want GMP's first, and PARI's define short names that would disturb the others.
	for _, l := range slices.Backward(libraries) {
		includes += "#include <" + l.header + ">\n"
	}
	for _, l := range libraries {
		body += "  puts(" + l.headerVersion + ");\n  puts(" + l.libraryVersion + ");\n"
	}
	return probeHelpers + includes + "int main(void) {\n" + body + "  return 0;\n}\n"
}

// probe builds and runs a small program with the build's flags. It fills in the libraries' versions,
// and returns an error unless each is that of its headers.
func (b *build) probe(s *search) error {
	output, err := b.runProbe(s)
	if err != nil {
		return b.unusable(err, output)
	}
	versions := strings.Split(strings.TrimSpace(output), "\n")
	if len(versions) != 2*len(b.libraries) {
		return b.unusable(fmt.Errorf("it printed %d lines", len(versions)), output)
	}
	for i, l := range b.libraries {
		ofHeaders := versions[2*i]
		l.version = versions[2*i+1]
		if l.version != ofHeaders {
			return fmt.Errorf("the header %s is of %s %s, but linking %s gives %s %s.\n"+
				"Set THUEMAHLER_PREFIX to a folder that has both, and see that LD_LIBRARY_PATH has no other",
				l.headerPath, l.name, ofHeaders, l.file, l.name, l.version)
		}
	}
	return nil
}

// runProbe returns the program's output or, with an error, the messages of the step that failed.
func (b *build) runProbe(s *search) (string, error) {
	scratch, err := os.MkdirTemp(os.Getenv("GOTMPDIR"), "thuemahler-probe-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // a leftover in the temporary folder harms nothing
	source, program := filepath.Join(scratch, "probe.c"), filepath.Join(scratch, "probe")
	err = os.WriteFile(source, []byte(probeSource(b.libraries)), 0o600)
	if err != nil {
		return "", err
	}
	arguments := slices.Concat(s.preprocessorFlags, b.compileFlags, []string{"-o", program, source}, b.linkFlags)
	messages, err := s.command(arguments...).CombinedOutput()
	if err != nil {
		return string(messages), err
	}
	var complaints strings.Builder
	command := exec.Command(program)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return complaints.String(), err
	}
	return string(output), nil
}

func (b *build) unusable(cause error, messages string) error {
	const shownLines = 12
	var chosen string
	for _, l := range b.libraries {
		chosen += fmt.Sprintf("  %s: %s and %s\n", l.name, l.headerPath, l.file)
	}
	lines := strings.Split(strings.TrimSpace(messages), "\n")
	return fmt.Errorf("a small program does not build and run with these libraries (%w):\n%s%s\n"+
		"They may need the C compiler that built them (CC). THUEMAHLER_PREFIX=/usr chooses the system's",
		cause, chosen, strings.Join(lines[:min(len(lines), shownLines)], "\n"))
}

// untested tells whether the library is older than any that the solver is tested with.
func (l *library) untested() bool {
	return slices.Compare(seriesOf(l.version), seriesOf(l.oldest)) < 0
}

func seriesOf(version string) []int {
	var major, minor int
	_, _ = fmt.Sscanf(version, "%d.%d", &major, &minor) // what cannot be read counts as old
	return []int{major, minor}
}
