package kernel

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"thuemahler/kernel/internal/binding/pari"
)

var (
	cremonaRanges = flag.String("conductors", "1..3000,random",
		"with -cremona, the ranges to compare; random is a window of 500 above 300,000")
	curveCounts = flag.String("curve-counts", "", "a file with lines such as 'S = {2, 3}: 752', to compare with")
	countsEvery = flag.Int("curve-counts-every", 1, "compare only every n-th of those lines")
)

// cremonaRows returns [conductor, model, isogeny class] for each tabulated curve of a range, by conductor and model.
var cremonaRows = &pari.Script{Source: `
cremonaRow(N, e) = [N, e[2], ellconvertname(e[1])[2]];
cremonaRows(K, first, last) =
{
  my(rows = List());
  forell(e, first, last, listput(rows, cremonaRow(ellconvertname(e[1])[1], e)));
  [vecsort(Vec(rows), [1, 2]), 0];
}
`}

func TestEllipticCurvesAgreeWithCremonasTables(t *testing.T) {
	if !*cremona {
		t.Skip("run 'make cremona-test'")
	}
	solver := testSolver(t, 0)
	for text := range strings.SplitSeq(*cremonaRanges, ",") {
		if text == "random" {
			first := 300_001 + rand.IntN(199_500)
			text = fmt.Sprintf("%d..%d", first, first+499)
		}
		t.Run(text, func(t *testing.T) {
			var first, last int
			must(fmt.Sscanf(text, "%d..%d", &first, &last))(t)
			v, _, err := solver.pool.Call(t.Context(), cremonaRows, nil, "cremonaRows", first, last)
			want := labelledLines(must(v, err)(t))
			table := must(solver.EllipticCurves(t.Context(), conductorRange(int64(first), int64(last)), Options{}))(t)
			checkLines(t, curveLines(table), want)
			t.Logf("%d curves from %d equations", len(want), table.Equations)
		})
	}
}

// The count is that of R. von Känel and B. Matschke, "Solving S-unit, Mordell, Thue, Thue–Mahler
// and generalized Ramanujan–Nagell equations via Shimura–Taniyama conjecture" (2016).
func TestCountForTheFirstFivePrimesBeyondCremona(t *testing.T) {
	if !*cremona {
		t.Skip("run 'make cremona-test'")
	}
	solver := testSolver(t, 0)
	if got := countFor(t, solver, 2, 3, 5, 7, 11).Count; got != 592_192 {
		t.Errorf("got %d curves", got)
	}
}

func TestCountsOfAFileBeyondCremona(t *testing.T) {
	if *curveCounts == "" {
		t.Skip("run 'make cremona-test CURVE_FLAGS=-curve-counts=FILE'")
	}
	solver := testSolver(t, 0)
	text := string(must(os.ReadFile(*curveCounts))(t))
	lines := regexp.MustCompile(`S = \{([\d, ]+)\}: (\d+)`).FindAllStringSubmatch(text, -1)
	if len(lines) == 0 {
		t.Fatal("the file has no counts")
	}
	compared := 0
	for i := 0; i < len(lines); i += max(1, *countsEvery) {
		var primes []int64
		for p := range strings.SplitSeq(lines[i][1], ",") {
			primes = append(primes, must(strconv.ParseInt(strings.TrimSpace(p), 10, 64))(t))
		}
		got := countFor(t, solver, primes...).Count
		if fmt.Sprint(got) != lines[i][2] {
			t.Errorf("%v: got %d curves, want %s", primes, got, lines[i][2])
		}
		compared++
	}
	t.Logf("%d of %d counts were compared", compared, len(lines))
}

// cpuTime returns that of this process and of its children that have ended.
func cpuTime(b *testing.B) (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		if err := syscall.Getrusage(who, &usage); err != nil {
			b.Fatal(err)
		}
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}

// measureTable returns the table of a query, and the CPU time that it took.
func measureTable(b *testing.B, q CurveQuery) (*CurveTable, time.Duration) {
	// The command, too, keeps the garbage collector from running all the time on a small heap.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	start := cpuTime(b)
	solver := NewSolver(Config{Jobs: 1})
	table := must(solver.EllipticCurves(b.Context(), q, Options{}))(b)
	solver.Close()
	b.ReportMetric(float64(table.Equations), "equations")
	b.ReportMetric(float64(table.Count), "curves")
	return table, cpuTime(b) - start
}

func benchmarkConductors(b *testing.B, first, last int64) {
	for b.Loop() {
		_, spent := measureTable(b, conductorRange(first, last))
		b.ReportMetric(1000*spent.Seconds()/float64(last-first+1), "CPU-ms/conductor")
	}
}

func BenchmarkCurvePlanWindow(b *testing.B) { benchmarkConductors(b, 345_001, 345_500) }

func BenchmarkCurvePlanBlock(b *testing.B) { benchmarkConductors(b, 340_001, 350_000) }

// The counts are those of B. Matschke's table of the curves with good reduction outside the first six primes.
func BenchmarkCurvePlanSixPrimes(b *testing.B) {
	primes := []int64{2, 3, 5, 7, 11, 13}
	for b.Loop() {
		table, spent := measureTable(b, CurveQuery{BadPrimes: primes, Listing: CountCurves})
		if table.Count != 4_576_128 || table.JCount != 34_960 {
			b.Errorf("%d curves and %d j-invariants", table.Count, table.JCount)
		}
		b.ReportMetric(spent.Seconds(), "CPU-s")
	}
}
