package daemon

import (
	"context"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

// withJobs refuses a method on a daemon that stores nothing.
func withJobs[Params, Result any](handle handler[Params, Result]) handler[Params, Result] {
	return func(ctx context.Context, r *request, params Params) (result Result, err error) {
		if r.server.jobs == nil {
			return result, rpc.Errorf(rpc.CodeStore,
				"this daemon has no data directory, and so no jobs: connect to the one that `thuemahler jobs start` prints")
		}
		return handle(ctx, r, params)
	}
}

func submitJob(_ context.Context, r *request, params rpc.SolveParams) (rpc.Job, error) {
	equation, err := validEquation(params.EquationParams)
	if err != nil {
		return rpc.Job{}, err
	}
	if shard := params.Shard; shard != (rpc.Shard{}) && (shard.Index < 0 || shard.Index >= shard.Count) {
		return rpc.Job{}, rpc.Errorf(rpc.CodeInvalidParams, "there is no shard %d of %d: they count from 0", shard.Index, shard.Count)
	}
	return r.server.jobs.Submit(equation, kernel.Shard(params.Shard), params.SkipsProof())
}

func listJobs(_ context.Context, r *request, _ rpc.NoParams) (rpc.JobList, error) {
	return rpc.JobList{Jobs: r.server.jobs.List()}, nil
}

func getJob(_ context.Context, r *request, params rpc.JobParams) (rpc.Job, error) {
	return r.server.jobs.Get(params.Job)
}

func watchJob(ctx context.Context, r *request, params rpc.JobParams) (rpc.Job, error) {
	return r.server.jobs.Watch(ctx, params.Job, r.progress.report)
}

func cancelJob(_ context.Context, r *request, params rpc.JobParams) (rpc.Job, error) {
	return r.server.jobs.Cancel(params.Job)
}

func fetchJob(_ context.Context, r *request, params rpc.JobParams) (*rpc.Result, error) {
	result, err := r.server.jobs.Fetch(params.Job)
	if err != nil {
		return nil, err
	}
	return rpc.NewResult(result), nil
}
