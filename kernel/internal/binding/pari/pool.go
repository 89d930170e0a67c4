// Package pari calls GP functions in child processes linked with libpari.
//
// A child can be killed in the middle of anything, which is how a call is
// cancelled. No answer depends on a child's past: what must last, such as a bnf,
// comes back as a State and is given to later calls.
package pari

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"
)

// A Script is GP source that defines functions. Each takes a state first, and
// returns [value, new state or 0], where the value is nested vectors of integers.
// All scripts share one name space.
type Script struct {
	Source string
}

// A State is a PARI object in binary form. It is good only for this executable, and must not be changed.
type State []byte

// idleLife is how long an unused child is kept.
const idleLife = 3 * time.Second

// DefaultStackBytes is the limit on each child's stack until LimitStacks is called.
const DefaultStackBytes = 8 << 30

// A Pool starts children as calls need them. It is safe for concurrent use.
type Pool struct {
	maxIdle    int
	stackBytes int64

	mutex  sync.Mutex
	all    map[*child]bool
	idle   []*child
	closed bool
}

// NewPool returns a pool that keeps at most maxIdle children between calls.
func NewPool(maxIdle int) *Pool {
	p := &Pool{maxIdle: maxIdle, stackBytes: DefaultStackBytes, all: map[*child]bool{}}
	c := takeSpare()
	if c != nil {
		p.all[c] = true
		p.release(c)
	}
	return p
}

// LimitStacks makes a call fail with an OverflowError if it needs a larger stack. It comes before the first call.
func (p *Pool) LimitStacks(bytes int64) { p.stackBytes = bytes }

// Call returns function(state, args…). An argument is an int, a *big.Int, a
// Value or a slice of arguments, so no user's text can reach the interpreter.
func (p *Pool) Call(
	ctx context.Context, script *Script, state State, function string, args ...any,
) (Value, State, error) {
	if err := ctx.Err(); err != nil {
		return Value{}, nil, err
	}
	var closure strings.Builder
	closure.WriteString("state->" + function + "(state")
	for _, arg := range args {
		closure.WriteByte(',')
		write(&closure, arg)
	}
	closure.WriteByte(')')

	c, err := p.acquire(state)
	if err != nil {
		return Value{}, nil, fmt.Errorf("starting PARI: %w", err)
	}
	stop := context.AfterFunc(ctx, c.kill)
	text, next, err := c.exchange(request{script, closure.String(), state, p.stackBytes})
	if !stop() {
		err = ctx.Err()
	}
	if err != nil {
		p.discard(c)
		return Value{}, nil, err
	}
	p.release(c)
	value, err := parse(text)
	return value, next, err
}

// acquire takes an idle child, if possible one that holds the state, or else starts one.
func (p *Pool) acquire(state State) (*child, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.closed {
		return nil, errors.New("the solver is closed")
	}
	for len(p.idle) > 0 {
		at := slices.IndexFunc(p.idle, func(c *child) bool { return c.holds(state) })
		if at < 0 {
			at = len(p.idle) - 1
		}
		c := p.idle[at]
		p.idle = slices.Delete(p.idle, at, at+1)
		c.retire.Stop()
		if !c.dead() {
			return c, nil
		}
		delete(p.all, c)
		c.end()
	}
	c, err := startChild()
	if err == nil {
		p.all[c] = true
	}
	return c, err
}

func (p *Pool) release(c *child) {
	p.mutex.Lock()
	keep := !p.closed && len(p.idle) < p.maxIdle
	if keep {
		p.idle = append(p.idle, c)
		c.retire = time.AfterFunc(idleLife, func() { p.retire(c) })
	}
	p.mutex.Unlock()
	if !keep {
		p.discard(c)
	}
}

// retire ends a child unless a call has taken it meanwhile.
func (p *Pool) retire(c *child) {
	p.mutex.Lock()
	at := slices.Index(p.idle, c)
	if at >= 0 {
		p.idle = slices.Delete(p.idle, at, at+1)
	}
	p.mutex.Unlock()
	if at >= 0 {
		p.discard(c)
	}
}

func (p *Pool) discard(c *child) {
	c.end()
	p.mutex.Lock()
	defer p.mutex.Unlock()
	delete(p.all, c)
}

// Children returns the number of child processes.
func (p *Pool) Children() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return len(p.all)
}

// Processes returns the process numbers of the children.
func (p *Pool) Processes() []int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	var pids []int
	for c := range p.all {
		pids = append(pids, c.process.Pid)
	}
	return pids
}

// Close ends and reaps every child. Calls in progress fail.
func (p *Pool) Close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.closed = true
	for _, c := range p.idle {
		c.retire.Stop()
	}
	for c := range p.all {
		c.end()
	}
	p.idle = nil
	clear(p.all)
}
