package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"thuemahler/daemon/results"
)

// cubics returns a table of different irreducible cubics with coefficients up to 20, each with three primes up to 43.
func cubics(count int) string {
	rng := rand.New(rand.NewPCG(1, 0))
	primes := []int{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43}
	table := []byte("id,form,primes\n")
	for seen := map[[4]int]bool{}; len(seen) < count; {
		f := [4]int{1 + rng.IntN(20), rng.IntN(41) - 20, rng.IntN(41) - 20, rng.IntN(41) - 20}
		if seen[f] || hasRationalRoot(f) {
			continue
		}
		seen[f] = true
		pick := rng.Perm(len(primes))
		table = fmt.Appendf(table, "row%d,%v,%d %d %d\n", len(seen), f, primes[pick[0]], primes[pick[1]], primes[pick[2]])
	}
	return string(table)
}

func hasRationalRoot(f [4]int) bool {
	for y := 1; y <= 20; y++ {
		for x := -20; x <= 20; x++ {
			if f[0]*x*x*x+f[1]*x*x*y+f[2]*x*y*y+f[3]*y*y*y == 0 {
				return true
			}
		}
	}
	return false
}

// readAnswers returns the lines of an output by the line of their row, each of which must be there once.
func readAnswers(t testing.TB, path string) map[int]answer {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	answers := map[int]answer{}
	for text := range strings.Lines(string(data)) {
		a := parseAnswer(t, text)
		if _, twice := answers[a.Line]; twice {
			t.Fatalf("line %d is answered twice", a.Line)
		}
		answers[a.Line] = a
	}
	return answers
}

func TestBatchGoesOnAfterBadAndTimedOutRows(t *testing.T) {
	input := writeTemp(t, "in.txt", "slow: "+endlessField+"\nX^2 - 2Y^2 = 2\n\ngood: "+paperExample+"\nX^3 + Y = 1\n")
	out := input + ".jsonl"
	run(t, "batch", input, "--out", out, "--timeout=4s").
		expect(t, 1, "line 1: timed out after 4s", "line 2: ", "line 5: ", "solved 1 of 4 rows; 2 refused; 1 timed out")
	got, want := readAnswers(t, out), parseAnswer(t, run(t, "solve", paperExample, "--json").stdout)
	want.ID, want.Line = "good", 4
	if !reflect.DeepEqual(got[4], want) || got[1].ID != "slow" || len(got) != 4 {
		t.Errorf("got %+v", got)
	}
	for _, line := range []int{1, 2, 5} {
		if got[line].Error == "" || got[line].Solutions != nil || got[line].Proof != "" {
			t.Errorf("line %d passes for a result: %+v", line, got[line])
		}
	}
	piped := startWithInput(t, "X^3 + Y = 1\n"+paperExample, "batch", "-").wait().expect(t, 2, "solved 1 of 2 rows")
	if strings.Count(piped.stdout, "\n") != 2 {
		t.Errorf("got %s", piped.stdout)
	}
}

func TestFlagsSayWhichColumnIsWhat(t *testing.T) {
	input := writeTemp(t, "in.csv", "id,form,m,p,q,bad primes\n# old,1 0 0 -2,1,2,5,\nnew,1 0 0 -2,3,5,,2 3\n")
	if got := run(t, "batch", input).expect(t, statusBadInput, `"m"`, "--column"); got.stdout != "" {
		t.Errorf("got %s", got.stdout)
	}
	run(t, "batch", input, "--column=m=rhs").expect(t, statusBadInput, "no part")
	got := run(t, "batch", input, "--column=rhs=m", "--column", "primes=p,q", "--ignore=bad primes", "--skip-commented")
	want := parseAnswer(t, run(t, "solve", "X^3 - 2Y^3 = 3 * 5^z", "--json").stdout).Solutions
	solutions := parseAnswer(t, got.expect(t, 0).stdout).Solutions
	if len(want) != 4 || !reflect.DeepEqual(solutions, want) {
		t.Errorf("got %s", got.stdout)
	}
}

func TestABatchReadsItsOwnResults(t *testing.T) {
	first := run(t, "batch", writeTemp(t, "in.txt", "a: "+paperExample), "--signed").expect(t, 0).stdout
	again := run(t, "batch", writeTemp(t, "in.jsonl", first)).expect(t, 0).stdout
	if !reflect.DeepEqual(parseAnswer(t, again), parseAnswer(t, first)) {
		t.Errorf("got %s", again)
	}
}

func TestKilledBatchEndsLikeAnUndisturbedOne(t *testing.T) {
	const rows = 150
	input := writeTemp(t, "in.csv", cubics(rows))
	calm, killed := input+".calm", input+".killed"
	began := time.Now()
	run(t, "batch", input, "--out", calm).expect(t, 0)
	rng, typical, kills := rand.New(rand.NewPCG(2, 0)), time.Since(began), 0
	for range 15 {
		p := start(t, "batch", input, "--out", killed)
		time.Sleep(time.Duration(rng.Int64N(int64(typical / 6))))
		_ = p.Process.Kill() // it may have finished
		if got := p.wait(); got.status == -1 {
			kills++
		} else {
			got.expect(t, 0)
		}
	}
	run(t, "batch", input, "--out", killed).expect(t, 0, fmt.Sprintf("solved %d of %d rows", rows, rows))
	if got, want := readAnswers(t, killed), readAnswers(t, calm); len(want) != rows || kills == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("after %d kills, the %d lines differ from the %d of an undisturbed run", kills, len(got), len(want))
	}
	if _, err := os.Stat(killed + ".checkpoints"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a finished batch left its checkpoints: %v", err)
	}
}

func TestBatchAndDataDirectories(t *testing.T) {
	home := t.TempDir()
	t.Setenv("XDG_DATA_HOME", home)
	dir, input := filepath.Join(home, "thuemahler"), writeTemp(t, "in.txt", paperExample)
	proof := func(args ...string) string {
		return parseAnswer(t, run(t, append([]string{"batch", input, "--data-dir", dir}, args...)...).expect(t, 0).stdout).Proof
	}
	// The last is unconditional only because the stored result is reused.
	if got := fmt.Sprint(proof("--assume-grh"), " ", proof(), " ", proof("--assume-grh")); got != "grh unconditional unconditional" {
		t.Errorf("got %s", got)
	}
	store, err := results.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	run(t, "batch", input, "--out", input+".jsonl").expect(t, 0)
	run(t, "batch", input, "--data-dir", dir).expect(t, 1, "in use")
}

// BenchmarkBatch reports the rate of a whole process, and the peak memory of it or of its largest child.
func BenchmarkBatch(b *testing.B) {
	for _, rows := range []int{1000, 10000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			input := writeTemp(b, "in.csv", cubics(rows))
			for b.Loop() {
				p := start(b, "batch", input, "--out", filepath.Join(b.TempDir(), "out.jsonl"))
				p.wait().expect(b, 0)
				peak := float64(p.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
				if runtime.GOOS == "darwin" { // counts bytes, not KiB
					peak /= 1024
				}
				b.ReportMetric(peak, "peak-MiB")
				b.ReportMetric((p.ProcessState.UserTime()+p.ProcessState.SystemTime()).Seconds()*1000/float64(rows), "cpu-ms/row")
			}
			b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
