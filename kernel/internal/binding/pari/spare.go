package pari

// extern int spare_pid, spare_requests, spare_replies;
import "C"

import (
	"os"
	"sync/atomic"
)

var spareTaken atomic.Bool

// takeSpare returns, once, the child that child.c forked before Go started, if the program asked for one.
func takeSpare() *child {
	taken := spareTaken.Swap(true)
	if taken || C.spare_pid == 0 {
		return nil
	}
	process, _ := os.FindProcess(int(C.spare_pid)) // it never fails on Unix
	requests := os.NewFile(uintptr(C.spare_requests), "requests")
	replies := os.NewFile(uintptr(C.spare_replies), "replies")
	return watch(process, requests, replies)
}

// EndSpare ends and reaps the spare child, unless a Pool has taken it.
func EndSpare() {
	c := takeSpare()
	if c != nil {
		c.end()
	}
}
