package flint

// FLINT 2 needs -lflint-arb and FLINT 3 has no such library. So that one build
// serves both, noarb holds an empty archive of that name, which is searched last.

// #cgo linux LDFLAGS: -L/usr/local/lib -L/usr/lib/x86_64-linux-gnu -L/usr/lib/aarch64-linux-gnu -L/usr/lib64
// #cgo linux LDFLAGS: -L${SRCDIR}/noarb -lflint-arb
// #cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
// #cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
// #cgo LDFLAGS: -lflint -lgmp
// #include "binding.h"
// static const char *flint_release(void) { return FLINT_VERSION; }
// static const char *arb_release(void) { return THUEMAHLER_ARB_VERSION; }
import "C"

// Versions returns the versions of FLINT and Arb that the program was built with.
func Versions() (flint, arb string) {
	return C.GoString(C.flint_release()), C.GoString(C.arb_release())
}
