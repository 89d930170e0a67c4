package initialbound

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/binding/flint"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
)

// A Single is the bound of one unit equation, with the means to read b from the coordinates of μ.
// Those are its valuations at S, and then log |μ_j / μ_k| for each of the Ratios j, where k is the anchor of j.
type Single struct {
	Bound
	// S has the place and the prime of each member of S.
	S      [][2]int
	Ratios []int

	equation *uniteq.Equation
	// inverse takes the coordinates of ε to b, and tau has those of τ.
	inverse [][]flint.Ball
	tau     []flint.Ball
}

// OfEquation returns the bound of the paper's Proposition 6.8.
func OfEquation(ctx context.Context, e *uniteq.Equation) (*Single, error) {
	s, in := &Single{equation: e}, newInput(e.Model)
	for i, choice := range e.Choices {
		if choice.Free >= 0 {
			s.S = append(s.S, [2]int{i, choice.Free})
			in.S = append(in.S, e.Places[i].Primes)
		}
	}
	for j := range e.Logs.Places {
		if j != e.Logs.Anchor(j) {
			s.Ratios = append(s.Ratios, j)
		}
	}
	var err error
	in.Tau, err = height(ctx, e.Model, e.Tau)
	if err != nil {
		return nil, err
	}
	for _, delta := range e.Deltas {
		h, err := height(ctx, e.Model, delta)
		if err != nil {
			return nil, err
		}
		in.Deltas = append(in.Deltas, h)
	}
	if err := s.invert(ctx); err != nil {
		return nil, err
	}
	in.Crowd = len(e.Deltas)
	in.C17 = s.c17()
	s.Bound = Compute(in)
	return s, nil
}

func (s *Single) coordinates(ctx context.Context, x algebra.Exponents, bits int) (row []*big.Int, err error) {
	m := s.equation.Model
	for _, prime := range s.S {
		row = append(row, m.Group.Valuation(x, prime[0], prime[1]))
	}
	logs, err := m.Logs.Of(ctx, x, bits)
	if err != nil {
		return nil, err
	}
	for _, j := range s.Ratios {
		row = append(row, new(big.Int).Sub(logs[j].Re, logs[m.Logs.Anchor(j)].Re))
	}
	return row, nil
}

// invert sets inverse and tau.
func (s *Single) invert(ctx context.Context) (err error) {
	s.inverse, err = uniteq.InverseOf(ctx, func(bits int) (rows [][]*big.Int, exact int, err error) {
		for _, delta := range s.equation.Deltas {
			row, err := s.coordinates(ctx, delta, bits)
			if err != nil {
				return nil, 0, err
			}
			rows = append(rows, row)
		}
		return rows, len(s.S), nil
	})
	if err != nil {
		return err
	}
	tau, err := s.coordinates(ctx, s.equation.Tau, heightBits)
	for j, coordinate := range tau {
		if j < len(s.S) {
			s.tau = append(s.tau, flint.Big(coordinate))
		} else {
			s.tau = append(s.tau, logBall(coordinate))
		}
	}
	return err
}

// c17 uses that each coordinate of ε is at most 2d·h(ε)/log 2 (Lemma 4.5).
func (s *Single) c17() flint.Ball {
	largest := flint.Int(1)
	for i := range s.inverse {
		var sum flint.Ball
		for _, row := range s.inverse {
			sum = sum.Add(row[i].Abs())
		}
		largest = largest.Max(sum.Mul(flint.Float(1.5)))
	}
	return largest
}

// Exponents bounds max |b_i| for the solutions whose coordinates lie between the given ends.
func (s *Single) Exponents(ends [][2]flint.Ball) *big.Int {
	var largest flint.Ball
	for i := range s.inverse {
		var low, high flint.Ball
		for j, end := range ends {
			first := end[0].Sub(s.tau[j]).Mul(s.inverse[j][i])
			second := end[1].Sub(s.tau[j]).Mul(s.inverse[j][i])
			low = low.Add(first.Min(second))
			high = high.Add(first.Max(second))
		}
		largest = largest.Max(high).Max(low.Neg())
	}
	bound, _ := largest.Min(s.C[20]).Upper().Int(nil)
	return bound
}
