package daemon

import (
	"context"

	"thuemahler/internal/work"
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
		options.Shard = given.Shard
		if err := stored.Upgrade(ctx, r.server.solver, work.RequestOf(given), options); err != nil {
			r.server.log.Printf("warning: a stored result stays under GRH: %v", err)
		}
	}
	return rpc.NewResult(proved), nil
}
