// Package linkage stops a program whose C libraries are not those that it was compiled for.
//
// Such a program may crash or, worse, misread a structure and go on. So it is stopped before main,
// as the system's loader stops one whose library is missing.
package linkage

import (
	"fmt"
	"os"
	"strings"
)

// Require ends the process, with status 1, if err is not nil.
func Require(err error) {
	if err == nil {
		return
	}
	fmt.Fprintf(os.Stderr, "thuemahler: %v.\n"+
		"Build it again with `make build` or pip, or correct LD_LIBRARY_PATH; see docs/install.md.\n", err)
	os.Exit(1)
}

// SameSeries returns an error unless the versions of a library's headers and of the library agree in their
// first two numbers. A system may update the third under a program that is already built.
func SameSeries(name, headers, library string) error {
	if series(headers) == series(library) {
		return nil
	}
	return fmt.Errorf("this program was compiled for %s %s, but runs with %s %s", name, headers, name, library)
}

func series(version string) string {
	major, rest, _ := strings.Cut(version, ".")
	minor, _, _ := strings.Cut(rest, ".")
	return major + "." + minor
}
