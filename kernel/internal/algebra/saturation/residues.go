package saturation

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/montgomery"
	"thuemahler/kernel/internal/arithmetic/prime"
)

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
	return &residueMap{
		order: o, elements: elements,
		powers: make([]uint64, n), basis: make([]uint64, n), values: make([]uint64, len(elements)),
	}
}

// reduceAll returns the residues of the rows, one after another, in the storage of out.
func (f *rootFinder) reduceAll(out []uint64, rows ...[]*big.Int) []uint64 {
	out = out[:0]
	for _, row := range rows {
		for _, x := range row {
			out = append(out, f.Integer(x))
		}
	}
	return out
}

// A visitor takes the residues of the elements at one prime ideal, and says whether it has seen enough.
type visitor = func(m *montgomery.Modulus, values []uint64) (done bool, err error)

// each goes through prime ideals of degree one, above primes q > n + 1 with q ≡ 1 mod ℓ, at
// which no element vanishes. It passes the elements' residues to visit, until that is done or fails.
func (r *residueMap) each(ctx context.Context, ell uint64, visit visitor) error {
	limit := r.modulusLimit()
	step := ell << (ell % 2) // q is odd
	for q := step + 1; ell < limit && q < limit; q += step {
		if q <= uint64(r.degree()+1) || !prime.Is(q) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		done, err := r.eachAbove(q, visit)
		if done || err != nil {
			return err
		}
	}
	return tooLarge(new(big.Int).SetUint64(ell))
}

// eachAbove does the same for one prime q.
func (r *residueMap) eachAbove(q uint64, visit visitor) (done bool, err error) {
	r.Modulus = montgomery.New(q)
	denominator := r.Integer(r.denominator)
	if denominator == 0 {
		return false, nil
	}
	r.reducedPolynomial = r.reduceAll(r.reducedPolynomial, r.polynomial)
	inverse := uint64(0) // of the denominator, once there is a root
	r.roots(r.reducedPolynomial, func(root uint64) bool {
		if r.evaluate(r.reducedPolynomial, root) != 0 {
			panic("saturation: not a root")
		}
		if inverse == 0 {
			inverse = r.Invert(denominator)
			r.reducedNumerators = r.reduceAll(r.reducedNumerators, r.numerators...)
			r.reducedElements = r.reduceAll(r.reducedElements, r.elements...)
		}
		r.substitute(root, inverse)
		if slices.Contains(r.values, 0) {
			return true
		}
		done, err = visit(&r.Modulus, r.values)
		return !done && err == nil
	})
	return done, err
}

// substitute sets values to the elements at α = root, given the inverse of the denominator.
func (r *residueMap) substitute(root, inverse uint64) {
	n := r.degree()
	power := inverse
	for i := range n {
		r.powers[i] = power
		power = r.Mul(power, root)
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

// proveRootsOfUnity shows that a field with w roots of unity has no more.
// Lemma U1: their number divides every q − 1.
func proveRootsOfUnity(ctx context.Context, o *order, w int) error {
	common, tried := uint64(0), 0
	return newResidueMap(o, nil).each(ctx, 2, func(m *montgomery.Modulus, _ []uint64) (bool, error) {
		common = gcd(common, m.Q-1)
		tried++
		if common != uint64(w) && tried > o.patience() {
			return false, fmt.Errorf("the field seems to have %d roots of unity, not %d", common, w)
		}
		return common == uint64(w), nil
	})
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
