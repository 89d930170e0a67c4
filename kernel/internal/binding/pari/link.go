package pari

// The static libpari starts and runs faster than the shared one. Where there is
// none, the empty archive in nostatic stands in, and the shared library is linked.

// #cgo linux LDFLAGS: -L/usr/local/lib -L/usr/lib/x86_64-linux-gnu -L/usr/lib/aarch64-linux-gnu -L/usr/lib64
// #cgo linux LDFLAGS: -L${SRCDIR}/nostatic -Wl,-Bstatic -lpari -Wl,-Bdynamic -Wl,--as-needed
// #cgo LDFLAGS: -lpari -lgmp -lm -lpthread
// #cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
// #cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
// #include <pari/pari.h>
import "C"

import "fmt"

// Version returns the version of the PARI library.
func Version() string {
	code := int(C.paricfg_version_code)
	return fmt.Sprintf("%d.%d.%d", code>>16, code>>8&255, code&255)
}
