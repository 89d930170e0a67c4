package work

import (
	"cmp"
	"encoding/json"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

// NewJob returns the part of a job that says what it asks.
// That of solve has its equation and no method, as in the first release.
func NewJob(order Order) (rpc.Job, error) {
	job := rpc.Job{AssumeGRH: order.AssumeGRH, Shard: rpc.Shard(order.Shard)}
	if solve, ok := order.Request.(Solve); ok {
		job.Equation = rpc.NewEquation(solve.Equation)
		return job, nil
	}
	params, err := json.Marshal(order.Params(Settings{}))
	job.Method = order.Method()
	job.Params = params
	job.Title = order.Title()
	return job, err
}

// OfJob returns what a job asks. It fails for a job of a later release.
func OfJob(job rpc.Job) (Order, error) {
	settings := Settings{kernel.Shard(job.Shard), job.AssumeGRH}
	if job.Method == "" {
		return Order{Solve{job.Equation.Kernel()}, settings}, nil
	}
	order, err := Read(job.Method, job.Params)
	return Order{order.Request, settings}, err
}

// MethodOf returns the method of a job.
func MethodOf(job rpc.Job) string { return cmp.Or(job.Method, Solve{}.Method()) }
