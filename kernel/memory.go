package kernel

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"

	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/memory"
	"thuemahler/kernel/internal/parallel"
)

// DefaultMemory returns a Config.MemoryBytes for a program that does nothing but solve:
// three quarters of the machine's memory, or of the process's control group's if that is less.
func DefaultMemory() int64 { return memory.Granted() / 4 * 3 }

// A MemoryError reports a call that needs more memory than it may have, even with no other call running.
type MemoryError struct {
	// Bytes is the limit.
	Bytes int64
	// Ulimit says that the limit comes from ulimit, so that a larger Config.MemoryBytes would not help.
	Ulimit bool
}

func (e *MemoryError) Error() string {
	size := fmt.Sprintf("%d MiB", e.Bytes>>20)
	if e.Bytes >= 10<<30 {
		size = fmt.Sprintf("%.0f GiB", math.Round(float64(e.Bytes)/(1<<30)))
	}
	if e.Ulimit {
		return "out of memory: the work needs more than the " + size + " that ulimit leaves it"
	}
	return "out of memory: the work does not fit in the limit of " + size
}

// A budget is the memory of one Solver.
type budget struct {
	// bytes is the limit on all of it, or on each PARI stack if there is no guard.
	bytes int64
	// stackBytes is the limit on each PARI stack, and cacheBytes that on the cached fields.
	stackBytes, cacheBytes int64
	guard                  *memory.Guard
	// release gives the collector its usual pace again.
	release func()
}

// newBudget shares out the memory of a Config, and limits the stacks of the pool.
func newBudget(config Config, pool *pari.Pool) budget {
	if config.MemoryBytes <= 0 {
		const stack = pari.DefaultStackBytes
		return budget{bytes: stack, stackBytes: stack, cacheBytes: config.CacheBytes, release: func() {}}
	}
	limit := memory.NewLimit(config.MemoryBytes)
	// A stack that overflows names its call at once, so it should do so before the whole is over the limit.
	stackBytes := limit.Total / 4 * 3
	pool.LimitStacks(stackBytes)
	return budget{
		bytes:      limit.Total,
		stackBytes: stackBytes,
		cacheBytes: min(config.CacheBytes, limit.Total/4, limit.Own/4),
		guard:      memory.NewGuard(limit, pool.Processes),
		release:    limit.PaceCollector(),
	}
}

// run runs the work of an exported method: within the budget, and with a panic as an error.
// The work may be stopped and begun again, so if it fails it must change nothing.
func (b budget) run(ctx context.Context, work func(context.Context) error) error {
	return b.explain(b.guard.Run(ctx, func(ctx context.Context) (err error) {
		defer parallel.Recover(&err)
		return work(ctx)
	}))
}

// guarded is run for a call with options and a result. If it is begun again, it resumes from its last checkpoint.
func guarded[T any](
	ctx context.Context, b budget, options Options, call func(context.Context, Options) (T, error),
) (result T, err error) {
	if save := options.Checkpoint; save != nil {
		options.Checkpoint = func(state []byte) error {
			options.Resume = bytes.Clone(state)
			return save(state)
		}
	}
	err = b.run(ctx, func(ctx context.Context) (err error) {
		result, err = call(ctx, options)
		return err
	})
	return result, err
}

// explain turns each way of running out of memory into a MemoryError.
func (b budget) explain(err error) error {
	if exceeded, ok := errors.AsType[*memory.Exceeded](err); ok {
		return &MemoryError{Bytes: exceeded.Bytes, Ulimit: exceeded.Ulimit}
	}
	overflow, ok := errors.AsType[*pari.OverflowError](err)
	switch {
	case !ok:
		return err
	case overflow.StackBytes <= b.stackBytes/2: // PARI halves what it asks for until the system agrees.
		return &MemoryError{Bytes: overflow.StackBytes, Ulimit: true}
	}
	return &MemoryError{Bytes: b.bytes}
}
