package saturation

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/montgomery"
	"thuemahler/kernel/internal/arithmetic/prime"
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
		o.denominator.Mul(o.denominator, common.Quo(element.Denominator, common))
	}
	for _, element := range f.Basis {
		scale, row := new(big.Int).Quo(o.denominator, element.Denominator), []*big.Int{}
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

// A residueMap sends some integers of the field to residue fields F_q. It serves one goroutine.
type residueMap struct {
	rootFinder
	*order
	elements [][]*big.Int
	// These hold residues modulo the present q.
	reducedPolynomial, reducedNumerators, reducedElements, powers, basis, values []uint64
}

func newResidueMap(o *order, elements [][]*big.Int) *residueMap {
	n := o.degree()
	return &residueMap{order: o, elements: elements, powers: make([]uint64, n), basis: make([]uint64, n), values: make([]uint64, len(elements))}
}

func (m *rootFinder) reduceAll(out []uint64, rows ...[]*big.Int) []uint64 {
	out = out[:0]
	for _, row := range rows {
		for _, x := range row {
			out = append(out, m.Integer(x))
		}
	}
	return out
}

// each goes through prime ideals of degree one, above primes q > n + 1 with q ≡ 1 mod ℓ, at
// which no element vanishes. It passes the elements' residues to visit, until that is done or fails.
func (r *residueMap) each(ctx context.Context, ell uint64, visit func(m *montgomery.Modulus, values []uint64) (done bool, err error)) error {
	n := r.degree()
	limit, step := r.modulusLimit(), ell<<(ell%2)
	for q := step + 1; ell < limit && q < limit; q += step {
		if q <= uint64(n+1) || !prime.Is(q) {
			continue
		}
		err := ctx.Err()
		if err != nil {
			return err
		}
		r.Modulus = montgomery.New(q)
		denominator := r.Integer(r.denominator)
		if denominator == 0 {
			continue
		}
		r.reducedPolynomial = r.reduceAll(r.reducedPolynomial, r.polynomial)
		done, inverse := false, uint64(0)
		r.roots(r.reducedPolynomial, func(root uint64) bool {
			if r.evaluate(r.reducedPolynomial, root) != 0 {
				panic("saturate: not a root")
			}
			if inverse == 0 {
				inverse = r.Invert(denominator)
				r.reducedNumerators = r.reduceAll(r.reducedNumerators, r.numerators...)
				r.reducedElements = r.reduceAll(r.reducedElements, r.elements...)
			}
			if r.substitute(root, inverse); !slices.Contains(r.values, 0) {
				done, err = visit(&r.Modulus, r.values)
			}
			return !done && err == nil
		})
		if done || err != nil {
			return err
		}
	}
	return tooLarge(new(big.Int).SetUint64(ell))
}

// substitute sets values to the elements at α = root, given the inverse of the denominator.
func (r *residueMap) substitute(root, inverse uint64) {
	n := r.degree()
	for i, power := 0, inverse; i < n; i, power = i+1, r.Mul(power, root) {
		r.powers[i] = power
	}
	for i := range r.basis {
		r.basis[i] = r.Dot(r.powers, r.reducedNumerators[i*n:])
	}
	for k := range r.values {
		r.values[k] = r.Dot(r.basis, r.reducedElements[k*n:])
	}
}

func tooLarge(ell *big.Int) error {
	return fmt.Errorf("the prime %v may divide their index, and is too large to be ruled out", ell)
}

// proveRootsOfUnity shows that a field with w roots of unity has no more: their number divides every q − 1.
func proveRootsOfUnity(ctx context.Context, o *order, w int) error {
	common, tried := uint64(0), 0
	return newResidueMap(o, nil).each(ctx, 2, func(m *montgomery.Modulus, _ []uint64) (bool, error) {
		for other := m.Q - 1; other != 0; {
			common, other = other, common%other
		}
		if tried++; common != uint64(w) && tried > o.patience() {
			return false, fmt.Errorf("the field seems to have %d roots of unity, not %d", common, w)
		}
		return common == uint64(w), nil
	})
}
