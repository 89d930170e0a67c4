package uniteq

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/binding/flint"
	initialbound "thuemahler/kernel/internal/stage/4-initialbound"
	region "thuemahler/kernel/internal/stage/5-region"
)

// heightBits is the precision of the logarithms in a height.
const heightBits = 96

func logBall(fixed *big.Int) flint.Ball { return flint.Fixed(fixed, big.NewInt(2), heightBits) }

// height returns the absolute logarithmic height of the T-unit with exponents x.
func height(ctx context.Context, model *region.Model, x []*big.Int) (flint.Ball, error) {
	logs, err := model.Logs.Of(ctx, x, heightBits)
	var sum flint.Ball
	for j, log := range logs {
		sum = sum.Add(logBall(log.Re).Max(flint.Ball{}).Mul(flint.Int(model.Logs.Degree(j))))
	}
	for i, place := range model.Places {
		for _, prime := range place.Support() {
			if v := model.Group.Locals[i].Valuation(x, prime); v.Sign() < 0 {
				sum = sum.Sub(flint.Big(v).Mul(flint.Int(place.Primes[prime].F)).Mul(flint.Big(place.P).Log()))
			}
		}
	}
	return sum.Div(flint.Int(model.Group.Degree())), err
}

// newInput fills in what depends on the form alone.
func newInput(model *region.Model) initialbound.Input {
	in := initialbound.Input{Degree: model.Group.Degree(), Places: model.Logs.Places, Leading: model.Group.Form[0]}
	for j := range in.Places {
		re, im := model.Logs.Root(j)
		in.Theta = in.Theta.Add(re.Hypot(im).Max(flint.Int(1)).Log().Mul(flint.Int(model.Logs.Degree(j))))
	}
	in.Theta = in.Theta.Div(flint.Int(in.Degree))
	return in
}

// WholeBound returns one bound for all the unit equations of a model, without listing them.
//
// Let h be the index of the group's valuations, so that P^h has a generator π_P in the
// group for each P in T. Every μ is τ·∏ π_P^q·∏ ε^b with the fundamental units ε, one P for
// each listed prime, and an integral τ whose valuations exceed the least ones by less
// than h. Multiplying by units makes the height of an integer at most log(Norm)/d + Σ h(ε)/2.
func WholeBound(ctx context.Context, model *region.Model) (initialbound.Bound, error) {
	in, group := newInput(model), model.Group
	var balance flint.Ball
	for g := range group.Units {
		x := slices.Repeat([]*big.Int{new(big.Int)}, len(group.Generators))
		x[g] = big.NewInt(1)
		h, err := height(ctx, model, x)
		if err != nil {
			return initialbound.Bound{}, err
		}
		in.Deltas, balance = append(in.Deltas, h), balance.Add(h.Shift(-1))
	}
	in.Tau = balance
	for _, place := range model.Places {
		share, least, unbounded := flint.Big(place.P).Log().Div(flint.Int(in.Degree)), 0, false
		for _, piece := range place.Pieces {
			least, unbounded = max(least, place.NormValuation(piece.Base)+piece.Min), unbounded || piece.Max == discs.Unbounded
		}
		if in.Tau = in.Tau.Add(share.Mul(flint.Int(least))); unbounded {
			power := share.Mul(flint.Big(group.Index))
			in.Tau, in.Deltas, in.S = in.Tau.Add(power), append(in.Deltas, power.Add(balance)), append(in.S, place.Primes)
		}
	}
	in.C17 = model.Spread.Add(flint.Float(1.5))
	return initialbound.Compute(in), nil
}

// A Bounded is a unit equation with its initial bound.
type Bounded struct {
	*Equation
	Bound initialbound.Bound
	// s has the place and the prime of each member of S.
	s [][2]int
	// inverse takes the valuations of ε at S, then log |ε_j / ε_0| for j ≥ 1, to b. tau has those of τ.
	inverse [][]flint.Ball
	tau     []flint.Ball
}

// InitialBound returns the bound of the paper's Proposition 6.8.
func (e *Equation) InitialBound(ctx context.Context) (*Bounded, error) {
	b, in := &Bounded{Equation: e}, newInput(e.Model)
	for i, choice := range e.Choices {
		if choice.Free >= 0 {
			b.s, in.S = append(b.s, [2]int{i, choice.Free}), append(in.S, e.Model.Places[i].Primes)
		}
	}
	for _, x := range append([][]*big.Int{e.Tau}, e.Deltas...) {
		h, err := height(ctx, e.Model, x)
		if err != nil {
			return nil, err
		}
		in.Deltas = append(in.Deltas, h)
	}
	in.Tau, in.Deltas = in.Deltas[0], in.Deltas[1:]

	var err error
	if b.inverse, err = b.invert(ctx, ratios); err != nil {
		return nil, err
	}
	tau, err := b.coordinates(ctx, e.Tau, heightBits, ratios)
	if err != nil {
		return nil, err
	}
	for j, c := range tau {
		if b.tau = append(b.tau, flint.Big(c)); j >= len(b.s) {
			b.tau[j] = logBall(c)
		}
	}
	if in.C17, err = b.c17(ctx); err != nil {
		return nil, err
	}
	b.Bound = initialbound.Compute(in)
	return b, nil
}

// ratios and moduli are two choices of coordinate at the infinite place j ≥ 1. Each is right to within 2.
func ratios(logs []flint.Complex, j int) *big.Int { return new(big.Int).Sub(logs[j].Re, logs[0].Re) }
func moduli(logs []flint.Complex, j int) *big.Int { return logs[j].Re }

func (b *Bounded) coordinates(ctx context.Context, x []*big.Int, bits int, at func([]flint.Complex, int) *big.Int) (row []*big.Int, err error) {
	for _, prime := range b.s {
		row = append(row, b.Model.Group.Locals[prime[0]].Valuation(x, prime[1]))
	}
	logs, err := b.Model.Logs.Of(ctx, x, bits)
	for j := 1; j < len(logs); j++ {
		row = append(row, at(logs, j))
	}
	return row, err
}

func (b *Bounded) invert(ctx context.Context, at func([]flint.Complex, int) *big.Int) ([][]flint.Ball, error) {
	return region.InverseOf(func(bits int) (rows [][]*big.Int, fractionBits []int, err error) {
		for j, delta := range b.Deltas {
			row, err := b.coordinates(ctx, delta, bits, at)
			if err != nil {
				return nil, nil, err
			}
			if rows, fractionBits = append(rows, row), append(fractionBits, 0); j >= len(b.s) {
				fractionBits[j] = bits
			}
		}
		return rows, fractionBits, nil
	})
}

// c17 returns the least, over the place left out, of the largest entry of the inverse of (log ‖δ_i‖_ν).
// By the product formula, leaving out ν instead of place 0 subtracts row ν from every row, where row 0 is zero.
func (b *Bounded) c17(ctx context.Context) (flint.Ball, error) {
	inverse, err := b.invert(ctx, moduli)
	if err != nil {
		return flint.Ball{}, err
	}
	for j, row := range inverse {
		unit := flint.Int(b.Model.Logs.Degree(j - len(b.s) + 1))
		if j < len(b.s) {
			unit = flint.Big(b.Model.Places[b.s[j][0]].P).Log().Neg()
		}
		for i := range row {
			row[i] = row[i].Div(unit)
		}
	}
	inverse = append(inverse, make([]flint.Ball, len(b.Deltas)))
	var least flint.Ball
	for k, omitted := range inverse {
		var largest flint.Ball
		for _, row := range inverse {
			for i := range row {
				largest = largest.Max(row[i].Sub(omitted[i]).Abs())
			}
		}
		if k == 0 || largest.Approx() < least.Approx() {
			least = largest
		}
	}
	return least, nil
}

// Exponents returns the bound on B = max |b_i| that a box of the equation's family implies.
func (b *Bounded) Exponents(family *region.Family, box region.Box) *big.Int {
	if family.Void(box) {
		return new(big.Int)
	}
	var largest flint.Ball
	for a := range family.Arcs {
		var ends [][2]flint.Ball
		for _, prime := range b.s {
			ends = append(ends, [2]flint.Ball{{}, flint.Big(family.MaxValuation(box, prime[0], prime[1]))})
		}
		for _, interval := range family.Ratios(box, a, 0)[1:] {
			ends = append(ends, [2]flint.Ball{flint.Big(interval.Low).Shift(-archimedean.ArcBits), flint.Big(interval.High).Shift(-archimedean.ArcBits)})
		}
		for i := range b.Deltas {
			var low, high flint.Ball
			for j, end := range ends {
				first, second := end[0].Sub(b.tau[j]).Mul(b.inverse[j][i]), end[1].Sub(b.tau[j]).Mul(b.inverse[j][i])
				low, high = low.Add(first.Min(second)), high.Add(first.Max(second))
			}
			largest = largest.Max(high).Max(low.Neg())
		}
	}
	bound, _ := largest.Min(b.Bound.C[20]).Upper().Int(nil)
	return bound
}

// FirstBox returns the box that a bound gives to a family.
func FirstBox(family *region.Family, bound initialbound.Bound) region.Box {
	return family.FirstBox(bound.Height.Mul(flint.Int(family.Group.Degree())).Ceil())
}
