package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// busyChildren waits until a process has a child that has used some CPU time, and returns all its children.
func busyChildren(t *testing.T, p *process) (children []string) {
	t.Helper()
	eventually(t, "PARI is at work", func() bool {
		children = nil
		busy := false
		for _, pid := range childrenOf(p.Process.Pid) {
			const userTicks = 11
			path := fmt.Sprint("/proc/", pid)
			stat := procStat(path)
			children, busy = append(children, path), busy || (stat != nil && len(stat[userTicks]) > 1)
		}
		return busy
	})
	return children
}

func childrenOf(pid int) (children []int) {
	paths, _ := filepath.Glob("/proc/[0-9]*")
	for _, path := range paths {
		const parent = 1
		if stat := procStat(path); stat != nil && stat[parent] == strconv.Itoa(pid) {
			child, _ := strconv.Atoi(filepath.Base(path))
			children = append(children, child)
		}
	}
	return children
}

// procStat returns the fields of a process's stat file from its state on, or nil if it is gone.
func procStat(path string) []string {
	data, err := os.ReadFile(path + "/stat")
	if err != nil {
		return nil
	}
	return strings.Fields(string(data[strings.LastIndexByte(string(data), ')')+1:]))
}

func TestStoppingLeavesNoListAndNoChild(t *testing.T) {
	batchFile := writeTemp(t, "in.txt", endlessField)
	for name, c := range map[string]struct {
		args    []string
		signal  syscall.Signal
		status  int
		message string
	}{
		"Ctrl-C":       {[]string{"solve", endlessField}, syscall.SIGINT, 130, "interrupted; there is no result"},
		"SIGTERM":      {[]string{"solve", endlessField, "--json"}, syscall.SIGTERM, 130, "interrupted"},
		"timeout":      {[]string{"solve", endlessField, "--timeout=3s"}, 0, 1, "timed out after 3s"},
		"batch Ctrl-C": {[]string{"batch", batchFile, "--out", batchFile + ".out"}, syscall.SIGINT, 130, "the same command finishes it"},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t, c.args...)
			children := busyChildren(t, p)
			// A terminal signals the whole group.
			if err := syscall.Kill(-p.Process.Pid, c.signal); err != nil {
				t.Fatal(err)
			}
			if got := p.wait().expect(t, c.status, c.message); got.stdout != "" {
				t.Errorf("printed %s", got.stdout)
			}
			for _, child := range children {
				if stat := procStat(child); stat != nil {
					t.Errorf("%s was not reaped; its state is %s", child, stat[0])
				}
			}
		})
	}
}

func TestChildrenDieWithAKilledParent(t *testing.T) {
	p := start(t, "solve", endlessField)
	children := busyChildren(t, p)
	if err := p.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	p.wait()
	for _, child := range children {
		eventually(t, child+" is dead", func() bool {
			stat := procStat(child)
			return stat == nil || stat[0] == "Z"
		})
	}
}
