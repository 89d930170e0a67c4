package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"thuemahler/cmd/thuemahler/internal/typed"
)

// An Output takes the lines of a batch.
type Output struct {
	// path is set for a regular file, which is locked and can be resumed.
	path string

	lock sync.Mutex
	file *os.File
	// err is the first failure. Nothing follows it, so that only the last line can be torn.
	err error
}

// OpenOutput opens a file without changing what it holds, or standard output for "" or "-".
func OpenOutput(path string) (*Output, error) {
	if path == "" || path == "-" || path == "/dev/stdout" {
		return &Output{file: os.Stdout}, nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, typed.Errorf("cannot write the output: %v", err)
		}
		return &Output{file: file}, nil
	}
	file, err := openLocked(path)
	if err != nil {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return &Output{path: path, file: file}, nil
}

func openLocked(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, typed.Errorf("cannot write the output: %v", err)
	}
	// Another error means a file system without locks, as some clusters have.
	busy := errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
	opened, _ := file.Stat()
	named, _ := os.Stat(path) // differs if another batch has just rewritten it
	if busy || !os.SameFile(opened, named) {
		return nil, errors.Join(fmt.Errorf("another batch is writing %s", path), file.Close())
	}
	return file, nil
}

// Path returns the path of the output if it is a file that can be resumed, and otherwise "".
func (o *Output) Path() string { return o.path }

func (o *Output) write(line outputLine) error {
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.err == nil {
		o.err = line.writeTo(o.file)
	}
	return o.err
}

// Close puts the output on disk and releases it.
func (o *Output) Close() error {
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.path == "" {
		return o.file.Close()
	}
	return errors.Join(o.file.Sync(), o.file.Close())
}
