package form

import (
	"context"
	"math/big"
)

// Shorten returns a form F∘s with small coefficients, for s in GL2(Z) and an F
// without repeated factors. Any s would be sound. This one is found with integers alone, so
// it is the same on every machine.
//
// Large coefficients from a change of variables mean that the roots lie in a
// tight cluster. Translating by the mean of the roots, in X/Y or in Y/X, then
// follows the continued fraction of the cluster for as long as the size falls by a sixteenth.
func (f Form) Shorten(ctx context.Context) (Form, Substitution, error) {
	d, weights := f.Degree(), bombieriWeights(f.Degree())
	total, size := Identity(), f.size(weights)
	for {
		if err := ctx.Err(); err != nil {
			return nil, Substitution{}, err
		}
		var moves []Substitution
		for _, t := range []*big.Int{meanRoot(f[0], f[1], d), big.NewInt(1), big.NewInt(-1)} {
			moves = append(moves, Substitution{Pt(1, 0), Point{t, big.NewInt(1)}})
		}
		for _, t := range []*big.Int{meanRoot(f[d], f[d-1], d), big.NewInt(1), big.NewInt(-1)} {
			moves = append(moves, Substitution{Point{big.NewInt(1), t}, Pt(0, 1)})
		}
		size.Sub(size, new(big.Int).Rsh(size, 4))
		var best Form
		var bestMove Substitution
		for _, move := range moves {
			moved := f.Compose(move)
			if smaller := moved.size(weights); smaller.Cmp(size) < 0 {
				best, bestMove = moved, move
				size = smaller
			}
		}
		if best == nil {
			return f, total, nil
		}
		f = best
		total = total.Then(bestMove)
	}
}

// meanRoot returns the integer nearest to −next / (d·leading), or 0 if a root is at infinity.
func meanRoot(leading, next *big.Int, d int) *big.Int {
	if leading.Sign() == 0 {
		return leading
	}
	denominator := new(big.Int).Mul(leading, big.NewInt(int64(d)))
	numerator := new(big.Int).Lsh(next, 1)
	if denominator.Sign() > 0 {
		numerator.Neg(numerator)
	}
	denominator.Abs(denominator)
	return numerator.Div(numerator.Add(numerator, denominator), denominator.Lsh(denominator, 1))
}

// bombieriWeights returns i!·(d−i)!, with which the sum of squares is invariant under rotations.
func bombieriWeights(d int) []*big.Int {
	weights := make([]*big.Int, d+1)
	for i := range weights {
		weights[i] = new(big.Int).MulRange(1, int64(i))
		weights[i].Mul(weights[i], new(big.Int).MulRange(1, int64(d-i)))
	}
	return weights
}

func (f Form) size(weights []*big.Int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for i, c := range f {
		sum.Add(sum, term.Mul(term.Mul(c, c), weights[i]))
	}
	return sum
}
