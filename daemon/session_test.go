package daemon

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"thuemahler/daemon/internal/stream"
	"thuemahler/rpc"
)

func TestBadMessagesGetErrorsAndKeepTheConnection(t *testing.T) {
	c := startDaemon(t, Config{}).raw(t)
	const head = `{"jsonrpc":"2.0",`
	for _, bad := range []struct {
		text, id string
		code     int
	}{
		{``, "null", rpc.CodeParseError},
		{`{"jsonrpc":`, "null", rpc.CodeParseError},
		{head + `"id":1,"method":"status"} extra`, "null", rpc.CodeParseError},
		{head + "\"id\":1,\"method\":\"\xff\"}", "null", rpc.CodeParseError},
		{strings.Repeat("[", 100_000), "null", rpc.CodeParseError},
		{`{}`, "null", rpc.CodeInvalidRequest},
		{`null`, "null", rpc.CodeInvalidRequest},
		{`7`, "null", rpc.CodeInvalidRequest},
		{` []`, "null", rpc.CodeInvalidRequest},
		{`[` + head + `"id":1,"method":"status"}]`, "null", rpc.CodeInvalidRequest},
		{`{"id":1,"method":"status"}`, "1", rpc.CodeInvalidRequest},
		{head + `"id":[1],"method":"status"}`, "null", rpc.CodeInvalidRequest},
		{head + `"id":true,"method":"status"}`, "null", rpc.CodeInvalidRequest},
		{head + `"id":2,"method":3}`, "2", rpc.CodeInvalidRequest},
		{head + `"id":3,"result":1}`, "3", rpc.CodeInvalidRequest},
		{head + `"id":4,"method":"status","params":5}`, "4", rpc.CodeInvalidRequest},
		{head + `"id":5,"method":"status","pad":"` + strings.Repeat("x", stream.MaxMessageBytes) + `"}`, "null", rpc.CodeInvalidRequest},
		{head + `"id":6,"method":"nothing"}`, "6", rpc.CodeMethodNotFound},
		{head + `"id":7,"method":"solve"}`, "7", rpc.CodeInvalidParams},
		{head + `"id":8,"method":"solve","params":[[1,0,0,-2]]}`, "8", rpc.CodeInvalidParams},
		{head + `"id":9,"method":"solve","params":{"form":[1,0,0,1e999]}}`, "9", rpc.CodeInvalidParams},
		{head + `"id":10,"method":"$/cancelRequest"}`, "10", rpc.CodeInvalidParams},
		{head + `"id":11,"method":"test/panic"}`, "11", rpc.CodeInternalError},
	} {
		c.send(bad.text)
		if c.expect(bad.id, bad.code).Error.Message == "" {
			t.Errorf("%.60s: no message", bad.text)
		}
		c.request("after", "status", nil)
		c.expect(`"after"`, 0)
	}
}

func TestEveryIDComesBackAsItWasSent(t *testing.T) {
	c := startDaemon(t, Config{}).raw(t)
	for _, id := range []string{`0`, `-1`, `1.5`, `1e3`, strings.Repeat("9", 400), `""`, `"1"`, `"é\"x"`, `null`} {
		c.send(`{"jsonrpc":"2.0","method":"initialize","params":{"processId":1},"id":` + id + `}`)
		c.expect(id, 0)
	}
}

func TestNotificationsGetNoAnswer(t *testing.T) {
	c := startDaemon(t, Config{}).raw(t)
	for _, method := range []string{"status", "nothing", "solve", "test/panic", rpc.MethodCancel} {
		c.send(`{"jsonrpc":"2.0","method":"` + method + `"}`)
	}
	c.cancel(12345)
	c.request(1, "test/wait", object{"timeout": 0.1})
	c.expect("1", rpc.CodeTimeout)
}

func TestCancelCannotOvertakeItsRequest(t *testing.T) {
	c := startDaemon(t, Config{}).raw(t)
	for id := range 200 {
		c.request(id, "test/wait", nil)
		c.cancel(id)
		c.expect(strconv.Itoa(id), rpc.CodeCancelled)
	}
}

func TestIDsOfRunningRequestsAreKeptApart(t *testing.T) {
	c := startDaemon(t, Config{}).raw(t)
	c.request(1, "test/wait", nil)
	c.request("1", "test/wait", nil)
	c.request(1, "status", nil)
	c.expect("1", rpc.CodeInvalidRequest)
	c.send(`{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":"\u0031"}}`)
	c.expect(`"1"`, rpc.CodeCancelled)
	c.cancel(1)
	c.expect("1", rpc.CodeCancelled)
}

func TestCancelIsAnsweredEvenIfTheWorkIsDeaf(t *testing.T) {
	started, release := make(chan struct{}), make(chan struct{})
	c := startDaemon(t, Config{}, func(s *server) {
		s.methods = append(s.methods, define("deaf", "", func(context.Context, *request, rpc.NoParams) (null, error) {
			close(started)
			<-release
			return nil, nil
		}))
	}).raw(t)
	c.request(1, "deaf", nil)
	<-started
	c.cancel(1)
	c.expect("1", rpc.CodeCancelled)
	close(release)
	c.request(2, "test/wait", object{"timeout": 0.1})
	c.expect("2", rpc.CodeTimeout) // and no second answer to the first
}

func TestRequestsInFlightAreLimitedAndEndWithTheConnection(t *testing.T) {
	d := startDaemon(t, Config{})
	c, other := d.raw(t), d.client(t)
	for id := range maxRequests {
		c.request(id, "test/wait", nil)
	}
	c.request("over", "status", nil)
	c.expect(`"over"`, rpc.CodeLimit)
	awaitStatus(t, other, "all run", func(s rpc.Status) bool { return s.Requests == maxRequests+1 })
	c.cancel(0)
	c.expect("0", rpc.CodeCancelled)
	c.request("room", "status", nil)
	c.expect(`"room"`, 0)

	_ = c.socket.Close()
	awaitStatus(t, other, "all have ended", func(s rpc.Status) bool { return idle(s) && s.Connections == 1 })
}

func TestStalledClientHoldsUpNobodyAndIsDropped(t *testing.T) {
	d := startDaemon(t, Config{}, func(s *server) { s.stallTimeout = 2 * time.Second })
	stalled, other := d.raw(t), d.client(t)
	// The answers are far more than the sockets hold, and nobody reads them.
	for id := range maxRequests {
		stalled.request(id, "test/large", nil)
	}
	awaitStatus(t, other, "answers pile up", func(s rpc.Status) bool { return s.Requests > 10 })
	call[[]byte](t, other, "test/large", nil)
	awaitStatus(t, other, "the client is dropped", func(s rpc.Status) bool { return idle(s) && s.Connections == 1 })
}

func TestProgressBeginsReportsAndEndsBeforeTheAnswer(t *testing.T) {
	c := startDaemon(t, Config{}, func(s *server) {
		s.methods = append(s.methods, define("count", "", func(ctx context.Context, r *request, _ rpc.NoParams) (null, error) {
			for i := 0; ctx.Err() == nil; i++ {
				r.progress.report(rpc.Progress{Stage: "sieve", Message: fmt.Sprint(i)})
				time.Sleep(time.Millisecond)
			}
			return nil, ctx.Err()
		}))
	}).raw(t)
	for token, params := range map[string]object{`7`: nil, `"mine"`: {"workDoneToken": "mine"}} {
		c.request(7, "count", params)
		var kinds []string
		m := c.next()
		for ; m.Method == rpc.MethodProgress; m = c.next() {
			if string(m.Params.Token) != token {
				t.Fatalf("token %s, want %s", m.Params.Token, token)
			}
			if kinds = append(kinds, m.Params.Value.Kind); len(kinds) == 2 {
				c.cancel(7)
			}
		}
		if want := "begin " + strings.Repeat("report ", len(kinds)-2) + "end"; strings.Join(kinds, " ") != want || m.Error.Code != rpc.CodeCancelled {
			t.Fatalf("got %v and then %+v", kinds, m)
		}
	}
}
