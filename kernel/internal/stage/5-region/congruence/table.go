package congruence

import (
	"context"
	"math/big"
	"sync/atomic"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// A place holds what the rays above one prime share.
type place struct {
	group     *field.Group
	local     field.Local
	primes    []field.Prime
	dimension int
	logs      parallel.Memo[int, *generatorLogs]
}

type generatorLogs struct {
	*logarithm
	values [][]*big.Int
}

// A table has the d − 2 forms of each generator, and then of the target.
type table struct {
	shift, digits int
	rows          [][]*big.Int
}

// tables are those of one ray. A coarse one is cut from a finer one, if there is one: the congruences come out the same.
type tables struct {
	byDigits parallel.Memo[int, *table]
	finest   atomic.Pointer[table]
}

func (r *Ray) table(ctx context.Context, digits int) (*table, error) {
	return r.tables.byDigits.Get(ctx, digits, func() (*table, error) {
		fine := r.tables.finest.Load()
		if fine == nil || fine.digits < digits {
			t, err := r.newTable(ctx, digits)
			if err == nil {
				r.tables.finest.Store(t)
			}
			return t, err
		}
		coarse, modulus := &table{shift: fine.shift, digits: digits}, form.Pow(r.ray.P, fine.shift+digits)
		for _, row := range fine.rows {
			cut := make([]*big.Int, len(row))
			for i, x := range row {
				cut[i] = new(big.Int).Rem(x, modulus)
			}
			coarse.rows = append(coarse.rows, cut)
		}
		return coarse, nil
	})
}

// theta0 returns θ0 = a0·X/Y at the root, modulo p^precision.
func (r *Ray) theta0(precision int) *big.Int {
	a0, p := r.place.group.Form[0], r.ray.P
	// θ0 is integral, so Y divides a0·X, and the division costs at most ord_p(a0) digits.
	point := r.ray.At(r.ray.Root(precision + form.Valuation(a0, p) + 1))
	common, modulus := form.Pow(p, form.Valuation(point[1], p)), form.Pow(p, precision)
	theta, unit := new(big.Int).Mul(a0, point[0]), new(big.Int).Quo(point[1], common)
	theta.Mul(theta.Quo(theta, common), unit.ModInverse(unit, modulus))
	return theta.Mod(theta, modulus)
}

func (p *place) generatorLogs(ctx context.Context, digits int) (*generatorLogs, error) {
	return p.logs.Get(ctx, digits, func() (*generatorLogs, error) {
		l := newLogarithm(p.group.Root, p.primes, digits)
		bases := make([][]*big.Int, len(p.group.Bases))
		for i, base := range p.group.Bases {
			if part, ok := p.local.UnitParts[i]; ok {
				base = part
			}
			bases[i] = l.heldMultiple(base)
		}
		plan := p.group.LogPlan(100)
		logs, err := l.of(ctx, bases, plan.Products)
		if err != nil {
			return nil, err
		}
		values := make([][]*big.Int, len(plan.Sums))
		for g, sum := range plan.Sums {
			values[g] = zeros(p.group.Degree())
			for _, term := range sum {
				addMultiple(values[g], term.Exponent, logs[term.Base])
			}
		}
		return &generatorLogs{l, values}, nil
	})
}

func (r *Ray) newTable(ctx context.Context, digits int) (*table, error) {
	logs, err := r.place.generatorLogs(ctx, digits)
	if err != nil {
		return nil, err
	}
	theta0 := r.theta0(logs.precision + 2*logs.s)
	// f(x) = (x − θ0)·cofactor(x), and cofactor(θ) / cofactor(θ0) is 1 at P and 0 in A.
	// Adding it makes a unit of a unit of A that P divides.
	f, d, one := r.place.group.Form.Monic(), r.place.group.Degree(), big.NewInt(1)
	fine := new(big.Int).Mul(logs.modulus, logs.scale)
	cofactor, atRoot, carry := make([]*big.Int, d), new(big.Int), new(big.Int)
	for i := range d {
		carry = new(big.Int).Mul(carry, theta0)
		cofactor[d-1-i] = carry.Mod(carry.Add(carry, f[i]), fine)
		atRoot.Mod(atRoot.Add(atRoot.Mul(atRoot, theta0), carry), fine)
	}
	idempotent := logs.over(cofactor, atRoot)
	uniformizer, target := logs.held(r.data.Uniformizer), logs.held(r.data.Origin)
	addMultiple(target, r.ray.Root(logs.precision+logs.s), logs.held(r.data.Step))
	addMultiple(target, one, idempotent)
	addMultiple(uniformizer, one, idempotent)
	own, err := logs.of(ctx, [][]*big.Int{uniformizer, target}, [][]flint.Term{{{Base: 0, Exponent: one}}, {{Base: 1, Exponent: one}}})
	if err != nil {
		return nil, err
	}

	powers := r.powersOfTheta(theta0, cofactor, logs.modulus)
	project := func(value []*big.Int) []*big.Int {
		row := zeros(d - 1)
		for k, c := range value {
			addMultiple(row, c, powers[k])
		}
		return reduce(row, logs.modulus)
	}
	t := &table{shift: logs.shift, digits: digits}
	for g, value := range logs.values {
		sum := zeros(d)
		addMultiple(sum, one, value)
		addMultiple(sum, r.place.local.Valuations[g][r.ray.Prime], own[0])
		t.rows = append(t.rows, project(sum))
	}
	t.rows = append(t.rows, project(own[1]))
	return t, ctx.Err()
}

func reduce(v []*big.Int, modulus *big.Int) []*big.Int {
	for _, x := range v {
		x.Rem(x, modulus)
	}
	return v
}

// powersOfTheta writes 1, θ, …, θ^(d−1) in A on the powers of η = 1/(θ0 − θ), of
// which ξ is a multiple. On a disc at infinity ξ is a multiple of Ξ = 1 − θ0·η
// instead, and the result is θ0^(d−2) times the coefficients on the powers of Ξ.
func (r *Ray) powersOfTheta(theta0 *big.Int, cofactor []*big.Int, modulus *big.Int) [][]*big.Int {
	n, minusOne := len(cofactor)-1, big.NewInt(-1)
	// With t = θ − θ0 = −1/η the cofactor is t^n + Σ g_k·t^k, so that t = −Σ g_k·(−η)^(n−1−k).
	g := taylorShift(cofactor, theta0, modulus)
	t := make([]*big.Int, n)
	for i := range t {
		if t[i] = new(big.Int).Set(g[n-1-i]); i%2 == 0 {
			t[i].Neg(t[i])
		}
	}
	powers := [][]*big.Int{zeros(n)}
	powers[0][0].SetInt64(1)
	for range n {
		last, next := powers[len(powers)-1], zeros(n)
		addMultiple(next, theta0, last)
		addMultiple(next, last[0], t)
		addMultiple(next, minusOne, last[1:]) // t·η^i = −η^(i−1)
		powers = append(powers, reduce(next, modulus))
	}
	if r.ray.AtInfinity {
		for k, power := range powers {
			// θ0^(n−1)·Σ c_i·η^i = Σ c_i·θ0^(n−1−i)·(1 − Ξ)^i. The sign of each form does not matter.
			factor := big.NewInt(1)
			for i := n - 1; i >= 0; i-- {
				power[i].Mul(power[i], factor)
				factor.Mod(factor.Mul(factor, theta0), modulus)
			}
			powers[k] = taylorShift(power, big.NewInt(1), modulus)
		}
	}
	return powers
}

// taylorShift returns the coefficients of polynomial(x + by), the lowest first.
func taylorShift(polynomial []*big.Int, by, modulus *big.Int) []*big.Int {
	out := zeros(len(polynomial))
	addMultiple(out, big.NewInt(1), polynomial)
	var term big.Int
	for i := range out {
		for k := len(out) - 2; k >= i; k-- {
			out[k].Rem(out[k].Add(out[k], term.Mul(by, out[k+1])), modulus)
		}
	}
	return out
}
