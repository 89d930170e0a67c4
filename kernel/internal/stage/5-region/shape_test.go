package region

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// valueOf returns affine form j at x.
func valueOf(forms *matrix.Matrix, j int, x []*big.Int) *big.Int {
	sum := forms.Load(new(big.Int), len(x), j)
	for i := range x {
		sum.Add(sum, new(big.Int).Mul(x[i], forms.Load(new(big.Int), i, j)))
	}
	return sum
}

// reach returns the left side of an ellipsoid at x, over its right side, to far more bits than its margin needs.
func reach(e lattice.Ellipsoid, x []*big.Int) float64 {
	sum := new(big.Float).SetPrec(200)
	for _, axes := range e.Axes {
		for j, scale := range axes.Scales {
			term := new(big.Float).SetPrec(200).SetInt(valueOf(axes.Forms, j, x))
			term.SetMantExp(term.Mul(term, big.NewFloat(scale.Mantissa)), scale.Exponent)
			sum.Add(sum, term.Mul(term, term))
		}
	}
	if sum.Sign() == 0 {
		return 0
	}
	ratio, _ := sum.Quo(sum, big.NewFloat(e.RadiusSquared)).Float64()
	return ratio
}

func TestEncloseHoldsEveryCornerAndLittleMore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	number := func(bits int) *big.Int {
		n := new(big.Int)
		for range bits {
			n.Add(n.Lsh(n, 1), big.NewInt(rng.Int64N(2)))
		}
		return n
	}
	for range 400 {
		n := 1 + rng.IntN(5)
		m, forms, boxes := &Model{Dimension: n}, make([][]*big.Int, n), make([][]Interval, 1+rng.IntN(5))
		for j := range forms {
			forms[j] = m.newForm()
			forms[j][j] = big.NewInt(1)
			bits, origin := []int{0, 1, 3, 53, 62, 63, 64, 500}[rng.IntN(8)], new(big.Int).Neg(number(rng.IntN(600)))
			for b := range boxes {
				low := new(big.Int).Add(origin, number(bits))
				boxes[b] = append(boxes[b], Interval{low, new(big.Int).Add(low, number(rng.IntN(2)*bits))})
			}
		}
		shape, farthest, flat := m.enclose(forms, boxes, 0), 0.0, true
		for _, box := range boxes {
			for corner := range 1 << n {
				x := make([]*big.Int, n)
				for j, interval := range box {
					if x[j] = interval.Low; corner>>j&1 == 1 {
						x[j] = interval.High
					}
					flat = flat && x[j].Cmp(boxes[0][j].Low) == 0
				}
				farthest = max(farthest, reach(shape.Ellipsoid, x))
			}
		}
		if farthest >= 1 || (farthest < 0.999 && !flat) {
			t.Fatalf("the farthest corner of %v is at %v", boxes, farthest)
		}
	}
}
