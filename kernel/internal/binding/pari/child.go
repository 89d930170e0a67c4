package pari

// extern int early_pid, early_requests, early_replies;
import "C"

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync/atomic"
	"syscall"
	"time"
)

// A child is one PARI process. child.c has its side of the protocol.
type child struct {
	process  *os.Process
	requests *os.File
	replies  *os.File
	reader   *bufio.Reader
	loaded   map[*Script]bool
	reaped   chan struct{}
	retire   *time.Timer
}

func startChild() (*child, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	stdin, requests, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer closeAll(stdin)
	replies, stdout, err := os.Pipe()
	if err != nil {
		closeAll(requests)
		return nil, err
	}
	defer closeAll(stdout)
	command := exec.Command(self, "pari-child")
	command.Env = append(os.Environ(), "THUEMAHLER_PARI_CHILD=1")
	command.Stdin, command.Stdout = stdin, stdout
	// A group of its own keeps Ctrl-C for the parent, which then ends the child.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		closeAll(requests, replies)
		return nil, err
	}
	return watch(command.Process, requests, replies), nil
}

var earlyTaken atomic.Bool

// takeEarlyChild returns, once, the child that was forked before Go started, if there is one.
func takeEarlyChild() *child {
	if C.early_pid == 0 || earlyTaken.Swap(true) {
		return nil
	}
	process, _ := os.FindProcess(int(C.early_pid)) // it never fails on Unix
	return watch(process, os.NewFile(uintptr(C.early_requests), "requests"), os.NewFile(uintptr(C.early_replies), "replies"))
}

func watch(process *os.Process, requests, replies *os.File) *child {
	c := &child{
		process: process, requests: requests, replies: replies, reader: bufio.NewReader(replies),
		loaded: map[*Script]bool{}, reaped: make(chan struct{}),
	}
	go func() {
		_, _ = process.Wait() // being killed is its usual end
		close(c.reaped)
	}()
	return c
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close() // pipes have nothing to flush
	}
}

func (c *child) kill() { _ = c.process.Kill() } // fails only if it has ended

func (c *child) dead() bool {
	select {
	case <-c.reaped:
		return true
	default:
		return false
	}
}

// end kills the child and waits until it is reaped.
func (c *child) end() {
	c.kill()
	<-c.reaped
	closeAll(c.requests, c.replies)
}

var errStopped = errors.New("the PARI process stopped before it answered (killed, or out of memory)")

// exchange sends one request. After an error the child is of no more use.
func (c *child) exchange(script *Script, closure string, state State) (value []byte, next State, err error) {
	source := script.Source
	if c.loaded[script] {
		source = ""
	}
	c.loaded[script] = true
	var message []byte
	for _, frame := range [][]byte{[]byte(source), []byte(closure), state} {
		message = append(binary.NativeEndian.AppendUint64(message, uint64(len(frame))), frame...)
	}
	if _, err := c.requests.Write(message); err != nil {
		return nil, nil, errStopped
	}
	var frames [3][]byte
	for i := range frames {
		var size [8]byte
		if _, err := io.ReadFull(c.reader, size[:]); err != nil {
			return nil, nil, errStopped
		}
		frames[i] = make([]byte, binary.NativeEndian.Uint64(size[:]))
		if _, err := io.ReadFull(c.reader, frames[i]); err != nil {
			return nil, nil, errStopped
		}
	}
	if len(frames[0]) > 0 {
		return nil, nil, fmt.Errorf("PARI: %s", frames[0])
	}
	return frames[1], frames[2], nil
}
