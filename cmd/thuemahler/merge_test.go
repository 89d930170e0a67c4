package main

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func solveShards(t *testing.T, count int, args ...string) (paths []string, outputs []string) {
	t.Helper()
	for i := range count {
		got := run(t, append([]string{"solve", fmt.Sprintf("--shard=%d/%d", i, count)}, args...)...).expect(t, 0, "not the complete list")
		if !strings.HasPrefix(got.stdout, `{"complete":false,`) || i > 0 && parseAnswer(t, got.stdout).Proof != "grh" {
			t.Fatalf("shard %d is not marked, or repeats the proof: %.200s", i, got.stdout)
		}
		paths, outputs = append(paths, writeTemp(t, "shard.json", got.stdout)), append(outputs, got.stdout)
	}
	return paths, outputs
}

func TestMergedShardsAreTheWholeAnswer(t *testing.T) {
	want := parseAnswer(t, run(t, "solve", paperExample, "--json").expect(t, 0).stdout)
	proved, outputs := solveShards(t, 3, paperExample)
	underGRH, _ := solveShards(t, 5, paperExample, "--assume-grh", "--json")
	for proof, cases := range map[string][][]string{
		"unconditional": {{proved[2], proved[0], proved[1]}, {writeTemp(t, "all.jsonl", strings.Join(outputs, ""))}, underGRH},
		"grh":           {append(underGRH, "--assume-grh")},
	} {
		for _, args := range cases {
			got := run(t, append([]string{"merge", "--json"}, args...)...).expect(t, 0).stdout
			if want.Proof = proof; !reflect.DeepEqual(parseAnswer(t, got), want) || strings.Contains(got, `"shard":`) {
				t.Errorf("%q: got %s", args, got)
			}
		}
	}
}

func TestMergeRefusesWhatIsNotAllTheShards(t *testing.T) {
	paths, outputs := solveShards(t, 2, paperExample)
	others, _ := solveShards(t, 2, paperExample, "--signed")
	edited := func(old, fresh string) string {
		return writeTemp(t, "edited.json", strings.Replace(outputs[1], old, fresh, 1))
	}
	for name, files := range map[string][]string{
		"missing":          {paths[0]},
		"twice":            {paths[0], paths[0]},
		"another equation": {paths[0], others[1]},
		"empty":            {paths[0], writeTemp(t, "empty.json", "")},
		"unknown proof":    {paths[0], edited(`"proof":"grh"`, `"proof":"heuristic"`)},
		"false proof":      {edited(`"proof":"grh"`, `"proof":"unconditional"`), paths[0]},
		"cut short":        {paths[0], writeTemp(t, "cut.json", outputs[1][:len(outputs[1])/2])},
	} {
		if got := run(t, append([]string{"merge"}, files...)...); got.status != 2 || got.stdout != "" {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
