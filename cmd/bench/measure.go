package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A process is a command to measure. One with no program is skipped.
type process struct {
	program string
	args    []string
	input   string
	// read takes the output as it comes.
	read func(io.Reader) ([]answer, error)
	// limit, if not 0, makes it a finding and no error that the process takes longer or refuses its input.
	limit time.Duration
}

// A run is what one process cost and answered. Its megabytes are the peak of the largest among it and its children.
type run struct {
	cpu, elapsed, megabytes float64
	answers                 []answer
	// unfinished says why there are no figures, if there are none.
	unfinished string
}

// noRun stands for a process that was not started.
var noRun = run{unfinished: "–"}

// statusRefused is the exit status for bad input.
const statusRefused = 2

func (p process) once() (run, error) {
	if p.program == "" {
		return noRun, nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), cmp.Or(p.limit, 24*time.Hour))
	defer cancel()
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, p.program, p.args...)
	command.Stdin = strings.NewReader(p.input)
	command.Stderr = &complaints
	command.WaitDelay = time.Second
	output, err := command.StdoutPipe()
	if err != nil {
		return run{}, err
	}
	start := time.Now()
	if err := command.Start(); err != nil {
		return run{}, err
	}
	answers, readErr := p.read(output)
	_, drainErr := io.Copy(io.Discard, output)
	waitErr := command.Wait()
	elapsed := time.Since(start)

	state := command.ProcessState
	if p.limit > 0 && waitErr != nil && ctx.Err() != nil {
		return run{unfinished: fmt.Sprintf("over %.0f", p.limit.Seconds())}, nil
	}
	if p.limit > 0 && state.ExitCode() == statusRefused {
		return run{unfinished: "refused"}, nil
	}
	if err := cmp.Or(waitErr, readErr, drainErr); err != nil {
		return run{}, fmt.Errorf("%s %.200s: %w\n%s", p.program, strings.Join(p.args, " "), err, &complaints)
	}
	megabytes := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" {
		megabytes /= 1024
	}
	cpu := state.UserTime() + state.SystemTime()
	return run{cpu: cpu.Seconds(), elapsed: elapsed.Seconds(), megabytes: megabytes, answers: answers}, nil
}

// A process is repeated until it has had this many runs or seconds.
const maxRuns, enoughSeconds = 15, 1.0

// inTurns runs the processes in turns, so that a change in the machine's speed hits them alike.
// It returns for each the run with the median CPU time.
func inTurns(processes ...process) (medians []run, err error) {
	runs := make([][]run, len(processes))
	spent := make([]float64, len(processes))
	for range maxRuns {
		for i, p := range processes {
			if spent[i] >= enoughSeconds {
				continue
			}
			r, err := p.once()
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], r)
			spent[i] += r.elapsed
			if r.unfinished != "" {
				runs[i] = []run{r}
				spent[i] = enoughSeconds
			}
		}
	}
	for _, list := range runs {
		slices.SortFunc(list, func(a, b run) int { return cmp.Compare(a.cpu, b.cpu) })
		medians = append(medians, list[len(list)/2])
	}
	return medians, nil
}

// plus returns the cost of one run after the other.
func (r run) plus(s run) run {
	return run{
		cpu:        r.cpu + s.cpu,
		elapsed:    r.elapsed + s.elapsed,
		megabytes:  max(r.megabytes, s.megabytes),
		unfinished: cmp.Or(r.unfinished, s.unfinished),
	}
}
