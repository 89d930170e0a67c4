package kernel

import (
	"context"
	"errors"
	"testing"
	"time"

	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/memory"
)

var greedyScript = &pari.Script{Source: `greedy(K, bytes) = [#vectorsmall(bytes \ 8), 0];`}

func TestTheMemoryLimitCoversTheStackOfPARI(t *testing.T) {
	const limit = 64 << 30 // It is never touched, and the other tests' heap is far below it.
	s := NewSolver(Config{MemoryBytes: limit})
	defer s.Close()
	err := s.budget.run(t.Context(), func(ctx context.Context) error {
		_, _, err := s.pool.Call(ctx, greedyScript, nil, "greedy", limit)
		return err
	})
	if short, ok := errors.AsType[*MemoryError](err); !ok || (short.Bytes != limit && !short.Ulimit) {
		t.Errorf("got %v", err)
	}
}

func TestACallThatIsSetAsideResumesFromItsCheckpoint(t *testing.T) {
	// No process fits in one byte. So the older call fails, and the newer is first set aside.
	b := budget{guard: memory.NewGuard(memory.Limit{Total: 1, Own: 1}, func() []int { return nil })}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
		older := make(chan struct{})
		go func() {
			_ = b.run(t.Context(), func(ctx context.Context) error {
				close(older)
				<-ctx.Done()
				return ctx.Err()
			})
		}()
		<-older
		options := Options{Checkpoint: func([]byte) error { return nil }}
		resumed, err := guarded(t.Context(), b, options, func(ctx context.Context, options Options) (string, error) {
			if options.Resume != nil {
				return string(options.Resume), nil
			}
			_ = options.Checkpoint([]byte("half"))
			<-ctx.Done()
			return "", ctx.Err()
		})
		if _, alone := errors.AsType[*MemoryError](err); alone {
			continue // The older one had failed already.
		}
		if err != nil || resumed != "half" {
			t.Errorf("resumed from %q, %v", resumed, err)
		}
		return
	}
	t.Error("the calls never ran together")
}
