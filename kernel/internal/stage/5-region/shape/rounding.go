package shape

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/stage/5-region/box"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// weights bound ‖x̃‖₁ for the solutions in a box (Lemma 5.5).
type weights struct {
	// fixedBits is the length of the largest valuation of a piece's Base, or end of an arc's interval.
	fixedBits int
	// factorBits is that of the number of components, times the sum of Spread and the orders of the roots of unity.
	factorBits int
}

func weightsOf(s *exponent.Space) weights {
	// A floor on the length lets all small boxes share their shapes.
	w := weights{fixedBits: max(s.ArcExtentBits(), 8)}
	for _, pieces := range s.Pieces {
		for _, piece := range pieces {
			for _, v := range piece.Base {
				w.fixedBits = max(w.fixedBits, big.NewInt(int64(v)).BitLen())
			}
		}
	}
	factor := s.Spread.Ceil()
	for _, part := range s.Group.Parts {
		factor.Add(factor, big.NewInt(int64(part.RootsOfUnity)))
	}
	w.factorBits = factor.Mul(factor, big.NewInt(int64(len(s.Group.Parts)))).BitLen()
	return w
}

// bits returns a k with ‖x̃‖₁ ≤ 2^k.
// A valuation, or a ratio of any two places, is a sum of two numbers of the box or the arcs.
func (w weights) bits(b box.Box) int { return w.factorBits + max(w.fixedBits, b.Bits()) + 1 }

// A rounding is a table of logarithms, fine enough for some intervals. A map made of
// two of its rows, and two more logarithms, is right to within slack at every solution in the box.
type rounding struct {
	space *exponent.Space
	table archimedean.Table
	bits  int
	slack *big.Int
}

// rounding returns a table whose errors add little to an interval of width 2^logWidth.
func (m *Maker) rounding(ctx context.Context, weightBits, logWidth int) (rounding, error) {
	r := rounding{space: m.space, bits: max(weightBits-logWidth+6, archimedean.ArcBits)}
	r.slack = integer.Pow(big.NewInt(2), weightBits+1)
	r.slack.Add(r.slack, big.NewInt(2))
	var err error
	r.table, err = m.space.Logs.Table(ctx, r.bits)
	return r, err
}

// ratio returns the map log |μ_j / μ_k|.
func (r rounding) ratio(j, k int) lattice.Affine {
	return r.space.Linear(func(g int) *big.Int { return new(big.Int).Sub(r.table[j][g].Re, r.table[k][g].Re) })
}

// widened converts an interval with archimedean.ArcBits into one for a rounded map.
func (r rounding) widened(in box.Interval) box.Interval {
	shift := uint(r.bits - archimedean.ArcBits)
	low := new(big.Int).Lsh(in.Low, shift)
	high := new(big.Int).Lsh(in.High, shift)
	return box.Interval{Low: low.Sub(low, r.slack), High: high.Add(high, r.slack)}
}
