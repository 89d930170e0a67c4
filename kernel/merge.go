package kernel

import (
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/parallel"
)

func sameIntegers(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func (e Equation) equal(other Equation) bool {
	return sameIntegers(e.Form, other.Form) && e.RHS.Cmp(other.RHS) == 0 && sameIntegers(e.Primes, other.Primes) &&
		e.Signed == other.Signed && e.CoprimeLeading == other.CoprimeLeading && e.NonPrimitive == other.NonPrimitive
}

// Merge joins the results of all the shards of one equation, and returns an
// InputError unless each is there and they belong together. The result is
// unconditional if one of them is: solve one shard with the proof and the rest
// with AssumeGRH, or all with AssumeGRH and Prove the merged result.
func Merge(shards []*Result) (_ *Result, err error) {
	defer parallel.Recover(&err)
	if len(shards) == 0 {
		return nil, inputErrorf("there are no shards to merge")
	}
	model := shards[max(0, slices.IndexFunc(shards, func(r *Result) bool { return r.Proof == Unconditional }))]
	count := model.Shard.Count
	if count < 1 || count > maxShards {
		return nil, inputErrorf("a result to merge is not a shard")
	}
	merged, seen := *model, make([]bool, count)
	merged.Shard, merged.ShardScheme = Shard{}, ""
	merged.Solutions, merged.Sieve = []Solution{}, SieveTotals{}
	for _, r := range shards {
		switch index := r.Shard.Index; {
		case !r.Equation.equal(model.Equation):
			return nil, inputErrorf("the shards are of different equations, or have different options: %.200v and %.200v", model.Equation, r.Equation)
		case r.Shard.Count != count || index < 0 || index >= count:
			return nil, inputErrorf("shard %d of %d does not belong with shards of %d", index, r.Shard.Count, count)
		case r.ShardScheme == "" || r.ShardScheme != model.ShardScheme || r.Method != model.Method || !sameGroup(r, model):
			return nil, inputErrorf("shards %d and %d were cut in different ways: solve them with one version of thuemahler", model.Shard.Index, index)
		case seen[index]:
			return nil, inputErrorf("shard %d of %d is given twice", index, count)
		}
		seen[r.Shard.Index] = true
		merged.Solutions = append(merged.Solutions, r.Solutions...)
		merged.Sieve.Nodes += r.Sieve.Nodes
		merged.Sieve.Paths += r.Sieve.Paths
		merged.Sieve.Candidates += r.Sieve.Candidates
	}
	if missing := count - len(shards); missing > 0 {
		return nil, inputErrorf("the list would be incomplete: %d of the %d shards %s", missing, count, listMissing(seen))
	}
	merged.Solutions = sorted(merged.Solutions)
	return &merged, nil
}

func listMissing(seen []bool) string {
	text, listed := "missing:", 0
	for index, there := range seen {
		if there {
			continue
		}
		listed++
		if listed > 20 {
			return text + " …"
		}
		text += fmt.Sprint(" ", index)
	}
	return text
}
