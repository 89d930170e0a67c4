//go:build !configured

package flint

// The flags of a plain `go build`. With the tag "configured", those of cmd/configure replace them.
//
// FLINT 2 needs -lflint-arb and FLINT 3 has no such library. So that one build serves both, noarb holds
// an empty archive of that name, which is searched last. FLINT comes first on the line, so that with
// FLINT 3 nothing needs an Arb that is installed too, and --as-needed leaves it out.

// #cgo linux LDFLAGS: -L/usr/local/lib -L/usr/lib/x86_64-linux-gnu -L/usr/lib/aarch64-linux-gnu -L/usr/lib64
// #cgo linux LDFLAGS: -L${SRCDIR}/noarb -Wl,--as-needed -lflint -lflint-arb -lgmp -ldl
// #cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
// #cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib -lflint -lgmp
import "C"
