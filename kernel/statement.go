package kernel

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
)

// A statement is an equation without its side conditions. Up to sign and a common
// factor, every solution is the image under change of a primitive point at which the
// irreducible form g has, at each prime, a valuation that the prime's demand allows.
// The stages find those points, and solutions checks them in the user's equation.
type statement struct {
	Equation
	g      form.Form
	change form.Substitution
	// exact says that F∘change is its content times g. Otherwise g^multiplicity divides it.
	exact, changed bool
	multiplicity   int
	content        *big.Int
}

func newStatement(e Equation) (*statement, error) {
	if err := e.checkSizes(); err != nil {
		return nil, err
	}
	f := form.Form(e.Form)
	s := &statement{Equation: e, change: form.Identity(), content: f.Content()}
	factors := flint.Factorization(f)
	for _, factor := range factors {
		if g := form.Form(factor.Polynomial); g.Degree() >= 3 && (s.g == nil || g.Degree() < s.g.Degree()) {
			s.g, s.multiplicity = g, factor.Exponent
		}
	}
	if s.g == nil {
		return nil, noLargeFactor(f, factors)
	}
	if s.exact = s.g.Degree() == f.Degree(); s.exact {
		s.g = f.Over(s.content)
	}
	return s, nil
}

// reduce changes the variables if that shortens the coefficients by enough to pay.
func (s *statement) reduce(ctx context.Context) error {
	reduced, change, err := s.g.Reduce(ctx)
	longest := func(f form.Form) int { return slices.MaxFunc(f, (*big.Int).CmpAbs).BitLen() }
	if err == nil && longest(reduced)+8 < longest(s.g) {
		s.g, s.change, s.changed = reduced, change, true
	}
	return err
}

// unlisted returns |n| without its listed primes.
func (s *statement) unlisted(n *big.Int) *big.Int {
	n = new(big.Int).Abs(n)
	for _, p := range s.Primes {
		n.Quo(n, form.Pow(p, form.Valuation(n, p)))
	}
	return n
}

// contentObstructs reports whether the content of F has a prime more often than the right side can.
func (s *statement) contentObstructs() bool {
	return new(big.Int).Rem(s.RHS, s.unlisted(s.content)).Sign() != 0
}

// demands returns, in increasing order, those at the listed primes and at the primes
// that divide the right side and the content unequally. At any other prime g is a unit.
func (s *statement) demands(ctx context.Context, pool *pari.Pool) ([]discs.Demand, error) {
	rhs, content := s.unlisted(s.RHS), s.unlisted(s.content)
	common := new(big.Int).GCD(nil, nil, rhs, content)
	numbers := []*big.Int{rhs.Quo(rhs, common), content.Quo(content, common)}
	var demands []discs.Demand
	for _, p := range s.Primes {
		if demands = append(demands, s.demand(p, true)); p.BitLen() > 64 {
			numbers = append(numbers, p) // only a probable prime so far
		}
	}
	return s.withFactors(ctx, pool, demands, numbers...)
}

// withFactors adds the demands at the primes that divide the numbers.
func (s *statement) withFactors(ctx context.Context, pool *pari.Pool, demands []discs.Demand, numbers ...*big.Int) ([]discs.Demand, error) {
	demands = slices.Clone(demands)
	if numbers = slices.DeleteFunc(numbers, func(n *big.Int) bool { return n.BitLen() == 1 }); len(numbers) > 0 {
		factorizations, err := field.Factor(ctx, pool, numbers...)
		if err != nil {
			return nil, err
		}
		for i, factors := range factorizations {
			if slices.Contains(s.Primes, numbers[i]) && factors[0].P.Cmp(numbers[i]) != 0 {
				return nil, notPrime(numbers[i])
			}
			for _, factor := range factors {
				if !slices.ContainsFunc(demands, func(d discs.Demand) bool { return d.P.Cmp(factor.P) == 0 }) {
					demands = append(demands, s.demand(factor.P, false))
				}
			}
		}
	}
	slices.SortFunc(demands, func(a, b discs.Demand) int { return a.P.Cmp(b.P) })
	return demands, nil
}

func (s *statement) demand(p *big.Int, listed bool) discs.Demand {
	e := form.Valuation(s.RHS, p) - form.Valuation(s.content, p)
	d := discs.Demand{P: p, Step: 1, Min: max(e, 0), Max: e}
	d.FiniteOnly = s.CoprimeLeading && !s.changed && new(big.Int).Rem(s.Form[0], p).Sign() == 0
	switch {
	case listed:
		d.Max = discs.Unbounded
	case e < 0: // nothing is allowed
	case !s.exact:
		d.Max = e / s.multiplicity
	case s.NonPrimitive: // each factor p of gcd(X, Y) takes up d of the e
		d.Min, d.Step = e%s.g.Degree(), s.g.Degree()
	}
	if !s.exact {
		d.Min = 0
	}
	return d
}

// solutions returns, sorted and once each, the solutions that are multiples of the images of the points.
func (s *statement) solutions(points []form.Point) []Solution {
	solutions := []Solution{}
	for _, point := range points {
		for _, sign := range []int64{1, -1} {
			if solution, ok := s.check(s.change.Apply(point).Times(big.NewInt(sign))); ok {
				solutions = append(solutions, solution)
			}
		}
	}
	return sorted(solutions)
}

func sorted(solutions []Solution) []Solution {
	compare := func(a, b Solution) int { return 2*a.X.Cmp(b.X) + a.Y.Cmp(b.Y) }
	slices.SortFunc(solutions, compare)
	return slices.CompactFunc(solutions, func(a, b Solution) bool { return compare(a, b) == 0 })
}

// check returns the one positive multiple of a primitive point that solves the equation, if there is one.
func (s *statement) check(point form.Point) (Solution, bool) {
	f := form.Form(s.Form)
	value := f.At(point)
	if value.Sign() != 0 && s.NonPrimitive {
		point = point.Times(integerRoot(new(big.Int).Quo(s.unlisted(s.RHS), s.unlisted(value)), f.Degree()))
		value = f.At(point)
	}
	rest, remainder := new(big.Int).QuoRem(value, s.RHS, new(big.Int))
	if rest.Sign() == 0 || remainder.Sign() != 0 || (rest.Sign() < 0 && !s.Signed) {
		return Solution{}, false
	}
	solution := Solution{X: point[0], Y: point[1], Sign: rest.Sign(), Exponents: make([]int, len(s.Primes))}
	for i, p := range s.Primes {
		solution.Exponents[i] = form.Valuation(rest, p)
		rest.Quo(rest, form.Pow(p, solution.Exponents[i]))
	}
	coprime := func(a, b *big.Int) bool { return new(big.Int).GCD(nil, nil, a, b).BitLen() == 1 }
	common := new(big.Int).GCD(nil, nil, point[0], point[1])
	return solution, rest.BitLen() == 1 && s.unlisted(common).Cmp(common) == 0 && (!s.CoprimeLeading || coprime(f[0], point[1]))
}

// integerRoot returns ⌊n^(1/d)⌋ for n ≥ 0, by Newton's method from above.
func integerRoot(n *big.Int, d int) *big.Int {
	if n.Sign() == 0 {
		return n
	}
	root := new(big.Int).Lsh(big.NewInt(1), uint(n.BitLen()/d+1))
	for {
		next := new(big.Int).Quo(n, form.Pow(root, d-1))
		next.Add(next, new(big.Int).Mul(root, big.NewInt(int64(d-1))))
		if next.Quo(next, big.NewInt(int64(d))).Cmp(root) >= 0 {
			return root
		}
		root = next
	}
}
