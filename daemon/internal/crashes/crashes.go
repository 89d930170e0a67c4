// Package crashes finds out which job crashes the standing daemon.
//
// A crash is a fatal error, or an end at the hands of the system's out-of-memory killer. Any other kill
// and a power cut are nobody's fault. Each job that was running at a crash is a suspect. A suspect is guilty
// once the daemon crashes again while nothing else is running, so suspects must not run side by side.
//
// The files need to outlast the process but not the machine, and are never synced. If they
// cannot be written, as on a full disk, the daemon goes on, and a crash may go uncounted.
package crashes

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"
)

const (
	stateFileName = "running.json"
	// traceFileName is where the Go runtime writes as it dies. It is empty unless the last daemon crashed.
	traceFileName = "crash.log"
)

// request stands for a client's request where a job's name could stand.
const request = ""

// A Record is what one data directory knows of crashes. Only the holder of its store may open it.
type Record struct {
	// killCount is a variable for the tests.
	killCount func() kills

	mu    sync.Mutex
	file  *os.File
	state state
}

type state struct {
	// Running counts the runs of each job, and the requests.
	Running map[string]int `json:"running"`
	// Kills is as it was when a job last began.
	Kills    kills              `json:"kills"`
	Verdicts map[string]Verdict `json:"verdicts"`
}

// A Verdict says what a job has to do with the crashes so far. The zero Verdict is nothing.
type Verdict string

// The verdicts. The guilty ones say how the daemon last crashed.
const (
	Suspect     Verdict = "suspect"
	FatalError  Verdict = "fatal error"
	OutOfMemory Verdict = "out of memory"
)

// Open reads how the last daemon of a directory ended, and begins to record this process's end.
func Open(dir string) (*Record, error) { return open(dir, readKills) }

func open(dir string, killCount func() kills) (*Record, error) {
	trace, err := os.OpenFile(filepath.Join(dir, traceFileName), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, fmt.Errorf("cannot keep a record of crashes: %w", err)
	}
	defer func() { _ = trace.Close() }() // The runtime has a descriptor of its own.
	file, err := os.OpenFile(filepath.Join(dir, stateFileName), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, fmt.Errorf("cannot keep a record of crashes: %w", err)
	}
	r := &Record{killCount: killCount, file: file, state: readState(file)}
	if info, err := trace.Stat(); err == nil && info.Size() > 0 {
		r.state.blame(FatalError)
	} else if killCount().since(r.state.Kills) {
		r.state.blame(OutOfMemory)
	}
	clear(r.state.Running)
	_ = file.Truncate(0)
	r.save()
	if err := errors.Join(trace.Truncate(0), debug.SetCrashOutput(trace, debug.CrashOptions{})); err != nil {
		_ = file.Close()
		return nil, fmt.Errorf("cannot keep a record of crashes: %w", err)
	}
	return r, nil
}

// readState takes a new or damaged file for a clean record.
func readState(file *os.File) state {
	var s state
	if err := json.NewDecoder(file).Decode(&s); err != nil || s.Running == nil || s.Verdicts == nil {
		return state{Running: map[string]int{}, Verdicts: map[string]Verdict{}}
	}
	return s
}

// blame notes a crash.
func (s *state) blame(crash Verdict) {
	for name := range s.Running {
		switch {
		case name == request:
		case s.Verdicts[name] == Suspect && len(s.Running) == 1:
			s.Verdicts = map[string]Verdict{name: crash} // That explains the crash that the others were in.
		default:
			s.Verdicts[name] = Suspect
		}
	}
}

// save writes over the start of the file. A reader stops before what is left of a longer state.
func (r *Record) save() {
	data, _ := json.Marshal(r.state) // It has only maps of strings and numbers.
	_, _ = r.file.WriteAt(data, 0)
}

// Close ends the recording.
func (r *Record) Close() {
	_ = debug.SetCrashOutput(nil, debug.CrashOptions{}) // Only a file can make it fail.
	r.mu.Lock()
	defer r.mu.Unlock()
	_ = r.file.Close()
}

// BeginJob notes that a job runs until end is called.
func (r *Record) BeginJob(name string) (end func()) {
	r.mu.Lock()
	r.state.Kills = r.killCount()
	r.mu.Unlock()
	return r.begin(name)
}

// BeginRequest notes that a client's request, which can crash the daemon as well, runs until end is called.
func (r *Record) BeginRequest() (end func()) { return r.begin(request) }

func (r *Record) begin(name string) (end func()) {
	r.count(name, 1)
	return func() { r.count(name, -1) }
}

func (r *Record) count(name string, change int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.state.Running[name] += change
	if r.state.Running[name] == 0 {
		delete(r.state.Running, name)
	}
	r.save()
}

// Verdict returns the verdict on a job.
func (r *Record) Verdict(name string) Verdict {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.state.Verdicts[name]
}

// Forget drops the verdict on a job that has ended.
func (r *Record) Forget(name string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.state.Verdicts, name)
	r.save()
}
