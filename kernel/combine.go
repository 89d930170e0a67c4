package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/parallel"
)

// Prove returns a copy of a result found under GRH with an unconditional proof, without solving again.
// It reads Equation, Field.Regulator, Field.RootsOfUnity and Units.Index.
func (s *Solver) Prove(ctx context.Context, result *Result, options Options) (*Result, error) {
	return guarded(ctx, s.budget, options, func(ctx context.Context, options Options) (*Result, error) {
		return s.prove(ctx, result, options)
	})
}

func (s *Solver) prove(ctx context.Context, result *Result, options Options) (*Result, error) {
	proved := *result
	if result.Proof == Unconditional {
		return &proved, nil
	}
	if !result.hasGroup() {
		return nil, inputErrorf("the result does not say which units it used, so they cannot be proved: solve the equation again")
	}
	u, err := s.newSetup(ctx, result.Equation, options, true)
	if err != nil {
		return nil, err
	}
	if u.obstructed() {
		return nil, inputErrorf("the result is not that of its equation, which needs no units")
	}
	model, units, err := u.newModel(ctx, false)
	if err != nil {
		return nil, err
	}
	proved.Proof, proved.Units, proved.Field = Unconditional, units, describeField(model.Group.Root)
	if !sameGroup(result, &proved) {
		return nil, errors.New("the result was found with other units than the proved ones: solve the equation again")
	}
	return &proved, nil
}

func (r *Result) hasGroup() bool { return r.Field != nil && r.Units != nil && r.Units.Index != nil }

// sameGroup reports, of two results for one equation of which one used all the T-units, whether
// the other did too. A proper subgroup has fewer roots of unity, a larger index of valuations,
// or at least twice the regulator.
func sameGroup(a, b *Result) bool {
	if !a.hasGroup() || !b.hasGroup() {
		return a.hasGroup() == b.hasGroup()
	}
	ratio := a.Field.Regulator / b.Field.Regulator
	return a.Field.RootsOfUnity == b.Field.RootsOfUnity && a.Units.Index.Cmp(b.Units.Index) == 0 && ratio > 0.75 && ratio < 1.5
}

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
	merged.Shard, merged.ShardScheme, merged.Solutions, merged.Sieve = Shard{}, "", []Solution{}, SieveTotals{}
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
		seen[r.Shard.Index], merged.Solutions = true, append(merged.Solutions, r.Solutions...)
		merged.Sieve = SieveTotals{merged.Sieve.Nodes + r.Sieve.Nodes, merged.Sieve.Paths + r.Sieve.Paths, merged.Sieve.Candidates + r.Sieve.Candidates}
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
		if listed++; listed > 20 {
			return text + " …"
		}
		text += fmt.Sprint(" ", index)
	}
	return text
}
