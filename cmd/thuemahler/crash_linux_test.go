package main

import (
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"thuemahler/rpc"
)

func runUnder(t *testing.T, ulimit string, args ...string) outcome {
	t.Helper()
	script := "ulimit " + ulimit + ` && exec "$0" "$@"`
	p := &process{Cmd: exec.CommandContext(t.Context(), "sh", append([]string{"-c", script, binary}, args...)...)}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p.wait()
}

func TestOutOfMemoryAndFatalErrorsAreNotBadInput(t *testing.T) {
	t.Setenv("GOMAXPROCS", "2") // Each thread needs addresses for its stack.
	runUnder(t, "-v 2000000", "solve", quickJob).expect(t, 0)
	runUnder(t, "-v 800000", "solve", quickJob).expect(t, 1, "out of memory", "ulimit -v")
	runUnder(t, "-d 50000", "solve", quickJob).expect(t, 1, "out of memory", "ulimit -d")

	// This is how FLINT and GMP end a process when they are refused memory.
	p := start(t, "solve", endlessField)
	busyChildren(t, p)
	if err := p.Process.Signal(syscall.SIGABRT); err != nil {
		t.Fatal(err)
	}
	p.wait().expect(t, 1, "SIGABRT")
}

// crash ends the daemon with a fatal error once exactly so many jobs are running, and returns those.
func (d jobsDir) crash(count int) (running []string) {
	d.t.Helper()
	pid := d.daemon().PID
	eventually(d.t, "the jobs run", func() bool {
		var list rpc.JobList
		d.decode(&list, "list", "--json")
		running = nil
		for _, job := range list.Jobs {
			if job.State == rpc.JobRunning {
				running = append(running, job.Name)
			}
		}
		return len(running) == count
	})
	if err := syscall.Kill(pid, syscall.SIGABRT); err != nil {
		d.t.Fatal(err)
	}
	eventually(d.t, "the daemon is dead", func() bool {
		stat := procStat(fmt.Sprint("/proc/", pid))
		return stat == nil || stat[0] == "Z"
	})
	return running
}

func TestOnlyTheJobThatCrashesTheDaemonTwiceIsFailed(t *testing.T) {
	d := newJobsDir(t)
	equations := map[string][]string{}
	for _, rhs := range []string{"--rhs=1", "--rhs=-1"} {
		args := []string{"--form=1,0,0,0,-2", rhs, "--primes=" + quarticPrimes}
		equations[d.submit(args...)] = args
	}
	d.crash(2)
	guilty := d.crash(1)[0]
	d.run("watch", guilty).expect(t, 1, "failed: it crashed the daemon twice")
	d.submit(equations[guilty]...)
	for name := range equations {
		eventually(t, "both jobs run again", func() bool { return d.state(name) == rpc.JobRunning })
	}
	if listed := d.run("list").expect(t, 0).stdout; strings.Count(listed, "running") != 2 {
		t.Errorf("list printed\n%s", listed)
	}
}
