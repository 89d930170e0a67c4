package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A bench has the builds to compare, of which the baseline may be "", and the cases of kernel/testdata.
type bench struct {
	binary, baseline string
	cases            []problem
	// measured has the problems with many primes, which can stand in two tables, by name.
	measured map[string]comparison
}

// baselineLimit is the time that the baseline gets, but for the problems with many primes.
const baselineLimit = 20 * time.Second

// A comparison has the runs of the two builds on one problem, and that of a third process if there was one.
type comparison struct {
	ours, baseline, other run
}

var noComparison = comparison{noRun, noRun, noRun}

func (c comparison) answer() answer { return c.ours.answers[0] }

// solving returns the process in which the binary solves a problem.
func (b *bench) solving(p problem) process {
	return process{program: b.binary, args: p.arguments(), read: readResults(p.counts)}
}

// compare measures a process of the binary, the same with the baseline, and another.
// It fails if the two builds count different solutions.
func (b *bench) compare(ours, other process, limit time.Duration) (comparison, error) {
	baseline := ours
	baseline.program = b.baseline
	baseline.limit = limit
	runs, err := inTurns(ours, baseline, other)
	if err != nil {
		return comparison{}, err
	}
	c := comparison{ours: runs[0], baseline: runs[1], other: runs[2]}
	sameCount := func(a, b answer) bool { return a.count == b.count }
	if c.baseline.unfinished == "" && !slices.EqualFunc(c.ours.answers, c.baseline.answers, sameCount) {
		return comparison{}, fmt.Errorf("%s: the baseline counts other solutions", strings.Join(ours.args, " "))
	}
	return c, nil
}

// solve measures a problem beside another process, and checks the answer.
func (b *bench) solve(p problem, other process, limit time.Duration) (comparison, error) {
	c, err := b.compare(b.solving(p), other, limit)
	if err != nil {
		return comparison{}, err
	}
	return c, p.check(c.answer())
}

// withID returns the cases whose ids match a pattern. There must be some.
func (b *bench) withID(pattern string) (cases []problem) {
	for _, p := range b.cases {
		if matches, _ := filepath.Match(pattern, p.ID); matches {
			cases = append(cases, p)
		}
	}
	if len(cases) == 0 {
		panic("no case is called " + pattern)
	}
	return cases
}

func (b *bench) inFile(file string) []problem {
	return slices.DeleteFunc(slices.Clone(b.cases), func(p problem) bool { return p.file != file })
}
