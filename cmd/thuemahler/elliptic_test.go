package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// conductor14 is from Cremona's tables.
const conductor14 = `14 [1,0,1,-2731,-55146]
14 [1,0,1,-171,-874]
14 [1,0,1,-36,-70]
14 [1,0,1,-11,12]
14 [1,0,1,-1,0]
14 [1,0,1,4,-6]
`

func TestEllipticCurvesPrintsWhatIsAsked(t *testing.T) {
	for args, phrases := range map[string][]string{
		"14 --json":       {`{"proof":"unconditional","count":6,`, `["1","0","1","4","-6"]],"conductors":["14",`},
		"1 --json":        {`"count":0,"j_invariants":0,"curves":[],`},
		"2*13":            {"of conductor 26", "26 1 [1, 0, 1, 0, 0]", "5 curves in 2 isogeny classes", "unconditional"},
		"11..15":          {"of conductor 11 to 15", "17 curves in 3 isogeny classes"},
		"11 --assume-grh": {"3 curves in 1 isogeny class", "GRH"},

		"--bad-primes=3,2 --count --json": {`{"proof":"unconditional","count":752,"j_invariants":83,"curves_of":`},
		"--bad-primes=11 --j-invariants":  {"outside {11}", "j = -4096/11", "12 curves, with 6 j-invariants"},
		"--bad-primes={}":                 {"outside {}", "No curves"},
	} {
		got := run(t, append([]string{ellipticName}, strings.Fields(args)...)...).expect(t, 0)
		expectPhrases(t, got.stdout, phrases...)
	}
}

func TestEllipticCurvesNamesTheCauseOfBadInput(t *testing.T) {
	out := " --out=" + filepath.Join(t.TempDir(), "curves.txt")
	for args, cause := range map[string]string{
		"": "one conductor", "11 14": "one conductor", "11 --bad-primes=2": "one conductor",
		"0": "positive", "0..5": "positive", "5..": "not one integer", "9..5": "empty", "1-100": "1..1000",
		"10^13": "limit of 10^12", "1..10^12": "limit of 10^9",
		"--bad-primes=": "{}", "--bad-primes=2,4": "4 is not a prime", "--bad-primes=1000003,1000033": "limit",
		"11 --count --j-invariants": "not both",
		"11 --count" + out:          "leave out --count", "11 --shard=0/2" + out: "merge",
		"11 --out=" + t.TempDir():                                 "plain file",
		"11" + out + strings.Replace(out, "out", "report", 1):     "two outputs",
		"11" + out + strings.Replace(out, "out", "checkpoint", 1): "two outputs",
	} {
		run(t, append([]string{ellipticName}, strings.Fields(args)...)...).expect(t, statusBadInput, cause)
	}
}

func TestAFileOfCurvesReplacesOnlyItsOwnLines(t *testing.T) {
	for _, content := range []string{"notes\n", "2024", "11 [0,-1,1,0,0]\n", conductor14 + "my remark\n", "14 3\n"} {
		path := writeTemp(t, "curves.txt", content)
		run(t, ellipticName, "14", "--out", path).expect(t, statusBadInput, "left as it is")
		if got := readText(t, path); got != content {
			t.Errorf("%q became %q", content, got)
		}
	}
	for _, content := range []string{"", conductor14, conductor14[:33], conductor14[:33] + "\x00\x00"} {
		path := writeTemp(t, "curves.txt", content)
		report := filepath.Join(filepath.Dir(path), "proof.tex")
		got := run(t, ellipticName, "14", "--out", path, "--report", report).expect(t, 0)
		expectPhrases(t, got.stdout, "6 curves, written to the file")
		expectPhrases(t, readText(t, report), "exactly $6$~elliptic curves", "elliptic-curves 14 --out=")
		if files, _ := os.ReadDir(filepath.Dir(path)); readText(t, path) != conductor14 || len(files) != 2 {
			t.Errorf("%q became %q, among %v", content, readText(t, path), files)
		}
	}
}

func TestAnUnfinishedFileOfCurvesIsKeptForItsOwnCommand(t *testing.T) {
	path := filepath.Join(t.TempDir(), "curves.txt")
	first := start(t, ellipticName, "1..1000000", "--jobs=1", "--out", path)
	eventually(t, "the file is marked", func() bool {
		_, err := os.Stat(path + unfinishedSuffix)
		return err == nil
	})
	run(t, ellipticName, "1..1000000", "--out", path).expect(t, statusFailed, "another command is writing")
	if err := first.Process.Signal(syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	first.wait().expect(t, statusInterrupted, "the same command finishes it")
	run(t, ellipticName, "1..2000000", "--out", path).expect(t, statusBadInput, "other work")
}

func TestARangeKilledAtRandomMomentsGivesTheSameBytes(t *testing.T) {
	const conductors = "81..320"
	whole, killed := filepath.Join(t.TempDir(), "whole.txt"), filepath.Join(t.TempDir(), "killed.txt")
	began := time.Now()
	run(t, ellipticName, conductors, "--jobs=1", "--out", whole).expect(t, 0)
	length, rng := time.Since(began), rand.New(rand.NewPCG(13, 0))
	for attempt := range 4 {
		p := start(t, ellipticName, conductors, "--jobs=1", "--out", killed)
		time.Sleep(time.Duration(rng.Float64() * float64(length) * float64(attempt+1) / 5))
		_ = p.Process.Kill() // It may have ended.
		if status := p.wait().status; status > 0 {
			t.Fatalf("status %d: %s", status, &p.stderr)
		}
		if part, _ := os.ReadFile(killed); !strings.HasPrefix(readText(t, whole), string(part)) {
			t.Fatalf("the file has gone astray:\n%s", part)
		}
	}
	got := run(t, ellipticName, conductors, "--out", killed, "--json").expect(t, 0)
	want := readText(t, whole)
	expectPhrases(t, got.stdout, fmt.Sprintf(`"count":%d,`, strings.Count(want, "\n")))
	if readText(t, killed) != want || !strings.Contains(want, "\n320 [") {
		t.Errorf("got\n%s", readText(t, killed))
	}
}

func TestShardsAndJobsOfEllipticCurvesGiveTheSameBytes(t *testing.T) {
	dir := t.TempDir()
	t.Cleanup(func() { run(t, "jobs", "stop", "--data-dir", dir) })
	for _, question := range []string{"98..102", "--bad-primes=2,5"} {
		whole, merged, fetched := writeTemp(t, "a", ""), writeTemp(t, "b", ""), writeTemp(t, "c", "")
		run(t, ellipticName, question, "--out", whole).expect(t, 0)
		shards := ""
		for _, shard := range []string{"--shard=2/3", "--shard=0/3", "--shard=1/3"} {
			shards += run(t, ellipticName, question, shard).expect(t, 0, "not the complete list").stdout
		}
		run(t, "merge", writeTemp(t, "shards.json", shards), "--out", merged).expect(t, 0)

		job := strings.TrimSpace(run(t, "jobs", "submit", ellipticName, question, "--data-dir", dir).expect(t, 0).stdout)
		watched := run(t, "jobs", "watch", job, "--data-dir", dir).expect(t, 0).stdout
		run(t, "jobs", "fetch", job, "--data-dir", dir, "--out", fetched).expect(t, 0)
		want := readText(t, whole)
		expectPhrases(t, watched, fmt.Sprintf("%d curves in", strings.Count(want, "\n")))
		if readText(t, merged) != want || readText(t, fetched) != want {
			t.Errorf("%s: the merge gave\n%s\nand the job\n%s", question, readText(t, merged), readText(t, fetched))
		}
	}
}
