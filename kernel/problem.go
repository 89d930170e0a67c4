package kernel

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	region "thuemahler/kernel/internal/stage/5-region"
)

// A Problem is an equation opened for running stage by stage. It is safe for concurrent use, and needs no closing.
type Problem struct {
	statement *statement
	jobs      int
	budget    budget
	model     *region.Model
	proof     Proof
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
	u, err := s.newSetup(ctx, equation, options, false)
	if err != nil {
		return nil, err
	}
	model, units, err := u.newModel(ctx, options.AssumeGRH)
	if err != nil {
		return nil, err
	}
	p := &Problem{statement: u.statement, jobs: s.jobs, budget: s.budget, model: model, proof: units.proof(), primes: make([][]PrimeIdeal, len(model.Places))}
	for i, place := range model.Places {
		for _, prime := range place.Primes {
			p.primes[i] = append(p.primes[i], describePrime(model.Group.Root, prime))
		}
	}
	return p, nil
}

// Equation returns the equation as it was given.
func (p *Problem) Equation() Equation { return p.statement.Equation }

// Form returns the form that the stages work on: F without its content, or an irreducible factor of F.
func (p *Problem) Form() []*big.Int { return p.statement.g }

// Field describes the number field.
func (p *Problem) Field() Field { return *describeField(p.model.Group.Root) }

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
	i := slices.IndexFunc(p.model.Places, func(place *adequate.Place) bool { return prime != nil && place.P.Cmp(prime) == 0 })
	if i < 0 {
		return AdequateSets{}, inputErrorf("%.120s is not one of this problem's primes, which are %v", prime.String(), p.Primes())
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
	for index, count := start, p.IdealEquationCount(); index.Cmp(count) < 0 && len(page) < limit; index = successor(index) {
		page = append(page, p.describe(index, adequate.Equation(p.model.Places, index)))
	}
	return page, nil
}

func (p *Problem) describe(index *big.Int, choices []adequate.Choice) IdealEquation {
	equation := IdealEquation{Index: index}
	for i, choice := range choices {
		if equation.Ideal = append(equation.Ideal, describeIdeal(p.primes[i], choice.Ideal)...); choice.Free >= 0 {
			equation.S = append(equation.S, p.primes[i][choice.Free])
		}
	}
	return equation
}

// UnitEquations returns at most limit unit equations, from the cursor start on
// (0 is the beginning), and the next cursor, which is nil at the end.
func (p *Problem) UnitEquations(ctx context.Context, start *big.Int, limit int) (page []*UnitEquation, next *big.Int, err error) {
	err = p.budget.run(ctx, func(ctx context.Context) (err error) {
		page, next, err = p.unitEquations(ctx, start, limit)
		return err
	})
	return page, next, err
}

func (p *Problem) unitEquations(ctx context.Context, start *big.Int, limit int) (page []*UnitEquation, next *big.Int, err error) {
	if err := checkPage(start, limit); err != nil {
		return nil, nil, err
	}
	group := p.model.Group
	twists := big.NewInt(int64(group.RootsOfUnity / 2))
	end := new(big.Int).Mul(p.IdealEquationCount(), twists)
	var products []field.Product
	for next = start; next.Cmp(end) < 0 && len(page) < limit; next = successor(next) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		index, twist := new(big.Int).QuoRem(next, twists, new(big.Int))
		choices := adequate.Equation(p.model.Places, index)
		equation, err := uniteq.New(ctx, p.model, choices, int(twist.Int64()))
		if err != nil {
			return nil, nil, err
		} else if equation == nil {
			continue
		}
		page = append(page, &UnitEquation{Cursor: next, Ideal: p.describe(index, choices), Twist: equation.Twist, problem: p, equation: equation})
		products = append(products, group.Product(equation.Tau))
		for _, delta := range equation.Deltas {
			products = append(products, group.Product(delta))
		}
	}
	if products, err = group.Compact(ctx, products); err != nil {
		return nil, nil, err
	}
	for _, e := range page {
		e.Tau = describeElement(group.Root, products[0])
		for _, product := range products[1 : 1+len(e.equation.Deltas)] {
			e.Deltas = append(e.Deltas, describeElement(group.Root, product))
		}
		products = products[1+len(e.Deltas):]
	}
	if next.Cmp(end) >= 0 {
		next = nil
	}
	return page, next, nil
}
