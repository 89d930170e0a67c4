package daemon

import (
	"encoding/json"
	"strings"
	"testing"

	"thuemahler/daemon/internal/store"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

func finishWork(t *testing.T, client *rpc.Client, method string, params object) rpc.Job {
	t.Helper()
	job := call[rpc.Job](t, client, "submitWork", object{"method": method, "params": params})
	return call[rpc.Job](t, client, "watchJob", rpc.JobParams{Job: job.Name})
}

// The names are part of the stored format.
func TestJobsOfApplicationsKeepTheirNamesAndJoinAReleasedStore(t *testing.T) {
	dir := unpackSample(t, "store-format-1.db.gz")
	for range 2 {
		d := startDaemon(t, Config{DataDir: dir})
		client := d.client(t)
		released := call[rpc.JobList](t, client, "listJobs", nil).Jobs
		call[rpc.Job](t, client, "cancelJob", rpc.JobParams{Job: released[3].Name})
		for _, c := range []struct {
			method string
			params object
			name   string
			count  int
		}{
			{"solve", quickEquation(), released[0].Name, *released[0].SolutionCount},
			{"curves", object{"conductor": 11}, "9d94d7cc256f9d9f", 3},
			{"smooth", object{"form": "X^4 - 2Y^4", "bound": 7}, "65d84a53593ce2dc", 16},
			{"smooth", object{"form": []int{1, 0, 0, 0, -2}, "bound": "7"}, "65d84a53593ce2dc", 16},
		} {
			job := finishWork(t, client, c.method, c.params)
			if job.Name != c.name || job.State != rpc.JobDone || *job.SolutionCount != c.count {
				t.Errorf("%s: got %s", c.method, encode(t, job))
			}
			fetched := call[object](t, client, "fetchJob", rpc.JobParams{Job: job.Name})
			if encode(t, fetched) != encode(t, call[object](t, client, c.method, c.params)) {
				t.Errorf("%s: the job has %s", c.method, encode(t, fetched))
			}
		}
		if err := d.stop(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestStoredCurvesUnderGRHAreNotTakenForProved(t *testing.T) {
	client := startDaemon(t, Config{DataDir: t.TempDir()}).client(t)
	for _, step := range []struct {
		assumeGRH bool
		proof     kernel.Proof
	}{{true, kernel.GRH}, {false, kernel.Unconditional}, {true, kernel.Unconditional}} {
		job := finishWork(t, client, "curves", object{"conductor": 11, "assume_grh": step.assumeGRH})
		list := call[rpc.CurveList](t, client, "fetchJob", rpc.JobParams{Job: job.Name})
		if job.Proof != step.proof || list.Proof != step.proof || len(list.Curves) != 3 {
			t.Errorf("%+v: got %s and %s", step, encode(t, job), encode(t, list))
		}
	}
}

func TestOnlyShardsOfOneTaskProveOnce(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	for method, c := range map[string]struct {
		params object
		second kernel.Proof
	}{
		"smooth": {object{"form": "X^4 - 2Y^4", "bound": 30, "prove_once": true}, kernel.GRH},
		"curves": {object{"conductor": 1728, "prove_once": true}, kernel.Unconditional},
	} {
		var shards []object
		for index := range 2 {
			shards = append(shards, call[object](t, client, method, with(c.params, "shard", rpc.Shard{Index: index, Count: 2})))
		}
		merged := call[object](t, client, "mergeShards", object{"shards": shards})
		if shards[1]["proof"] != string(c.second) || merged["proof"] != string(kernel.Unconditional) {
			t.Errorf("%s: shard 1 is %s, and the whole %s", method, shards[1]["proof"], merged["proof"])
		}
	}
}

func TestBadWorkIsRefusedBeforeItStarts(t *testing.T) {
	client := startDaemon(t, Config{DataDir: t.TempDir()}).client(t)
	for cause, params := range map[string]object{
		"not one of solve":  {"method": "shutdown", "params": object{}},
		"positive":          {"method": "curves", "params": object{"conductor": 0}},
		"unknown parameter": {"method": "curves", "params": object{"conductor": 11, "bound": 1}},
		"no shard 2 of 2":   {"method": "curves", "params": object{"conductor": 11, "shard": rpc.Shard{Index: 2, Count: 2}}},
		"from 1 to":         {"method": "smooth", "params": object{"form": "X^3 - 2Y^3", "bound": 0}},
	} {
		for _, method := range []string{"checkWork", "submitWork"} {
			if failure := refused(t, client, rpc.CodeInvalidParams, method, params); !strings.Contains(failure.Message, cause) {
				t.Errorf("%s: %q does not mention %s", method, failure.Message, cause)
			}
		}
	}
	shard := call[object](t, client, "curves", object{"conductor": 11, "shard": rpc.Shard{Index: 1, Count: 2}})
	refused(t, client, rpc.CodeInvalidParams, "report", object{"curves": shard})
}

func TestAJobOfALaterReleaseIsLeftAsItIs(t *testing.T) {
	dir := t.TempDir()
	later := rpc.Job{Name: "later", State: rpc.JobQueued, Method: "surfaces", Params: json.RawMessage(`{}`)}
	s, err := store.Open(dir)
	if err != nil || s.PutJob(later) != nil {
		t.Fatal(err)
	}
	s.Close()
	d := startDaemon(t, Config{DataDir: dir})
	job := call[rpc.Job](t, d.client(t), "cancelJob", rpc.JobParams{Job: later.Name})
	if err := d.stop(); err != nil || job.State != rpc.JobFailed || !strings.Contains(job.Error, "newer thuemahler") {
		t.Fatalf("got %s, %v", encode(t, job), err)
	}
	s, err = store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if kept, err := s.Jobs(); err != nil || encode(t, kept) != encode(t, []rpc.Job{later}) {
		t.Errorf("the store has %s, %v", encode(t, kept), err)
	}
}
