package archimedean

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// Logs are the logarithms of the generators of a group at the infinite places.
// A logarithm of x is log|x| + i·arg(x)/π, with the argument right modulo 2π.
type Logs struct {
	*Embeddings
	a0     *big.Int
	bases  []flint.Fraction
	plan   field.Plan
	tables parallel.Memo[int, [][]flint.Complex]
}

// NewLogs returns the logarithms of a group, which are computed as they are needed.
func NewLogs(e *Embeddings, group *field.Group) *Logs {
	l := &Logs{Embeddings: e, a0: group.Form[0], plan: group.LogPlan(25)}
	for _, base := range group.Bases {
		l.bases = append(l.bases, group.InTheta(base))
	}
	return l
}

func (l *Logs) table(ctx context.Context, bits int) ([][]flint.Complex, error) {
	return l.tables.Get(ctx, bits, func() ([][]flint.Complex, error) {
		table := make([][]flint.Complex, l.Places)
		err := l.refined(ctx, bits+l.plan.SumBits+96, func(roots []flint.Complex, rootBits int) bool {
			for j, root := range roots {
				if table[j] == nil && ctx.Err() == nil {
					logs, ok := flint.ProductLogs(root, rootBits, j < l.Real, l.bases, l.plan.Products, bits+l.plan.SumBits+1)
					if !ok {
						return false
					}
					for _, sum := range l.plan.Sums {
						table[j] = append(table[j], coarser(combination(logs, sum), l.plan.SumBits+1))
					}
				}
			}
			return true
		})
		return table, err
	})
}

// Table returns the logarithm of each generator, by place and then generator, each part to within 1.
func (l *Logs) Table(ctx context.Context, bits int) ([][]flint.Complex, error) {
	fine, err := l.table(ctx, rounded(bits))
	table := make([][]flint.Complex, len(fine))
	for j, logs := range fine {
		table[j] = make([]flint.Complex, len(logs))
		for g, log := range logs {
			table[j][g] = coarser(log, rounded(bits)-bits)
		}
	}
	return table, err
}

// Of returns the logarithm of ∏ generator_i^exponents[i] at each place, each part to within 1.
// Exponents past the last generator are ignored.
func (l *Logs) Of(ctx context.Context, exponents []*big.Int, bits int) ([]flint.Complex, error) {
	terms := make([]flint.Term, len(l.plan.Sums))
	var weight big.Int
	for g := range terms {
		terms[g] = flint.Term{Base: g, Exponent: exponents[g]}
		weight.Add(&weight, new(big.Int).Abs(exponents[g]))
	}
	have := rounded(bits + weight.BitLen() + 1)
	table, err := l.table(ctx, have)
	if err != nil {
		return nil, err
	}
	out := make([]flint.Complex, l.Places)
	for j, logs := range table {
		out[j] = coarser(combination(logs, terms), have-bits)
	}
	return out, nil
}

func combination(logs []flint.Complex, terms []flint.Term) flint.Complex {
	sum := flint.Complex{Re: new(big.Int), Im: new(big.Int)}
	var product big.Int
	for _, term := range terms {
		sum.Re.Add(sum.Re, product.Mul(term.Exponent, logs[term.Base].Re))
		sum.Im.Add(sum.Im, product.Mul(term.Exponent, logs[term.Base].Im))
	}
	return sum
}

// Recover returns the primitive point (X, Y), up to sign, that must be meant if the
// product with the given exponents is a0·X′ − θ·Y′ with integers X′ and Y′. It
// returns false if the product is certainly not of that shape.
func (l *Logs) Recover(ctx context.Context, exponents []*big.Int) (form.Point, bool, error) {
	for bits := 100; bits <= maxBits; bits *= 2 {
		logs, err := l.Of(ctx, exponents, bits)
		if err != nil {
			return form.Point{}, false, err
		}
		roots, err := l.roots(ctx, bits)
		if err != nil {
			return form.Point{}, false, err
		}
		u, y, decided := flint.SolveLinear([2]flint.Complex(roots), [2]flint.Complex(logs), big.NewInt(1), bits)
		if !decided {
			continue
		}
		if u == nil || (u.Sign() == 0 && y.Sign() == 0) {
			return form.Point{}, false, nil
		}
		return form.Point{u, y.Mul(y, l.a0)}.Primitive(), true, nil
	}
	return form.Point{}, false, ErrUndecided
}
