package kernel

import (
	"slices"

	"thuemahler/kernel/internal/parallel"
)

// Merge joins the results of all the shards of one equation, and returns an
// InputError unless each is there and they belong together. The result is
// unconditional if one of them is: solve one shard with the proof and the rest
// with AssumeGRH, or all with AssumeGRH and Prove the merged result.
// With several right sides, each shard needs its own proof.
func Merge(shards []*Result) (_ *Result, err error) {
	defer parallel.Recover(&err)
	parts := make([]part, len(shards))
	for i, r := range shards {
		if r.Equation.Key() != shards[0].Equation.Key() {
			return nil, inputErrorf(
				"the shards are of different equations, or have different options: %.200v and %.200v",
				shards[0].Equation, r.Equation)
		}
		parts[i] = part{r.Shard, r.ShardScheme, r.Proof}
	}
	proof, err := checkParts(parts)
	if err != nil {
		return nil, err
	}
	model := shards[max(0, slices.IndexFunc(shards, func(r *Result) bool { return r.Proof == proof }))]
	merged := *model
	merged.Shard, merged.ShardScheme = Shard{}, ""
	merged.Solutions, merged.Sieve = []Solution{}, SieveTotals{}
	merged.Routes = nil
	for _, r := range shards {
		if r.Method != model.Method || !sameGroup(r, model) {
			return nil, differentCuts(model.Shard, r.Shard)
		}
		merged.Solutions = append(merged.Solutions, r.Solutions...)
		merged.addRoutes(r.Routes)
		merged.Sieve.Nodes += r.Sieve.Nodes
		merged.Sieve.Paths += r.Sieve.Paths
		merged.Sieve.Candidates += r.Sieve.Candidates
	}
	merged.Solutions = sorted(merged.Solutions)
	return &merged, nil
}
