package jobs

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

// firstTurn is how long a suspect runs at first while another waits.
const firstTurn = 10 * time.Second

// turns lets the suspects of a crash run one at a time, so that the next crash names its cause.
// A job's turns double in length: none waits for a long job's end, and each outlasts a stage without checkpoints.
type turns struct {
	taken   chan struct{}
	waiters atomic.Int64
}

func newTurns() *turns { return &turns{taken: make(chan struct{}, 1)} }

var errTurnOver = errors.New("the turn is over")

// run calls work in its turns, until it returns without having been stopped. waiting is called before each.
func (t *turns) run(ctx context.Context, waiting func(), work func(context.Context) error) error {
	for length := firstTurn; ; length *= 2 {
		waiting()
		err := t.take(ctx, length, work)
		if !errors.Is(err, errTurnOver) {
			return err
		}
	}
}

func (t *turns) take(ctx context.Context, length time.Duration, work func(context.Context) error) error {
	if err := t.await(ctx); err != nil {
		return err
	}
	defer func() { <-t.taken }()
	turn, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go func() {
		for {
			select {
			case <-turn.Done():
				return
			case <-time.After(length):
			}
			if t.waiters.Load() > 0 {
				stop(errTurnOver)
			}
		}
	}()
	err := work(turn)
	if err != nil && turn.Err() != nil {
		return context.Cause(turn)
	}
	return err
}

func (t *turns) await(ctx context.Context) error {
	t.waiters.Add(1)
	defer t.waiters.Add(-1)
	select {
	case t.taken <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
