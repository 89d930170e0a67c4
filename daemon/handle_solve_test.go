package daemon

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

func TestAPlainEquationGainsOnlyItsAuthorsLetters(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	const released = `{"form":["-2","0","0","1"],"rhs":"1","primes":["5"],"signed":false,"coprime_leading":false,` +
		`"non_primitive":false,"text":"-2X^3 + Y^3 = 5^z1","latex":"-2X^{3} + Y^{3} = 5^{z_{1}}"`
	for text, want := range map[string]string{
		"Y^3 - 2X^3 = 5^z1": released + "}",
		"n^3 - 2m^3 = 5^a":  released + `,"letters":{"x":"m","y":"n","exponents":["a"]}}`,
	} {
		if got := encode(t, call[rpc.Equation](t, client, "parseEquation", object{"equation": text})); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestEquationIsReadInEveryShape(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	want := call[rpc.Equation](t, client, "parseEquation", object{"form": []int{1, 0, 0, -2}, "rhs": 3, "primes": []int{2, 5}, "signed": true})
	for _, params := range []object{
		{"form": []string{"1", "0", "0", "-2"}, "rhs": "3", "primes": []string{"2", "5"}, "signed": true, "equation": nil},
		{"form": "x**3 - 2*y**3", "rhs": 3, "primes": []int{2, 5}, "signed": true},
		{"equation": "X^3 - 2Y^3 = ±3 * 2^a * 5^b"},
		{"equation": "X^3 - 2Y^3 = 3 * 2^a * 5^b", "signed": true},
		{"equation": want},
	} {
		got := call[rpc.Equation](t, client, "parseEquation", params)
		got.Letters = nil
		if encode(t, got) != encode(t, want) {
			t.Errorf("%v: got %s, want %s", params, encode(t, got), encode(t, want))
		}
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	for cause, params := range map[string]object{
		"no equation": {},
		"not both":    {"equation": "X^3 - 2Y^3 = 1", "rhs": 2},
		`"prime"`:     {"form": []int{1, 0, 0, -2}, "prime": []int{2}},
		"1.5":         {"form": []float64{1, 0, 0, 1.5}},
		"15":          {"form": []int{1, 0, 0, -2}, "primes": []int{15}},
		"Pell":        {"form": []int{1, 0, -2}},
		"MiB":         {"form": slices.Repeat([]string{strings.Repeat("9", 100_000)}, 30)},
		"more than":   with(quickEquation(), "primes", make([]int, 100_001)),
		"shard":       with(quickEquation(), "shard", rpc.Shard{Index: 2, Count: 2}),
	} {
		if failure := refused(t, client, rpc.CodeInvalidParams, "solve", params); !strings.Contains(failure.Message, cause) {
			t.Errorf("%q does not mention %s", failure.Message, cause)
		}
	}
}

func TestShardsMergeAndTheResultIsProvedLater(t *testing.T) {
	client := startDaemon(t, Config{}).client(t)
	var shards []object
	for index := range 3 {
		params := with(with(quickEquation(), "assume_grh", true), "shard", rpc.Shard{Index: index, Count: 3})
		shards = append(shards, with(call[object](t, client, "solve", params), "a later key", 1))
	}
	refused(t, client, rpc.CodeInvalidParams, "mergeShards", object{"shards": shards[1:]})
	refused(t, client, rpc.CodeInvalidParams, "mergeShards", object{"shards": []any{shards[0], shards[1], nil}})
	refused(t, client, rpc.CodeInvalidParams, "prove", object{"result": object{"proof": "grh"}})

	merged := call[rpc.Result](t, client, "mergeShards", object{"shards": shards})
	checkQuickSolutions(t, merged)
	proved := call[rpc.Result](t, client, "prove", object{"result": merged})
	checkQuickSolutions(t, proved)
	if merged.Proof != kernel.GRH || proved.Proof != kernel.Unconditional {
		t.Errorf("merged under %s, then proved under %s", merged.Proof, proved.Proof)
	}
}

func TestShortRequestsPassLongOnes(t *testing.T) {
	d := startDaemon(t, Config{Solver: kernel.Config{Jobs: 2}})
	c, other := d.raw(t), d.client(t)
	const long = 5 // more than a client's lanes
	for id := range long {
		c.request(id, "solve", endlessSieve())
	}
	for c.next().Params.Value.Stage != "queued" {
	}
	checkQuickSolutions(t, call[rpc.Result](t, other, "solve", quickEquation()))
	c.request("short", "solve", quickEquation())
	c.expect(`"short"`, 0)
	for id := range long {
		c.cancel(id)
		c.expect(strconv.Itoa(id), rpc.CodeCancelled)
	}
	awaitStatus(t, other, "the work has stopped", idle)
}

func TestCancelAndTimeoutStopPARI(t *testing.T) {
	d := startDaemon(t, Config{})
	c, other := d.raw(t), d.client(t)
	c.request(1, "openProblem", endlessField())
	awaitStatus(t, other, "PARI runs", func(s rpc.Status) bool { return s.Children > 0 })
	c.cancel(1)
	c.expect("1", rpc.CodeCancelled)
	refused(t, other, rpc.CodeTimeout, "solve", with(endlessField(), "timeout", 0.3))
	awaitStatus(t, other, "PARI has gone", func(s rpc.Status) bool { return idle(s) && s.Children == 0 && s.Handles == 0 })
}

func TestKilledPARICostsOneRequest(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("finds the child in /proc")
	}
	d := startDaemon(t, Config{})
	c, other := d.raw(t), d.client(t)
	c.request(1, "solve", endlessField())
	// Kill children until the request gives up: the kernel may try another.
	awaitStatus(t, other, "PARI runs", func(s rpc.Status) bool { return s.Children > 0 })
	awaitStatus(t, other, "the request fails", func(s rpc.Status) bool {
		for _, pid := range childProcesses(os.Getpid()) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
		return idle(s)
	})
	c.expect("1", rpc.CodeFailed)
	checkQuickSolutions(t, call[rpc.Result](t, other, "solve", quickEquation()))
}

// childProcesses lists the children of a process, zombies included, as Linux reports them.
func childProcesses(parent int) (children []int) {
	paths, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, path := range paths {
		if status, err := os.ReadFile(path); err == nil && strings.Contains(string(status), fmt.Sprintf("\nPPid:\t%d\n", parent)) {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			children = append(children, pid)
		}
	}
	return children
}

func TestFieldsAreSharedByProblemsAndClients(t *testing.T) {
	d := startDaemon(t, Config{})
	first, second := d.client(t), d.client(t)
	call[rpc.Result](t, first, "solve", quickEquation())
	call[rpc.Problem](t, second, "openProblem", quickEquation())
	before := call[rpc.Status](t, first, "status", nil)
	call[rpc.Result](t, second, "solve", quickEquation())
	if after := call[rpc.Status](t, first, "status", nil); before.CachedFields == 0 || after.CachedFields != before.CachedFields {
		t.Errorf("%d fields were cached, and then %d", before.CachedFields, after.CachedFields)
	}
}
