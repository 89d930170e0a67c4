package kernel

import (
	"context"
	"math/big"
	"slices"

	adequate "thuemahler/kernel/internal/stage/2-adequate"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
)

// A Problem is an equation opened for running stage by stage. It is safe for concurrent use, and needs no closing.
type Problem struct {
	statement *statement
	// inquiry keeps none of the options of the call that opened it.
	inquiry *inquiry
	model   *uniteq.Model
	proof   Proof
	// primes has the prime ideals of each place.
	primes [][]PrimeIdeal
}

// Open computes the field and the units of an equation, and proves them unless options.AssumeGRH is set.
func (s *Solver) Open(ctx context.Context, equation Equation, options Options) (*Problem, error) {
	return guarded(ctx, s.budget, options, func(ctx context.Context, options Options) (*Problem, error) {
		return s.open(ctx, equation, options)
	})
}

func (s *Solver) open(ctx context.Context, equation Equation, options Options) (*Problem, error) {
	st, err := statementOf(ctx, equation)
	if err != nil {
		return nil, err
	}
	if err := st.checkStages(); err != nil {
		return nil, err
	}
	c := s.newCall(options)
	c.progress.report("field", "factoring the right side", -1)
	primes, err := st.primes(ctx, s.pool)
	if err != nil {
		return nil, err
	}
	p := &Problem{statement: st, proof: GRH}
	p.inquiry, err = c.pose(ctx, st.question(primes), st.demand, ownVariables)
	if err != nil {
		return nil, err
	}
	p.model, err = p.inquiry.model(ctx)
	if err != nil {
		return nil, err
	}
	if !options.AssumeGRH {
		units, err := c.saturate(ctx, p.model.Group)
		if err != nil {
			return nil, err
		}
		p.proof = units.proof()
	}
	p.inquiry.call = s.newCall(Options{})
	p.primes = make([][]PrimeIdeal, len(p.model.Places))
	for i, place := range p.model.Places {
		for prime := range place.Primes {
			p.primes[i] = append(p.primes[i], describePrime(p.model.Group.Algebra, place, prime))
		}
	}
	return p, nil
}

// Equation returns the equation as it was given.
func (p *Problem) Equation() Equation { return p.statement.Equation }

// Form returns the form that the stages work on: F without its content, or some of
// its irreducible factors, in the variables of Substitution.
func (p *Problem) Form() []*big.Int { return p.inquiry.Form }

// Substitution returns (a, b, c, d) such that Form divides F(aX + bY, cX + dY). It is the identity unless
// an end coefficient is 0, or a0 is hard to factor. Solutions are always in the variables of the equation.
func (p *Problem) Substitution() [4]*big.Int { return entriesOf(p.inquiry.change) }

// Field describes the number field, or the product of fields.
func (p *Problem) Field() Field { return *describeAlgebra(p.model.Group.Algebra) }

// Proof says what the problem's results rest on.
func (p *Problem) Proof() Proof { return p.proof }

// Primes returns the primes that can divide a0·X − θ·Y: the listed ones and the divisors of a0 and of the right side.
func (p *Problem) Primes() (primes []*big.Int) {
	for _, place := range p.model.Places {
		primes = append(primes, place.P)
	}
	return primes
}

// AdequateSets returns L_p and M_p for one of Primes, and an InputError for another number.
func (p *Problem) AdequateSets(prime *big.Int) (AdequateSets, error) {
	atPrime := func(place *adequate.Place) bool { return prime != nil && place.P.Cmp(prime) == 0 }
	i := slices.IndexFunc(p.model.Places, atPrime)
	if i < 0 {
		return AdequateSets{}, inputErrorf("%.120s is not one of this problem's primes, which are %v",
			prime.String(), p.Primes())
	}
	sets := AdequateSets{P: p.model.Places[i].P, Primes: p.primes[i]}
	for _, ideal := range p.model.Places[i].L {
		sets.L = append(sets.L, describeIdeal(p.primes[i], ideal))
	}
	for _, choice := range p.model.Places[i].M {
		sets.M = append(sets.M, IdealRay{describeIdeal(p.primes[i], choice.Ideal), p.primes[i][choice.Free]})
	}
	return sets, nil
}

// IdealEquationCount returns the number of ideal equations.
func (p *Problem) IdealEquationCount() *big.Int { return adequate.Count(p.model.Places) }

func checkPage(start *big.Int, limit int) error {
	if start == nil || start.Sign() < 0 || limit < 1 {
		return inputErrorf("a page of equations needs a start of 0 or more and a limit of 1 or more")
	}
	return nil
}

func successor(n *big.Int) *big.Int { return new(big.Int).Add(n, big.NewInt(1)) }

// IdealEquations returns at most limit ideal equations, from index start on.
func (p *Problem) IdealEquations(start *big.Int, limit int) (page []IdealEquation, err error) {
	if err := checkPage(start, limit); err != nil {
		return nil, err
	}
	count := p.IdealEquationCount()
	for index := start; index.Cmp(count) < 0 && len(page) < limit; index = successor(index) {
		page = append(page, p.describe(index, adequate.Equation(p.model.Places, index)))
	}
	return page, nil
}

func (p *Problem) describe(index *big.Int, choices []adequate.Choice) IdealEquation {
	equation := IdealEquation{Index: index}
	for i, choice := range choices {
		equation.Ideal = append(equation.Ideal, describeIdeal(p.primes[i], choice.Ideal)...)
		if choice.Free >= 0 {
			equation.S = append(equation.S, p.primes[i][choice.Free])
		}
	}
	return equation
}

// UnitEquations returns at most limit unit equations, from the cursor start on
// (0 is the beginning), and the next cursor, which is nil at the end.
func (p *Problem) UnitEquations(
	ctx context.Context, start *big.Int, limit int,
) (page []*UnitEquation, next *big.Int, err error) {
	err = p.inquiry.budget.run(ctx, func(ctx context.Context) (err error) {
		page, next, err = p.unitEquations(ctx, start, limit)
		return err
	})
	return page, next, err
}

func (p *Problem) unitEquations(
	ctx context.Context, start *big.Int, limit int,
) (page []*UnitEquation, next *big.Int, err error) {
	if err := checkPage(start, limit); err != nil {
		return nil, nil, err
	}
	twists := big.NewInt(int64(p.model.TwistTotal()))
	end := new(big.Int).Mul(p.IdealEquationCount(), twists)
	for next = start; next.Cmp(end) < 0 && len(page) < limit; next = successor(next) {
		index, twist := new(big.Int).QuoRem(next, twists, new(big.Int))
		choices := adequate.Equation(p.model.Places, index)
		e := &UnitEquation{Cursor: next, Twist: int(twist.Int64()), problem: p}
		e.equation, err = p.model.Equation(ctx, choices, e.Twist)
		if err != nil {
			return nil, nil, err
		}
		if e.equation != nil {
			e.Ideal = p.describe(index, choices)
			page = append(page, e)
		}
	}
	if err := p.describeElements(ctx, page); err != nil {
		return nil, nil, err
	}
	if next.Cmp(end) >= 0 {
		next = nil
	}
	return page, next, nil
}
