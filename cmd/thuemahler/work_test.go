package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"thuemahler/internal/work"
	"thuemahler/kernel"
)

// quickWork has the arguments of some applications.
var quickWork = [][]string{{"smooth", "X^4 - 2Y^4", "--bound=50"}, {"curves", "1728"}, {"curves", "1"}}

func TestShardsOfEachApplicationMergeIntoItsOwnOutput(t *testing.T) {
	for _, args := range quickWork {
		report := filepath.Join(t.TempDir(), "proof.tex")
		merge := []string{"merge", "--report", report}
		for index := range 3 {
			shard := run(t, append(args, fmt.Sprintf("--shard=%d/3", index))...).expect(t, 0, "not the complete list")
			expectPhrases(t, shard.stdout, `{"complete":false,`)
			merge = append(merge, writeTemp(t, "shard.json", shard.stdout))
		}
		run(t, merge[:len(merge)-1]...).expect(t, statusBadInput, "missing: 2")
		want := run(t, args...).expect(t, 0).stdout
		if got := run(t, merge...).expect(t, 0).stdout; got != want {
			t.Errorf("%q: got %s, want %s", args, got, want)
		}
		text, _ := os.ReadFile(report)
		expectPhrases(t, string(text), "thuemahler "+args[0])
	}
}

func TestMergeKeepsApplicationsAndProofsApart(t *testing.T) {
	shard := func(args ...string) string { return writeTemp(t, "shard.json", run(t, args...).expect(t, 0).stdout) }
	first := shard("curves", "1728", "--shard=0/2")
	run(t, "merge", first, shard("solve", paperExample, "--shard=1/2")).expect(t, statusBadInput, "different commands")
	run(t, "merge", first, shard("curves", "11", "--shard=1/2")).expect(t, statusBadInput, "different conductors")
	merged := run(t, "merge", first, shard("curves", "1728", "--shard=1/2", "--assume-grh")).expect(t, 0)
	expectPhrases(t, merged.stdout, "(GRH)")
}

func TestEachApplicationIsAJob(t *testing.T) {
	dir := t.TempDir()
	t.Cleanup(func() { run(t, "jobs", "stop", "--data-dir", dir) })
	for _, args := range quickWork {
		submit := append([]string{"jobs", "submit", "--data-dir", dir}, args...)
		name := strings.TrimSpace(run(t, submit...).expect(t, 0).stdout)
		want := run(t, args...).expect(t, 0).stdout
		if got := run(t, "jobs", "watch", name, "--data-dir", dir).expect(t, 0).stdout; got != want {
			t.Errorf("%q: got %s, want %s", args, got, want)
		}
		run(t, submit...).expect(t, 0, "job "+name+" is done")
	}
	expectPhrases(t, run(t, "jobs", "list", "--data-dir", dir).expect(t, 0).stdout,
		"solutions F(X, Y) = X^4 - 2Y^4 with no prime factor above 50", "done: 0 curves the curves of conductor 1")
	run(t, "jobs", "submit", "curves", "0", "--data-dir", dir).expect(t, statusBadInput, "positive")
}

func TestACheckpointReplacesNoOtherFile(t *testing.T) {
	for content, cause := range map[string]string{
		"my thesis":                     "not a checkpoint",
		checkpointMark + "curves 00\nx": "other work",
	} {
		path := writeTemp(t, "file", content)
		run(t, "curves", "11", "--checkpoint", path).expect(t, statusBadInput, cause)
		if kept, _ := os.ReadFile(path); string(kept) != content {
			t.Errorf("%q became %q", content, kept)
		}
	}
	run(t, "curves", "11", "--checkpoint", t.TempDir()).expect(t, statusBadInput, "plain file")
	run(t, "curves", "11", "--checkpoint", filepath.Join(t.TempDir(), "no", "file")).expect(t, statusBadInput, "written")
}

func TestACheckpointFileGivesBackItsLastState(t *testing.T) {
	path := filepath.Join(t.TempDir(), "checkpoint")
	order := work.Order{Request: work.Curves{Conductor: big.NewInt(11)}}
	for _, step := range [][2]string{{"", "first"}, {"first", "second\n"}, {"second\n", ""}} {
		file := &checkpointFile{path: path}
		if err := file.open(order); err != nil {
			t.Fatal(err)
		}
		options := file.apply(kernel.Options{})
		if err := options.Checkpoint([]byte(step[1])); err != nil || string(options.Resume) != step[0] {
			t.Errorf("resumed from %q, want %q: %v", options.Resume, step[0], err)
		}
	}
	order.Shard = kernel.Shard{Index: 1, Count: 2}
	if (&checkpointFile{path: path}).open(order) == nil {
		t.Error("a shard takes the checkpoint of the whole")
	}
}

// theorem returns what an answer claims, without its account.
func theorem(t *testing.T, output string) string {
	t.Helper()
	var claims struct{ Proof, Solutions, Curves, Origins json.RawMessage }
	if err := json.Unmarshal([]byte(output), &claims); err != nil {
		t.Fatalf("%v: %.300s", err, output)
	}
	return fmt.Sprintf("%s", claims)
}

func TestWorkKilledAtRandomMomentsGoesOnFromItsCheckpoint(t *testing.T) {
	args := []string{"curves", "2^5*3^3*5*7*11*13*17*19", "--json", "--jobs=1"}
	undisturbed := start(t, args...)
	path := filepath.Join(t.TempDir(), "checkpoint")
	rng := rand.New(rand.NewPCG(1, 0))
	// The first checkpoint is due after a second. Lives grow, so that a slow machine comes to an end too.
	for life := 800 * time.Millisecond; ; life += life / 4 {
		p := start(t, slices.Concat(args, []string{"--checkpoint", path})...)
		moment := life + time.Duration(rng.Int64N(int64(life)))
		kill := time.AfterFunc(moment, func() { _ = p.Process.Signal(syscall.SIGKILL) })
		got := p.wait()
		kill.Stop()
		if got.status < 0 {
			continue
		}
		if theorem(t, got.expect(t, 0).stdout) != theorem(t, undisturbed.wait().expect(t, 0).stdout) {
			t.Errorf("got %.1000s", got.stdout)
		}
		if left, _ := filepath.Glob(path + "*"); len(left) > 0 {
			t.Errorf("%q is left", left)
		}
		return
	}
}
