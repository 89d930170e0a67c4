package uniteq

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/lattice"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

// An Equation is one unit equation, and the family of that one. The units come first among its δ's.
type Equation struct {
	*Family
	Choices []adequate.Choice
	Tau     algebra.Exponents
	Deltas  []algebra.Exponents
}

// Equation returns a unit equation of an ideal equation, or nil if the class group rules it out.
// twist is below TwistTotal, and its digits are the powers of the roots of unity in τ.
//
// The ideal equation fixes the valuations of μ at the primes of T outside S. That is a
// linear system on the exponents: τ is a solution, and the δ's span its kernel (Lemma 3.1).
func (m *Model) Equation(ctx context.Context, choices []adequate.Choice, twist int) (*Equation, error) {
	e := &Equation{Family: &Family{Model: m}, Choices: choices}
	var fixed, free []lattice.Affine
	for i, choice := range choices {
		e.Pieces = append(e.Pieces, m.Places[i].Within(choice))
		for _, prime := range m.Places[i].Support {
			valuation := m.affine(func(g int) *big.Int { return m.Group.Valuations[i][g][prime] }, choice.Ideal[prime])
			if prime == choice.Free {
				free = append(free, valuation)
			} else {
				fixed = append(fixed, valuation)
			}
		}
	}
	for component := range m.Group.Parts {
		digit := twist % m.TwistCount(component)
		twist /= m.TwistCount(component)
		e.Twists = append(e.Twists, digit)
		power := m.affine(func(int) *big.Int { return nil }, digit)
		power[m.Group.Zeta(component)] = big.NewInt(1)
		fixed = append(fixed, power)
	}
	small, err := m.smallness(ctx, free)
	if err != nil {
		return nil, err
	}
	search, err := lattice.Whole(m.Group.Count).Prepare(ctx, small, lattice.Equalities(fixed...))
	if search == nil {
		return nil, err
	}
	e.Tau = algebra.Exponents(search.Coset.Offset())
	for i := range search.Coset.Rank() {
		e.Deltas = append(e.Deltas, algebra.Exponents(search.Coset.Basis(i)))
	}
	return e, nil
}

// affine returns the map x ↦ Σ coefficient(g)·x_g − less.
func (m *Model) affine(coefficient func(g int) *big.Int, less int) lattice.Affine {
	a := make(lattice.Affine, m.Group.Count+1)
	for g := range m.Group.Count {
		a[g] = coefficient(g)
	}
	a[m.Group.Count] = big.NewInt(int64(-less))
	return a
}

// smallness measures valuations far above logarithms, so that a reduced basis begins with the units.
func (m *Model) smallness(ctx context.Context, valuations []lattice.Affine) (lattice.Ellipsoid, error) {
	const bits = 40
	table, err := m.Logs.Table(ctx, bits)
	if err != nil {
		return lattice.Ellipsoid{}, err
	}
	var logs []lattice.Affine
	longest := bits
	for _, row := range table {
		logs = append(logs, m.affine(func(g int) *big.Int { return row[g].Re }, 0))
		for _, log := range row {
			longest = max(longest, log.Re.BitLen())
		}
	}
	axes := func(maps []lattice.Affine, exponent int) *lattice.Axes {
		return lattice.NewAxes(maps, slices.Repeat([]lattice.Scale{{Mantissa: 1, Exponent: exponent}}, len(maps)))
	}
	small := lattice.Ellipsoid{Axes: []*lattice.Axes{axes(logs, -bits)}, RadiusSquared: 1}
	if len(valuations) > 0 {
		small.Axes = append(small.Axes, axes(valuations, longest-bits+16))
	}
	return small, nil
}
