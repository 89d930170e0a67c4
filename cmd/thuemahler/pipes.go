package main

import (
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// statusNoReader is what a shell reports of a program whose pipe was closed.
const statusNoReader = 128 + int(syscall.SIGPIPE)

// surviveClosedPipes makes a write to a closed standard output or error fail, where it would kill
// the process before it has written its files. Unlike an ignored signal, this is not inherited.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// lostOnlyItsReader reports whether nothing went wrong but that standard output was closed, as by head.
func lostOnlyItsReader(err error) bool {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return !slices.ContainsFunc(joined.Unwrap(), func(err error) bool { return !lostOnlyItsReader(err) })
	}
	failure, ok := errors.AsType[*fs.PathError](err)
	return ok && failure.Path == os.Stdout.Name() && errors.Is(failure, syscall.EPIPE)
}
