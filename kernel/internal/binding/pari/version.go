package pari

// #include <pari/pari.h>
// static long library_version_code(void) { return paricfg_version_code; }
import "C"

import (
	"fmt"

	"thuemahler/kernel/internal/binding/linkage"
)

func init() {
	linkage.Require(linkage.SameSeries("PARI", versionOf(C.PARI_VERSION_CODE), Version()))
}

// Version returns the version of the PARI library that the program runs with.
func Version() string { return versionOf(int(C.library_version_code())) }

func versionOf(code int) string {
	return fmt.Sprintf("%d.%d.%d", code>>16, code>>8&255, code&255)
}
