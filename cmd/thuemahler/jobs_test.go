package main

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

const (
	quickJob = "X^3 + 4X^2Y + 3XY^2 + 6Y^3 = 3^a 7^b 41^c"
	// Modulo each of these primes 2 is a fourth power, so each multiplies the work on X^4 − 2Y^4.
	quarticPrimes = "2,7,23,31,47,71,73,79,89,103,113,127,151,167,191,199,223,233,239,257,263,271"
)

// A jobsDir is a data directory whose daemon ends with the test.
type jobsDir struct {
	t    *testing.T
	path string
}

func newJobsDir(t *testing.T) jobsDir {
	d := jobsDir{t, filepath.Join(t.TempDir(), "data")}
	t.Cleanup(func() { d.run("stop").expect(t, 0) })
	return d
}

func (d jobsDir) start(args ...string) *process {
	d.t.Helper()
	return start(d.t, append([]string{"jobs", "--data-dir=" + d.path}, args...)...)
}

func (d jobsDir) run(args ...string) outcome {
	d.t.Helper()
	return d.start(args...).wait()
}

func (d jobsDir) submit(args ...string) string {
	d.t.Helper()
	return strings.TrimSpace(d.run(append([]string{"submit"}, args...)...).expect(d.t, 0).stdout)
}

func (d jobsDir) decode(value any, args ...string) {
	d.t.Helper()
	if err := json.Unmarshal([]byte(d.run(args...).expect(d.t, 0).stdout), value); err != nil {
		d.t.Fatal(err)
	}
}

// daemon starts the daemon if need be.
func (d jobsDir) daemon() (connection rpc.Connection) {
	d.t.Helper()
	d.decode(&connection, "start")
	return connection
}

func (d jobsDir) state(name string) rpc.JobState {
	d.t.Helper()
	var list rpc.JobList
	d.decode(&list, "list", "--json")
	for _, job := range list.Jobs {
		if job.Name == name {
			return job.State
		}
	}
	d.t.Fatalf("job %s is lost", name)
	return ""
}

func (d jobsDir) kill() {
	d.t.Helper()
	if err := syscall.Kill(d.daemon().PID, syscall.SIGKILL); err != nil {
		d.t.Fatal(err)
	}
}

// checkAnswer waits for a job, and compares its result with that of an undisturbed run.
func (d jobsDir) checkAnswer(name string, want answer) {
	d.t.Helper()
	if got := parseAnswer(d.t, d.run("watch", name, "--json").expect(d.t, 0).stdout); !reflect.DeepEqual(got, want) {
		d.t.Errorf("the job found %d solutions (%s), and an undisturbed run %d (%s)", len(got.Solutions), got.Proof, len(want.Solutions), want.Proof)
	}
}

// A longJob is an equation that takes a few checkpoints on this machine, with its answer.
type longJob struct {
	args []string
	want answer
}

var foundLongJob longJob

// findLongJob also holds the test's daemons to one core, so that the job lasts as long as its CPU time.
func findLongJob(t *testing.T) longJob {
	primes := strings.Split(quarticPrimes, ",")
	for count := 9; foundLongJob.args == nil; count++ {
		args := []string{"--form=1,0,0,0,-2", "--signed", "--primes=" + strings.Join(primes[:count], ",")}
		solve := start(t, append([]string{"solve", "--json"}, args...)...)
		output := solve.wait().expect(t, 0).stdout
		if solve.ProcessState.UserTime() > 3500*time.Millisecond || count == len(primes) {
			foundLongJob = longJob{args, parseAnswer(t, output)}
		}
	}
	t.Setenv("GOMAXPROCS", "1")
	return foundLongJob
}

func TestJobsFromSubmissionToStop(t *testing.T) {
	d := newJobsDir(t)
	d.run("submit", "X^2 - 2Y^2 = 1").expect(t, 2, "Pell")
	d.run("fetch", "0123").expect(t, 2, "no job")
	if listed := d.run("list").expect(t, 0).stdout; !strings.Contains(listed, "no jobs") {
		t.Errorf("list printed %q", listed)
	}
	if _, err := os.Stat(d.path); err == nil {
		t.Fatal("the directory was created before the first job")
	}

	quick := d.submit(quickJob)
	endless := d.submit("--form=1,0,0,0,-2", "--primes="+quarticPrimes)
	solved := run(t, "solve", quickJob).expect(t, 0).stdout
	for _, command := range []string{"watch", "fetch"} {
		if got := d.run(command, quick[:8]).expect(t, 0).stdout; got != solved {
			t.Errorf("%s printed\n%s\nand solve\n%s", command, got, solved)
		}
	}
	d.run("submit", quickJob).expect(t, 0, quick+" is done")
	d.run("fetch", endless).expect(t, 1, "no result yet")

	first := d.daemon()
	d.run("stop").expect(t, 0)
	if _, err := rpc.Dial(t.Context(), first); err == nil {
		t.Fatal("the daemon still answers")
	}
	eventually(t, "the job resumes", func() bool { return d.state(endless) == rpc.JobRunning })
	d.run("cancel", endless).expect(t, 0)
	d.kill()
	d.run("watch", endless).expect(t, 1, "cancelled")
	if listed := d.run("list").expect(t, 0).stdout; !strings.Contains(listed, "done: 4 solutions") {
		t.Errorf("list printed %q", listed)
	}
}

func TestInterruptedWatchLeavesTheJobRunning(t *testing.T) {
	d := newJobsDir(t)
	name := d.submit("--form=1,0,0,0,-2", "--primes="+quarticPrimes)
	client, watch := dialDaemon(t, d.daemon()), d.start("watch", name)
	// The watch is the only request that lasts.
	seen := 0
	eventually(t, "the watch begins", func() bool {
		var status rpc.Status
		if seen++; client.Call(t.Context(), "status", nil, &status, nil) != nil || status.Requests < 2 {
			seen = 0
		}
		return seen > 50
	})
	if err := syscall.Kill(-watch.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	watch.wait().expect(t, 130, "the job goes on")
	if state := d.state(name); state != rpc.JobRunning {
		t.Errorf("the job is %s", state)
	}
}

func TestManyStartersShareOneDaemon(t *testing.T) {
	d := newJobsDir(t)
	outcomes := make([]outcome, 8)
	var all sync.WaitGroup
	for i := range outcomes {
		starter := d.start("start")
		all.Go(func() { outcomes[i] = starter.wait() })
	}
	all.Wait()
	for _, o := range outcomes {
		if o.expect(t, 0).stdout != outcomes[0].stdout {
			t.Errorf("the connections %s and %s differ", o.stdout, outcomes[0].stdout)
		}
	}
	run(t, "serve", "--data-dir="+d.path).expect(t, 1, "in use")
}

func TestDamagedStoreIsReportedAndLeftAlone(t *testing.T) {
	const content = "not a database"
	path := writeTemp(t, "store.db", content)
	run(t, "jobs", "submit", "--data-dir="+filepath.Dir(path), quickJob).expect(t, 1, "damaged", path)
	if after, _ := os.ReadFile(path); string(after) != content {
		t.Errorf("the store now holds %q", after)
	}
}

func TestKilledDaemonGivesTheSameAnswer(t *testing.T) {
	long, d := findLongJob(t), newJobsDir(t)
	seed := uint64(time.Now().UnixNano())
	t.Logf("seed %d, equation %v", seed, long.args)
	rng := rand.New(rand.NewPCG(seed, 0))
	name := d.submit(long.args...)
	// No life is as long as the job, so it can finish only by way of its checkpoints.
	for lives := 0; lives == 0 || d.state(name) != rpc.JobDone; lives++ {
		if lives == 200 {
			t.Fatal("the job makes no headway")
		}
		time.Sleep(time.Duration(rng.IntN([]int{100, 1200, 2400, 2400}[lives%4])) * time.Millisecond)
		d.kill()
	}
	d.checkAnswer(name, long.want)
}

func TestAcknowledgedJobsSurviveKills(t *testing.T) {
	d := newJobsDir(t)
	rng := rand.New(rand.NewPCG(1, 0))
	params := func(rhs int) map[string]any {
		return map[string]any{"form": []int{1, 4, 3, 6}, "primes": []int{3, 7}, "rhs": rhs}
	}
	// The kills fall among a stream of writes: of jobs, and of their results.
	var names []string
	for range 10 {
		connection := d.daemon()
		client := dialDaemon(t, connection)
		killed := make(chan error)
		time.AfterFunc(time.Duration(10+rng.IntN(40))*time.Millisecond, func() { killed <- syscall.Kill(connection.PID, syscall.SIGKILL) })
		for job := (rpc.Job{}); client.Call(t.Context(), "submitJob", params(len(names)+1), &job, nil) == nil; time.Sleep(2 * time.Millisecond) {
			names = append(names, job.Name)
		}
		if err := <-killed; err != nil {
			t.Fatal(err)
		}
	}
	client, undisturbed := dialDaemon(t, d.daemon()), dialDaemon(t, newJobsDir(t).daemon())
	for i, name := range names {
		var got, want answer
		for _, err := range []error{
			client.Call(t.Context(), "watchJob", rpc.JobParams{Job: name}, nil, nil),
			client.Call(t.Context(), "fetchJob", rpc.JobParams{Job: name}, &got, nil),
			undisturbed.Call(t.Context(), "solve", params(i+1), &want, nil),
		} {
			if err != nil {
				t.Fatalf("right side %d: %v", i+1, err)
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("right side %d: got %v, want %v", i+1, got, want)
		}
	}
}

func TestTheListTellsJobsApartByTheirConditions(t *testing.T) {
	equation, err := kernel.Parse("3X^3 - 2Y^3 = 5^a, gcd(a0, Y) = 1")
	if err != nil {
		t.Fatal(err)
	}
	if got := jobTable([]rpc.Job{{Equation: rpc.NewEquation(equation)}}); !strings.Contains(got, "gcd(3, Y) = 1") {
		t.Errorf("got\n%s", got)
	}
}

func TestOnlyTheFirstShardsJobProvesTheField(t *testing.T) {
	d := newJobsDir(t)
	for shard, want := range map[string]kernel.Proof{"0/2": kernel.Unconditional, "1/2": kernel.GRH} {
		var result rpc.Result
		if d.decode(&result, "watch", d.submit(quickJob, "--shard="+shard)); result.Proof != want {
			t.Errorf("shard %s has the proof %q, want %q", shard, result.Proof, want)
		}
	}
}
