package daemon

import (
	"context"
	"encoding/json"
	"os"
	"runtime"

	"thuemahler/daemon/internal/stream"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

func initialize(_ context.Context, r *request, _ rpc.AnyParams) (rpc.ServerInfo, error) {
	info := rpc.ServerInfo{
		Name: "thuemahler", Version: kernel.Version, Protocol: rpc.ProtocolVersion, Libraries: kernel.Versions(),
		Capabilities: rpc.Capabilities{Jobs: r.server.jobs != nil},
		Limits: rpc.Limits{
			MessageBytes: stream.MaxMessageBytes, Problems: maxProblems, Requests: maxRequests, Page: maxPage,
			MemoryBytes: r.server.config.Solver.MemoryBytes,
		},
		DataDir: r.server.config.DataDir,
	}
	info.Limits.Cores = r.server.config.cores()
	for _, m := range r.server.methods {
		info.Capabilities.Methods = append(info.Capabilities.Methods, m.name)
	}
	return info, nil
}

// shutdown is still answered, because the server waits for the requests in flight.
func shutdown(_ context.Context, r *request, _ rpc.NoParams) (null, error) {
	r.server.stop(errShutdown)
	return nil, nil
}

func status(_ context.Context, r *request, params rpc.StatusParams) (rpc.Status, error) {
	if params.Collect {
		runtime.GC()
		runtime.GC() // Pools and finalisers let go only at the second.
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	usage, sessions := r.server.solver.Usage(), r.server.openSessions()
	status := rpc.Status{
		PID: os.Getpid(), Goroutines: runtime.NumGoroutine(), HeapBytes: memory.HeapAlloc,
		Connections: len(sessions), Requests: int(r.server.requests.Load()),
		Children: usage.Children, CachedFields: usage.Fields, CacheBytes: usage.CacheBytes,
	}
	for _, session := range sessions {
		status.Handles += session.problems.count()
	}
	return status, nil
}

func discover(context.Context, *request, rpc.NoParams) (json.RawMessage, error) {
	return rpc.Description(), nil
}
