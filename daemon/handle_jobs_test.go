package daemon

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"thuemahler/daemon/internal/connfile"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

func submit(t *testing.T, client *rpc.Client, params object) rpc.JobParams {
	t.Helper()
	return rpc.JobParams{Job: call[rpc.Job](t, client, "submitJob", params).Name}
}

func TestJobsNeedADataDirectory(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	refused(t, client, rpc.CodeStore, "submitJob", quickEquation())
	if call[rpc.ServerInfo](t, client, "initialize", nil).Capabilities.Jobs {
		t.Error("the daemon offers jobs")
	}
}

func TestJobOutlivesItsClientAndItsDaemon(t *testing.T) {
	config := Config{DataDir: t.TempDir()}
	d := startDaemon(t, config)
	submitter := d.client(t)
	quick, endless := submit(t, submitter, quickEquation()), submit(t, submitter, endlessSieve())
	submitter.Close()

	client := d.client(t)
	if job := call[rpc.Job](t, client, "watchJob", quick); job.State != rpc.JobDone || *job.SolutionCount != 4 {
		t.Fatalf("the job is %s", encode(t, job))
	}
	// Giving up a watch leaves the job running.
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	if err := client.Call(ctx, "watchJob", endless, nil, func(rpc.Progress) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Fatalf("the watch ended with %v", err)
	}
	cancel()
	if state := refused(t, client, rpc.CodeNoResult, "fetchJob", endless).Data["state"]; state != "running" {
		t.Errorf("the job is %s", state)
	}
	if err := Serve(t.Context(), config); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("a second daemon gave %v", err)
	}
	if _, ok := connfile.Read(filepath.Join(config.DataDir, connfile.Name)); !ok {
		t.Error("the second daemon removed the first one's connection file")
	}
	if err := d.stop(); err != nil {
		t.Fatal(err)
	}

	client = startDaemon(t, config).client(t)
	checkQuickSolutions(t, call[rpc.Result](t, client, "fetchJob", quick))
	eventually(t, "the job resumes", func() bool { return call[rpc.Job](t, client, "getJob", endless).State == rpc.JobRunning })
	call[rpc.Job](t, client, "cancelJob", endless)
	jobs := call[rpc.JobList](t, client, "listJobs", nil).Jobs
	if len(jobs) != 2 || jobs[0].State != rpc.JobDone || jobs[1].State != rpc.JobCancelled {
		t.Errorf("the jobs are %s", encode(t, jobs))
	}
}

func TestBadJobsAreRefusedAtOnce(t *testing.T) {
	client := startDaemon(t, Config{DataDir: t.TempDir()}).client(t)
	refused(t, client, rpc.CodeInvalidParams, "submitJob", with(quickEquation(), "rhs", 0))
	refused(t, client, rpc.CodeInvalidParams, "submitJob", with(quickEquation(), "shard", rpc.Shard{Index: 1}))
	refused(t, client, rpc.CodeNotFound, "watchJob", rpc.JobParams{Job: "nothing"})
	if jobs := call[rpc.JobList](t, client, "listJobs", nil).Jobs; len(jobs) > 0 {
		t.Errorf("the jobs are %s", encode(t, jobs))
	}
}

func TestStoredResultKeepsItsProofStatus(t *testing.T) {
	client := startDaemon(t, Config{DataDir: t.TempDir()}).client(t)
	underGRH := with(quickEquation(), "assume_grh", true)
	result := call[rpc.Result](t, client, "solve", underGRH)
	job := call[rpc.Job](t, client, "submitJob", underGRH)
	if job.State != rpc.JobDone || job.Proof != kernel.GRH {
		t.Fatalf("a solved equation gave the job %s", encode(t, job))
	}
	call[rpc.Result](t, client, "prove", object{"result": result})
	if job := call[rpc.Job](t, client, "submitJob", quickEquation()); job.State != rpc.JobDone || job.Proof != kernel.Unconditional {
		t.Fatalf("a proved equation gave the job %s", encode(t, job))
	}
	if job := call[rpc.Job](t, client, "getJob", rpc.JobParams{Job: job.Name}); job.Proof != kernel.Unconditional {
		t.Errorf("the first job stays under %s", job.Proof)
	}
}

func TestProveStoresNothingThatAClientHandsIn(t *testing.T) {
	client := startDaemon(t, Config{DataDir: t.TempDir()}).client(t)
	result := call[rpc.Result](t, client, "solve", with(quickEquation(), "assume_grh", true))
	result.Solutions = result.Solutions[1:]
	call[rpc.Result](t, client, "prove", object{"result": result})
	checkQuickSolutions(t, call[rpc.Result](t, client, "solve", quickEquation()))
}

func TestProveOnceLeavesTheProofToOneShard(t *testing.T) {
	for _, c := range []struct {
		index int
		once  bool
		want  kernel.Proof
	}{{0, true, kernel.Unconditional}, {1, true, kernel.GRH}, {1, false, kernel.Unconditional}} {
		params := with(with(quickEquation(), "shard", rpc.Shard{Index: c.index, Count: 2}), "prove_once", c.once)
		client := startDaemon(t, Config{DataDir: t.TempDir()}).client(t)
		result := call[rpc.Result](t, client, "solve", params)
		job := call[rpc.Job](t, client, "submitJob", params)
		if result.Proof != c.want || job.Proof != c.want {
			t.Errorf("%+v: solve gives %q, and a job %q", c, result.Proof, job.Proof)
		}
	}
}
