package daemon

import (
	"context"
	"errors"
	"fmt"

	"thuemahler/daemon/internal/store"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

func parseEquation(_ context.Context, _ *request, params rpc.EquationParams) (rpc.Equation, error) {
	equation, err := validEquation(params)
	if err != nil {
		return rpc.Equation{}, err
	}
	return rpc.NewEquation(equation), nil
}

func validEquation(params rpc.EquationParams) (kernel.Equation, error) {
	equation, err := params.Kernel()
	if err != nil {
		return equation, err
	}
	return equation, equation.Validate()
}

func solve(ctx context.Context, r *request, params rpc.SolveParams) (*rpc.Result, error) {
	equation, err := params.Kernel()
	if err != nil {
		return nil, err
	}
	options := r.options(params.SkipsProof())
	options.Shard = kernel.Shard(params.Shard)
	result, err := r.server.solve(ctx, equation, options)
	if err != nil {
		return nil, err
	}
	return rpc.NewResult(result), nil
}

// solve uses the store if there is one. Unlike a job, a request goes on without it when the disk is full.
func (s *server) solve(ctx context.Context, equation kernel.Equation, options kernel.Options) (*kernel.Result, error) {
	if s.store != nil {
		result, err := s.store.Solve(ctx, s.solver, equation, options)
		if !s.isFailedWrite(err) {
			return result, err
		}
	}
	return s.solver.Solve(ctx, equation, options)
}

func (s *server) isFailedWrite(err error) bool {
	failure, ok := errors.AsType[*store.Error](err)
	if ok && failure.Retry != nil {
		s.log.Printf("warning: %v", err)
		return true
	}
	return false
}

func mergeShards(_ context.Context, _ *request, params rpc.MergeParams) (*rpc.Result, error) {
	shards := make([]*kernel.Result, len(params.Shards))
	for i, given := range params.Shards {
		var err error
		if shards[i], err = given.Kernel(); err != nil {
			return nil, fmt.Errorf("shards[%d]: %w", i, err)
		}
	}
	merged, err := kernel.Merge(shards)
	if err != nil {
		return nil, err
	}
	return rpc.NewResult(merged), nil
}

func prove(ctx context.Context, r *request, params rpc.ProveParams) (*rpc.Result, error) {
	given, err := params.Result.Kernel()
	if err != nil {
		return nil, err
	}
	options := r.options(false)
	proved, err := r.server.solver.Prove(ctx, given, options)
	if err != nil {
		return nil, err
	}
	// What a client hands in is never stored. But if the store has its own
	// result for the equation, the field's proof is now at hand for it.
	if stored := r.server.store; stored != nil {
		if err := stored.Upgrade(ctx, r.server.solver, store.KeyOf(given.Equation, given.Shard), options); err != nil {
			r.server.log.Printf("warning: a stored result stays under GRH: %v", err)
		}
	}
	return rpc.NewResult(proved), nil
}
