// Package connfile keeps the file in which a daemon says how to reach it.
package connfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"thuemahler/rpc"
)

// Name is the connection file in a data directory.
const Name = "daemon.json"

// Write makes the file appear whole, and readable by its owner alone.
func Write(path string, connection rpc.Connection) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot write the connection file %s: it is not a regular file", path)
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-*")
	if err == nil {
		defer func() { _ = os.Remove(draft.Name()) }()
		if err = errors.Join(json.NewEncoder(draft).Encode(connection), draft.Close()); err == nil {
			err = os.Rename(draft.Name(), path)
		}
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err // The draft's name would only puzzle.
	}
	if err != nil {
		return fmt.Errorf("cannot write the connection file %s: %w", path, err)
	}
	return nil
}

// Read returns the connection in the file, if it holds one.
func Read(path string) (connection rpc.Connection, ok bool) {
	data, err := os.ReadFile(path)
	ok = err == nil && json.Unmarshal(data, &connection) == nil
	return connection, ok
}

// Remove removes the file unless another daemon has replaced it.
func Remove(path string, connection rpc.Connection) {
	if current, ok := Read(path); ok && current == connection {
		_ = os.Remove(path)
	}
}
