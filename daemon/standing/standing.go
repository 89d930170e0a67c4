// Package standing is the client's side of a data directory: it finds, starts and stops its standing daemon.
package standing

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"thuemahler/daemon/internal/connfile"
	"thuemahler/rpc"
)

const (
	logFileName  = "daemon.log"
	pollInterval = 5 * time.Millisecond
)

// A Daemon is a connection to a standing daemon.
type Daemon struct {
	*rpc.Client
	Connection rpc.Connection
	// Started says that the daemon was not running before.
	Started bool
}

// Connect connects to the standing daemon. If none is running, it starts this
// executable's `serve` as one. Any number of processes can do so at once.
func (d DataDir) Connect(ctx context.Context) (*Daemon, error) {
	if daemon := d.dial(ctx); daemon != nil {
		return daemon, nil
	}
	if err := os.MkdirAll(string(d), 0o700); err != nil {
		return nil, fmt.Errorf("cannot create the data directory: %w", err)
	}
	unlock, err := d.lock(ctx)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if daemon := d.dial(ctx); daemon != nil {
		return daemon, nil
	}
	return d.start(ctx)
}

// Stop ends the standing daemon, and returns once its store is free. It reports whether one was running.
func (d DataDir) Stop(ctx context.Context) (wasRunning bool, err error) {
	unlock, err := d.lock(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	defer unlock()
	connection, ok := d.advertised()
	if !ok {
		return false, nil
	}
	client, err := rpc.Dial(ctx, connection)
	if errors.Is(err, syscall.ECONNREFUSED) { // It was killed, and its process number lives on.
		return false, nil
	} else if err != nil {
		return true, fmt.Errorf("the daemon, process %d, does not answer: %w", connection.PID, err)
	}
	defer client.Close()
	if err := client.Call(ctx, "shutdown", nil, nil, nil); err != nil {
		return true, err
	}
	return true, poll(ctx, func() (bool, error) {
		current, ok := d.advertised()
		return !ok || current != connection, nil
	})
}

// advertised returns the connection in the directory, unless its process has gone.
func (d DataDir) advertised() (rpc.Connection, bool) {
	connection, ok := connfile.Read(d.file(connfile.Name))
	return connection, ok && connection.PID > 0 && syscall.Kill(connection.PID, 0) == nil
}

// dial returns nil unless a daemon answers.
func (d DataDir) dial(ctx context.Context) *Daemon {
	connection, ok := d.advertised()
	if !ok {
		return nil
	}
	client, err := rpc.Dial(ctx, connection)
	if err != nil {
		return nil
	}
	return &Daemon{Client: client, Connection: connection}
}

// lock makes the processes that start and stop the daemon take turns. It is a
// courtesy: the store's own lock is what allows only one daemon.
func (d DataDir) lock(ctx context.Context) (unlock func(), err error) {
	dir, err := os.Open(string(d))
	if err != nil {
		return nil, fmt.Errorf("cannot open the data directory: %w", err)
	}
	unlock = func() { _ = dir.Close() }
	err = poll(ctx, func() (bool, error) {
		return !errors.Is(syscall.Flock(int(dir.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK), nil
	})
	if err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}

func (d DataDir) start(ctx context.Context) (daemon *Daemon, err error) {
	executable, err := os.Executable()
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(string(d))
	if err != nil {
		return nil, err
	}
	logFile, err := os.OpenFile(d.file(logFileName), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, fmt.Errorf("cannot start the daemon: %w", err)
	}
	defer func() { _ = logFile.Close() }()
	logStart, err := logFile.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}

	command := exec.Command(executable, "serve", "--data-dir="+dir)
	command.Dir, command.Stderr = "/", logFile
	command.ExtraFiles = withoutInherited()
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // Neither a closed terminal nor an interrupt reaches it.
	if err := command.Start(); err != nil {
		return nil, fmt.Errorf("cannot start the daemon: %w", err)
	}
	exited := make(chan error, 1)
	go func() { exited <- command.Wait() }()
	err = poll(ctx, func() (bool, error) {
		gone := len(exited) > 0
		if daemon = d.dial(ctx); daemon != nil {
			daemon.Started = daemon.Connection.PID == command.Process.Pid
			return true, nil
		}
		if gone {
			return false, startFailure(io.NewSectionReader(logFile, logStart, 4096), <-exited)
		}
		return false, nil
	})
	return daemon, err
}

// startFailure passes on what a daemon said as it gave up.
func startFailure(log io.Reader, exit error) error {
	said, _ := io.ReadAll(log)
	if said = bytes.TrimSpace(said); len(said) == 0 {
		return fmt.Errorf("the daemon did not start (%w) and could not write its log; is the disk full?", exit)
	}
	return errors.New(strings.TrimPrefix(string(said), "thuemahler: "))
}

// poll calls check until it says that it is done, or fails.
func poll(ctx context.Context, check func() (done bool, err error)) error {
	for {
		if done, err := check(); done || err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}
