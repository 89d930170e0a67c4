package daemon

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"thuemahler/daemon/internal/store"
	"thuemahler/internal/work"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

func unpackSample(t *testing.T, name string) (dir string) {
	t.Helper()
	packed, err := os.Open(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = packed.Close() }()
	reader, err := gzip.NewReader(packed)
	if err != nil {
		t.Fatal(err)
	}
	content, err := io.ReadAll(reader)
	dir = t.TempDir()
	if err := errors.Join(err, os.WriteFile(filepath.Join(dir, store.FileName), content, 0o600)); err != nil {
		t.Fatal(err)
	}
	return dir
}

// A resumeSpy notes the checkpoint that it is given, and solves nothing.
type resumeSpy struct {
	work.Solver
	resume []byte
}

func (s *resumeSpy) Solve(_ context.Context, _ kernel.Equation, options kernel.Options) (*kernel.Result, error) {
	s.resume = options.Resume
	return nil, errors.ErrUnsupported
}

// The sample was written by release 0.1.0, and stands for users' stores: never replace it.
// Its four jobs are done, done under GRH, cancelled after a checkpoint, and unfinished.
func TestStoreOfFormat1IsRead(t *testing.T) {
	dir := unpackSample(t, "store-format-1.db.gz")
	d := startDaemon(t, Config{DataDir: dir})
	client := d.client(t)
	jobs := call[rpc.JobList](t, client, "listJobs", nil).Jobs
	if len(jobs) != 4 || jobs[0].Proof != kernel.Unconditional || jobs[1].Proof != kernel.GRH ||
		jobs[2].State != rpc.JobCancelled || jobs[3].State == rpc.JobCancelled || jobs[3].State == rpc.JobFailed {
		t.Fatalf("the jobs are %s", encode(t, jobs))
	}
	call[rpc.Job](t, client, "cancelJob", rpc.JobParams{Job: jobs[3].Name})

	if again := submit(t, client, quickEquation()); again.Job != jobs[0].Name {
		t.Errorf("job %s is now called %s", jobs[0].Name, again.Job)
	}
	checkQuickSolutions(t, call[rpc.Result](t, client, "fetchJob", rpc.JobParams{Job: jobs[0].Name}))

	underGRH := call[rpc.Result](t, client, "fetchJob", rpc.JobParams{Job: jobs[1].Name})
	proved := call[rpc.Result](t, client, "solve", object{"equation": jobs[1].Equation})
	if underGRH.Proof != kernel.GRH || proved.Proof != kernel.Unconditional ||
		len(proved.Solutions) != 7 || !slices.Equal(pairs(proved.Solutions), pairs(underGRH.Solutions)) {
		t.Errorf("%v under %s became %v under %s", pairs(underGRH.Solutions), underGRH.Proof, pairs(proved.Solutions), proved.Proof)
	}

	if err := d.stop(); err != nil {
		t.Fatal(err)
	}
	s, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	var spy resumeSpy
	request := work.Solve{Equation: jobs[2].Equation.Kernel()}
	if _, err := s.Resume(t.Context(), &spy, request, kernel.Options{}); len(spy.resume) == 0 {
		t.Errorf("the checkpoint is not found: %v", err)
	}
}
