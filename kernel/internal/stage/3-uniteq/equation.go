// Package uniteq turns ideal equations into unit equations μ = ±τ·δ_1^b_1 ··· δ_r^b_r
// (section 4 of the paper), and gathers what their initial bounds need.
package uniteq

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	region "thuemahler/kernel/internal/stage/5-region"
)

// An Equation has τ and the δ's as exponents on the generators of the T-units. The units come first.
type Equation struct {
	Model   *region.Model
	Choices []adequate.Choice
	Twist   int
	Tau     []*big.Int
	Deltas  [][]*big.Int
}

// New returns the unit equation of an ideal equation, or nil if the class group
// rules it out. twist is the power of the root of unity in τ, below half its order.
//
// The ideal equation fixes the valuations of μ at the primes of T outside S. That is
// a linear system on the exponents: τ is a solution, and the δ's span its kernel.
func New(ctx context.Context, model *region.Model, choices []adequate.Choice, twist int) (*Equation, error) {
	var fixed, free [][]*big.Int
	for i, choice := range choices {
		for _, prime := range model.Places[i].Support() {
			if form := model.Valuation(i, prime, choice.Ideal[prime]); prime == choice.Free {
				free = append(free, form)
			} else {
				fixed = append(fixed, form)
			}
		}
	}
	if model.Group.RootsOfUnity > 2 {
		fixed = append(fixed, model.Twist(twist))
	}
	generators := make([]int, len(model.Group.Generators))
	for g := range generators {
		generators[g] = g
	}
	coset, _, ok := lattice.Origin(model.Dimension).Free(generators...).Restrict(model.Equalities(fixed...))
	if !ok {
		return nil, nil
	}
	small, err := smallness(ctx, model, free)
	if err != nil {
		return nil, err
	}
	search, err := coset.Reduce(ctx, small)
	if err != nil {
		return nil, err
	}
	e := &Equation{Model: model, Choices: choices, Twist: twist, Tau: search.Coset.Offset()[:len(generators)]}
	for i := range search.Coset.Rank() {
		e.Deltas = append(e.Deltas, search.Coset.Basis(i)[:len(generators)])
	}
	return e, nil
}

// smallness measures valuations far above logarithms, so that a reduced basis begins with the units.
func smallness(ctx context.Context, model *region.Model, valuations [][]*big.Int) (lattice.Ellipsoid, error) {
	const bits = 40
	table, err := model.Logs.Table(ctx, bits)
	if err != nil {
		return lattice.Ellipsoid{}, err
	}
	logs := matrix.Build(model.Dimension+1, len(table), func(g, j int) *big.Int {
		if g < len(table[j]) {
			return table[j][g].Re
		}
		return nil
	})
	axes := func(forms *matrix.Matrix, exponent int) lattice.Axes {
		scales := make([]lattice.Scale, forms.Cols)
		for j := range scales {
			scales[j] = lattice.Scale{Mantissa: 1, Exponent: exponent}
		}
		return lattice.Axes{Forms: forms, Scales: scales}
	}
	heavy := logs.Bits() - bits + 16
	return lattice.Ellipsoid{
		Axes:          []lattice.Axes{axes(logs, -bits), axes(model.Equalities(valuations...).Forms, max(heavy, 16))},
		RadiusSquared: 1,
	}, nil
}
