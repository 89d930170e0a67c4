//go:build !configured

package pari

// The flags of a plain `go build`. With the tag "configured", those of cmd/configure replace them.
// They cannot ask for the faster static libpari: the linker would pass over a user's shared one for the system's.

// #cgo linux LDFLAGS: -L/usr/local/lib
// #cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
// #cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
// #cgo LDFLAGS: -lpari -lgmp -lm -lpthread
import "C"
