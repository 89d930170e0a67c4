package saturation

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/pari"
)

// A valuationTable has a row for each generator, with its valuations at T. A nil row is zero.
type valuationTable [][]*big.Int

// valuations are those of the generators after the units, which are proved to be T-units. They are immutable.
type valuations struct {
	table valuationTable
	// index is |Δ| > 0, and primes are those that divide it.
	index  *big.Int
	primes []*big.Int
}

var errDependent = errors.New("the generators' valuations are dependent")

// computeValuations is check C6, for the primes of T as proofCheckValuations takes them.
func computeValuations(ctx context.Context, f *field.Field, primes []any, others *generators) (*valuations, error) {
	answer, err := f.Call(ctx, script, "proofCheckValuations", primes, others.bases, others.exponents(others.free...))
	if err != nil {
		return nil, err
	}
	err = firstFailure(answer, "a prime ideal is not the one named", "a generator has a valuation outside T")
	if err != nil {
		return nil, err
	}
	index := answer.At(3).Big
	if index.Sign() == 0 {
		return nil, errDependent
	}
	return &valuations{table: pari.Map(answer.At(2), pari.Value.Bigs), index: index, primes: answer.At(4).Bigs()}, nil
}

// recentValuations remembers check C6 for the last few groups of a field, which may meet any number of sets T.
type recentValuations struct {
	mutex  sync.Mutex
	keys   [8]string
	values [8]*valuations
	next   int
}

// valuationsOf returns the valuations of others, the generators of the group after its units.
func (r *recentValuations) valuationsOf(
	ctx context.Context, group *field.Group, others *generators,
) (*valuations, error) {
	if len(group.T) == 0 {
		return &valuations{index: big.NewInt(1)}, nil
	}
	primes := make([]any, len(group.T))
	for j, prime := range group.T {
		primes[j] = []any{prime.P, prime.Index + 1, prime.E, prime.F, field.Pack(prime.Generator)}
	}
	// The key spells out all that the check is given.
	key := others.fingerprint() + fmt.Sprint(primes)
	if known := r.find(key); known != nil {
		return known, nil
	}
	found, err := computeValuations(ctx, group.Field, primes, others)
	if err != nil {
		return nil, err
	}
	r.add(key, found)
	return found, nil
}

func (r *recentValuations) find(key string) *valuations {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	at := slices.Index(r.keys[:], key)
	if at < 0 {
		return nil
	}
	return r.values[at]
}

func (r *recentValuations) add(key string, value *valuations) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.keys[r.next] = key
	r.values[r.next] = value
	r.next = (r.next + 1) % len(r.keys)
}

// compare ends check C6: the index and the valuations that the group states, and the solver uses, are these.
func (v *valuations) compare(group *field.Group) error {
	if v.index.Cmp(group.Index) != 0 || !v.agreeWithLocals(group) {
		return errors.New("the generators do not have their stated valuations")
	}
	return nil
}

func (v *valuations) agreeWithLocals(group *field.Group) bool {
	nonzero := func(row []*big.Int) bool {
		return slices.ContainsFunc(row, func(x *big.Int) bool { return x.Sign() != 0 })
	}
	next := 0 // the first prime of T that no Local has covered
	for _, local := range group.Locals {
		if !slices.ContainsFunc(local.Valuations, nonzero) {
			continue // T has no prime here, or else some prime of T is left over at the end
		}
		columns := map[int]int{} // from the index of a prime above p to its place in T
		for first := next; next < len(group.T) && group.T[next].P.Cmp(group.T[first].P) == 0; next++ {
			columns[group.T[next].Index] = next
		}
		if len(local.Valuations) != len(group.Generators) {
			return false
		}
		for i, row := range local.Valuations {
			if !v.agreeWithRow(i-len(group.Units), row, columns) {
				return false
			}
		}
	}
	return next == len(group.T)
}

// agreeWithRow compares the stated valuations of a generator above one rational prime with row i of the table.
// The units and the root of unity have an i outside the table, and no valuations.
func (v *valuations) agreeWithRow(i int, stated []*big.Int, columns map[int]int) bool {
	matched := 0
	for j, valuation := range stated {
		column, inT := columns[j]
		if inT {
			matched++
		}
		if inT && 0 <= i && i < len(v.table) {
			if valuation.Cmp(v.table[i][column]) != 0 {
				return false
			}
		} else if valuation.Sign() != 0 {
			return false
		}
	}
	return matched == len(columns)
}
