// Package divisors solves F(X, Y) = ±m with no number field, when F has two coprime factors (Lemma 8.3).
//
// Write F = A^a·R, with A irreducible and prime to R. The value u of A has u^a | m, and then R has the
// value v = m/u^a. Two values leave one homogeneous equation, whose rational roots give X : Y.
package divisors

import (
	"context"
	_ "embed" // the GP source
	"math/big"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
)

//go:embed divisors.gp
var source string

var script = &pari.Script{Source: source}

// A Problem is F(X, Y) = ±Value, where First is a factor of F to its full power, and F has another.
type Problem struct {
	Form  form.Form
	First factoring.Power
	Value *big.Int
	// Primes include all those that divide Value.
	Primes []*big.Int
}

// exponents returns the largest power of each prime that u can have.
func (p Problem) exponents() []int {
	exponents := make([]int, len(p.Primes))
	if integer.Split(p.Value, p.Primes, exponents).BitLen() != 1 {
		panic("divisors: the value has a prime that is not listed")
	}
	for i := range exponents {
		exponents[i] /= p.First.Exponent
	}
	return exponents
}

// Count returns about how many values of |u| there are.
func (p Problem) Count() float64 {
	count := 1.0
	for _, exponent := range p.exponents() {
		count *= float64(exponent + 1)
	}
	return count
}

// Points returns primitive points such that every integer solution is a multiple of one of them.
func (p Problem) Points(ctx context.Context, pool *pari.Pool) ([]form.Point, error) {
	v, _, err := pool.Call(ctx, script, nil, "divisorPoints",
		p.Form, p.First.Form, p.First.Exponent, p.Value, p.Primes, p.exponents())
	return pari.Map(v, func(v pari.Value) form.Point { return form.Point(v.Bigs()).Primitive() }), err
}
