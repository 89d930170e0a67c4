package kernel

import (
	"context"
	"fmt"
)

// A runner is one run of a plan of many tasks.
type runner[A, R any] struct {
	plan[A, R]
	*call
	checkpoints *checkpoints[runState[A, R]]
	output      *output
	// own has the blocks that are the shard's.
	own []int
	// before[i] is the size of the first i of those.
	before []float64
	state  runState[A, R]
}

// A runState is what a run has done.
type runState[A, R any] struct {
	// Assembled counts the shard's blocks that are in the Result and were Written. With none, the Result is nil.
	Assembled int
	Result    *R
	Written   outputMark
	// Tasks is the work on the next block, whose digest is Layout.
	Layout string
	Tasks  taskState[A]
}

func (r *runner[A, R]) run(ctx context.Context) (*R, error) {
	blockShard, taskShard := r.options.Shard, Shard{}
	if r.blocks == 1 {
		blockShard, taskShard = Shard{}, r.options.Shard
	}
	r.own = blockShard.dealt(r.blocks)
	r.measure()
	if err := r.resume(ctx); err != nil {
		return nil, err
	}
	scheme := dealtScheme(r.blocks, r.name)
	for r.state.Assembled < len(r.own) {
		b, err := r.block(ctx, r.planningCall(), r.own[r.state.Assembled])
		if err != nil {
			return nil, err
		}
		if r.blocks == 1 {
			scheme = b.scheme(r.name)
		}
		if err := r.complete(ctx, b, taskShard.dealt(b.tasks)); err != nil {
			return nil, err
		}
	}
	if r.options.Shard == (Shard{}) {
		scheme = ""
	}
	result := r.result()
	if err := r.finish(ctx, result, scheme); err != nil {
		return nil, err
	}
	return result, r.output.sync()
}

func (r *runner[A, R]) measure() {
	r.before = []float64{0}
	for i, index := range r.own {
		size := 1.0
		if r.size != nil {
			size = r.size(index)
		}
		r.before = append(r.before, r.before[i]+size)
	}
}

func (r *runner[A, R]) result() *R {
	if r.state.Result == nil {
		return new(R)
	}
	return r.state.Result
}

// resume takes up the checkpoint, if it is one of this run and the output still has what had been written by then.
func (r *runner[A, R]) resume(ctx context.Context) error {
	// Unlike a descent's state, an answer may rest on GRH.
	identity := func() []byte {
		return fmt.Appendf(nil, "%s\n%s %d %v %t %t",
			r.name, Version, r.blocks, r.options.Shard, r.options.AssumeGRH, r.out != nil)
	}
	r.checkpoints = newCheckpoints[runState[A, R]](identity, r.options.Checkpoint)
	r.checkpoints.restore(r.options.Resume, &r.state)
	var kept bool
	var err error
	r.output, kept, err = openOutput(ctx, r.out, r.state.Written)
	if !kept {
		r.state = runState[A, R]{}
	}
	return err
}

// report tells of the whole plan, given the fraction of the present block that is done.
func (r *runner[A, R]) report(message string, fraction float64) {
	if r.blocks > 1 {
		message = fmt.Sprintf("block %d of %d: %s", r.state.Assembled+1, len(r.own), message)
	}
	start, end := r.before[r.state.Assembled], r.before[r.state.Assembled+1]
	r.progress.report(r.stage, message, (start+fraction*(end-start))/r.before[len(r.own)])
}

// planningCall returns the call that makes a block. Among several blocks, its stages would hide the time left.
func (r *runner[A, R]) planningCall() *call {
	options := Options{AssumeGRH: r.options.AssumeGRH, Progress: r.options.Progress}
	if r.blocks > 1 {
		options.Progress = func(p Progress) { r.report(p.Message, 0) }
	}
	return r.newCall(options)
}

// complete solves some tasks of the next block, and assembles it.
func (r *runner[A, R]) complete(ctx context.Context, b block[A, R], tasks []int) error {
	layout := dealtScheme(b.tasks, b.layout)
	if layout != r.state.Layout {
		r.state.Layout = layout
		r.state.Tasks = taskState[A]{}
	}
	workers := &crew[A]{call: r.call, solve: b.solve, state: r.state.Tasks}
	workers.report = func(task int, message string, fraction float64) {
		r.report(fmt.Sprintf("%s %d of %d: %s", r.noun, task+1, b.tasks, message), fraction)
	}
	workers.offer = func(snapshot func() taskState[A]) error {
		return r.checkpoints.offer(func() runState[A, R] {
			state := r.state
			state.Tasks = snapshot()
			return state
		})
	}
	answers, err := workers.answer(ctx, tasks)
	if err != nil {
		return err
	}
	result := r.result()
	if err := b.assemble(ctx, result, answers, r.output); err != nil {
		return err
	}
	written, err := r.output.mark()
	if err != nil {
		return err
	}
	r.state = runState[A, R]{Assembled: r.state.Assembled + 1, Result: result, Written: written}
	if r.state.Assembled == len(r.own) {
		return nil
	}
	return r.checkpoints.offer(func() runState[A, R] { return r.state })
}
