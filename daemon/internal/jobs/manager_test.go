package jobs

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"
	"time"

	"thuemahler/daemon/internal/crashes"
	"thuemahler/daemon/internal/lanes"
	"thuemahler/daemon/internal/store"
	"thuemahler/internal/work"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

// A puppet is a solver whose every call waits for the test to say how it goes.
type puppet struct {
	work.Solver
	acts chan func(kernel.Options) error
}

func (p puppet) Solve(ctx context.Context, equation kernel.Equation, options kernel.Options) (*kernel.Result, error) {
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case act := <-p.acts:
			if err := act(options); !errors.Is(err, errGoOn) {
				return &kernel.Result{Equation: equation, Method: kernel.MethodSieve, Proof: kernel.Unconditional}, err
			}
		}
	}
}

func (puppet) Prove(context.Context, *kernel.Result, kernel.Options) (*kernel.Result, error) {
	return nil, errors.New("nothing needs a proof")
}

var errGoOn = errors.New("go on")

type fixture struct {
	*Manager
	t      *testing.T
	solver puppet
}

func start(t *testing.T, dir string) (f fixture, stop func()) {
	t.Helper()
	s, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	record, err := crashes.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	f = fixture{t: t, solver: puppet{acts: make(chan func(kernel.Options) error)}}
	if f.Manager, err = Start(s, f.solver, lanes.New(2).NewClient(), record); err != nil {
		t.Fatal(err)
	}
	stop = func() {
		f.Close()
		record.Close()
		s.Close()
	}
	t.Cleanup(stop)
	return f, stop
}

func (f fixture) submit() string {
	f.t.Helper()
	one := big.NewInt(1)
	equation := kernel.Equation{Form: []*big.Int{one, one, one, big.NewInt(2)}, RHS: one}
	job, err := f.Submit(work.Order{Request: work.Solve{Equation: equation}})
	if err != nil {
		f.t.Fatal(err)
	}
	return job.Name
}

func (f fixture) await(name string, want rpc.JobState) rpc.Job {
	f.t.Helper()
	ctx, cancel := context.WithTimeout(f.t.Context(), time.Minute)
	defer cancel()
	job, err := f.Watch(ctx, name, func(rpc.Progress) {})
	if err != nil || job.State != want {
		f.t.Fatalf("the job is %q (%v), want %s", job.State, err, want)
	}
	return job
}

func TestCancelledJobStaysSoUntilItIsSubmittedAgain(t *testing.T) {
	dir := t.TempDir()
	f, stop := start(t, dir)
	name := f.submit()
	f.solver.acts <- func(options kernel.Options) error {
		return errors.Join(errGoOn, options.Checkpoint([]byte("half")))
	}
	if again := f.submit(); again != name || len(f.List()) != 1 {
		t.Fatalf("the same request is job %s and job %s", name, again)
	}
	if _, err := f.Cancel(name); err != nil {
		t.Fatal(err)
	}
	stop()

	f, _ = start(t, dir)
	f.await(name, rpc.JobCancelled)
	if _, err := f.Fetch(name); err == nil || !strings.Contains(err.Error(), "cancelled") {
		t.Errorf("fetch gave %v", err)
	}
	f.submit()
	f.solver.acts <- func(options kernel.Options) error {
		if string(options.Resume) != "half" {
			t.Errorf("resumed from %q", options.Resume)
		}
		return nil
	}
	f.await(name, rpc.JobDone)
	if job, err := f.Cancel(name); err != nil || job.State != rpc.JobDone {
		t.Errorf("cancelling a finished job gave %s, %v", job.State, err)
	}
}

func TestJobFailsAtItsSecondErrorAndCanBeRetried(t *testing.T) {
	f, _ := start(t, t.TempDir())
	name := f.submit()
	f.solver.acts <- func(kernel.Options) error { return errors.New("PARI was killed") }
	f.solver.acts <- func(kernel.Options) error { panic("on purpose") }
	if job := f.await(name, rpc.JobFailed); !strings.Contains(job.Error, "on purpose") {
		t.Errorf("the error is %q", job.Error)
	}
	f.submit()
	f.solver.acts <- func(kernel.Options) error { return nil }
	if job := f.await(name, rpc.JobDone); job.Error != "" {
		t.Errorf("the error %q remains", job.Error)
	}
}

func TestJobThatDoesNotFitFailsAtOnceWithTheReason(t *testing.T) {
	f, _ := start(t, t.TempDir())
	name := f.submit()
	f.solver.acts <- func(kernel.Options) error { return &kernel.MemoryError{Bytes: 100 << 20} }
	if job := f.await(name, rpc.JobFailed); !strings.Contains(job.Error, "100 MiB; --memory") {
		t.Errorf("the error is %q", job.Error)
	}
}
