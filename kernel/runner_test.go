package kernel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
)

var errKilled = errors.New("killed")

// A counting plan lists the numbers from 0, one a task, in its result and in its file.
type counting struct {
	blocks, size int
	layout       string
	out          *os.File
	solved       atomic.Int64
}

type counted struct {
	Numbers []int
	Scheme  string
}

func (c *counting) plan() plan[int, counted] {
	assemble := func(_ context.Context, result *counted, answers []int, out io.Writer) error {
		result.Numbers = append(result.Numbers, answers...)
		_, err := fmt.Fprintln(out, answers)
		return err
	}
	return plan[int, counted]{
		name: fmt.Sprint("counting ", c.size), stage: "counting", noun: "number", blocks: c.blocks, out: c.out,
		block: func(_ context.Context, planner *call, index int) (block[int, counted], error) {
			planner.progress.report("planning", "planning", -1)
			solve := func(_ context.Context, _ *call, task int) (int, error) {
				c.solved.Add(1)
				return index*c.size + task, nil
			}
			return block[int, counted]{c.size, c.layout, solve, assemble}, nil
		},
		finish: func(_ context.Context, result *counted, scheme string) error {
			result.Scheme = scheme
			return nil
		},
	}
}

func (c *counting) all() []int { return Shard{}.dealt(c.blocks * c.size) }

func (c *counting) writeTo(t *testing.T, content string) (read func() string) {
	path := filepath.Join(t.TempDir(), "out")
	c.out = must(os.Create(path))(t)
	t.Cleanup(func() { _ = c.out.Close() })
	must(c.out.WriteString(content))(t)
	return func() string { return string(must(os.ReadFile(path))(t)) }
}

// killedAfter returns options that resume from *last, and die at their nth checkpoint, which is lost.
func killedAfter(n int, last *[]byte) Options {
	return Options{Resume: *last, Checkpoint: func(state []byte) error {
		n--
		if n <= 0 {
			return errKilled
		}
		*last = state
		return nil
	}}
}

// survivor kills some work at random checkpoints and resumes it, until it ends.
func survivor[R any](t *testing.T, seed uint64, work func(Options) (*R, error)) *R {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	var last []byte
	for kills := 0; ; kills++ {
		result, err := work(killedAfter(2+rng.IntN(3+kills), &last))
		if errors.Is(err, errKilled) {
			continue
		}
		if err != nil {
			t.Fatalf("seed %d, after %d kills: %v", seed, kills, err)
		}
		return result
	}
}

func TestAKilledPlanGivesTheResultAndTheBytesOfAnUndisturbedOne(t *testing.T) {
	checkpointAlways(t)
	for seed := range uint64(24) {
		solver := testSolver(t, 1+int(seed%3))
		c := &counting{blocks: 1 + int(seed%4), size: 17}
		read := c.writeTo(t, "what the file held")
		must(run(t.Context(), solver, c.plan(), Options{}))(t)
		want := read()
		got := survivor(t, seed, func(options Options) (*counted, error) {
			must(c.out.WriteString("a torn li"))(t)
			return run(t.Context(), solver, c.plan(), options)
		})
		if !slices.Equal(got.Numbers, c.all()) || read() != want || want[:5] != "[0 1 " {
			t.Errorf("seed %d: got %v and %q, want %q", seed, got.Numbers, read(), want)
		}
	}
}

func TestAPlanResumesOnlyWhatIsItsOwn(t *testing.T) {
	checkpointAlways(t)
	solver := testSolver(t, 1)
	// The checkpoint has one block of three, and four tasks of the next.
	for name, test := range map[string]struct {
		change func(*counting, *Options)
		solved int64
	}{
		"the same plan":    {func(*counting, *Options) {}, 16},
		"other tasks":      {func(c *counting, _ *Options) { c.layout = "other" }, 20},
		"another question": {func(c *counting, _ *Options) { c.size = 11 }, 33},
		"more blocks":      {func(c *counting, _ *Options) { c.blocks = 4 }, 40},
		"another shard":    {func(_ *counting, o *Options) { o.Shard = Shard{0, 1} }, 30},
		"without GRH":      {func(_ *counting, o *Options) { o.AssumeGRH = false }, 30},
		"a shorter file":   {func(c *counting, _ *Options) { _ = c.out.Truncate(5) }, 30},
		"an edited file":   {func(c *counting, _ *Options) { _, _ = c.out.WriteAt([]byte("7"), 1) }, 30},
	} {
		c := &counting{blocks: 3, size: 10}
		read := c.writeTo(t, "")
		var last []byte
		options := killedAfter(16, &last)
		options.AssumeGRH = true
		if _, err := run(t.Context(), solver, c.plan(), options); !errors.Is(err, errKilled) {
			t.Fatal(err)
		}
		options = Options{AssumeGRH: true, Resume: last}
		test.change(c, &options)
		c.solved.Store(0)
		got := must(run(t.Context(), solver, c.plan(), options))(t)
		want := ""
		for numbers := range slices.Chunk(c.all(), c.size) {
			want += fmt.Sprintln(numbers)
		}
		if !slices.Equal(got.Numbers, c.all()) || c.solved.Load() != test.solved || read() != want {
			t.Errorf("%s: %d tasks, not %d, gave %v and %q", name, c.solved.Load(), test.solved, got.Numbers, read())
		}
	}
}

func TestThePlansShardsHaveEachTaskOnce(t *testing.T) {
	solver := testSolver(t, 2)
	for _, c := range []*counting{{blocks: 1}, {blocks: 1, size: 7}, {blocks: 2, size: 3}, {blocks: 7, size: 2}} {
		for count := 1; count < 10; count++ {
			var all []int
			var parts []part
			for index := range count {
				shard := Shard{index, count}
				got := must(run(t.Context(), solver, c.plan(), Options{Shard: shard}))(t)
				all = append(all, got.Numbers...)
				parts = append(parts, part{shard, got.Scheme, Unconditional})
			}
			slices.Sort(all)
			if _, err := checkParts(parts); err != nil || !slices.Equal(all, c.all()) {
				t.Errorf("%d blocks of %d in %d shards: %v, %v", c.blocks, c.size, count, all, err)
			}
		}
	}
}

func TestBlocksReportTheProgressOfTheWholePlan(t *testing.T) {
	c := &counting{blocks: 4, size: 3}
	var last []byte
	checkpointAlways(t)
	_, _ = run(t.Context(), testSolver(t, 1), c.plan(), killedAfter(9, &last))
	var reports []Progress
	options := Options{Resume: last, Progress: func(p Progress) { reports = append(reports, p) }}
	must(run(t.Context(), testSolver(t, 1), c.plan(), options))(t)
	if want := (Progress{Stage: "counting", Message: "block 3 of 4: planning", Fraction: 0.5}); reports[0] != want {
		t.Errorf("the first report is %+v", reports[0])
	}
}

func TestACancelledOrFailedTaskIsNoShorterList(t *testing.T) {
	for _, jobs := range []int{1, 3} {
		for name, spoil := range map[string]func(context.CancelFunc) error{
			"cancelled": func(cancel context.CancelFunc) error { cancel(); return nil },
			"failed":    func(context.CancelFunc) error { return errKilled },
			"broken":    func(context.CancelFunc) error { panic("on purpose") },
		} {
			ctx, cancel := context.WithCancel(t.Context())
			p := planOf(9, func(_ context.Context, _ *call, task int) (int, error) {
				if task == 4 {
					return 0, spoil(cancel)
				}
				return task, nil
			})
			if got, err := run(ctx, testSolver(t, jobs), p, Options{}); err == nil {
				t.Errorf("%s, %d jobs: got %v", name, jobs, *got)
			}
			cancel()
		}
	}
}

// planOf returns a plan of one block, whose result is its answers.
func planOf[A any](tasks int, solve func(context.Context, *call, int) (A, error)) plan[A, []A] {
	assemble := func(_ context.Context, result *[]A, answers []A, _ io.Writer) error {
		*result = answers
		return nil
	}
	return plan[A, []A]{
		blocks: 1,
		block: func(context.Context, *call, int) (block[A, []A], error) {
			return block[A, []A]{tasks: tasks, solve: solve, assemble: assemble}, nil
		},
		finish: func(context.Context, *[]A, string) error { return nil },
	}
}

func TestTheLastLongTaskGoesOnWithTheIdleCores(t *testing.T) {
	const jobs = 4
	var busy atomic.Int64
	p := planOf(20, func(_ context.Context, c *call, task int) (string, error) {
		defer busy.Add(-int64(c.jobs))
		if busy.Add(int64(c.jobs)) > jobs {
			return "", errors.New("too many cores are in use")
		}
		for task == 0 && c.jobs == 1 {
			if err := c.options.Checkpoint([]byte("half")); err != nil {
				return "", err
			}
		}
		return string(c.options.Resume), nil
	})
	got := *must(run(t.Context(), testSolver(t, jobs), p, Options{}))(t)
	if got[0] != "half" || slices.Contains(got[1:], "half") {
		t.Errorf("the tasks resumed from %q", got)
	}
}

func TestALongTaskAmongManyResumesInsideItself(t *testing.T) {
	checkpointAlways(t)
	want := fmt.Sprint(must(testSolver(t, 1).Solve(t.Context(), branching(), Options{}))(t).Solutions)
	var resumed atomic.Int64
	p := planOf(3, func(ctx context.Context, c *call, _ int) (string, error) {
		resumed.Add(int64(len(c.options.Resume)))
		result, err := c.solve(ctx, branching())
		if err != nil {
			return "", err
		}
		return fmt.Sprint(result.Solutions), nil
	})
	for jobs := 1; jobs <= 2; jobs++ {
		resumed.Store(0)
		solver := testSolver(t, jobs)
		got := survivor(t, 1, func(options Options) (*[]string, error) { return run(t.Context(), solver, p, options) })
		if !slices.Equal(*got, []string{want, want, want}) || resumed.Load() == 0 {
			t.Errorf("%d jobs: resumed from %d bytes, and got %v", jobs, resumed.Load(), *got)
		}
	}
}

// fewFields is a conductor with several cubic fields that have curves.
const fewFields = 1728

func curveShards(t *testing.T, solver *Solver, conductor int64, count int) (shards []*CurveList) {
	for index := range count {
		options := Options{Shard: Shard{index, count}}
		shards = append(shards, must(solver.Curves(t.Context(), big.NewInt(conductor), options))(t))
	}
	return shards
}

// accountOf writes a list with all of its account that does not depend on the course of a reduction.
func accountOf(list *CurveList) string {
	text := fmt.Sprint(list.Conductor, list.Proof, list.Shard, list.ShardScheme, list.Curves)
	for _, f := range list.Fields {
		text += fmt.Sprint(f.Discriminant, f.Form, f.Exponents, f.Solutions, f.Method, f.IdealEquations, f.InitialBound)
	}
	return text
}

func TestCurvesSurviveKillsAndShards(t *testing.T) {
	checkpointAlways(t)
	solver := testSolver(t, 2)
	want := accountOf(must(solver.Curves(t.Context(), big.NewInt(fewFields), Options{}))(t))
	resumed := survivor(t, 1, func(options Options) (*CurveList, error) {
		return solver.Curves(t.Context(), big.NewInt(fewFields), options)
	})
	if got := accountOf(resumed); got != want {
		t.Errorf("after kills: got %s, want %s", got, want)
	}
	for _, count := range []int{1, 3, 20} {
		shards := curveShards(t, solver, fewFields, count)
		slices.Reverse(shards)
		if got := accountOf(must(MergeCurves(shards))(t)); got != want {
			t.Errorf("in %d shards: got %s, want %s", count, got, want)
		}
	}
}

func TestEachShardOfCurvesNeedsItsOwnProof(t *testing.T) {
	solver := testSolver(t, 2)
	shards := curveShards(t, solver, fewFields, 2)
	shards[1] = must(solver.Curves(t.Context(), big.NewInt(fewFields), Options{Shard: Shard{1, 2}, AssumeGRH: true}))(t)
	if merged := must(MergeCurves(shards))(t); merged.Proof != GRH {
		t.Errorf("the proof is %s", merged.Proof)
	}
}

func TestMergeCurvesRefusesWhatIsNotAllTheShards(t *testing.T) {
	solver := testSolver(t, 2)
	shards := curveShards(t, solver, fewFields, 2)
	edited := func(change func(*CurveList)) []*CurveList {
		list := *shards[1]
		change(&list)
		return []*CurveList{shards[0], &list}
	}
	for name, given := range map[string][]*CurveList{
		"none":              nil,
		"missing":           shards[:1],
		"twice":             {shards[0], shards[0]},
		"whole":             {must(MergeCurves(shards))(t)},
		"another conductor": {shards[0], curveShards(t, solver, 11, 2)[1]},
		"another scheme":    edited(func(list *CurveList) { list.ShardScheme += "0" }),
		"a lost field":      edited(func(list *CurveList) { list.Fields = list.Fields[1:] }),
	} {
		_, err := MergeCurves(given)
		if _, refused := errors.AsType[*InputError](err); !refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// BenchmarkRunner gives the runner's own cost for one task.
func BenchmarkRunner(b *testing.B) {
	const size = 10_000
	c := &counting{blocks: 1 + b.N/size, size: size}
	options := Options{Progress: func(Progress) {}, Checkpoint: func([]byte) error { return nil }}
	must(run(b.Context(), testSolver(b, 2), c.plan(), options))(b)
}
