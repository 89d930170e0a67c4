package flint

/*
#include "binding.h"

static const char *flint_of_headers(void) { return FLINT_VERSION; }
static const char *flint_of_library(void) { return flint_version; }
#if __FLINT_VERSION >= 3
static const char *arb_of_headers(void) { return FLINT_VERSION; }
static const char *arb_of_library(void) { return flint_version; }
#else
static const char *arb_of_headers(void) { return ARB_VERSION; }
static const char *arb_of_library(void) { return arb_version; }
#endif

int defined_twice(const char *function, const char **first, const char **second);
*/
import "C"

import (
	"fmt"
	"unsafe"

	"thuemahler/kernel/internal/binding/linkage"
)

func init() {
	flint, arb := Versions()
	linkage.Require(linkage.SameSeries("FLINT", C.GoString(C.flint_of_headers()), flint))
	linkage.Require(linkage.SameSeries("Arb", C.GoString(C.arb_of_headers()), arb))
	linkage.Require(loadedOnce("FLINT", "fmpz_add"))
	linkage.Require(loadedOnce("Arb", "arb_add"))
}

// Versions returns the versions of the FLINT and Arb libraries that the program runs with.
// From FLINT 3 on, Arb is a part of FLINT and has its version.
func Versions() (flint, arb string) {
	return C.GoString(C.flint_of_library()), C.GoString(C.arb_of_library())
}

// loadedOnce returns an error if two of the loaded files define the given function of a library.
func loadedOnce(library, function string) error {
	name := C.CString(function)
	defer C.free(unsafe.Pointer(name))
	var first, second *C.char
	if C.defined_twice(name, &first, &second) == 0 {
		return nil
	}
	return fmt.Errorf("this program has loaded two copies of %s, in %s and %s",
		library, C.GoString(first), C.GoString(second))
}
