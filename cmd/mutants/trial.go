package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// A verdict is how one run of "go test" ended.
type verdict string

const (
	passed   verdict = "pass"
	failed   verdict = "fail"
	absent   verdict = "do not exist"
	unbuilt  verdict = "do not compile"
	timedOut verdict = "time out"
)

// A trial tries mutations on the module in the folder root.
type trial struct {
	root string
	// sound has the packages and patterns that are known to pass without a mutation.
	sound map[[2]string]bool
}

func newTrial(root string) *trial { return &trial{root, map[[2]string]bool{}} }

// kill returns an error unless the mutation's tests pass without it, and fail with it.
func (t *trial) kill(m mutation) error {
	return m.applied(t.root, func(overlay string) error {
		if err := t.checkSound(m); err != nil {
			return err
		}
		end, output, err := t.test(m, overlay)
		switch {
		case err != nil:
			return err
		case end == passed:
			return fmt.Errorf("it survives %s in %s. %s", m.run, m.pkg, m.why)
		case end != failed:
			return fmt.Errorf("with it, the tests %s\n%s", end, output)
		}
		return nil
	})
}

// checkSound makes sure that a failure under the mutation is due to it.
func (t *trial) checkSound(m mutation) error {
	key := [2]string{m.pkg, m.run}
	if t.sound[key] {
		return nil
	}
	end, output, err := t.test(m)
	if err != nil {
		return err
	}
	if end != passed {
		return fmt.Errorf("without it, the tests %s in %s %s\n%s", m.run, m.pkg, end, output)
	}
	t.sound[key] = true
	return nil
}

// test runs the tests that a mutation names, with further flags, and returns what they printed.
func (t *trial) test(m mutation, flags ...string) (verdict, string, error) {
	common := []string{"test", "-json", "-vet=off", "-count=1", "-failfast", "-timeout=5m", "-run=" + m.run}
	command := exec.Command("go", slices.Concat(common, flags, []string{"./" + m.pkg})...)
	command.Dir = t.root
	var diagnostics bytes.Buffer
	command.Stderr = &diagnostics
	events, err := command.Output()
	if _, ran := errors.AsType[*exec.ExitError](err); err != nil && !ran {
		return "", "", err
	}
	end, output, err := judge(events)
	return end, output + diagnostics.String(), err
}

// judge reads the output of "go test -json". Only the failure of a named test, in time, counts as failed.
func judge(events []byte) (verdict, string, error) {
	var output strings.Builder
	ofTests, ofPackage := map[string]bool{}, map[string]bool{}
	for line := range bytes.Lines(events) {
		var event struct{ Action, Test, Output string }
		if err := json.Unmarshal(line, &event); err != nil {
			return "", "", fmt.Errorf("go test printed %q: %w", line, err)
		}
		output.WriteString(event.Output)
		if event.Test != "" {
			ofTests[event.Action] = true
		} else {
			ofPackage[event.Action] = true
		}
	}
	text := output.String()
	switch {
	case ofPackage["build-fail"]:
		return unbuilt, text, nil
	case strings.Contains(text, "panic: test timed out"):
		return timedOut, text, nil
	case ofTests["fail"]:
		return failed, text, nil
	case ofPackage["pass"] && ofTests["pass"]:
		return passed, text, nil
	case ofPackage["pass"] || ofPackage["skip"]:
		return absent, text, nil
	}
	return "", "", fmt.Errorf("go test ended without a verdict\n%s", text)
}
