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

// checkEvery is how many steps pass between looks at the context.
const checkEvery = 1 << 16

// slot returns the place of x, or the empty one where it belongs.
func (t *stepTable) slot(x uint64) int {
	mask := len(t.powers) - 1
	at := int(x*0x9e3779b97f4a7c15>>32) & mask
	for t.powers[at] != 0 && t.powers[at] != x {
		at = (at + 1) & mask
	}
	return at
}

// fill makes the table hold base^i for 0 ≤ i < steps.
func (t *stepTable) fill(ctx context.Context, m *montgomery.Modulus, base, steps uint64) error {
	size := min(4<<bits.Len64(steps-1), 2*maxBabySteps) // a power of 2
	t.powers = slices.Grow(t.powers[:0], size)[:size]
	t.exponents = slices.Grow(t.exponents[:0], size)[:size]
	clear(t.powers)
	power := m.One
	for i := range steps {
		if (i+1)%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		at := t.slot(power)
		t.powers[at] = power
		t.exponents[at] = uint32(i)
		power = m.Mul(power, base)
	}
	return nil
}

// logarithms replaces each value by its logarithm, between 0 and ℓ − 1, to a base of prime order ℓ.
func (t *stepTable) logarithms(ctx context.Context, m *montgomery.Modulus, ell, base uint64, values []uint64) error {
	steps := min(uint64(math.Sqrt(float64(ell)*float64(len(values))/2))+1, ell, maxBabySteps)
	if err := t.fill(ctx, m, base, steps); err != nil {
		return err
	}
	giant := m.Pow(base, ell-steps) // base^−steps
	for j, x := range values {
		// After i giant steps, x is the value over base^(i·steps).
		i := uint64(0)
		at := t.slot(x)
		for t.powers[at] == 0 {
			i++
			if i*steps >= ell {
				panic("saturation: a character value has no logarithm")
			}
			if i%checkEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			x = m.Mul(x, giant)
			at = t.slot(x)
		}
		values[j] = i*steps + uint64(t.exponents[at])
	}
	return nil
}
