package daemon

import (
	"strings"
	"testing"

	"thuemahler/rpc"
)

func TestSmoothAndItsReport(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	got := call[rpc.Result](t, client, "smooth", object{"form": "X^4 - 2Y^4", "bound": 30})
	want := call[rpc.Result](t, client, "solve", object{"equation": "X^4 - 2Y^4 = ±2^a 7^b 23^c"})
	if got.SmoothBound != 30 || encode(t, got.Solutions) != encode(t, want.Solutions) {
		t.Errorf("got %s", encode(t, got))
	}
	if report := call[rpc.Report](t, client, "report", object{"result": got}); !strings.Contains(report.LaTeX, "smooth --form=1,0,0,0,-2 --bound=30") {
		t.Error(report.LaTeX)
	}
}

func TestCurvesAndTheirReport(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	list := call[object](t, client, "curves", object{"conductor": "5077", "assume_grh": true})
	if encode(t, list["curves"]) != `[["0","0","1","-7","6"]]` || list["proof"] != "grh" || !strings.Contains(list["scope"].(string), "order 2 are not covered") {
		t.Errorf("got %s", encode(t, list))
	}
	report := call[rpc.Report](t, client, "report", object{"curves": with(list, "a later key", 1)})
	if !strings.Contains(report.LaTeX, "thuemahler curves 5077 --assume-grh") || !strings.Contains(report.LaTeX, `z_{2} = 0`) {
		t.Error(report.LaTeX)
	}
	if none := call[object](t, client, "curves", object{"conductor": 1}); encode(t, none["curves"]) != "[]" {
		t.Errorf("got %s", encode(t, none))
	}
}

func TestApplicationsNameTheCauseOfBadInput(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	shard := call[object](t, client, "solve", with(quickEquation(), "shard", rpc.Shard{Index: 0, Count: 2}))
	table := func() object { return call[object](t, client, "ellipticCurves", object{"conductor": 11}) }
	list := func() object { return call[object](t, client, "curves", object{"conductor": 11}) }
	for _, c := range []struct {
		method, cause string
		params        object
	}{
		{"smooth", `"bound" is missing`, object{"form": "X^3 - 2Y^3"}},
		{"smooth", "two distinct roots", object{"form": []int{1, 0, 1}, "bound": 5}},
		{"curves", "positive", object{"conductor": -11}},
		{"curves", "limit", object{"conductor": "1000000000001"}},
		{"ellipticCurves", "give one of", object{}},
		{"ellipticCurves", "give one of", object{"first": 11}},
		{"ellipticCurves", "give one of", object{"conductor": 11, "bad_primes": []int{}}},
		{"ellipticCurves", "not a prime", object{"bad_primes": []int{1}}},
		{"ellipticCurves", "positive", object{"first": 0, "last": 0}},
		{"ellipticCurves", "not both", object{"conductor": 11, "count": true, "j_invariants": true}},
		{"report", `"curves"`, object{"elliptic_curves": with(table(), "curves", []any{})}},
		{"report", `"conductors"`, object{"elliptic_curves": with(table(), "conductors", []any{})}},
		{"report", `"j_values"`, object{"elliptic_curves": with(table(), "j_values", []any{"1/0"})}},
		{"report", "give either", object{}},
		{"report", "give either", object{"result": shard, "curves": list()}},
		{"report", "merge the shards", object{"result": shard}},
		{"report", `"origins"`, object{"curves": with(list(), "origins", []any{})}},
		{"report", `"fields"`, object{"curves": with(list(), "fields", []any{nil})}},
		{"report", "none of the list's fields", object{"curves": with(list(), "fields", []any{})}},
	} {
		if failure := refused(t, client, rpc.CodeInvalidParams, c.method, c.params); !strings.Contains(failure.Message, c.cause) {
			t.Errorf("%s: %q does not mention %s", c.method, failure.Message, c.cause)
		}
	}
}

func TestApplicationsShowProgressAndCanBeCancelled(t *testing.T) {
	d := startDaemon(t, Config{})
	for method, params := range map[string]object{
		"smooth":         {"form": "X^4 - 2Y^4", "bound": 1000},
		"ellipticCurves": {"first": 1, "last": 1_000_000},
		"curves":         {"conductor": 16 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29},
	} {
		c := d.raw(t)
		c.request(1, method, params)
		for c.next().Params.Value.Stage == "" {
		}
		c.cancel(1)
		c.expect("1", rpc.CodeCancelled)
		awaitStatus(t, d.client(t), "the work has stopped", idle)
	}
}
