package jobs

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestSuspectsRunOneAtATimeAndNoneWaitsForALongOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		turns, began := newTurns(), time.Now()
		var running atomic.Int64
		var all sync.WaitGroup
		// Each needs so long in one piece.
		for _, needs := range []time.Duration{1000 * time.Hour, time.Minute, time.Second} {
			all.Go(func() {
				err := turns.run(t.Context(), func() {}, func(ctx context.Context) error {
					defer running.Add(-1)
					if running.Add(1) > 1 {
						t.Error("two suspects run together")
					}
					select {
					case <-time.After(needs):
						return nil
					case <-ctx.Done():
						return ctx.Err()
					}
				})
				if took := time.Since(began); err != nil || took > needs+10*time.Minute {
					t.Errorf("work of %v ends after %v with %v", needs, took, err)
				}
			})
			synctest.Wait()
		}
		all.Wait()
	})
}
