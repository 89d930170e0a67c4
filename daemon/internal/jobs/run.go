package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"thuemahler/daemon/internal/crashes"
	"thuemahler/daemon/internal/store"
	"thuemahler/internal/work"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

// retryDelay is the time between attempts at something that has failed.
const retryDelay = 500 * time.Millisecond

// run takes a job to its end, or until ctx ends.
func (m *Manager) run(ctx context.Context, j *job, name string) {
	answer, err := m.solve(ctx, j, name)
	// In both calls of end, a record that cannot be written leaves the job
	// queued on disk, and the next daemon comes to the same end.
	switch {
	case err == nil:
		_ = m.end(j, func(state rpc.Job) rpc.Job { return done(state, answer) })
	case ctx.Err() == nil:
		_ = m.end(j, func(state rpc.Job) rpc.Job { return failed(state, err) })
	}
}

// solve returns the job's answer, or the error after which there is no use in trying again.
func (m *Manager) solve(ctx context.Context, j *job, name string) (work.Answer, error) {
	switch m.crashes.Verdict(name) {
	case crashes.FatalError:
		return nil, errors.New("it crashed the daemon twice; the daemon's log says how")
	case crashes.OutOfMemory:
		return nil, errors.New("it crashed the daemon twice, which the system killed for want of memory")
	}
	// A job gets a second chance: its PARI child may have been killed, perhaps
	// by the same signal that is about to end the daemon.
	for chances := 2; ctx.Err() == nil; {
		answer, err := m.attempt(ctx, j, name)
		if err == nil {
			return answer, nil
		}
		if short, ok := errors.AsType[*kernel.MemoryError](err); ok {
			return nil, rpc.NewMemoryError(short)
		}
		if failure, ok := errors.AsType[*store.Error](err); ok && failure.Retry != nil {
			m.update(j, rpc.JobPaused, rpc.Progress{Stage: "paused", Message: failure.Error()})
			for sleep(ctx) && failure.Retry() != nil {
			}
			continue
		}
		chances--
		if chances == 0 {
			return nil, err
		}
		sleep(ctx)
	}
	return nil, ctx.Err()
}

func sleep(ctx context.Context) (alive bool) {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retryDelay):
		return true
	}
}

func (m *Manager) attempt(ctx context.Context, j *job, name string) (answer work.Answer, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	waitingFor := func(what string) func() {
		return func() { m.update(j, rpc.JobQueued, rpc.Progress{Stage: "queued", Message: "waiting for " + what}) }
	}
	report := func(p kernel.Progress) { m.update(j, rpc.JobRunning, rpc.NewProgress(p)) }
	running := func(ctx context.Context) (err error) {
		defer m.crashes.BeginJob(name)()
		m.update(j, rpc.JobRunning, rpc.Progress{Stage: "field", Message: "starting"})
		answer, err = m.store.Run(ctx, m.solver, j.order.Request, j.order.Apply(kernel.Options{Progress: report}))
		return err
	}
	inLane := func(ctx context.Context) error { return m.lanes.Run(ctx, waitingFor("other jobs"), running) }
	if m.crashes.Verdict(name) == crashes.Suspect {
		err = m.suspects.run(ctx, waitingFor("its turn among the jobs that ran when the daemon crashed"), inLane)
	} else {
		err = inLane(ctx)
	}
	return answer, err
}

// update changes the part of a job's state that is not recorded.
func (m *Manager) update(j *job, state rpc.JobState, progress rpc.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !j.state.State.Ended() {
		j.state.State, j.state.Progress = state, &progress
	}
}

// end gives a job its last state, unless it has one, and records it.
func (m *Manager) end(j *job, last func(rpc.Job) rpc.Job) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if j.state.State.Ended() {
		return nil
	}
	j.stop()
	j.state = last(j.state)
	close(j.ended)
	if err := m.store.PutJob(j.state); err != nil {
		return err
	}
	m.crashes.Forget(j.state.Name)
	return nil
}

func ended(state rpc.Job, last rpc.JobState) rpc.Job {
	state.State, state.Finished, state.Progress = last, time.Now().UTC(), nil
	return state
}

func failed(state rpc.Job, err error) rpc.Job {
	state.Error = err.Error()
	return ended(state, rpc.JobFailed)
}

func done(state rpc.Job, answer work.Answer) rpc.Job {
	state.Proof, state.SolutionCount = answer.Proof(), new(answer.Len())
	return ended(state, rpc.JobDone)
}
