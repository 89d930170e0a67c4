package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A prefix is a made-up installation, whose libraries hold nothing but their versions.
type prefix struct {
	t    *testing.T
	path string
}

// newPrefix makes one that has a GMP. Its name has a space, which every flag must survive.
func newPrefix(t *testing.T) prefix {
	t.Setenv("CPATH", "")
	t.Setenv("C_INCLUDE_PATH", "")
	p := prefix{t, filepath.Join(t.TempDir(), "my prefix")}
	p.write("include/gmp.h", "#define __GNU_MP_VERSION 6\n#define __GNU_MP_VERSION_MINOR 9\n"+
		"#define __GNU_MP_VERSION_PATCHLEVEL 1\nextern const char *const gmp_version;\n")
	p.compile("libgmp.so", `const char *const gmp_version = "6.9.1";`)
	return p
}

func (p prefix) join(name string) string { return filepath.Join(p.path, name) }

func (p prefix) write(name, text string) {
	p.t.Helper()
	err := os.MkdirAll(filepath.Dir(p.join(name)), 0o700)
	if err != nil {
		p.t.Fatal(err)
	}
	err = os.WriteFile(p.join(name), []byte(text), 0o600)
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p prefix) remove(name string) {
	p.t.Helper()
	err := os.RemoveAll(p.join(name))
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p prefix) compile(library, source string) {
	p.t.Helper()
	p.write("lib/"+library, "")
	command := exec.Command("cc", "-shared", "-fPIC", "-nostdlib", "-x", "c", "-", "-o", p.join("lib/"+library))
	command.Stdin = strings.NewReader(source)
	output, err := command.CombinedOutput()
	if err != nil {
		p.t.Fatalf("%v: %s", err, output)
	}
}

func (p prefix) withFlint(headers, library string) prefix {
	p.write("include/flint/flint.h", fmt.Sprintf(
		"#define __FLINT_VERSION %c\n#define FLINT_VERSION %q\nextern char flint_version[];\n", headers[0], headers))
	p.compile("libflint.so", fmt.Sprintf("char flint_version[] = %q;", library))
	return p
}

func (p prefix) withArb(headers, library string) prefix {
	p.write("include/arb.h", fmt.Sprintf("#define ARB_VERSION %q\nextern const char *arb_version;\n", headers))
	p.compile("libarb.so", fmt.Sprintf("const char *arb_version = %q;", library))
	return p
}

// withPari adds a PARI 2.headers.0 or 2.library.0.
func (p prefix) withPari(headers, library int) prefix {
	p.write("include/pari/pari.h", fmt.Sprintf(
		"#define PARI_VERSION_CODE %d\nextern const long paricfg_version_code;\n", 2<<16+headers<<8))
	p.compile("libpari.so", fmt.Sprintf("const long paricfg_version_code = %d;", 2<<16+library<<8))
	return p
}

// complete makes a prefix with PARI 2.41.0 and FLINT 3.40.0.
func complete(t *testing.T) prefix {
	return newPrefix(t).withPari(41, 41).withFlint("3.40.0", "3.40.0")
}

type environment map[string]string

func (e environment) configure() (*build, error) {
	s, err := newSearch(func(name string) string { return e[name] })
	if err != nil {
		return nil, err
	}
	return configure(s)
}

// chooses fails the test unless the build has exactly these libraries, each as "name version file".
func (e environment) chooses(t *testing.T, want ...string) *build {
	t.Helper()
	b, err := e.configure()
	if err != nil {
		t.Fatalf("%v: %v", e, err)
	}
	var got []string
	for _, l := range b.libraries {
		got = append(got, l.name+" "+l.version+" "+l.file)
	}
	if strings.Join(got, "\n") != strings.Join(want, "\n") {
		t.Fatalf("%v chose %q, want %q", e, got, want)
	}
	return b
}

// choosesComplete fails the test unless the build has the libraries of a complete prefix, and no Arb.
func (e environment) choosesComplete(t *testing.T, p prefix) *build {
	t.Helper()
	return e.chooses(t, "PARI 2.41.0 "+p.join("lib/libpari.so"), "FLINT 3.40.0 "+p.join("lib/libflint.so"),
		"GMP 6.9.1 "+p.join("lib/libgmp.so"))
}

func (e environment) refuses(t *testing.T, messages ...string) {
	t.Helper()
	_, err := e.configure()
	for _, message := range messages {
		if err == nil || !strings.Contains(err.Error(), message) {
			t.Fatalf("%v: want an error with %q, got %v", e, message, err)
		}
	}
}
