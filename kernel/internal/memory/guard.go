// Package memory keeps the calls of one process within a limit on its memory.
//
// Calls share one heap, so nothing says whose memory is whose. A call therefore fails only when it is
// over the limit by itself. When several are over it together, one goes on and the others are set
// aside: stopped, and begun again after a pause. Those set aside most often are the next to go on,
// so the call that is to blame soon finds itself alone. The pauses double, so calls that fit
// only one at a time all come to their end.
package memory

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"thuemahler/kernel/internal/parallel"
)

const (
	// interval is the time between measurements.
	interval = 20 * time.Millisecond
	// firstPause is how long a call waits when it is first set aside.
	firstPause = time.Second
	// stopGrace is how long a stopped call may take to return.
	stopGrace = 2 * time.Second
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

// An attempt is one run of a call's work.
type attempt struct {
	// setbacks counts the times that the call has been set aside.
	setbacks int
	stop     context.CancelCauseFunc
	returned chan struct{}
}

// NewGuard returns a guard over this process and the processes that children lists.
func NewGuard(limit Limit, children func() []int) *Guard {
	return &Guard{limit: limit, meter: processMeter{children}}
}

var (
	errSetAside = errors.New("set aside for want of memory")
	// errHeldUp stops a call that should have been left alone, and is no setback.
	errHeldUp = errors.New("held up by a call that is slow to stop")
)

// insideKey marks the context of a guard's work.
type insideKey struct{ guard *Guard }

// Run calls work and returns its error, or an *Exceeded. work may be stopped through
// its context and called again. A call that work makes is a part of this one.
func (g *Guard) Run(ctx context.Context, work func(context.Context) error) error {
	if g == nil || ctx.Value(insideKey{g}) != nil {
		return work(ctx)
	}
	ctx = context.WithValue(ctx, insideKey{g}, true)
	for setbacks := 0; ; {
		err := g.try(ctx, setbacks, work)
		pause := firstPause << setbacks
		if errors.Is(err, errSetAside) {
			setbacks++
		} else if !errors.Is(err, errHeldUp) {
			return err
		}
		select {
		case <-time.After(pause):
		case <-g.whenIdle():
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// try runs one attempt. If the guard stopped it, the error is the guard's reason.
func (g *Guard) try(ctx context.Context, setbacks int, work func(context.Context) error) error {
	stoppable, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	a := &attempt{setbacks: setbacks, stop: stop, returned: make(chan struct{})}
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
	crowded := g.limit.check(held) != nil || g.limit.check(withGarbage(needed)) != nil
	if crowded && g.collectAndCheck() != nil {
		g.relieve()
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.watching = len(g.running) > 0
	if g.watching {
		time.AfterFunc(pause, g.watch)
	}
}

// relieve brings the memory under the limit: by setting aside all calls but one, or else by failing that one.
func (g *Guard) relieve() {
	_ = g.door.Lock(context.Background()) // It fails only with its context.
	defer g.door.Unlock()
	running := g.attempts()
	if len(running) == 0 {
		return
	}
	// Among equals this is the oldest, which has the most to lose.
	kept := slices.MaxFunc(running, func(a, b *attempt) int { return a.setbacks - b.setbacks })
	others := slices.DeleteFunc(running, func(a *attempt) bool { return a == kept })
	if !stopAll(errSetAside, others...) {
		stopAll(errHeldUp, kept) // It is not alone, so it cannot be blamed.
		return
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

// stopAll stops attempts, and reports whether they returned in time.
func stopAll(cause error, attempts ...*attempt) bool {
	for _, a := range attempts {
		a.stop(cause)
	}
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
