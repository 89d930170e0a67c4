package store

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"thuemahler/internal/work"
	"thuemahler/kernel"
)

func integers(values ...int64) (list []*big.Int) {
	for _, value := range values {
		list = append(list, big.NewInt(value))
	}
	return list
}

func cubic(rhs int64) kernel.Equation {
	return kernel.Equation{Form: integers(1, 4, 3, 6), RHS: big.NewInt(rhs), Primes: integers(3, 7, 41)}
}

func solving(rhs int64) work.Request { return work.Solve{Equation: cubic(rhs)} }

// A recordingSolver notes what it is asked. It makes one checkpoint if it has a state, and then fails if it has an error.
type recordingSolver struct {
	work.Solver
	calls []string
	state []byte
	err   error
}

func (r *recordingSolver) Solve(_ context.Context, equation kernel.Equation, options kernel.Options) (*kernel.Result, error) {
	r.calls = append(r.calls, strings.TrimSpace("solve "+string(options.Resume)))
	if r.state != nil && options.Checkpoint(r.state) != nil {
		return nil, errors.New("the checkpoint failed")
	}
	result := &kernel.Result{Equation: equation, Shard: options.Shard, Method: kernel.MethodSieve, Proof: kernel.Unconditional}
	if options.AssumeGRH {
		result.Proof = kernel.GRH
	}
	return result, r.err
}

func (r *recordingSolver) Prove(_ context.Context, result *kernel.Result, _ kernel.Options) (*kernel.Result, error) {
	r.calls = append(r.calls, "prove")
	proved := *result
	proved.Proof = kernel.Unconditional
	return &proved, r.err
}

func open(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestSolveDoesOnlyWhatTheStoreLacks(t *testing.T) {
	dir, killed := t.TempDir(), errors.New("killed")
	for i, step := range []struct {
		solver    recordingSolver
		assumeGRH bool
		calls     []string
		proof     kernel.Proof
	}{
		{recordingSolver{state: []byte("half"), err: killed}, true, []string{"solve"}, ""},
		{recordingSolver{}, true, []string{"solve half"}, kernel.GRH},
		{recordingSolver{}, true, nil, kernel.GRH},
		{recordingSolver{err: killed}, false, []string{"prove"}, ""},
		{recordingSolver{}, false, []string{"prove"}, kernel.Unconditional},
		{recordingSolver{}, false, nil, kernel.Unconditional},
		{recordingSolver{}, true, nil, kernel.Unconditional},
	} {
		s := open(t, dir)
		result, err := s.Run(t.Context(), &step.solver, solving(1), kernel.Options{AssumeGRH: step.assumeGRH})
		s.Close()
		var proof kernel.Proof
		if result != nil {
			proof = result.Proof()
		}
		if !errors.Is(err, step.solver.err) || proof != step.proof || !slices.Equal(step.solver.calls, step.calls) {
			t.Fatalf("step %d: calls %q, proof %q, error %v", i, step.solver.calls, proof, err)
		}
	}
}

func TestLateWritesOfAnotherRunChangeNothing(t *testing.T) {
	s, key := open(t, t.TempDir()), KeyOf(cubic(1), kernel.Shard{})
	for _, proof := range []kernel.Proof{kernel.Unconditional, kernel.GRH} {
		result := &kernel.Result{Equation: cubic(1), Method: kernel.MethodSieve, Proof: proof}
		if err := s.putAnswer(key, work.Solutions{Result: result}); err != nil {
			t.Fatal(err)
		}
	}
	if result, err := s.Answer(key); err != nil || result.Proof() != kernel.Unconditional {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestEveryPartOfARequestChangesTheKey(t *testing.T) {
	keys := map[Key]bool{KeyOf(cubic(1), kernel.Shard{}): true}
	for i, change := range []func(*kernel.Equation, *kernel.Shard){
		func(e *kernel.Equation, _ *kernel.Shard) { e.Form = integers(1, 4, 36) },
		func(e *kernel.Equation, _ *kernel.Shard) { e.RHS = big.NewInt(-1) },
		func(e *kernel.Equation, _ *kernel.Shard) { e.Primes = integers(7, 3, 41) },
		func(e *kernel.Equation, _ *kernel.Shard) { e.Signed = true },
		func(e *kernel.Equation, _ *kernel.Shard) { e.CoprimeLeading = true },
		func(e *kernel.Equation, _ *kernel.Shard) { e.NonPrimitive = true },
		func(_ *kernel.Equation, s *kernel.Shard) { *s = kernel.Shard{Index: 0, Count: 2} },
		func(_ *kernel.Equation, s *kernel.Shard) { *s = kernel.Shard{Index: 1, Count: 2} },
	} {
		equation, shard := cubic(1), kernel.Shard{}
		change(&equation, &shard)
		if keys[KeyOf(equation, shard)] = true; len(keys) != i+2 {
			t.Fatalf("change %d gives a key that is in use", i)
		}
	}
}

func TestFailedWriteCanBeRetried(t *testing.T) {
	s := open(t, t.TempDir())
	state := []byte(strings.Repeat("x", 1<<20))
	s.db.MaxSize = len(state) / 2
	_, err := s.Run(t.Context(), &recordingSolver{state: state}, solving(1), kernel.Options{})
	failure, ok := errors.AsType[*Error](err)
	if !ok || failure.Retry == nil || failure.Retry() == nil {
		t.Fatalf("with no room: %v", err)
	}
	s.db.MaxSize = 0
	if err := failure.Retry(); err != nil {
		t.Fatal(err)
	}
	var solver recordingSolver
	_, err = s.Run(t.Context(), &solver, solving(1), kernel.Options{})
	if err != nil || solver.calls[0] != "solve "+string(state) {
		t.Errorf("the checkpoint is lost: %v", err)
	}
}
