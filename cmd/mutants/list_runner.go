package main

// runnerMutations are those of plans, their checkpoints and their shards.
var runnerMutations = []mutation{
	{
		name: "plan-resumes-grh",
		why:  "Answers that rest on GRH are resumed by an unconditional run.",
		file: "kernel/runner.go",
		old:  "r.options.Shard, r.options.AssumeGRH,",
		new:  "r.options.Shard, false,",
		pkg:  "kernel",
		run:  "ResumesOnlyWhatIsItsOwn",
	},
	{
		name: "plan-resumes-other-tasks",
		why:  "The answers to other tasks are resumed.",
		file: "kernel/runner.go",
		old:  "layout != r.state.Layout {",
		new:  `r.state.Layout == "" {`,
		pkg:  "kernel",
		run:  "ResumesOnlyWhatIsItsOwn",
	},
	{
		name: "plan-trusts-its-file",
		why:  "A file that has lost lines is finished.",
		file: "kernel/output.go",
		old:  "mark.Bytes == 0 || bytes",
		new:  "mark.Bytes >= 0 || bytes",
		pkg:  "kernel",
		run:  "ResumesOnlyWhatIsItsOwn",
	},
	{
		name: "deal-twice",
		why:  "A shard of several blocks solves only some tasks of its own.",
		file: "kernel/runner.go",
		old:  "taskShard.dealt(b.tasks)",
		new:  "Shard{taskShard.Index, r.options.Shard.Count}.dealt(b.tasks)",
		pkg:  "kernel",
		run:  "HaveEachTaskOnce",
	},
	{
		name: "dealt-shards-share-a-proof",
		why:  "One shard's proof counts for the tasks of the others.",
		file: "kernel/shards.go",
		old:  " && !strings.HasPrefix(first.scheme, dealtPrefix)",
		new:  ` && strings.HasPrefix(first.scheme, "")`,
		pkg:  "kernel",
		run:  "NeedsItsOwnProof",
	},
}
