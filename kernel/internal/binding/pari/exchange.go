package pari

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A request is one call. child.c describes the messages.
type request struct {
	script     *Script
	closure    string
	state      State
	stackBytes int64
}

// An OverflowError reports a call for which PARI had too little memory.
type OverflowError struct {
	// StackBytes is the limit that its stack had. The system may have granted less than the pool asked for.
	StackBytes int64
}

func (e *OverflowError) Error() string {
	return fmt.Sprintf("PARI is out of memory, with a stack of at most %d bytes", e.StackBytes)
}

var errStopped = errors.New("the PARI process stopped before it answered (killed, or out of memory)")

// holds reports whether the child has this very state.
func (c *child) holds(state State) bool {
	return len(state) > 0 && len(state) == len(c.held) && &state[0] == &c.held[0]
}

// exchange sends one request. After an error the child is of no more use.
func (c *child) exchange(r request) (value []byte, next State, err error) {
	if _, err := c.requests.Write(c.encode(r)); err != nil {
		return nil, nil, errStopped
	}
	var header struct{ OverflowedStack, Failure, Value, State uint64 }
	if err := binary.Read(c.reader, binary.NativeEndian, &header); err != nil {
		return nil, nil, errStopped
	}
	failure, value, next := make([]byte, header.Failure), make([]byte, header.Value), make(State, header.State)
	for _, part := range [][]byte{failure, value, next} {
		if _, err := io.ReadFull(c.reader, part); err != nil {
			return nil, nil, errStopped
		}
	}
	switch {
	case header.OverflowedStack > 0:
		return nil, nil, &OverflowError{StackBytes: int64(header.OverflowedStack)}
	case len(failure) > 0:
		return nil, nil, fmt.Errorf("PARI: %s", failure)
	case len(next) > 0:
		c.held = next
	}
	return value, next, nil
}

// encode returns the message for a request, without what the child has already, and notes what it then has.
func (c *child) encode(r request) []byte {
	var source string
	if !c.loaded[r.script] {
		source = r.script.Source
		c.loaded[r.script] = true
	}
	var state State
	if len(r.state) > 0 && !c.holds(r.state) {
		state = r.state
		c.held = r.state
	}
	header := []int{int(r.stackBytes), min(len(r.state), 1), len(source), len(r.closure), len(state)}
	message := make([]byte, 0, 8*len(header)+len(source)+len(r.closure)+len(state))
	for _, word := range header {
		message = binary.NativeEndian.AppendUint64(message, uint64(word))
	}
	message = append(message, source...)
	message = append(message, r.closure...)
	return append(message, state...)
}
