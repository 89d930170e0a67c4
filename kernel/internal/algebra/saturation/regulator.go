package saturation

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// places keeps the most precise embedding of the integral basis so far.
type places struct {
	*order
	flint.Embedding
}

// refine makes the embedding have at least the given bits.
func (p *places) refine(ctx context.Context, bits int) error {
	if p.Bits >= bits {
		return nil
	}
	polynomial := slices.Clone(p.polynomial)
	slices.Reverse(polynomial)
	basis := make([]flint.Fraction, p.degree())
	for i, row := range p.numerators {
		basis[i] = flint.Fraction{Denominator: p.denominator, Coordinates: row}
	}
	long := p.degree()*bits > 2000
	embedding, err := detachIf(ctx, long, func() flint.Embedding { return flint.Embed(polynomial, basis, bits) })
	if err != nil {
		return err
	}
	p.Embedding = embedding
	return nil
}

// detachIf lets the context interrupt a long computation. A short one is not worth a goroutine.
func detachIf[V any](ctx context.Context, long bool, compute func() V) (V, error) {
	if long {
		return parallel.Detached(ctx, func() (V, error) { return compute(), nil })
	}
	return compute(), ctx.Err()
}

// firstBits is enough for the regulator and the listing of most small fields.
const firstBits = 120

// regulatorOf returns a narrow ball of positive numbers around the regulator of the units,
// which proves them independent (check C5).
func regulatorOf(ctx context.Context, p *places, units *generators) (flint.Ball, error) {
	const maxBits = 1 << 20
	exponents := units.exponents(units.free...)
	for bits := p.Bits; bits <= maxBits; bits *= 2 {
		if err := p.refine(ctx, bits); err != nil {
			return flint.Ball{}, err
		}
		embedding := p.Embedding
		long := len(units.bases)*bits > 20000
		regulator, err := detachIf(ctx, long, func() flint.Ball { return embedding.Regulator(units.bases, exponents) })
		if err != nil {
			return flint.Ball{}, err
		}
		// The ball is narrow if every ratio of two of its numbers is near 1.
		if regulator.Sign() > 0 && regulator.Div(regulator).Sub(flint.Float(0.999)).Sign() > 0 {
			return regulator, nil
		}
		if regulator.Shift(20).Sub(flint.Int(1)).Sign() < 0 {
			break // no field has so small a regulator
		}
	}
	return flint.Ball{}, errors.New("the units are not independent")
}

// below returns a float that is at most x.
func below(x flint.Ball) float64 {
	negated, accuracy := x.Neg().Upper().Float64()
	if accuracy == big.Below {
		negated = math.Nextafter(negated, math.Inf(1))
	}
	return -negated
}
