package daemon

import (
	"context"
	"errors"
	"testing"
	"time"

	"thuemahler/daemon/internal/lanes"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

func TestWorkTimeoutLeavesOutTheQueue(t *testing.T) {
	oneLane := func(s *server) { s.scheduler = lanes.New(1) }
	d := startDaemon(t, Config{Solver: kernel.Config{Jobs: 3}}, oneLane)
	client := d.client(t)
	if got := call[rpc.ServerInfo](t, client, "initialize", nil).Limits.Cores; got != 3 {
		t.Errorf("there are %d cores", got)
	}
	const requests, limit = 3, 200 * time.Millisecond
	began := time.Now()
	failures := make(chan error)
	for range requests {
		params := with(endlessSieve(), "work_timeout", limit.Seconds())
		go func() { failures <- client.Call(context.Background(), "solve", params, nil, nil) }()
	}
	for range requests {
		err := <-failures
		if failure, ok := errors.AsType[*rpc.Error](err); !ok || failure.Code != rpc.CodeTimeout {
			t.Errorf("got %v", err)
		}
	}
	if took := time.Since(began); took < requests*limit {
		t.Errorf("%d requests in one lane had only %v between them", requests, took)
	}
	refused(t, client, rpc.CodeInvalidParams, "solve", with(quickEquation(), "work_timeout", 0))
}
