package initialbound

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
)

// Whole returns one bound for all the unit equations of a model, without listing them (Lemma 4.6).
// It holds for every solution even if the model's group lacks some T-units.
//
// Let n be the largest index of a component's valuations, so that a power P^k with k ≤ n has a generator π_P
// in the group for each P in T. Every μ is τ·∏ π_P^q·∏ u^b with the group's units u, one P for each listed
// prime, and an integral τ whose valuations exceed the least ones by less than n. Multiplying
// by units makes the height of an integer at most log(Norm)/degree + Σ h(u)/2.
func Whole(ctx context.Context, m *uniteq.Model) (Bound, error) {
	in := newInput(m)
	var balance flint.Ball
	n := big.NewInt(1)
	for c, part := range m.Group.Parts {
		n = integer.Max(n, part.Index)
		first, _ := m.Group.Span(c)
		for u := range part.Units {
			x := integer.Zeros(m.Group.Count)
			x[first+u].SetInt64(1)
			h, err := height(ctx, m, x)
			if err != nil {
				return Bound{}, err
			}
			in.Deltas = append(in.Deltas, h)
			balance = balance.Add(h.Shift(-1))
		}
	}
	in.Tau = balance
	for _, place := range m.Places {
		share := flint.Big(place.P).Log().Div(flint.Int(slices.Min(in.Degrees)))
		least, unbounded := 0, false
		for _, piece := range place.Pieces {
			least = max(least, place.NormValuation(piece.Base)+piece.Min)
			unbounded = unbounded || piece.Max == discs.Unbounded
		}
		in.Tau = in.Tau.Add(share.Mul(flint.Int(least)))
		if unbounded {
			power := share.Mul(flint.Big(n))
			in.Tau = in.Tau.Add(power)
			in.Deltas = append(in.Deltas, power.Add(balance))
			in.S = append(in.S, place.Primes)
		}
	}
	in.Crowd = 1 // only π_P is not a unit above the p of P
	in.C17 = m.Spread.Add(flint.Float(1.5))
	return Compute(in), nil
}

// Size returns an integer that is at least d·h(μ).
func (b Bound) Size(m *uniteq.Model) *big.Int {
	return b.Height.Mul(flint.Int(m.Group.Degree())).Ceil()
}
