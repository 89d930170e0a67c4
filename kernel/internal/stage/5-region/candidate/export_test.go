package candidate

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// Test writes out a point, and returns the answer that it stands for, if any.
func (t *Tester) Test(ctx context.Context, point lattice.Vector) (form.Point, bool, error) {
	row := matrix.Build(1, len(point), func(_, k int) *big.Int { return point[k] })
	return t.writeOut(ctx, row, 0)
}
