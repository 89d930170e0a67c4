// Package region describes where the solutions can be: a coset of exponent
// vectors, a box, and the ellipsoid around the box. It also tests lattice points.
//
// A point x has the exponents of μ = a0·X − θ·Y on the generators of the T-units,
// then one winding number for each complex place, used only near a real root.
//
// The solutions are the union, over one case at each place of Q, of thin boxes.
// While a place is undecided, the ellipsoid encloses all its cases together. So one
// lattice problem can serve one unit equation or all of them.
package region

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/flint"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	"thuemahler/kernel/internal/stage/5-region/congruence"
)

// A Model is what all the unit equations of a problem share. It is safe for concurrent use.
type Model struct {
	Group  *field.Group
	Places []*adequate.Place
	Logs   *archimedean.Logs
	Arcs   []archimedean.Arc
	// Rays has the congruences of each ray of each place.
	Rays [][]*congruence.Ray
	// Dimension is the length of a point.
	Dimension int
	// Spread bounds ‖x‖₁, without the root of unity, over the largest of the
	// valuations of μ and of its |log |μ_j / μ_0||.
	Spread flint.Ball

	filters [filterCount]func() *filter
}

// NewModel returns the model of a group made for the given places.
func NewModel(ctx context.Context, group *field.Group, places []*adequate.Place, embeddings *archimedean.Embeddings) (*Model, error) {
	m := &Model{
		Group: group, Places: places, Logs: archimedean.NewLogs(embeddings, group), Arcs: embeddings.Arcs(),
		Dimension: len(group.Generators) + group.ComplexPlaces,
	}
	for i, place := range places {
		m.Rays = append(m.Rays, congruence.Rays(group, group.Locals[i], place, m.Dimension))
	}
	m.filters = lazyFilters(group)
	inverse, err := InverseOf(func(bits int) (rows [][]*big.Int, fractionBits []int, err error) {
		table, err := m.Logs.Table(ctx, bits)
		if err != nil {
			return nil, nil, err
		}
		rows = make([][]*big.Int, group.Rank())
		for g := range rows {
			for i, place := range places {
				for _, prime := range place.Support() {
					rows[g] = append(rows[g], group.Locals[i].Valuations[g][prime])
				}
			}
			for _, logs := range table[1:] {
				rows[g] = append(rows[g], new(big.Int).Sub(logs[g].Re, table[0][g].Re))
			}
		}
		fractionBits = make([]int, len(rows))
		for j := len(group.T); j < len(rows); j++ {
			fractionBits[j] = bits
		}
		return rows, fractionBits, nil
	})
	for _, row := range inverse {
		for _, entry := range row {
			m.Spread = m.Spread.Add(entry.Abs())
		}
	}
	return m, err
}

// InverseOf inverts a matrix in the sense of flint.Inverse, asking for it at ever more bits until that succeeds.
func InverseOf(matrix func(bits int) (rows [][]*big.Int, fractionBits []int, err error)) ([][]flint.Ball, error) {
	for bits := 96; bits < 1<<16; bits *= 2 {
		rows, fractionBits, err := matrix(bits)
		if err != nil {
			return nil, err
		}
		if inverse, ok := flint.Inverse(rows, fractionBits, bits+32); ok {
			return inverse, nil
		}
	}
	return nil, archimedean.ErrUndecided
}

// Valuation returns ord μ − less at a prime of a place, as an affine form.
func (m *Model) Valuation(place, prime, less int) []*big.Int {
	form := m.newForm()
	for g, valuations := range m.Group.Locals[place].Valuations {
		form[g] = valuations[prime]
	}
	form[m.Dimension] = big.NewInt(int64(-less))
	return form
}

// Twist returns the exponent of the root of unity − less, as an affine form. The field must have one beyond −1.
func (m *Model) Twist(less int) []*big.Int {
	form := m.newForm()
	form[m.Group.Rank()], form[m.Dimension] = big.NewInt(1), big.NewInt(int64(-less))
	return form
}

// newForm returns the zero form. Its entries are shared: replace them, never change them.
func (m *Model) newForm() []*big.Int {
	form, zero := make([]*big.Int, m.Dimension+1), new(big.Int)
	for i := range form {
		form[i] = zero
	}
	return form
}
