package kernel

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"thuemahler/kernel/internal/parallel"
)

// A crew shares the cores of a call between the tasks of one block. While tasks are waiting, each has one core.
// Towards the end, a long one stops at its next checkpoint and goes on from there with the cores that fell idle.
type crew[A any] struct {
	*call
	solve func(ctx context.Context, c *call, task int) (A, error)
	// report tells what a task is doing, and the fraction of the tasks that is done.
	report func(task int, message string, fraction float64)
	// offer may save a checkpoint. Calls of it take turns, by offering.
	offer    func(snapshot func() taskState[A]) error
	offering sync.Mutex

	// mutex guards the rest.
	mutex   sync.Mutex
	state   taskState[A]
	waiting []int
	// total counts the tasks, running those under way, and idle the cores that none of them has.
	total, running, idle int
}

// A taskState is what has been done of some tasks.
type taskState[A any] struct {
	Done []taskAnswer[A]
	// Begun has the last checkpoint of each long task that is not done.
	Begun map[int][]byte
}

type taskAnswer[A any] struct {
	Task   int
	Answer A
}

// errMoreCores stops a task that is to go on with more cores.
var errMoreCores = errors.New("more cores are free")

// answer returns the answers to the tasks, which are in increasing order. It solves those that the state lacks.
func (c *crew[A]) answer(ctx context.Context, tasks []int) ([]A, error) {
	done := map[int]bool{}
	for _, answered := range c.state.Done {
		done[answered.Task] = true
	}
	if c.state.Begun == nil {
		c.state.Begun = map[int][]byte{}
	}
	c.waiting = slices.DeleteFunc(slices.Clone(tasks), func(task int) bool { return done[task] })
	c.total = len(tasks)
	c.idle = c.jobs
	err := parallel.Workers(ctx, min(c.jobs, len(c.waiting)), c.work)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(c.state.Done, func(a, b taskAnswer[A]) int { return cmp.Compare(a.Task, b.Task) })
	if !slices.EqualFunc(c.state.Done, tasks, func(a taskAnswer[A], task int) bool { return a.Task == task }) {
		return nil, errors.New("internal error, please report it: the answers are not those of the tasks")
	}
	answers := make([]A, len(tasks))
	for i, answered := range c.state.Done {
		answers[i] = answered.Answer
	}
	return answers, nil
}

// work takes tasks until none is waiting.
func (c *crew[A]) work(ctx context.Context) error {
	for ctx.Err() == nil {
		task, cores, ok := c.take()
		if !ok {
			return nil
		}
		answer, err := c.solve(ctx, c.callFor(task, &cores), task)
		for errors.Is(err, errMoreCores) {
			answer, err = c.solve(ctx, c.callFor(task, &cores), task)
		}
		if err != nil {
			return err
		}
		c.record(taskAnswer[A]{task, answer}, cores)
		c.tell(task, "done")
		if err := c.offerState(); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (c *crew[A]) take() (task, cores int, ok bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.waiting) == 0 {
		return 0, 0, false
	}
	task = c.waiting[0]
	cores = max(1, c.idle/len(c.waiting))
	c.waiting = c.waiting[1:]
	c.idle -= cores
	c.running++
	return task, cores, true
}

func (c *crew[A]) record(answered taskAnswer[A], cores int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.state.Done = append(c.state.Done, answered)
	delete(c.state.Begun, answered.Task)
	c.idle += cores
	c.running--
}

// callFor returns the call for one attempt at a task. It raises the task's cores when it stops with errMoreCores.
func (c *crew[A]) callFor(task int, cores *int) *call {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	options := Options{AssumeGRH: c.options.AssumeGRH, Resume: c.state.Begun[task]}
	if c.options.Progress != nil {
		options.Progress = func(p Progress) { c.tell(task, p.Message) }
	}
	options.Checkpoint = func(state []byte) error {
		widened := c.keep(task, state, cores)
		if err := c.offerState(); err != nil || !widened {
			return err
		}
		return errMoreCores
	}
	solver := *c.Solver
	solver.jobs = *cores
	return solver.newCall(options)
}

// keep notes a task's checkpoint. It gives the task idle cores if that at least doubles them, and says whether it did.
func (c *crew[A]) keep(task int, checkpoint []byte, cores *int) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.state.Begun[task] = checkpoint
	if len(c.waiting) > 0 || c.idle < *cores {
		return false
	}
	extra := max(*cores, c.idle/c.running)
	c.idle -= extra
	*cores += extra
	return true
}

func (c *crew[A]) tell(task int, message string) {
	if c.options.Progress == nil {
		return
	}
	c.mutex.Lock()
	fraction := float64(len(c.state.Done)) / float64(c.total)
	c.mutex.Unlock()
	c.report(task, message, fraction)
}

// offerState offers a checkpoint, unless one is being saved: no task waits for that.
func (c *crew[A]) offerState() error {
	if !c.offering.TryLock() {
		return nil
	}
	defer c.offering.Unlock()
	return c.offer(func() taskState[A] {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		return taskState[A]{Done: slices.Clip(c.state.Done), Begun: maps.Clone(c.state.Begun)}
	})
}
