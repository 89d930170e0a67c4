package congruence

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/algebra/padic"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/parallel"
)

// A place holds what the rays above one prime share.
type place struct {
	group  *algebra.Group
	number int
	primes []algebra.Prime
	// logs is by component and digits.
	logs parallel.Memo[[2]int, *generatorLogs]
}

// generatorLogs are those of the generators of one component.
type generatorLogs struct {
	*padic.Logarithm
	values [][]*big.Int
}

func (p *place) logarithm(component, digits int) *padic.Logarithm {
	var primes []field.Prime
	for _, prime := range p.primes {
		if prime.Component == component {
			primes = append(primes, prime.Prime)
		}
	}
	return padic.New(p.group.Components[component], primes, digits)
}

func (p *place) generatorLogs(ctx context.Context, component, digits int) (*generatorLogs, error) {
	return p.logs.Get(ctx, [2]int{component, digits}, func() (*generatorLogs, error) {
		logarithm := p.logarithm(component, digits)
		// A unit of Z_p changes only the coefficient of 1, if it is in all components at once.
		values, err := logarithm.OfGenerators(ctx, p.group.Parts[component], p.number, p.group.IsField())
		return &generatorLogs{logarithm, values}, err
	})
}

// A table has the logarithm in A′ of each generator and of the target, on the powers of ξ.
// The entries are multiplied by p^shift and a unit, and are right modulo p^(shift + digits).
type table struct {
	shift, digits int
	generators    [][]*big.Int
	target        []*big.Int
}

// tables are those of one ray. A coarse one is cut from a finer one, if there is one:
// the congruences come out the same.
type tables struct {
	byDigits parallel.Memo[int, *table]
	finest   atomic.Pointer[table]
}

func (r *Ray) table(ctx context.Context, digits int) (*table, error) {
	return r.tables.byDigits.Get(ctx, digits, func() (*table, error) {
		if fine := r.tables.finest.Load(); fine != nil && fine.digits >= digits {
			return fine.cut(r.P, digits), nil
		}
		t, err := r.newTable(ctx, digits)
		if err == nil {
			r.tables.finest.Store(t)
		}
		return t, err
	})
}

func (t *table) cut(p *big.Int, digits int) *table {
	modulus := integer.Pow(p, t.shift+digits)
	cut := func(row []*big.Int) []*big.Int {
		out := integer.Zeros(len(row))
		for i, x := range row {
			out[i].Rem(x, modulus)
		}
		return out
	}
	coarse := &table{shift: t.shift, digits: digits, target: cut(t.target)}
	for _, row := range t.generators {
		coarse.generators = append(coarse.generators, cut(row))
	}
	return coarse
}

// newTable adds up the logarithms of the components (Lemma 5.9).
func (r *Ray) newTable(ctx context.Context, digits int) (*table, error) {
	group := r.place.group
	// The inclusions of the components have a denominator, whose power of p joins the shift.
	extra := integer.Valuation(group.InclusionDenominator, r.P)
	logs := make([]*generatorLogs, len(group.Parts))
	shift, precision := 0, 0
	for c, part := range group.Parts {
		if c == r.component() && part.Degree() == 1 {
			continue // no part of A′
		}
		var err error
		logs[c], err = r.place.generatorLogs(ctx, c, digits+extra)
		if err != nil {
			return nil, err
		}
		shift = max(shift, logs[c].Shift)
		precision = max(precision, logs[c].Precision)
	}
	t := &table{shift: shift + extra, digits: digits, target: integer.Zeros(group.Degree() - 1)}
	modulus := integer.Pow(r.P, t.shift+digits)
	at := r.root(max(precision, t.shift+digits))
	powers := r.powersOfTheta(at.theta, modulus)
	for c, part := range group.Parts {
		if logs[c] == nil {
			zero := integer.Zeros(len(t.target))
			t.generators = append(t.generators, slices.Repeat([][]*big.Int{zero}, len(part.Generators))...)
			continue
		}
		// images has the powers of θ in the component, with what brings its logarithms to the common shift.
		var images [][]*big.Int
		for _, inclusion := range group.Inclusions[c] {
			scaled := integer.Zeros(len(inclusion))
			integer.AddMultiple(scaled, integer.Pow(r.P, shift-logs[c].Shift), inclusion)
			images = append(images, combination(scaled, powers, modulus))
		}
		generators, target, err := r.inComponent(ctx, c, logs[c], at)
		if err != nil {
			return nil, err
		}
		for _, log := range generators {
			t.generators = append(t.generators, combination(log, images, modulus))
		}
		integer.AddMultiple(t.target, big.NewInt(1), combination(target, images, modulus))
	}
	return t, ctx.Err()
}

// component returns that of P.
func (r *Ray) component() int { return r.place.primes[r.Prime].Component }

// inComponent returns the logarithms of a component's generators and of μ(U0), once they are divided by
// the uniformizers of its primes other than P. They are right in A′, and mean nothing at P.
func (r *Ray) inComponent(
	ctx context.Context, c int, logs *generatorLogs, at root,
) (generators [][]*big.Int, target []*big.Int, err error) {
	part := r.place.group.Parts[c]
	local := part.Locals[r.place.number]
	data := local.Rays[r.number]
	mu := logs.Hold(part.InTheta(data.Origin))
	integer.AddMultiple(mu, at.u, logs.Hold(part.InTheta(data.Step)))
	if c != r.component() {
		target, err = logs.Of(ctx, mu)
		return logs.values, target, err
	}

	// The component's polynomial is (x − θ0)·cofactor(x), and cofactor(θ) / cofactor(θ0) is 1 at P and 0 at
	// its other primes. Adding it makes a unit of an element that is one at those, and that P divides.
	cofactor, atRoot := deflated(part.Monic, at.theta, integer.Pow(r.P, logs.Precision))
	idempotent := logs.Hold(field.Vector{Coordinates: cofactor, Denominator: atRoot})
	uniformizer := logs.Hold(part.InTheta(data.Uniformizer))
	integer.AddMultiple(mu, big.NewInt(1), idempotent)
	integer.AddMultiple(uniformizer, big.NewInt(1), idempotent)
	target, err = logs.Of(ctx, mu)
	if err != nil {
		return nil, nil, err
	}
	logUniformizer, err := logs.Of(ctx, uniformizer)
	if err != nil {
		return nil, nil, err
	}
	// The generators were divided by the uniformizer of P as well.
	for g, value := range logs.values {
		sum := integer.Zeros(len(value))
		integer.AddMultiple(sum, big.NewInt(1), value)
		integer.AddMultiple(sum, local.Valuations[g][r.place.primes[r.Prime].Index], logUniformizer)
		generators = append(generators, sum)
	}
	return generators, target, nil
}
