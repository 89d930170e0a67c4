// Package algebra is A = Q[x]/(f) for the monic polynomial f of a form without repeated factors:
// a product of number fields, its components. An irreducible form has one component, and a linear factor gives Q.
//
//	θ   the class of x
//	μ   a0·X − θ·Y, of norm a0^(d−1)·G(X, Y)
//	T   the prime ideals that can divide μ
//
// A prime or a place of A is one of a component.
// The packages below this one work on one field, or on one kind of place.
package algebra

import (
	"context"
	_ "embed" // the GP source
	"math/big"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
)

//go:embed algebra.gp
var source string

var script = &pari.Script{Source: source}

// An Algebra is immutable.
type Algebra struct {
	Form       form.Form
	Components []*field.Component
	// Inclusions[i][k], over InclusionDenominator, is the element that is θ^k in component i
	// and 0 in the others. It is in powers of θ, the lowest first.
	Inclusions           [][][]*big.Int
	InclusionDenominator *big.Int
}

// New returns the algebra of a form with a0·ad ≠ 0 that is the product of distinct irreducible factors, up to sign.
func New(
	ctx context.Context, pool *pari.Pool, fields *field.Cache, g form.Form, factors []form.Form,
) (*Algebra, error) {
	a := &Algebra{Form: g, InclusionDenominator: big.NewInt(1)}
	var monics [][]*big.Int
	for _, factor := range factors {
		component, err := fields.Component(ctx, factor, g[0])
		if err != nil {
			return nil, err
		}
		a.Components = append(a.Components, component)
		monics = append(monics, component.Monic)
	}
	if a.IsField() {
		a.Inclusions = [][][]*big.Int{identity(a.Degree())}
		return a, nil
	}
	v, _, err := pool.Call(ctx, script, nil, "algebraInclusions", monics)
	if err != nil {
		return nil, err
	}
	a.InclusionDenominator = v.At(0).Big
	a.Inclusions = pari.Map(v.At(1), func(rows pari.Value) [][]*big.Int { return pari.Map(rows, pari.Value.Bigs) })
	return a, nil
}

func identity(n int) [][]*big.Int {
	rows := make([][]*big.Int, n)
	for k := range rows {
		rows[k] = integer.Zeros(n)
		rows[k][k].SetInt64(1)
	}
	return rows
}

// Degree returns d.
func (a *Algebra) Degree() int { return a.Form.Degree() }

// IsField reports whether there is one component.
func (a *Algebra) IsField() bool { return len(a.Components) == 1 }

// InTheta returns the element that is e, on the integral basis, in one component and 1 in the others.
// It is in powers of θ, the lowest first, and in lowest terms.
func (a *Algebra) InTheta(component int, e field.Vector) field.Vector {
	e = a.Components[component].InTheta(e)
	e.Coordinates[0].Sub(e.Coordinates[0], e.Denominator)
	out := field.Vector{Coordinates: integer.Zeros(a.Degree())}
	out.Denominator = new(big.Int).Mul(e.Denominator, a.InclusionDenominator)
	out.Coordinates[0].Set(out.Denominator)
	for k, c := range e.Coordinates {
		integer.AddMultiple(out.Coordinates, c, a.Inclusions[component][k])
	}
	common := integer.GCD(out.Denominator, form.Form(out.Coordinates).Content())
	out.Denominator.Quo(out.Denominator, common)
	out.Coordinates = form.Form(out.Coordinates).Over(common)
	return out
}

// A Prime is a prime ideal of one component. Its Index counts within that component.
type Prime struct {
	field.Prime
	Component int
}

// A Decomposition answers a query: Valuations[i][j] is that of μ at point i and prime j.
// The primes of all the components are in one list.
type Decomposition struct {
	Primes     []Prime
	Valuations [][]int
}

// Decompose answers each query.
func (a *Algebra) Decompose(ctx context.Context, queries []field.Query) ([]Decomposition, error) {
	out := make([]Decomposition, len(queries))
	for i, query := range queries {
		out[i].Valuations = make([][]int, len(query.Points))
	}
	for c, component := range a.Components {
		answers, err := component.Decompose(ctx, queries)
		if err != nil {
			return nil, err
		}
		for i, answer := range answers {
			for _, prime := range answer.Primes {
				out[i].Primes = append(out[i].Primes, Prime{prime, c})
			}
			for point, valuations := range answer.Valuations {
				out[i].Valuations[point] = append(out[i].Valuations[point], valuations...)
			}
		}
	}
	return out, nil
}
