package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// runUnread runs the program with a pipe that nobody reads as its standard output, and perhaps as its standard error.
func runUnread(t *testing.T, stderrToo bool, args ...string) outcome {
	t.Helper()
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal(err)
	}
	defer func() { _ = writer.Close() }()
	var stderr bytes.Buffer
	command := exec.Command(binary, args...)
	command.Stdout, command.Stderr = writer, &stderr
	if stderrToo {
		command.Stderr = writer
	}
	_ = command.Run() // the status tells
	return outcome{"", stderr.String(), command.ProcessState.ExitCode()}
}

// runInShell runs a script in which $0 is the program.
func runInShell(script string, args ...string) outcome {
	command := exec.Command("sh", append([]string{"-c", script, binary}, args...)...)
	output, _ := command.CombinedOutput() // the status tells
	return outcome{"", string(output), command.ProcessState.ExitCode()}
}

func TestAClosedPipeCostsNoReport(t *testing.T) {
	shards, _ := solveShards(t, 2, paperExample)
	for _, args := range [][]string{
		{"solve", paperExample}, {"solve", "u^3 - 2v^3 = 1", "--json"}, {"smooth", "x^3 - 2", "--bound=3"},
		{"curves", "11"}, {"merge", shards[0], shards[1]},
	} {
		for _, stderrToo := range []bool{false, true} {
			path := filepath.Join(t.TempDir(), "proof.tex")
			got := runUnread(t, stderrToo, append(args, "--report", path)...).expect(t, statusNoReader)
			if !strings.Contains(readText(t, path), `\end{document}`) || strings.Contains(got.stderr, "pipe") {
				t.Errorf("%q: got %+v", args, got)
			}
		}
	}
}

func TestAClosedPipeStopsOnlyABatchThatWritesToIt(t *testing.T) {
	input := writeTemp(t, "in.csv", "Title\nform,note\n1 0,bad\n1 0 0 -2,\n1 0 0 -3,\n")
	runUnread(t, true, "batch", input, "--out", input+".jsonl").expect(t, statusBadInput)
	if got := readAnswers(t, input+".jsonl"); len(got) != 3 || len(got[4].Solutions) != 2 {
		t.Errorf("got %+v", got)
	}
	runUnread(t, true, "batch", input).expect(t, statusNoReader)
	runUnread(t, true, "solve", "X^3 = Y").expect(t, statusBadInput)
}

func TestClosedDescriptorsCostNoReport(t *testing.T) {
	for _, closing := range []string{">&-", "2>&-", "<&- >&- 2>&-"} {
		path := filepath.Join(t.TempDir(), "proof.tex")
		runInShell(`"$0" solve "$1" --report="$2" `+closing, paperExample, path).expect(t, 0)
		expectPhrases(t, readText(t, path), "exactly $7$~solutions")
	}
}

func TestAnOutputReplacesNoFileOfAnotherKind(t *testing.T) {
	for name, content := range map[string]string{
		"proof.pdf": "%PDF-1.5", "pdf.tex": "%PDF-1.5", "notes.txt": "notes", "shard.tex": `{"complete":false}`,
		"paper.tex": "% mine\n\\documentclass{article}", "row.json": `{"form": [1, 0, 0, -2]}` + "\n",
	} {
		path := writeTemp(t, name, content)
		run(t, "solve", paperExample, "--report", path).expect(t, statusBadInput, "--report")
		run(t, "batch", writeTemp(t, "in.txt", paperExample), "--out", path).expect(t, statusBadInput, "left as it is")
		run(t, "serve", "--exit-with-stdin", "--connection-file", path).expect(t, statusBadInput, "left as it is")
		if got := readText(t, path); got != content {
			t.Errorf("%s became %.100s", name, got)
		}
	}
	run(t, "solve", paperExample, "--report", filepath.Join(t.TempDir(), "new.PDF")).expect(t, statusBadInput, "pdflatex")
}

func TestAnOutputIsNeverTheInput(t *testing.T) {
	path := writeTemp(t, "equation.tex", paperExample)
	runInShell(`"$0" solve - --report="$1" < "$1"`, path).expect(t, statusBadInput, "input")
	runInShell(`"$0" batch "$1" >> "$1"`, path).expect(t, statusBadInput, "input")
	if got := readText(t, path); got != paperExample {
		t.Errorf("the input became %.100s", got)
	}
}

func TestAReportReplacesAnEarlierOne(t *testing.T) {
	path := writeTemp(t, "report", "")
	run(t, "curves", "11", "--report", path).expect(t, 0)
	run(t, "solve", paperExample, "--report", path).expect(t, 0)
	expectPhrases(t, readText(t, path), "exactly $7$~solutions")
}
