package initialbound

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/binding/flint"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
)

// heightBits is the precision of the logarithms in a height.
const heightBits = 96

// logBall converts a logarithm, or a difference of two, with heightBits.
func logBall(fixed *big.Int) flint.Ball { return flint.Fixed(fixed, big.NewInt(2), heightBits) }

// height returns h of the T-unit with exponents x.
func height(ctx context.Context, m *uniteq.Model, x algebra.Exponents) (flint.Ball, error) {
	logs, err := m.Logs.Of(ctx, x, heightBits)
	if err != nil {
		return flint.Ball{}, err
	}
	sums := make([]flint.Ball, len(m.Group.Parts))
	for j, log := range logs {
		c := m.Logs.Component[j]
		positive := logBall(log.Re).Max(flint.Ball{})
		sums[c] = sums[c].Add(positive.Mul(flint.Int(m.Logs.Degree(j))))
	}
	for i, place := range m.Places {
		for _, j := range place.Support {
			if v, prime := m.Group.Valuation(x, i, j), place.Primes[j]; v.Sign() < 0 {
				logNorm := flint.Int(prime.F).Mul(flint.Big(place.P).Log())
				sums[prime.Component] = sums[prime.Component].Sub(flint.Big(v).Mul(logNorm))
			}
		}
	}
	return largestMean(m, sums), nil
}

// largestMean divides each component's sum by its degree, and returns the largest quotient.
func largestMean(m *uniteq.Model, sums []flint.Ball) (largest flint.Ball) {
	for c, sum := range sums {
		largest = largest.Max(sum.Div(flint.Int(m.Group.Parts[c].Degree())))
	}
	return largest
}

// newInput fills in what depends on the form alone.
func newInput(m *uniteq.Model) Input {
	in := Input{Leading: m.Group.Form[0]}
	for _, part := range m.Group.Parts {
		in.Degrees = append(in.Degrees, part.Degree())
	}
	// θ is integral, so only the infinite places add to its height.
	sums := make([]flint.Ball, len(m.Group.Parts))
	for j, c := range m.Logs.Component {
		re, im := m.Logs.Theta(j)
		positive := re.Hypot(im).Max(flint.Int(1)).Log()
		sums[c] = sums[c].Add(positive.Mul(flint.Int(m.Logs.Degree(j))))
	}
	in.Theta = largestMean(m, sums)
	return in
}
