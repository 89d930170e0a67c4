package memory

import (
	"context"
	"errors"
	"runtime/debug"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// A ledger is a meter whose calls say what they hold.
type ledger struct{ live, garbage atomic.Int64 }

func (l *ledger) read() (held, needed use) {
	return use{own: l.live.Load() + l.garbage.Load()}, use{own: l.live.Load()}
}

func (l *ledger) collect() { l.garbage.Store(0) }

// A task begins after a delay, takes 10 bytes a second up to its peak, and ends after so many seconds.
type task struct {
	delay         time.Duration
	peak, seconds int64
	// deaf is how long it takes to stop.
	deaf time.Duration
}

func (k task) work(ctx context.Context, l *ledger) error {
	var held int64
	defer func() {
		l.live.Add(-held)
		l.garbage.Add(held)
	}()
	for range k.seconds {
		more := min(10, k.peak-held)
		held += more
		l.live.Add(more)
		select {
		case <-time.After(time.Second):
		case <-ctx.Done():
			time.Sleep(k.deaf)
			return ctx.Err()
		}
	}
	return nil
}

const testLimit = 100

// runAll runs the tasks side by side, and returns the error of each and the time that it took.
func runAll(t *testing.T, tasks []task) (errs []error, took []time.Duration) {
	l := &ledger{}
	g := &Guard{limit: Limit{Total: testLimit, Own: unlimited}, meter: l}
	errs, took = make([]error, len(tasks)), make([]time.Duration, len(tasks))
	done := make(chan struct{})
	for i, k := range tasks {
		go func() {
			time.Sleep(k.delay + time.Duration(i)*time.Millisecond) // so that it is clear which is the oldest
			began := time.Now()
			errs[i] = g.Run(t.Context(), func(ctx context.Context) error { return k.work(ctx, l) })
			took[i] = time.Since(began)
			done <- struct{}{}
		}()
	}
	for range tasks {
		<-done
	}
	return errs, took
}

func TestExactlyTheCallsThatDoNotFitAloneFail(t *testing.T) {
	hog, small := task{peak: 1000, seconds: 1000}, task{peak: 10, seconds: 1000}
	large := task{peak: 70, seconds: 100}
	later := func(k task) task {
		k.delay = 1500 * time.Millisecond
		return k
	}
	for name, tasks := range map[string][]task{
		"alone":                  {hog},
		"the older is to blame":  {hog, later(small)},
		"the newer is to blame":  {small, later(hog)},
		"two among many":         {small, small, later(small), later(hog), later(small), later(hog)},
		"each fits alone":        {large, large, later(large)},
		"a large one and a hog":  {large, later(hog)},
		"the hog is slow to end": {small, later(task{peak: 1000, seconds: 1000, deaf: 3 * stopGrace / 4})},
		"the hog is deaf":        {{peak: 10, seconds: 30}, later(task{peak: 1000, seconds: 1000, deaf: time.Minute})},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				errs, took := runAll(t, tasks)
				for i, k := range tasks {
					_, exceeded := errors.AsType[*Exceeded](errs[i])
					if exceeded != (k.peak > testLimit) || (!exceeded && errs[i] != nil) {
						t.Errorf("task %d, with a peak of %d, ends with %v", i, k.peak, errs[i])
					}
					if exceeded && took[i] > 500*time.Second {
						t.Errorf("task %d fails only after %v: it waited for the others", i, took[i])
					}
				}
			})
		})
	}
}

func TestACallThatIsSlowToStopCostsTheOthersNothingWhileThereIsRoom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		// The hog is stopped once it holds 80, and is then over the limit only with the room for garbage.
		hog := task{delay: 1500 * time.Millisecond, peak: 1000, seconds: 1000, deaf: time.Minute}
		errs, took := runAll(t, []task{{peak: 10, seconds: 50}, hog})
		if errs[0] != nil || took[0] != 50*time.Second || errs[1] == nil {
			t.Errorf("the calls end with %v after %v", errs, took)
		}
	})
}

func TestGarbageAndNestedCallsStopNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := &ledger{}
		g := &Guard{limit: Limit{Total: testLimit, Own: unlimited}, meter: l}
		attempts := 0
		err := g.Run(t.Context(), func(ctx context.Context) error {
			attempts++
			l.garbage.Add(10 * testLimit)
			if err := (task{peak: 50, seconds: 10}).work(ctx, l); err != nil {
				t.Errorf("garbage stopped the call: %v", err)
			}
			return g.Run(ctx, func(ctx context.Context) error { return task{peak: 1000, seconds: 1000}.work(ctx, l) })
		})
		if _, exceeded := errors.AsType[*Exceeded](err); !exceeded || attempts != 1 {
			t.Errorf("got %v after %d attempts", err, attempts)
		}
	})
}

var heap atomic.Pointer[[]byte]

func TestTheRealHeapIsMeasured(t *testing.T) {
	const block = 16 << 20
	g := NewGuard(Limit{Total: unlimited, Own: 16 * block}, func() []int { return nil })
	allocate := func(blocks int, wait time.Duration) error {
		return g.Run(t.Context(), func(ctx context.Context) error {
			heap.Store(new(make([]byte, blocks*block)))
			defer heap.Store(nil)
			select {
			case <-ctx.Done():
			case <-time.After(wait):
			}
			return ctx.Err()
		})
	}
	if exceeded, ok := errors.AsType[*Exceeded](allocate(32, time.Minute)); !ok || !exceeded.Ulimit {
		t.Errorf("twice the limit gives %v", exceeded)
	}
	if err := allocate(1, 10*interval); err != nil {
		t.Errorf("afterwards, a sixteenth of it gives %v", err)
	}
}

func TestTheCollectorKeepsThePaceOfTheLimitUntilItIsRestored(t *testing.T) {
	usual := debug.SetMemoryLimit(-1)
	restore := Limit{Total: 2 << 30, Own: 1 << 30}.PaceCollector()
	paced := debug.SetMemoryLimit(-1)
	restore()
	if restored := debug.SetMemoryLimit(-1); paced != min(usual, 1<<30) || restored != usual {
		t.Errorf("the runtime's limit goes from %d to %d and back to %d", usual, paced, restored)
	}
}
