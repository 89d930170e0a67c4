package kernel

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// maxSmoothBound is far beyond what maxPrimes leaves of most forms.
const maxSmoothBound = 1_000_000

// Smooth returns every coprime pair at which the form is not zero and has no prime factor above
// the bound. The result is that of F(X, Y) = ±∏ p^z over the primes up to the bound that divide
// some F(X, Y), with SmoothBound set. The coefficients begin with that of X^d.
func (s *Solver) Smooth(
	ctx context.Context, coefficients []*big.Int, bound *big.Int, options Options,
) (*Result, error) {
	return s.SmoothValues(ctx, Equation{Form: coefficients}, bound, options)
}

// SmoothValues is Smooth for the left side of an equation, of which it reads Form, OneVariable and Letters.
func (s *Solver) SmoothValues(ctx context.Context, left Equation, bound *big.Int, options Options) (*Result, error) {
	equation, err := SmoothEquation(ctx, left, bound)
	if err != nil {
		return nil, err
	}
	result, err := s.Solve(ctx, equation, options)
	if err != nil {
		return nil, err
	}
	result.SmoothBound = bound.Int64()
	return result, nil
}

// SmoothEquation returns the equation that Solver.SmoothValues solves, which is not yet validated.
func SmoothEquation(ctx context.Context, left Equation, bound *big.Int) (_ Equation, err error) {
	defer parallel.Recover(&err)
	if bound == nil || bound.Sign() <= 0 || bound.Cmp(big.NewInt(maxSmoothBound)) > 0 {
		return Equation{}, inputErrorf("the bound on the prime factors must be from 1 to %d", maxSmoothBound)
	}
	equation := Equation{Form: left.Form, RHS: big.NewInt(1), Signed: true, OneVariable: left.OneVariable}
	equation.Letters = Letters{X: left.Letters.X, Y: left.Letters.Y}
	if err := equation.checkSizes(); err != nil {
		return Equation{}, err
	}
	equation.Primes, err = possibleDivisors(ctx, equation, bound.Int64())
	return equation, err
}

// possibleDivisors returns the primes up to the bound that divide F(X, Y) for some coprime X and Y.
// Either p divides a0 = F(1, 0), or it does not divide Y, and X/Y is a root of F modulo p.
// In one variable there is only the second case, which includes the primes of the content.
func possibleDivisors(ctx context.Context, e Equation, bound int64) (primes []*big.Int, err error) {
	f := form.Form(e.Form)
	always := f[0]
	if e.OneVariable {
		always = f.Content()
	}
	for n := int64(2); n <= bound; n++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p := big.NewInt(n)
		if !prime.Is(uint64(n)) || (!integer.Divides(p, always) && len(flint.RootsModulo(f, p)) == 0) {
			continue
		}
		primes = append(primes, p)
		if len(primes) > maxPrimes {
			return nil, inputErrorf("more than %d primes up to %d can divide the form, and %d is the limit: "+
				"the bound can be at most %d", maxPrimes, bound, maxPrimes, n-1)
		}
	}
	return primes, nil
}
