package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"thuemahler/rpc"
)

func TestStandingDaemonOutlivesItsExecutable(t *testing.T) {
	d, copied := newJobsDir(t), filepath.Join(t.TempDir(), "thuemahler")
	if err := os.Link(binary, copied); err != nil {
		t.Fatal(err)
	}
	if err := exec.Command(copied, "jobs", "start", "--data-dir="+d.path).Run(); err != nil {
		t.Fatal(err)
	}
	client := dialDaemon(t, d.daemon())
	// Each time, the children so far are killed, so that the job needs a new one.
	solve := func(equation string) {
		t.Helper()
		for _, child := range childrenOf(d.daemon().PID) {
			_ = syscall.Kill(child, syscall.SIGKILL) // It may have retired.
		}
		var job rpc.Job
		err := client.Call(t.Context(), "watchJob", rpc.JobParams{Job: d.submit(equation)}, &job, nil)
		if err != nil || job.State != rpc.JobDone {
			t.Errorf("the job is %s: %s, %v", job.State, job.Error, err)
		}
	}
	if err := os.Remove(copied); err != nil {
		t.Fatal(err)
	}
	solve(quickJob)
	if err := os.WriteFile(copied, []byte("#!/bin/sh\nexit 1\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	solve("X^3 - 2Y^3 = 5^a")
}

func TestStandingDaemonHoldsNothingOfItsStarter(t *testing.T) {
	d, path := newJobsDir(t), writeTemp(t, "lock", "")
	lock := func() (*os.File, error) {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = file.Close() })
		return file, syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	}
	held, err := lock()
	if err != nil {
		t.Fatal(err)
	}
	starter := exec.Command(binary, "jobs", "submit", "--data-dir="+d.path, endlessField)
	// As flock(1) passes it, and as a script does with 200>lock.
	starter.ExtraFiles = make([]*os.File, 198)
	starter.ExtraFiles[0], starter.ExtraFiles[197] = held, held
	if err := errors.Join(starter.Run(), held.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := lock(); err != nil {
		t.Errorf("the lock is still held: %v", err)
	}
}
