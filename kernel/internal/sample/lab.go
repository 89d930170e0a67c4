package sample

import (
	_ "embed" // the GP source
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	question "thuemahler/kernel/internal/stage/1-question"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

//go:embed sample.gp
var source string

var script = &pari.Script{Source: source}

// A Lab keeps a PARI child and the fields of one test.
type Lab struct {
	t     *testing.T
	Pool  *pari.Pool
	Cache *field.Cache
}

// NewLab returns a lab that lasts as long as the test.
func NewLab(t *testing.T) *Lab {
	pool := pari.NewPool(1)
	t.Cleanup(pool.Close)
	return &Lab{t, pool, field.NewCache(pool, 64<<20)}
}

// Algebra returns that of a primitive form with a0·ad ≠ 0 and no repeated factor.
func (lab *Lab) Algebra(f form.Form) *algebra.Algebra {
	return Must(algebra.New(lab.t.Context(), lab.Pool, lab.Cache, f, Factors(f)))
}

// A Solution is a point, with a question that it answers, and the places and the group of that.
type Solution struct {
	Point    form.Point
	Question question.Question
	Places   []*adequate.Place
	Group    *algebra.Group
	// X has the exponents of ±μ, with the sign that puts the first root of unity in the lower half of its range.
	X algebra.Exponents
}

// Plant makes a point a solution. The listed primes are the first places, and the right side has the rest of F(X, Y).
func (lab *Lab) Plant(f form.Form, point form.Point, listed ...int64) Solution {
	s := Solution{Point: point, Question: lab.questionFor(f, point, listed)}
	ctx, a := lab.t.Context(), lab.Algebra(f)
	var lines []discs.Line
	for _, demand := range s.Question.Demands {
		lines = append(lines, Must(discs.Cut(ctx, f, demand)))
	}
	s.Places = Must(adequate.Places(ctx, a, s.Question.Demands, lines))
	var queries []algebra.GroupQuery
	for _, place := range s.Places {
		queries = append(queries, place.GroupQuery())
	}
	s.Group = Must(a.Group(ctx, queries))
	s.X = lab.Exponents(s.Group, point)
	if s.X[s.Group.Zeta(0)].Int64() >= int64(s.Group.Parts[0].RootsOfUnity/2) {
		s.X = lab.Exponents(s.Group, point.Opposite())
	}
	return s
}

func (lab *Lab) questionFor(f form.Form, point form.Point, listed []int64) question.Question {
	q := question.Question{Form: f, Factors: Factors(f)}
	for _, p := range listed {
		q.Demands = append(q.Demands, discs.Demand{P: big.NewInt(p), Max: discs.Unbounded, Step: 1})
	}
	var numbers []*big.Int
	for _, factor := range q.Factors {
		numbers = append(numbers, factor.At(point))
	}
	for _, n := range append(numbers, f[0]) {
		for _, p := range Must(factoring.PrimeDivisors(lab.t.Context(), lab.Pool, n)) {
			if !slices.ContainsFunc(q.Demands, func(d discs.Demand) bool { return d.P.Cmp(p) == 0 }) {
				v := integer.Valuation(f.At(point), p)
				q.Demands = append(q.Demands, discs.Demand{P: p, Min: v, Max: v, Step: 1})
			}
		}
	}
	return q
}

// Exponents returns those of μ at a point, where it must be in the group.
func (lab *Lab) Exponents(group *algebra.Group, point form.Point) (x algebra.Exponents) {
	for _, part := range group.Parts {
		var primes, generators []any
		for _, prime := range part.T {
			primes = append(primes, []any{prime.P, prime.Index + 1})
		}
		for _, terms := range part.Generators {
			var product field.Product
			for _, term := range terms {
				product = append(product, field.Power{Base: part.Bases[term.Base], Exponent: term.Exponent})
			}
			generators = append(generators, product.Packed())
		}
		arguments := []any{group.Form[0], lab.Theta(part.Component), point, primes, generators}
		x = append(x, Must(part.Call(lab.t.Context(), script, "sampleExponents", arguments...)).Bigs()...)
	}
	return x
}

// Theta returns θ on the integral basis of a component, as an argument for GP. It is checked to be a root.
func (lab *Lab) Theta(component *field.Component) pari.Value {
	var basis []any
	for i := range component.Degree() {
		element := field.Vector{Denominator: big.NewInt(1), Coordinates: integer.Zeros(component.Degree())}
		element.Coordinates[i].SetInt64(1)
		basis = append(basis, field.Pack(component.InTheta(element)))
	}
	return Must(component.Call(lab.t.Context(), script, "sampleTheta", component.Monic, basis))
}
