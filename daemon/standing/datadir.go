package standing

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"thuemahler/daemon/internal/store"
)

// A DataDir is the path of a data directory, through which a client reaches its standing daemon.
type DataDir string

// DefaultDataDir returns the user's data directory. Clients in other languages get it from `thuemahler jobs dir`.
func DefaultDataDir() (DataDir, error) {
	chosen := os.Getenv("THUEMAHLER_DATA_DIR")
	// No shell expands the tilde in a quoted value, or in the settings of a service or a notebook's kernel.
	if chosen == "~" || strings.HasPrefix(chosen, "~/") {
		return inHome(chosen[1:])
	}
	if chosen != "" {
		return DataDir(chosen), nil
	}
	// The XDG specification has a relative path ignored.
	if base := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(base) {
		return DataDir(filepath.Join(base, "thuemahler")), nil
	}
	if runtime.GOOS == "darwin" {
		return inHome("Library/Application Support/thuemahler")
	}
	return inHome(".local/share/thuemahler")
}

func inHome(path string) (DataDir, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("there is no default data directory (%w): give --data-dir", err)
	}
	return DataDir(filepath.Join(home, path)), nil
}

func (d DataDir) file(name string) string { return filepath.Join(string(d), name) }

// Unused reports whether nothing has been stored in the directory yet.
func (d DataDir) Unused() bool {
	_, err := os.Stat(d.file(store.FileName))
	return errors.Is(err, fs.ErrNotExist)
}
