package saturation

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/montgomery"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/parallel"
)

// A saturator shows that an element of a group G is an ℓ-th power of a T-unit only if it is one in G.
//
// An ℓ-th power has valuations divisible by ℓ, and is killed by each character x ↦ x^((q−1)/ℓ) of a
// residue field. So it is enough that their common kernel in G/G^ℓ shrinks to nothing (Lemma U8).
// A saturator serves one goroutine.
type saturator struct {
	*generators
	residues *residueMap
	table    stepTable

	ell uint64
	// kernel is a basis of that kernel so far. A vector holds the exponents of the
	// bases and then the valuations, all modulo ℓ.
	kernel          [][]uint64
	storage, images []uint64
}

func newSaturator(o *order, g *generators) *saturator {
	return &saturator{generators: g, residues: newResidueMap(o, g.bases)}
}

// saturate proves the group saturated at the prime ℓ. Valuations are optional, and save work.
func (s *saturator) saturate(ctx context.Context, ell uint64, valuations valuationTable) error {
	if ell >= 1<<62 {
		return tooLarge(new(big.Int).SetUint64(ell))
	}
	s.start(ell, valuations)
	if len(s.kernel) == 0 {
		return nil
	}
	fruitless := 0
	return s.residues.each(ctx, ell, func(m *montgomery.Modulus, values []uint64) (bool, error) {
		before := len(s.kernel)
		if err := s.imposeCharacter(ctx, m, values); err != nil {
			return false, err
		}
		fruitless++
		if len(s.kernel) < before {
			fruitless = 0
		}
		if fruitless > s.residues.patience() {
			return false, fmt.Errorf(
				"a root is missing: the index of the group that was found seems to be divisible by %d", ell)
		}
		return len(s.kernel) == 0, nil
	})
}

// start sets the kernel to the part of G/G^ℓ whose valuations are divisible by ℓ.
func (s *saturator) start(ell uint64, valuations valuationTable) {
	width := len(s.bases)
	if len(valuations) > 0 {
		width += len(valuations[len(valuations)-1])
	}
	size := (len(s.free) + 1) * width
	s.ell = ell
	s.kernel = s.kernel[:0]
	s.storage = slices.Grow(s.storage[:0], size)[:size]
	clear(s.storage)
	add := func(terms []field.Term) {
		vector := s.storage[len(s.kernel)*width:][:width]
		for _, term := range terms {
			vector[term.Base] = addModulo(vector[term.Base], remainder(term.Exponent, ell), ell)
		}
		s.kernel = append(s.kernel, vector)
	}
	// A basis of G/G^ℓ is the free generators, and zeta if ℓ divides its order.
	for _, terms := range s.free {
		add(terms)
	}
	if uint64(s.w)%ell == 0 {
		add(s.zeta)
	}
	for i, row := range valuations {
		for j, v := range row {
			s.kernel[i][len(s.bases)+j] = remainder(v, ell)
		}
	}
	for column := len(s.bases); column < width; column++ {
		s.imposeValuation(column)
	}
}

// imposeValuation keeps the part of the kernel on which one valuation vanishes modulo ℓ (Lemma U9).
func (s *saturator) imposeValuation(column int) {
	pivot := slices.IndexFunc(s.kernel, func(vector []uint64) bool { return vector[column] != 0 })
	if pivot < 0 {
		return
	}
	removed := s.kernel[pivot]
	s.kernel = slices.Delete(s.kernel, pivot, pivot+1)
	inverse := invertModulo(removed[column], s.ell)
	for _, vector := range s.kernel {
		s.subtract(vector, removed, mulModulo(vector[column], inverse, s.ell))
	}
}

// imposeCharacter keeps the part of the kernel that the character of F_q kills, given the residues of the bases.
// Exponents that are right only modulo ℓ change a product by an ℓ-th power of nonzero residues,
// which the character does not see.
func (s *saturator) imposeCharacter(ctx context.Context, m *montgomery.Modulus, values []uint64) error {
	s.images = s.images[:0]
	for _, vector := range s.kernel {
		residue := m.Product(values, vector, bits.Len64(s.ell-1))
		s.images = append(s.images, m.Pow(residue, (m.Q-1)/s.ell))
	}
	pivot := slices.IndexFunc(s.images, func(image uint64) bool { return image != m.One })
	if pivot < 0 {
		return nil
	}
	// The pivot's image has order ℓ, so a power of the pivot cancels the image of each other vector.
	removed, base := s.kernel[pivot], s.images[pivot]
	s.kernel = slices.Delete(s.kernel, pivot, pivot+1)
	s.images = slices.Delete(s.images, pivot, pivot+1)
	if len(s.kernel) == 0 {
		return nil
	}
	if err := s.table.logarithms(ctx, m, s.ell, base, s.images); err != nil {
		return err
	}
	for j, vector := range s.kernel {
		s.subtract(vector, removed, s.images[j])
	}
	return nil
}

// subtract takes multiple·other from vector modulo ℓ.
func (s *saturator) subtract(vector, other []uint64, multiple uint64) {
	if multiple == 0 {
		return
	}
	for k, x := range other {
		vector[k] = addModulo(vector[k], mulModulo(x, s.ell-multiple, s.ell), s.ell)
	}
}

// saturateUpTo proves the group saturated at every prime up to bound, in batches that the workers share.
func saturateUpTo(ctx context.Context, o *order, g *generators, bound int64, jobs int, progress reporter) error {
	const batch = 512
	var next atomic.Int64
	message := fmt.Sprintf("proving the units at the primes up to %d", bound)
	workers := int(min(int64(jobs), bound/batch+1))
	return parallel.Workers(ctx, workers, func(ctx context.Context) error {
		s := newSaturator(o, g)
		for {
			first := next.Add(batch) - batch
			if first > bound {
				return nil
			}
			progress(message, float64(first)/float64(bound))
			for ell := uint64(first); ell < uint64(min(first+batch, bound+1)); ell++ {
				if !prime.Is(ell) {
					continue
				}
				if err := s.saturate(ctx, ell, nil); err != nil {
					return err
				}
			}
		}
	})
}
