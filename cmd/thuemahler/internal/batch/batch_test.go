package batch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"thuemahler/daemon/results"
	"thuemahler/kernel"
)

// A fixture runs batches into one output, with a stand-in for the solver.
type fixture struct {
	t     *testing.T
	batch Batch
	path  string
	calls atomic.Int64
	// behave decides the fate of the row with this right side.
	behave func(ctx context.Context, rhs int64) error
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{t: t, path: filepath.Join(t.TempDir(), "out.jsonl"), behave: func(context.Context, int64) error { return nil }}
	f.batch = Batch{Workers: 3, Note: func(string) {}, Progress: func(kernel.Progress) {}}
	f.batch.Solve = func(ctx context.Context, e kernel.Equation, _ kernel.Options) (*kernel.Result, error) {
		f.calls.Add(1)
		return &kernel.Result{Equation: e, Proof: kernel.Unconditional, Method: kernel.MethodLocal}, f.behave(ctx, e.RHS.Int64())
	}
	return f
}

func input(rightSides ...int) string {
	var text strings.Builder
	for _, rhs := range rightSides {
		fmt.Fprintf(&text, "X^3 - 2Y^3 = %d\n", rhs)
	}
	return text.String()
}

func (f *fixture) runFrom(source io.Reader) (Tally, error) {
	f.t.Helper()
	f.calls.Store(0)
	output, err := OpenOutput(f.path)
	if err != nil {
		return Tally{}, err
	}
	tally, err := f.batch.Run(f.t.Context(), source, output)
	return tally, errors.Join(err, output.Close())
}

func (f *fixture) run(text string) Tally {
	f.t.Helper()
	tally, err := f.runFrom(strings.NewReader(text))
	if err != nil {
		f.t.Fatal(err)
	}
	return tally
}

func (f *fixture) read(suffix string) string {
	f.t.Helper()
	data, err := os.ReadFile(f.path + suffix)
	if err != nil {
		f.t.Fatal(err)
	}
	return string(data)
}

func (f *fixture) set(content string) {
	f.t.Helper()
	if err := os.WriteFile(f.path, []byte(content), 0o600); err != nil {
		f.t.Fatal(err)
	}
}

// summary gives "line:rhs" or "line:cause" for each line of an output.
func (f *fixture) summary(suffix string) []string {
	f.t.Helper()
	var all []string
	for text := range strings.Lines(f.read(suffix)) {
		var line struct {
			Line     int
			Cause    string
			Equation struct{ RHS string }
		}
		if err := json.Unmarshal([]byte(text), &line); err != nil {
			f.t.Fatalf("%q: %v", text, err)
		}
		all = append(all, fmt.Sprintf("%d:%s%s", line.Line, line.Equation.RHS, line.Cause))
	}
	return all
}

func (f *fixture) expect(want string, calls int64) {
	f.t.Helper()
	if got := strings.Join(f.summary(""), " "); got != want || f.calls.Load() != calls {
		f.t.Fatalf("got %s in %d calls, want %s in %d", got, f.calls.Load(), want, calls)
	}
}

func TestLinesFollowTheInput(t *testing.T) {
	f := newFixture(t)
	f.behave = func(_ context.Context, rhs int64) error {
		time.Sleep(time.Duration(9-rhs) * time.Millisecond)
		return nil
	}
	f.run(input(1, 2, 3, 4, 5, 6))
	f.expect("1:1 2:2 3:3 4:4 5:5 6:6", 6)
}

func TestASlowRowIsOvertaken(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	released := make(chan struct{})
	f.batch.Progress = func(p kernel.Progress) {
		if p.Message == "2 of 3 rows" {
			close(released)
		}
	}
	f.behave = func(_ context.Context, rhs int64) error {
		if rhs == 1 {
			<-released
		}
		return nil
	}
	f.run(input(1, 2, 3))
	if got := f.summary(""); len(got) != 3 || got[2] != "1:1" {
		t.Fatalf("got %v", got)
	}
}

func TestResumesFromAnyByte(t *testing.T) {
	f := newFixture(t)
	text := input(1, 2, 2) + "X^3 = Y\n" + input(3)
	want := f.run(text)
	whole := f.read("")
	for size := 0; size <= len(whole); size += 1 + rand.New(rand.NewPCG(uint64(size), 0)).IntN(9) {
		f.set(whole[:size] + strings.Repeat("\x00", size%3))
		want.Kept = strings.Count(whole[:size], "\n")
		if got := f.run(text); got != want || f.read("") != whole {
			t.Fatalf("cut at %d: got %+v\n%s", size, got, f.read(""))
		}
	}
	f.run(text)
	f.expect("1:1 2:2 3:2 4:input 5:3", 0)
}

func TestFollowsAChangedInput(t *testing.T) {
	f := newFixture(t)
	f.run(input(1, 2, 2, 3) + "X^3 = Y\n")
	// A pipe, which cannot be read twice.
	if _, err := f.runFrom(io.MultiReader(strings.NewReader("# new\n" + input(4, 3, 2, 5)))); err != nil {
		t.Fatal(err)
	}
	f.expect("4:2 3:3 2:4 5:5", 2)
	if got := f.summary(".removed"); !slices.Equal(got, []string{"1:1", "3:2"}) {
		t.Errorf("set aside %v", got)
	}
}

func TestErrorsAreTriedAgainOnlyIfThatCanHelp(t *testing.T) {
	f := newFixture(t)
	f.behave = func(ctx context.Context, rhs int64) error {
		if rhs == 2 {
			<-ctx.Done()
		}
		return []error{&kernel.InputError{Message: "zero"}, nil, ctx.Err(), errors.New("PARI was killed")}[rhs]
	}
	f.batch.Timeout = 200 * time.Millisecond
	text := input(0, 2, 3, 1)
	if got := f.run(text); got != (Tally{Solved: 1, Bad: 1, TimedOut: 1, Failed: 1}) {
		t.Errorf("got %+v", got)
	}
	f.expect("1:input 2:timeout 3:failure 4:1", 4)
	f.behave = func(context.Context, int64) error { return nil }
	f.run(text)
	f.expect("1:input 2:timeout 4:1 3:3", 1)
	f.batch.Timeout = time.Hour
	f.run(text)
	f.expect("1:input 4:1 3:3 2:2", 1)
}

func TestAFailingStoreEndsTheRun(t *testing.T) {
	f := newFixture(t)
	f.behave = func(context.Context, int64) error { return &results.Error{} }
	if _, err := f.runFrom(strings.NewReader(input(1, 2, 3, 4))); err == nil || f.read("") != "" {
		t.Errorf("got %v and %q", err, f.read(""))
	}
}

func TestAnotherFileIsLeftAlone(t *testing.T) {
	f := newFixture(t)
	f.batch.AssumeGRH = true
	f.run(input(1))
	underGRH := f.read("")
	f.batch.AssumeGRH = false
	for _, content := range []string{underGRH, "my notes\n", "my notes", `{"form": [1, 0, 0, 2]}`, `{"line":1}` + "\n"} {
		f.set(content)
		if _, err := f.runFrom(strings.NewReader(input(1))); err == nil || !strings.Contains(err.Error(), "left as it is") || f.read("") != content {
			t.Errorf("%q: got %v and %q", content, err, f.read(""))
		}
	}
}

func TestTwoBatchesDoNotShareAnOutput(t *testing.T) {
	f := newFixture(t)
	f.run(input(1, 2))
	var second error
	f.behave = func(context.Context, int64) error {
		_, second = OpenOutput(f.path)
		return nil
	}
	f.run(input(1, 3)) // holds the lock through a rewrite
	if second == nil || !strings.Contains(second.Error(), "another batch") {
		t.Errorf("got %v", second)
	}
}

func TestKeysStayAsReleased(t *testing.T) {
	f := newFixture(t)
	f.set(`{"line":1,"id":"a","equation":{"rhs":"5"},"key":"3daf32757db7f4c38194462d7610d8c0"}` + "\n")
	f.run("a: X^3 - 2Y^3 = 5 * 3^z")
	f.expect("1:5", 0)
}

func TestNamedJSONRowsResumeAnOutputWithoutIDs(t *testing.T) {
	f := newFixture(t)
	f.run(`{"form": [1,0,0,-2], "rhs": 1}`)
	const named = `{"name": "a", "form": [1,0,0,-2], "rhs": 1}` + "\n" + `{"name": "b", "form": [1,0,0,-2], "rhs": 2}`
	for _, calls := range []int64{1, 0} {
		f.run(named)
		f.expect("1:1 2:2", calls)
	}
}

func TestSavingTheInputDuringARunChangesNothing(t *testing.T) {
	const rows = 2000 // far more than any buffer holds
	f := newFixture(t)
	path := filepath.Join(t.TempDir(), "in.txt")
	save := func(line string) error { return os.WriteFile(path, []byte(strings.Repeat(line, rows)), 0o600) }
	if err := save(input(1)); err != nil {
		t.Fatal(err)
	}
	saveAgain := sync.OnceValue(func() error { return save(input(777)) })
	f.behave = func(context.Context, int64) error { return saveAgain() }
	source, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = source.Close() }()
	tally, err := f.runFrom(source)
	if err != nil || tally != (Tally{Solved: rows}) || strings.Count(f.read(""), `"rhs":"1"`) != rows {
		t.Errorf("got %+v, %v", tally, err)
	}
}

func TestTheInputIsNeverWritten(t *testing.T) {
	f := newFixture(t)
	f.run(input(1, 2))
	results := f.read("") // they are rows too
	for _, suffix := range []string{"", ".removed", ".rewriting"} {
		if err := os.WriteFile(f.path+suffix, []byte(results), 0o600); err != nil {
			t.Fatal(err)
		}
		source, err := os.Open(f.path + suffix)
		if err != nil {
			t.Fatal(err)
		}
		_, err = f.runFrom(source)
		if !strings.Contains(fmt.Sprint(err), "written to the input") || f.read(suffix) != results || source.Close() != nil {
			t.Errorf("%q: got %v", suffix, err)
		}
	}
}
