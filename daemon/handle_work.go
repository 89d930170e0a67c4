package daemon

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"thuemahler/daemon/internal/store"
	"thuemahler/internal/work"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

// application returns the handler of a method that does long work, given the reader of its parameters.
func application[Wire, Params any](read func(Params) (work.Order, error)) handler[Params, Wire] {
	return heavy(func(ctx context.Context, r *request, params Params) (none Wire, err error) {
		order, err := read(params)
		if err != nil {
			return none, err
		}
		answer, err := r.server.answer(ctx, order.Request, order.Apply(r.options(false)))
		if err != nil {
			return none, err
		}
		return answer.Wire().(Wire), nil
	})
}

// answer uses the store if there is one. Unlike a job, a request goes on without it when the disk is full.
func (s *server) answer(ctx context.Context, request work.Request, options kernel.Options) (work.Answer, error) {
	if s.store != nil {
		answer, err := s.store.Run(ctx, s.solver, request, options)
		if !s.isFailedWrite(err) {
			return answer, err
		}
	}
	return request.Run(ctx, s.solver, options)
}

func (s *server) isFailedWrite(err error) bool {
	failure, ok := errors.AsType[*store.Error](err)
	if ok && failure.Retry != nil {
		s.log.Printf("warning: %v", err)
		return true
	}
	return false
}

func checkWork(ctx context.Context, _ *request, params rpc.WorkParams) (null, error) {
	order, err := work.Read(params.Method, params.Params)
	if err != nil {
		return nil, err
	}
	return nil, checkOrder(ctx, order)
}

func checkOrder(ctx context.Context, order work.Order) error {
	if shard := order.Shard; shard != (kernel.Shard{}) && (shard.Index < 0 || shard.Index >= shard.Count) {
		return rpc.Errorf(rpc.CodeInvalidParams, "there is no shard %d of %d: they count from 0",
			shard.Index, shard.Count)
	}
	return order.Validate(ctx)
}

// anyAnswer is the result of any application's method.
type anyAnswer any

// givenAnswer is such a result among parameters.
type givenAnswer struct{ json.RawMessage }

// mergeParams is rpc.MergeParams for the shards of any application.
type mergeParams struct {
	Shards []givenAnswer `json:"shards"`
}

func mergeShards(ctx context.Context, r *request, params mergeParams) (anyAnswer, error) {
	shards := make([]work.Answer, len(params.Shards))
	for i, given := range params.Shards {
		shard, err := work.ParseAnswer(given.RawMessage)
		if err != nil {
			return nil, fmt.Errorf("shards[%d]: %w", i, err)
		}
		shards[i] = shard
	}
	merged, err := work.Merge(ctx, r.server.solver, shards)
	if err != nil {
		return nil, err
	}
	return merged.Wire(), nil
}
