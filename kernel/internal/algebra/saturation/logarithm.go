package saturation

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"thuemahler/kernel/internal/arithmetic/montgomery"
)

// A stepTable takes discrete logarithms by Shanks's baby steps and giant steps.
// It is a hash table with linear probing, where 0 marks an empty slot.
type stepTable struct {
	powers    []uint64
	exponents []uint32
}

// maxBabySteps keeps a table within 100 MB.
const maxBabySteps = 1 << 22

// slot returns the place of x, or the empty one where it belongs.
func (t *stepTable) slot(x uint64) int {
	at := int(x * 0x9e3779b97f4a7c15 >> 32)
	for at &= len(t.powers) - 1; t.powers[at] != 0 && t.powers[at] != x; {
		at = (at + 1) & (len(t.powers) - 1)
	}
	return at
}

// logarithms replaces each value by its logarithm, between 0 and ℓ − 1, to a base of prime order ℓ.
func (t *stepTable) logarithms(ctx context.Context, m *montgomery.Modulus, ell, base uint64, values []uint64) error {
	const checkEvery = 1 << 16
	steps := min(uint64(math.Sqrt(float64(ell)*float64(len(values))/2))+1, ell, maxBabySteps)
	size := min(4<<bits.Len64(steps-1), 2*maxBabySteps)
	t.powers, t.exponents = slices.Grow(t.powers[:0], size)[:size], slices.Grow(t.exponents[:0], size)[:size]
	clear(t.powers)
	for i, power := uint64(0), m.One; i < steps; i, power = i+1, m.Mul(power, base) {
		if (i+1)%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at := t.slot(power)
		t.powers[at], t.exponents[at] = power, uint32(i)
	}
	giant := m.Pow(base, ell-steps)
	for j, x := range values {
		i, at := uint64(0), t.slot(x)
		for ; t.powers[at] == 0; at = t.slot(x) {
			if i++; i*steps >= ell {
				panic("saturate: a character value has no logarithm")
			}
			if i%checkEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			x = m.Mul(x, giant)
		}
		values[j] = i*steps + uint64(t.exponents[at])
	}
	return nil
}
