package curves

import (
	"context"
	_ "embed" // the GP source
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/parallel"
)

//go:embed twists.gp
var twistsSource string

var twistsScript = &pari.Script{Source: twistsSource}

// A twistClass is a curve with all its quadratic twists.
type twistClass struct {
	// equation is the reduced one.
	equation
	// local has the choices at 2, at 3, and at each other prime of the discriminant, by increasing prime.
	local []choices
	// origin is that of the reduced equation.
	origin Origin
	// foundFor has the targets that are served by the tasks that gave the class.
	foundFor []int
	// targets has those with a curve in the class.
	targets []int
	// isogenous has the curves that are isogenous to the equation, itself too.
	isogenous []twistOf
}

// A twistOf is the curve that is the twist by t of a class's equation. The class is known by its number in a Table.
type twistOf struct {
	class int
	t     int64
}

// A choice is the factor at p of a twist (Lemma E10), with the exponent
// of p that it gives the conductor, and the power of p that scales the equation to a minimal one.
type choice struct {
	factor int64
	f      int
	u      int64
}

type choices struct {
	p    int64
	list []choice
}

// choicesAboveThree returns the choices at p ≥ 5, for a reduced equation with the exponent f there.
func choicesAboveThree(p int64, f int) choices {
	factor := p
	if p%4 == 3 {
		factor = -p
	}
	return choices{p, []choice{{1, f, 1}, {factor, 2, 1}}}
}

// newTwistClass returns the class of a reduced equation, without its choices at 2 and 3.
// The primes increase, and include those of the discriminant.
func newTwistClass(e equation, primes []int64) *twistClass {
	class := &twistClass{equation: e, local: []choices{{p: 2}, {p: 3}}}
	discriminant := e.discriminant()
	for _, p := range primes {
		switch {
		case p <= 3 || !integer.Divides(big.NewInt(p), discriminant):
		case integer.Divides(big.NewInt(p), e.a4):
			class.local = append(class.local, choicesAboveThree(p, 2))
		default:
			class.local = append(class.local, choicesAboveThree(p, 1))
		}
	}
	return class
}

// setChoices takes those at 2 and 3 from PARI.
func (c *twistClass) setChoices(v pari.Value) {
	for i := range 2 {
		c.local[i].list = pari.Map(v.At(i), func(v pari.Value) choice {
			return choice{factor: int64(v.At(0).Int()), f: v.At(1).Int(), u: int64(v.At(2).Int())}
		})
	}
	if c.a6.Sign() == 0 { // the twist by −1 is the same curve
		c.local[0].list = slices.DeleteFunc(c.local[0].list, func(c choice) bool { return c.factor < 0 })
	}
}

func (c *twistClass) primes() []int64 {
	primes := make([]int64, len(c.local))
	for i, local := range c.local {
		primes[i] = local.p
	}
	return primes
}

// leastConductor returns a divisor of the conductor of every twist.
func (c *twistClass) leastConductor() *big.Int {
	n := big.NewInt(1)
	for _, local := range c.local {
		least := slices.MinFunc(local.list, func(a, b choice) int { return a.f - b.f })
		n.Mul(n, integer.Pow(big.NewInt(local.p), least.f))
	}
	return n
}

// choicesFor returns the choices that a target allows, at its primes and the class's.
// Each way to take one at every prime gives another of the target's curves (Lemma E10).
func (c *twistClass) choicesFor(t target) []choices {
	all := slices.Clone(c.local)
	own := c.primes()
	for _, condition := range t {
		if !slices.Contains(own, condition.p) {
			all = append(all, choicesAboveThree(condition.p, 0))
		}
	}
	for i, local := range all {
		condition := t.at(local.p)
		all[i].list = slices.DeleteFunc(slices.Clone(local.list), func(c choice) bool { return !condition.allows(c.f) })
	}
	return all
}

// count returns the number of the class's curves in a target.
func (c *twistClass) count(t target) int64 {
	count := int64(1)
	for _, local := range c.choicesFor(t) {
		count *= int64(len(local.list))
	}
	return count
}

// batchSize is the number of curves in one call to PARI.
const batchSize = 500

// forEach calls a function of twists.gp on the equations of some classes, and hands each class its value.
func forEach(
	ctx context.Context, pool *pari.Pool, jobs int, function string, classes []*twistClass,
	use func(*twistClass, pari.Value) error,
) error {
	batches := slices.Collect(slices.Chunk(classes, batchSize))
	return parallel.For(ctx, jobs, len(batches), func(ctx context.Context, i int) error {
		var equations [][2]*big.Int
		for _, class := range batches[i] {
			equations = append(equations, [2]*big.Int{class.a4, class.a6})
		}
		v, _, err := pool.Call(ctx, twistsScript, nil, function, equations)
		if err != nil {
			return err
		}
		for j, class := range batches[i] {
			if err := use(class, v.At(j)); err != nil {
				return err
			}
		}
		return nil
	})
}
