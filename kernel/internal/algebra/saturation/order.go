package saturation

import (
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
)

// An order is the maximal order, with all polynomials written from the lowest power of α.
type order struct {
	polynomial []*big.Int
	// The integral basis is numerators / denominator.
	numerators  [][]*big.Int
	denominator *big.Int
}

func newOrder(f *field.Field) *order {
	o := &order{polynomial: slices.Clone(f.Polynomial), denominator: big.NewInt(1)}
	slices.Reverse(o.polynomial)
	for _, element := range f.Basis {
		common := new(big.Int).GCD(nil, nil, o.denominator, element.Denominator)
		missing := new(big.Int).Quo(element.Denominator, common)
		o.denominator.Mul(o.denominator, missing)
	}
	for _, element := range f.Basis {
		scale := new(big.Int).Quo(o.denominator, element.Denominator)
		var row []*big.Int
		for _, c := range slices.Backward(element.Coordinates) {
			row = append(row, new(big.Int).Mul(c, scale))
		}
		o.numerators = append(o.numerators, row)
	}
	return o
}

func (o *order) degree() int { return len(o.numerators) }

// modulusLimit is above every q that the arithmetic in words can take.
func (o *order) modulusLimit() uint64 { return math.MaxUint64 / uint64(2*o.degree()) }

// patience is how many prime ideals in a row may teach nothing before the search gives up.
// If the group is right, each has about an even chance or better.
func (o *order) patience() int { return 128 * o.degree() }
