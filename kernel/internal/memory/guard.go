// Package memory keeps the calls of one process within a limit on its memory.
//
// Calls share one heap, so nothing says whose memory is whose. A call therefore fails only when it is
// over the limit by itself. When several are over it together, one goes on and the others are set
// aside: stopped, and begun again after a pause. They take turns at being the one that goes on, oldest
// first, so the call that is to blame comes to be alone. A call's pause doubles with each of its turns,
// so calls that fit only one at a time all come to their end.
package memory

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"thuemahler/kernel/internal/parallel"
)

const (
	// interval is the time between measurements.
	interval = 20 * time.Millisecond
	// firstPause is how long a call that has had no turn is set aside.
	firstPause = time.Second
	// stopGrace is how long new calls are kept waiting for the stopped ones to return.
	stopGrace = time.Second
)

// A Guard watches the memory while any of its calls runs. A nil *Guard has no limit.
type Guard struct {
	limit Limit
	meter meter
	// door is locked against new calls while the guard finds out who is over the limit.
	door parallel.Mutex

	mutex sync.Mutex
	// running holds the attempts that have not returned, oldest first.
	running []*attempt
	// watching says that a measurement is due or under way.
	watching bool
	// idle is closed when the last running attempt returns.
	idle chan struct{}
}

// A call is one use of Run.
type call struct {
	began time.Time
	// turns counts the times that it went on while the others were set aside.
	turns atomic.Int64
}

// An attempt is one run of a call's work.
type attempt struct {
	*call
	ctx      context.Context
	stop     context.CancelCauseFunc
	returned chan struct{}
}

func (a *attempt) stopped() bool { return a.ctx.Err() != nil }

// NewGuard returns a guard over this process and the processes that children lists.
func NewGuard(limit Limit, children func() []int) *Guard {
	return &Guard{limit: limit, meter: processMeter{children}}
}

var errSetAside = errors.New("set aside for want of memory")

// insideKey marks the context of a guard's work.
type insideKey struct{ guard *Guard }

// Run calls work and returns its error, or an *Exceeded. work may be stopped through
// its context and called again. A call that work makes is a part of this one.
func (g *Guard) Run(ctx context.Context, work func(context.Context) error) error {
	if g == nil || ctx.Value(insideKey{g}) != nil {
		return work(ctx)
	}
	ctx = context.WithValue(ctx, insideKey{g}, true)
	c := &call{began: time.Now()}
	for {
		err := g.try(ctx, c, work)
		if !errors.Is(err, errSetAside) {
			return err
		}
		select {
		case <-time.After(firstPause << min(c.turns.Load(), 30)):
		case <-g.whenIdle():
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// try runs one attempt. If the guard stopped it, the error is the guard's reason.
func (g *Guard) try(ctx context.Context, c *call, work func(context.Context) error) error {
	stoppable, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	a := &attempt{call: c, ctx: stoppable, stop: stop, returned: make(chan struct{})}
	if err := g.enter(ctx, a); err != nil {
		return err
	}
	defer g.leave(a)
	err := work(stoppable)
	if err != nil && stoppable.Err() != nil && ctx.Err() == nil {
		return context.Cause(stoppable)
	}
	return err
}

func (g *Guard) enter(ctx context.Context, a *attempt) error {
	if err := g.door.Lock(ctx); err != nil {
		return err
	}
	defer g.door.Unlock()
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if len(g.running) == 0 {
		g.idle = make(chan struct{})
	}
	g.running = append(g.running, a)
	if !g.watching {
		g.watching = true
		time.AfterFunc(interval, g.watch)
	}
	return nil
}

func (g *Guard) leave(a *attempt) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.running = slices.DeleteFunc(g.running, func(other *attempt) bool { return other == a })
	close(a.returned)
	if len(g.running) == 0 {
		close(g.idle)
	}
}

func (g *Guard) whenIdle() <-chan struct{} {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.idle
}

func (g *Guard) attempts() []*attempt {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return slices.Clone(g.running)
}

// watch takes one measurement, and schedules the next if there is still work.
func (g *Guard) watch() {
	began := time.Now()
	held, needed := g.meter.read()
	// With many children a measurement is slow, and must not take more than a small part of a core.
	pause := min(max(interval, 50*time.Since(began)), 5*interval)
	if running := g.attempts(); slices.ContainsFunc(running, (*attempt).stopped) {
		// What a stopped call holds is about to be free. Until then the rest go on, if there is any room at all.
		if g.limit.check(needed) != nil && g.collectAndCheck() != nil {
			stopAll(errSetAside, running...)
		}
	} else if g.limit.check(held) != nil || g.limit.check(withGarbage(needed)) != nil {
		g.relieve()
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.watching = len(g.running) > 0
	if g.watching {
		time.AfterFunc(pause, g.watch)
	}
}

// relieve brings the memory under the limit: by collecting garbage, else by
// setting aside all calls but one, else by failing that one.
func (g *Guard) relieve() {
	if g.collectAndCheck() == nil {
		return
	}
	_ = g.door.Lock(context.Background()) // It fails only with its context.
	defer g.door.Unlock()
	running := g.attempts()
	if len(running) == 0 {
		return
	}
	kept := slices.MinFunc(running, func(a, b *attempt) int {
		return cmp.Or(cmp.Compare(a.turns.Load(), b.turns.Load()), a.began.Compare(b.began))
	})
	kept.turns.Add(1)
	others := slices.DeleteFunc(running, func(a *attempt) bool { return a == kept })
	stopAll(errSetAside, others...)
	if !returnInTime(others) {
		return // It is not alone, so it cannot be blamed.
	}
	if exceeded := g.collectAndCheck(); exceeded != nil {
		stopAll(exceeded, kept)
	}
}

func (g *Guard) collectAndCheck() *Exceeded {
	g.meter.collect()
	_, needed := g.meter.read()
	return g.limit.check(withGarbage(needed))
}

// withGarbage adds the room that the collector needs to have any rest: an eighth of the whole.
func withGarbage(needed use) use {
	needed.own += needed.own / 7
	return needed
}

func stopAll(cause error, attempts ...*attempt) {
	for _, a := range attempts {
		a.stop(cause)
	}
}

func returnInTime(attempts []*attempt) bool {
	late := time.After(stopGrace)
	for _, a := range attempts {
		select {
		case <-a.returned:
		case <-late:
			return false
		}
	}
	return true
}
