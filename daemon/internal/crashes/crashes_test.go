package crashes

import (
	"maps"
	"os"
	"path/filepath"
	"testing"
)

// A life is a daemon that runs some jobs and requests, and ends in the middle of them.
type life struct {
	running []string
	end     string
}

func TestOnlyAJobThatCrashesTheDaemonAgainAndAloneIsGuilty(t *testing.T) {
	a, b, both := []string{"a"}, []string{"b"}, []string{"a", "b"}
	type verdicts = map[string]Verdict
	for name, c := range map[string]struct {
		lives []life
		want  verdicts
	}{
		"once":             {[]life{{a, "fatal"}}, verdicts{"a": Suspect}},
		"twice":            {[]life{{a, "fatal"}, {a, "fatal"}}, verdicts{"a": FatalError}},
		"with a kill":      {[]life{{a, "fatal"}, {a, "kill"}}, verdicts{"a": Suspect}},
		"around a kill":    {[]life{{a, "fatal"}, {a, "kill"}, {a, "oom"}}, verdicts{"a": OutOfMemory}},
		"kills":            {[]life{{a, "kill"}, {a, "kill"}, {a, "kill"}}, verdicts{}},
		"reboots":          {[]life{{a, "reboot"}, {a, "reboot"}}, verdicts{}},
		"in company":       {[]life{{both, "fatal"}, {both, "oom"}}, verdicts{"a": Suspect, "b": Suspect}},
		"then alone":       {[]life{{both, "fatal"}, {b, "fatal"}}, verdicts{"b": FatalError}},
		"beside a request": {[]life{{a, "fatal"}, {[]string{"a", request}, "fatal"}}, verdicts{"a": Suspect}},
		"while idle":       {[]life{{a, "fatal"}, {nil, "fatal"}}, verdicts{"a": Suspect}},
	} {
		dir, machine := t.TempDir(), kills{Boot: "first", Count: 7}
		start := func() *Record {
			r, err := open(dir, func() kills { return machine })
			if err != nil {
				t.Fatal(err)
			}
			return r
		}
		for _, life := range c.lives {
			r := start()
			r.BeginJob("a job with a long name that ends in time")()
			for _, name := range life.running {
				r.BeginJob(name)
			}
			r.Close()
			switch life.end {
			case "fatal":
				if err := os.WriteFile(filepath.Join(dir, traceFileName), []byte("goroutine 1"), 0o600); err != nil {
					t.Fatal(err)
				}
			case "oom":
				machine.Count++
			case "reboot":
				machine = kills{Boot: machine.Boot + "+", Count: machine.Count + 1}
			}
		}
		r := start()
		if !maps.Equal(r.state.Verdicts, c.want) {
			t.Errorf("%s: got %v, want %v", name, r.state.Verdicts, c.want)
		}
		r.Close()
	}
}

func TestADamagedRecordIsACleanOne(t *testing.T) {
	for _, content := range []string{"\x00\x00", `{"running": {"a": 1}, "verd`, "null", `{"running": null}`} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, stateFileName), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		r, err := Open(dir)
		if err != nil {
			t.Fatal(err)
		}
		r.BeginJob("a")()
		if got := r.Verdict("a"); got != "" {
			t.Errorf("%q gives the verdict %q", content, got)
		}
		r.Close()
	}
}
