package kernel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"thuemahler/kernel/internal/application/curves"
)

func conductorRange(first, last int64) CurveQuery {
	return CurveQuery{First: first, Last: last, Listing: ListCurves}
}

func countFor(t *testing.T, solver *Solver, primes ...int64) *CurveTable {
	t.Helper()
	return must(solver.EllipticCurves(t.Context(), CurveQuery{BadPrimes: primes, Listing: CountCurves}, Options{}))(t)
}

func curveLines(table *CurveTable) (lines []string) {
	for _, curve := range table.Curves {
		lines = append(lines, fmt.Sprint(curve, " ", curve.IsogenyClass))
	}
	return lines
}

func tableShards(t *testing.T, solver *Solver, q CurveQuery, count int) (shards []*CurveTable) {
	t.Helper()
	for index := range count {
		shards = append(shards, must(solver.EllipticCurves(t.Context(), q, Options{Shard: Shard{index, count}}))(t))
	}
	return shards
}

func TestEllipticCurvesOfARangeAreTheKnownOnes(t *testing.T) {
	solver, known := testSolver(t, 0), knownRows(t)
	var want []string
	for n := int64(11); n <= 50; n++ {
		want = append(want, known[n]...)
	}
	table := must(solver.EllipticCurves(t.Context(), conductorRange(11, 50), Options{}))(t)
	checkLines(t, curveLines(table), want)
	if table.Count != int64(len(want)) || table.Proof != Unconditional {
		t.Errorf("%d curves, %s", table.Count, table.Proof)
	}
}

func TestEllipticCurvesAreCountedWithoutAList(t *testing.T) {
	solver := testSolver(t, 0)
	if table := countFor(t, solver, 3, 2); table.Count != 752 || table.JCount != 83 || table.Curves != nil {
		t.Errorf("%d curves and %d j-invariants", table.Count, table.JCount)
	}
	q := CurveQuery{BadPrimes: []int64{2}, Listing: ListJInvariants}
	table := must(solver.EllipticCurves(t.Context(), q, Options{}))(t)
	if got := fmt.Sprint(table.JInvariants); got != "[128/1 1728/1 8000/1 10976/1 287496/1]" {
		t.Errorf("got %s", got)
	}
}

// The curves of conductor 99 and 121 include twists of those of conductor 11.
func TestAJInvariantOfTwoBlocksIsCountedOnce(t *testing.T) {
	solver := testSolver(t, 0)
	distinct := map[string]bool{}
	var tables []*CurveTable
	for _, q := range []CurveQuery{conductorRange(99, 100), conductorRange(101, 121), conductorRange(99, 121)} {
		q.Listing = ListJInvariants
		tables = append(tables, must(solver.EllipticCurves(t.Context(), q, Options{}))(t))
	}
	for _, j := range slices.Concat(tables[0].JInvariants, tables[1].JInvariants) {
		distinct[j.String()] = true
	}
	whole := tables[2]
	if whole.JCount != int64(len(distinct)) || whole.JCount == tables[0].JCount+tables[1].JCount ||
		!slices.IsSortedFunc(whole.JInvariants, (*big.Rat).Cmp) {
		t.Errorf("%d and %d j-invariants gave %v", tables[0].JCount, tables[1].JCount, whole.JInvariants)
	}
}

func TestBlocksHaveEachConductorOnce(t *testing.T) {
	for _, ends := range [][2]int64{{1, 1}, {100, 101}, {1, 250_000}, {999, 1001}, {99_999, 100_001}, {1e12, 1e12}} {
		next := ends[0]
		for _, b := range conductorRange(ends[0], ends[1]).blocks() {
			if b.First != next || b.Last < b.First || b.Last-b.First >= 10_000 {
				t.Fatalf("%v has the block %v", ends, b)
			}
			next = b.Last + 1
		}
		if next != ends[1]+1 {
			t.Errorf("%v ends before %d", ends, next)
		}
	}
}

func TestShardsOfEllipticCurvesMergeToTheWhole(t *testing.T) {
	solver := testSolver(t, 0)
	for _, q := range []CurveQuery{
		conductorRange(1, 1), conductorRange(30, 30), conductorRange(98, 102),
		{First: 99, Last: 101, Listing: CountCurves}, {BadPrimes: []int64{2, 5}, Listing: ListJInvariants},
	} {
		want := must(solver.EllipticCurves(t.Context(), q, Options{}))(t)
		shards := tableShards(t, solver, q, 3)
		slices.Reverse(shards)
		if got := must(solver.MergeEllipticCurves(t.Context(), shards))(t); fmt.Sprint(got) != fmt.Sprint(want) ||
			!slices.Equal(curveLines(got), curveLines(want)) {
			t.Errorf("%v: got %v, want %v", q, got, want)
		}
	}
}

func TestAMergeOfEllipticCurvesNoticesWhatIsAmiss(t *testing.T) {
	solver := testSolver(t, 0)
	eleven := tableShards(t, solver, conductorRange(11, 11), 2)
	blocks := tableShards(t, solver, conductorRange(100, 101), 2)
	blocks[0].Curves = blocks[1].Curves
	recut := tableShards(t, solver, conductorRange(11, 11), 1)
	recut[0].ShardScheme = dealtScheme(len(recut[0].Points), "another layout")
	for cause, shards := range map[string][]*CurveTable{
		"missing: 1": eleven[:1], "different questions": {eleven[0], blocks[1]},
		"not its own": blocks, "other equations": recut,
	} {
		_, err := solver.MergeEllipticCurves(t.Context(), shards)
		if _, ok := errors.AsType[*InputError](err); !ok || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
	for _, shard := range eleven {
		for i, points := range shard.Points {
			shard.Points[i] = points[:max(0, len(points)-1)]
		}
	}
	if _, err := solver.MergeEllipticCurves(t.Context(), eleven); !errors.Is(err, curves.ErrNotClosed) {
		t.Errorf("with lost points: got %v", err)
	}
}

func TestEllipticCurvesUnderGRHSaySo(t *testing.T) {
	solver := testSolver(t, 0)
	for _, q := range []CurveQuery{conductorRange(11, 11), conductorRange(100, 101)} {
		shard := must(solver.EllipticCurves(t.Context(), q, Options{AssumeGRH: true, Shard: Shard{0, 1}}))(t)
		if merged := must(solver.MergeEllipticCurves(t.Context(), []*CurveTable{shard}))(t); merged.Proof != GRH {
			t.Errorf("%v: %s", q, merged.Proof)
		}
	}
}

func TestAFileOfCurvesIsFinishedFromAnyCheckpoint(t *testing.T) {
	defer func(interval time.Duration) { checkpointInterval = interval }(checkpointInterval)
	checkpointInterval = 0
	solver, q := testSolver(t, 1), conductorRange(99, 102)
	want := ""
	for _, curve := range must(solver.EllipticCurves(t.Context(), q, Options{}))(t).Curves {
		want += curve.String() + "\n"
	}
	file := must(os.Create(filepath.Join(t.TempDir(), "curves.txt")))(t)
	defer func() { _ = file.Close() }()
	stop := errors.New("stop")
	var options Options
	options.Checkpoint = func(state []byte) error {
		options.Resume = state
		return stop
	}
	table, err := solver.WriteEllipticCurves(t.Context(), q, file, options)
	stops := 0
	for ; errors.Is(err, stop) && stops < 10_000; stops++ {
		must(file.WriteString("102 [1,"))(t)
		table, err = solver.WriteEllipticCurves(t.Context(), q, file, options)
	}
	count := must(table, err)(t).Count
	if got := string(must(os.ReadFile(file.Name()))(t)); got != want || stops < 3 ||
		count != int64(strings.Count(want, "\n")) {
		t.Errorf("after %d stops, %d curves:\n%s", stops, count, got)
	}
}

func TestEllipticCurvesCanBeCancelledInEachStage(t *testing.T) {
	solver := testSolver(t, 0)
	for _, stage := range []string{"fields", "curves", "table"} {
		ctx, cancel := context.WithCancel(t.Context())
		table, err := solver.EllipticCurves(ctx, conductorRange(30, 30), Options{Progress: func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}})
		cancel()
		if table != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("stage %s: %v, %v", stage, table, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := tableOf(t, solver, planForBadPrimes(t, solver, 2)).EachRow(ctx, func(curves.Row) error {
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("while the rows are made: %v", err)
	}
}

func TestProgressOfARangeCountsItsConductors(t *testing.T) {
	defer func(interval time.Duration) { checkpointInterval = interval }(checkpointInterval)
	checkpointInterval = 0
	solver, q := testSolver(t, 1), conductorRange(100, 199)
	// Each run stops at its first checkpoint, and its first report is never held back.
	var options Options
	for range 1000 {
		var first Progress
		options.Progress = func(p Progress) { first = cmp.Or(first, p) }
		options.Checkpoint = func(state []byte) error {
			options.Resume = state
			return context.Canceled
		}
		_, _ = solver.EllipticCurves(t.Context(), q, options)
		if strings.HasPrefix(first.Message, "block 2 of 2") {
			if first.Fraction != 0.01 {
				t.Errorf("one conductor of 100 gave %+v", first)
			}
			return
		}
	}
	t.Error("the second block was never reached")
}
