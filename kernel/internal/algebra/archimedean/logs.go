package archimedean

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// Logs are the logarithms of the generators of a group at the infinite places.
// A logarithm of x is log|x| + i·arg(x)/π, with the argument right modulo 2π.
type Logs struct {
	*Embeddings
	group *algebra.Group
	// plans has one for each component.
	plans []field.Plan
	// tables has those at the fixed precisions, and short some that were cut from them.
	tables, short parallel.Memo[int, Table]
}

// A Table has the logarithm of each generator, by place and then generator, each part to within 1.
// It is exactly 0 where they are of different components.
type Table [][]flint.Complex

// NewLogs returns the logarithms of a group, which are computed as they are needed.
func NewLogs(e *Embeddings, group *algebra.Group) *Logs {
	l := &Logs{Embeddings: e, group: group}
	for _, part := range group.Parts {
		l.plans = append(l.plans, part.LogPlan(25))
	}
	return l
}

// fixedTable returns the table at one of the fixed precisions.
func (l *Logs) fixedTable(ctx context.Context, bits int) (Table, error) {
	return l.tables.Get(ctx, bits, func() (Table, error) {
		table, spare := make(Table, l.Places), 0
		for _, plan := range l.plans {
			spare = max(spare, plan.SumBits)
		}
		err := l.refined(ctx, bits+spare+96, func(roots []flint.Complex, rootBits int) bool {
			for j, root := range roots {
				if table[j] == nil && ctx.Err() == nil {
					table[j] = l.atPlace(j, root, rootBits, bits)
				}
				if table[j] == nil {
					return false
				}
			}
			return true
		})
		return table, err
	})
}

// atPlace returns row j of a table, or nil if the root is too coarse.
func (l *Logs) atPlace(j int, root flint.Complex, rootBits, bits int) []flint.Complex {
	component := l.Component[j]
	plan, bases := l.plans[component], l.group.Parts[component].BasesInTheta
	logs, ok := flint.ProductLogs(root, rootBits, j < l.Real, bases, plan.Products, bits+plan.SumBits+1)
	if !ok {
		return nil
	}
	row, zero := make([]flint.Complex, l.group.Count), new(big.Int)
	for g := range row {
		row[g] = flint.Complex{Re: zero, Im: zero}
	}
	first, _ := l.group.Span(component)
	for g, sum := range plan.Sums {
		row[first+g] = coarser(combination(logs, sum), plan.SumBits+1)
	}
	return row
}

// Table returns the table with the given bits. It must not be changed.
func (l *Logs) Table(ctx context.Context, bits int) (Table, error) {
	if bits > keptBits {
		return l.cutTable(ctx, bits)
	}
	return l.short.Get(ctx, bits, func() (Table, error) { return l.cutTable(ctx, bits) })
}

// keptBits is the precision up to which every table is kept.
const keptBits = 128

func (l *Logs) cutTable(ctx context.Context, bits int) (Table, error) {
	fine, err := l.fixedTable(ctx, rounded(bits))
	table := make(Table, len(fine))
	for j, logs := range fine {
		table[j] = make([]flint.Complex, len(logs))
		for g, log := range logs {
			table[j][g] = coarser(log, rounded(bits)-bits)
		}
	}
	return table, err
}

// Of returns the logarithm of an element at each place, each part to within 1.
func (l *Logs) Of(ctx context.Context, x algebra.Exponents, bits int) ([]flint.Complex, error) {
	places := make([]int, l.Places)
	for j := range places {
		places[j] = j
	}
	return l.at(ctx, places, x, bits)
}

func (l *Logs) at(ctx context.Context, places []int, x algebra.Exponents, bits int) ([]flint.Complex, error) {
	terms := make([]flint.Term, 0, len(x))
	var weight, size big.Int
	for g, exponent := range x {
		if exponent.Sign() != 0 {
			terms = append(terms, flint.Term{Base: g, Exponent: exponent})
			weight.Add(&weight, size.Abs(exponent))
		}
	}
	have := rounded(bits + weight.BitLen() + 1)
	table, err := l.fixedTable(ctx, have)
	if err != nil {
		return nil, err
	}
	out := make([]flint.Complex, len(places))
	for i, j := range places {
		out[i] = coarser(combination(table[j], terms), have-bits)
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

// Recover returns the primitive point (X, Y), up to sign, that must be meant if an element is
// a0·X′ − θ·Y′, with integers X′ and Y′, at the given places (Lemma 5.12). It returns false if
// the element is certainly not of that shape. The places are two, or one complex one.
func (l *Logs) Recover(ctx context.Context, places []int, x algebra.Exponents) (form.Point, bool, error) {
	for bits := 100; bits <= maxBits; bits *= 2 {
		logs, err := l.at(ctx, places, x, bits)
		if err != nil {
			return form.Point{}, false, err
		}
		roots, err := l.Thetas(ctx, bits)
		if err != nil {
			return form.Point{}, false, err
		}
		thetas := [2]flint.Complex{roots[places[0]], roots[places[len(places)-1]]}
		values := [2]flint.Complex{logs[0], logs[len(places)-1]}
		if len(places) == 1 {
			thetas[1], values[1] = conjugate(thetas[0]), conjugate(values[0])
		}
		u, y, decided := flint.SolveLinear(thetas, values, big.NewInt(1), bits)
		if !decided {
			continue
		}
		if u == nil || (u.Sign() == 0 && y.Sign() == 0) {
			return form.Point{}, false, nil
		}
		return form.Point{u, y.Mul(y, l.group.Form[0])}.Primitive(), true, nil
	}
	return form.Point{}, false, ErrUndecided
}

func conjugate(z flint.Complex) flint.Complex {
	return flint.Complex{Re: z.Re, Im: new(big.Int).Neg(z.Im)}
}
