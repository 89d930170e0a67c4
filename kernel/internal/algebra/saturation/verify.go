package saturation

import (
	"context"
	_ "embed" // the GP source
	"errors"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/pari"
)

//go:embed verify.gp
var source string

var script = &pari.Script{Source: source}

// firstFailure returns the complaint that belongs to the first false item of the answer.
func firstFailure(answer pari.Value, complaints ...string) error {
	for i, complaint := range complaints {
		if answer.At(i).Int() != 1 {
			return errors.New(complaint)
		}
	}
	return nil
}

// verifyField checks exactly that the order is maximal, that the units are units and that zeta has order w.
func verifyField(ctx context.Context, f *field.Field, units *generators) error {
	basis := make([]any, len(f.Basis))
	for i, element := range f.Basis {
		basis[i] = field.Pack(element)
	}
	answer, err := f.Call(ctx, script, "proofCheckField",
		f.Polynomial, basis, units.bases, units.exponents(units.free...), units.exponents(units.zeta)[0], units.w)
	if err != nil {
		return err
	}
	return firstFailure(answer, "the integral basis is not that of the maximal order",
		"a supposed unit is not a unit", "the root of unity does not have its stated order")
}

// A valuationTable has a row for each generator, with its valuations at T. A nil row is zero.
type valuationTable [][]*big.Int

// verifyValuations checks exactly that the generators after the units are T-units, with the
// valuations and the index that the group states. It returns them, and the primes of the index.
func verifyValuations(ctx context.Context, group *field.Group, others *generators) (valuationTable, []*big.Int, error) {
	var valuations valuationTable
	var primes []*big.Int
	index := big.NewInt(1)
	if len(group.T) > 0 {
		packed := make([]any, len(group.T))
		for j, prime := range group.T {
			packed[j] = []any{prime.P, prime.Index + 1, prime.E, prime.F, field.Pack(prime.Generator)}
		}
		answer, err := group.Call(ctx, script, "proofCheckValuations", packed, others.bases, others.exponents(others.free...))
		if err == nil {
			err = firstFailure(answer, "a prime ideal is not the one named", "a generator has a valuation outside T")
		}
		if err != nil {
			return nil, nil, err
		}
		valuations, index, primes = pari.Map(answer.At(2), pari.Value.Bigs), answer.At(3).Big, answer.At(4).Bigs()
	}
	if index.Sign() == 0 {
		return nil, nil, errors.New("the generators' valuations are dependent")
	}
	if index.Cmp(group.Index) != 0 || !localsAgree(group, valuations) {
		return nil, nil, errors.New("the generators do not have their stated valuations")
	}
	return valuations, primes, nil
}

// localsAgree compares the group's Locals with the valuations of the generators after the units.
func localsAgree(group *field.Group, valuations valuationTable) bool {
	nonzero := func(row []*big.Int) bool {
		return slices.ContainsFunc(row, func(v *big.Int) bool { return v.Sign() != 0 })
	}
	next, zero := 0, new(big.Int)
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
			matched := 0
			for j, stated := range row {
				want := zero
				if column, inT := columns[j]; inT {
					if matched++; len(group.Units) <= i && i < group.Rank() {
						want = valuations[i-len(group.Units)][column]
					}
				}
				if stated.Cmp(want) != 0 {
					return false
				}
			}
			if matched != len(columns) {
				return false
			}
		}
	}
	return next == len(group.T)
}
