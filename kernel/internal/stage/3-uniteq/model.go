// Package uniteq turns ideal equations into unit equations μ = ±τ·δ_1^b_1 ··· δ_r^b_r (section 4
// of the paper; Lemma 3.1), and gathers them into families that the later stages solve together.
//
//	x   the exponents of ±μ on the generators of the T-units
//	ζ   the root of unity of a component, of order w
package uniteq

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

// A Model is what all the unit equations of a question share. It is safe for concurrent use.
type Model struct {
	Group  *algebra.Group
	Places []*adequate.Place
	Logs   *archimedean.Logs
	Arcs   []archimedean.Arc
	// Spread bounds ‖x‖₁, without the roots of unity, over the largest of the valuations
	// of μ and of its |log |μ_j / μ_k||, where k is the anchor of j (Lemma 3.2).
	Spread flint.Ball
}

// NewModel computes the T-units of an algebra for the given places.
func NewModel(
	ctx context.Context, a *algebra.Algebra, places []*adequate.Place, e *archimedean.Embeddings,
) (*Model, error) {
	queries := make([]algebra.GroupQuery, len(places))
	for i, place := range places {
		queries[i] = place.GroupQuery()
	}
	group, err := a.Group(ctx, queries)
	if err != nil {
		return nil, err
	}
	return ModelOf(ctx, group, places, e)
}

// ModelOf returns the model of a group that was made for the given places.
func ModelOf(
	ctx context.Context, group *algebra.Group, places []*adequate.Place, e *archimedean.Embeddings,
) (*Model, error) {
	m := &Model{Group: group, Places: places, Logs: archimedean.NewLogs(e, group), Arcs: e.Arcs()}
	for component := range group.Parts {
		inverse, err := InverseOf(ctx, func(bits int) ([][]*big.Int, int, error) {
			return m.coordinates(ctx, component, bits)
		})
		if err != nil {
			return nil, err
		}
		for _, row := range inverse {
			for _, entry := range row {
				m.Spread = m.Spread.Add(entry.Abs())
			}
		}
	}
	return m, nil
}

// coordinates returns, for each generator of infinite order of a component, its valuations at T and then its ratios.
func (m *Model) coordinates(ctx context.Context, component, bits int) (rows [][]*big.Int, exact int, err error) {
	table, err := m.Logs.Table(ctx, bits)
	if err != nil {
		return nil, 0, err
	}
	first, _ := m.Group.Span(component)
	for g := first; g < m.Group.Zeta(component); g++ {
		var row []*big.Int
		for i, place := range m.Places {
			for _, prime := range place.Support {
				if place.Primes[prime].Component == component {
					row = append(row, m.Group.Valuations[i][g][prime])
				}
			}
		}
		for j, logs := range table {
			if anchor := m.Logs.Anchor(j); j != anchor && m.Logs.Component[j] == component {
				row = append(row, new(big.Int).Sub(logs[g].Re, table[anchor][g].Re))
			}
		}
		rows = append(rows, row)
	}
	return rows, len(m.Group.Parts[component].T), nil
}

// ArcExtentBits returns a b such that the ends of all the arcs' intervals are below 2^b in absolute value.
func (m *Model) ArcExtentBits() (bits int) {
	for _, arc := range m.Arcs {
		for j, high := range arc.High {
			bits = max(bits, high.BitLen()-archimedean.ArcBits)
			if j != arc.Root {
				bits = max(bits, arc.Low[j].BitLen()-archimedean.ArcBits)
			}
		}
	}
	return bits
}

// InverseOf inverts a square matrix, asking for it at ever more bits until that succeeds.
// Its first columns are exact, and the others are in fixed point, right to within 2.
func InverseOf(
	ctx context.Context, matrix func(bits int) (rows [][]*big.Int, exact int, err error),
) ([][]flint.Ball, error) {
	for bits := 96; bits < 1<<16; bits *= 2 {
		rows, exact, err := matrix(bits)
		if err != nil {
			return nil, err
		}
		fractionBits := make([]int, len(rows))
		for j := exact; j < len(rows); j++ {
			fractionBits[j] = bits
		}
		inverse, err := invert(ctx, rows, fractionBits, bits+32)
		if inverse != nil || len(rows) == 0 || err != nil {
			return inverse, err
		}
	}
	return nil, archimedean.ErrUndecided
}

// invert returns nil if the entries are too coarse. A large matrix takes long, and the context does not wait for it.
func invert(ctx context.Context, rows [][]*big.Int, fractionBits []int, precision int) ([][]flint.Ball, error) {
	compute := func() ([][]flint.Ball, error) {
		inverse, _ := flint.Inverse(rows, fractionBits, precision)
		return inverse, nil
	}
	if len(rows) > 40 {
		return parallel.Detached(ctx, compute)
	}
	return compute()
}
