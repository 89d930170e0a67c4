package region

import (
	"context"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A Harvest is what a search of an ellipsoid gave.
type Harvest struct {
	// Complete says that every lattice point of the ellipsoid was tested.
	Complete bool
	// Points has each (X, Y), up to sign, that one of them stands for. The caller must still check it in F.
	Points []form.Point
	Tested int64
}

// Search tests the points of an ellipsoid, unless that would cost more than about 2^logBudget.
func (m *Model) Search(ctx context.Context, search *lattice.Search, logBudget float64) (Harvest, error) {
	var harvest Harvest
	if search.LogCost > logBudget {
		return harvest, nil
	}
	var err error
	// The expected cost can be far off, so the true cost has a limit too.
	harvest.Complete, err = search.Enumerate(ctx, math.Exp2(logBudget+3), func(points *matrix.Matrix) error {
		harvest.Tested += int64(points.Rows)
		for i := range points.Rows {
			point, ok, err := m.test(ctx, points, i)
			if err != nil {
				return err
			} else if ok {
				harvest.Points = append(harvest.Points, point)
			}
		}
		return ctx.Err()
	})
	return harvest, err
}

// test returns the point (X, Y) that the lattice point in row i stands for, if any.
func (m *Model) test(ctx context.Context, points *matrix.Matrix, i int) (form.Point, bool, error) {
	filters := m.filters[:1]
	if points.Bits() > 12 {
		// Writing out a large number is costly, so be surer of it first.
		filters = m.filters[:]
	}
	for _, filter := range filters {
		if !filter().passes(points, i) {
			return form.Point{}, false, nil
		}
	}
	x := points.Row(i)
	for place, local := range m.Group.Locals {
		if local.Rational >= 0 {
			x[local.Rational].Add(x[local.Rational], m.missingPower(place, x))
		}
	}
	return m.Logs.Recover(ctx, x)
}

// missingPower returns a power of the totally split p that makes x stand for an integer multiple
// of μ, if it stands for μ times any power of p. It lifts the least valuation to the most it is on any piece.
func (m *Model) missingPower(place int, x []*big.Int) *big.Int {
	most := 0
	for _, piece := range m.Places[place].Pieces {
		others := slices.Clone(piece.Base)
		if piece.Ray >= 0 {
			others[m.Places[place].Rays[piece.Ray].Prime] = math.MaxInt
		}
		most = max(most, slices.Min(others))
	}
	var least *big.Int
	for prime := range m.Places[place].Primes {
		if valuation := m.Group.Locals[place].Valuation(x, prime); least == nil || valuation.Cmp(least) < 0 {
			least = valuation
		}
	}
	return least.Sub(big.NewInt(int64(most)), least)
}
