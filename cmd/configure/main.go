// Configure chooses the PARI, FLINT, Arb and GMP to build with, and checks that they work together.
// It prints the environment for `go build`, as lines NAME=value, or says why there is no right build.
// The Makefile and the Python package's build run it. docs/install.md has the rules.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
)

func main() {
	err := run()
	if err != nil {
		fmt.Fprintf(os.Stderr, "thuemahler: %v\ndocs/install.md says how to choose the libraries.\n", err)
		os.Exit(1)
	}
}

func run() error {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		return errors.New("only Linux and macOS are supported")
	}
	s, err := newSearch(setting)
	if err != nil {
		return err
	}
	b, err := configure(s)
	if err != nil {
		return err
	}
	for _, l := range b.libraries {
		fmt.Fprintf(os.Stderr, "configure: %s %s, %s\n", l.name, l.version, l.file)
		if l.untested() {
			fmt.Fprintf(os.Stderr, "configure: warning: the oldest %s that is tested is %s\n", l.name, l.oldest)
		}
	}
	fmt.Println("CGO_ENABLED=1")
	fmt.Println("CGO_CFLAGS=" + joinFlags(b.compileFlags))
	fmt.Println("CGO_LDFLAGS=" + joinFlags(b.linkFlags))
	fmt.Println("GOFLAGS=" + withTag(setting("GOFLAGS")))
	return nil
}

// setting returns a variable of the environment. For Go's own, that includes `go env -w` and the defaults.
func setting(name string) string {
	if name == "CC" || name == "GOFLAGS" || strings.HasPrefix(name, "CGO_") {
		value, err := exec.Command("go", "env", name).Output()
		if err == nil {
			return strings.TrimSpace(string(value))
		}
	}
	return os.Getenv(name)
}

// withTag adds to GOFLAGS the build tag that turns off the bindings' own flags.
func withTag(goflags string) string {
	if strings.Contains(goflags, "-tags=") {
		return strings.ReplaceAll(goflags, "-tags=", "-tags=configured,")
	}
	return strings.TrimSpace(goflags + " -tags=configured")
}
