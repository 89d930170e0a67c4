package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const root = "../.."

var testName = regexp.MustCompile(`(?m)^func (Test\w*)\(`)

func testsIn(t *testing.T, pkg string) (names []string) {
	paths, err := filepath.Glob(filepath.Join(root, pkg, "*_test.go"))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range testName.FindAllSubmatch(text, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names
}

// If this fails after a change of the kernel, write the mutation for the new code, and run "make mutants".
func TestEveryMutationAppliesAndNamesATest(t *testing.T) {
	seen := map[string]bool{}
	for _, m := range mutations {
		if seen[m.name] || m.why == "" || m.run == "" || m.old == m.new {
			t.Errorf("%s is listed twice, is incomplete, or changes nothing", m.name)
		}
		seen[m.name] = true
		if _, err := m.source(root); err != nil {
			t.Errorf("%s: %v", m.name, err)
		}
		if !slices.ContainsFunc(testsIn(t, m.pkg), regexp.MustCompile(m.run).MatchString) {
			t.Errorf("%s: no test in %s matches %s", m.name, m.pkg, m.run)
		}
	}
}

func TestOnlyATestThatBeginsToFailKills(t *testing.T) {
	const source = "package toy\n\nfunc one() int { return 1 }\n"
	const tests = `package toy

import "testing"

func TestPositive(t *testing.T) { if one() <= 0 { t.Fail() } }
func TestBroken(t *testing.T) { t.Fail() }
`
	folder := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module toy\n", "toy.go": source, "toy_test.go": tests} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	toy := newTrial(folder)
	for _, c := range []struct{ old, new, run, want string }{
		{"return 1", "return 0", "Positive", ""},
		{"return 1", "return 2", "Positive", "survives"},
		{"return 1", "return x", "Positive", "do not compile"},
		{"return 7", "return 0", "Positive", "no longer applies"},
		{"return 1", "return 0", "Broken", "without it"},
		{"return 1", "return 0", "Missing", "do not exist"},
	} {
		err := toy.kill(mutation{file: "toy.go", old: c.old, new: c.new, run: c.run})
		if (err == nil) != (c.want == "") || (err != nil && !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: %v", c, err)
		}
	}
	if text, err := os.ReadFile(filepath.Join(folder, "toy.go")); err != nil || string(text) != source {
		t.Errorf("the source is now %q: %v", text, err)
	}
}

func TestATimeOutDoesNotKill(t *testing.T) {
	const events = `{"Action":"output","Test":"TestSlow","Output":"panic: test timed out after 5m0s\n"}
{"Action":"fail","Test":"TestSlow"}
{"Action":"fail"}
`
	if end, _, err := judge([]byte(events)); end != timedOut || err != nil {
		t.Errorf("the tests %s: %v", end, err)
	}
}
