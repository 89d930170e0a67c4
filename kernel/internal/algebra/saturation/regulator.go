package saturation

import (
	"context"
	"errors"
	"math"
	"math/big"

	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// places keeps the most precise embedding of the integral basis so far.
type places struct {
	*order
	flint.Embedding
}

// refine makes the embedding have at least the given bits.
func (p *places) refine(ctx context.Context, bits int) (err error) {
	if p.Bits >= bits {
		return nil
	}
	n := p.degree()
	polynomial, basis := make([]*big.Int, n+1), make([]flint.Fraction, n)
	for i, c := range p.polynomial {
		polynomial[n-i] = c
	}
	for i, row := range p.numerators {
		basis[i] = flint.Fraction{Denominator: p.denominator, Coordinates: row}
	}
	p.Embedding, err = detachIf(ctx, n*bits > 2000, func() flint.Embedding { return flint.Embed(polynomial, basis, bits) })
	return err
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

// regulatorOf returns a narrow ball of positive numbers around the regulator of the units, which proves them independent.
func regulatorOf(ctx context.Context, p *places, units *generators) (flint.Ball, error) {
	const maxBits = 1 << 20
	exponents := units.exponents(units.free...)
	for bits := p.Bits; bits <= maxBits; bits *= 2 {
		if err := p.refine(ctx, bits); err != nil {
			return flint.Ball{}, err
		}
		embedding := p.Embedding
		regulator, err := detachIf(ctx, len(units.bases)*bits > 20000, func() flint.Ball { return embedding.Regulator(units.bases, exponents) })
		if err != nil {
			return flint.Ball{}, err
		}
		if regulator.Sub(flint.Float(0.999*regulator.Approx())).Sign() > 0 {
			return regulator, nil
		}
		if regulator.Shift(20).Sub(flint.Int(1)).Sign() < 0 {
			break // no field has so small a regulator
		}
	}
	return flint.Ball{}, errors.New("the units are not independent")
}

// zimmertBound returns a lower bound for the regulator of every field with this signature and w
// roots of unity. It is Satz 3 of Zimmert (1981), which holds for every γ > 0: see docs/units.md.
func zimmertBound(realPlaces, complexPlaces, w int) flint.Ball {
	// This γ is near the best, and has so few bits that the arguments below are exact.
	count := float64(realPlaces + complexPlaces)
	gamma := math.Ceil(64*(1.25/math.Sqrt(count)+2/count)) / 64
	return zimmertBoundAt(gamma, realPlaces, complexPlaces, w)
}

func zimmertBoundAt(gamma float64, realPlaces, complexPlaces, w int) flint.Ball {
	s := flint.Float(1 + gamma)
	eachPlace := s.LogGamma().Sub(flint.Int(2).Log()).Sub(s.Mul(s.Shift(-1).Digamma()))
	logarithm := eachPlace.Mul(flint.Int(realPlaces + complexPlaces)).Sub(s.Shift(1).Div(flint.Float(gamma))).Sub(flint.Int(1))
	if complexPlaces > 0 {
		eachComplex := flint.Float(1.5 + gamma).LogGamma().Sub(flint.Pi().Log().Shift(-1)).Sub(s.Mul(flint.Float(1 + gamma/2).Digamma()))
		logarithm = logarithm.Add(eachComplex.Mul(flint.Int(complexPlaces)))
	}
	return logarithm.Exp().Mul(s).Mul(flint.Float(0.5 + gamma)).Mul(flint.Int(w))
}

// below returns a float that is at most x.
func below(x flint.Ball) float64 {
	negated, accuracy := x.Neg().Upper().Float64()
	if accuracy == big.Below {
		negated = math.Nextafter(negated, math.Inf(1))
	}
	return -negated
}
