package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// A build is a choice of libraries, and the flags that make cgo use them.
type build struct {
	libraries    []*library
	compileFlags []string
	linkFlags    []string
}

func configure(s *search) (*build, error) {
	libraries, err := s.locateAll()
	if err != nil {
		return nil, err
	}
	stamp, err := stampOf(libraries)
	if err != nil {
		return nil, err
	}
	b := &build{
		libraries:    libraries,
		compileFlags: append(slices.Clone(s.compileFlags), "-DTHUEMAHLER_LIBRARIES="+stamp),
		linkFlags:    linkFlags(libraries, s.linkFlags),
	}
	err = b.probe(s)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// stampOf changes when a library is installed anew. Go's build cache watches the flags, but not the files.
func stampOf(libraries []*library) (string, error) {
	var identity []byte
	for _, l := range libraries {
		for _, path := range []string{l.headerPath, l.file} {
			info, err := os.Stat(path)
			if err != nil {
				return "", err
			}
			identity = fmt.Appendln(identity, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(identity)), nil
}

// linkFlags names each library by its file, so that no order of search can change the choice.
func linkFlags(libraries []*library, users []string) []string {
	var files, folders []string
	for _, l := range libraries {
		files = append(files, l.file)
		if l.name == flint.name && filepath.Ext(l.file) == ".a" {
			files = append(files, "-lmpfr")
		}
		folder := filepath.Dir(l.file)
		if !l.system && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	var flags []string
	for _, folder := range folders {
		flags = append(flags, "-L"+folder, "-Wl,-rpath,"+folder)
	}
	if runtime.GOOS != "linux" {
		return slices.Concat(flags, files, users, []string{"-lm", "-lpthread"})
	}
	// The old kind of run path also serves the libraries' own needs, and comes before LD_LIBRARY_PATH.
	flags = append(flags, "-Wl,--disable-new-dtags", "-Wl,--as-needed")
	return slices.Concat(flags, files, users, []string{"-lm", "-lpthread", "-ldl"})
}
