// Package sample makes random forms and points for the tests of the stages, and finds
// the exponents of μ = a0·X − θ·Y by a route that no stage uses. Only tests import it.
package sample

import (
	_ "embed" // the GP source
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

//go:embed sample.gp
var source string

var script = &pari.Script{Source: source}

// Must returns the value, and panics with the error if there is one.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Form returns a primitive irreducible form of a small field, with the given number of real roots
// unless that is −1. Most have been stretched by powers of p, so that p divides a0 or the index of Z[θ].
func Form(rng *rand.Rand, degree, realRoots int, p int64) form.Form {
	for {
		c := []int64{1 + rng.Int64N(2)}
		for i := range degree {
			// Larger middle coefficients give many real roots a chance.
			size := int64(2 + max(realRoots, 0)*min(i, degree-1-i, 2))
			c = append(c, rng.Int64N(2*size+1)-size)
		}
		f, prime := form.Of(c...), big.NewInt(p)
		if len(flint.Factorization(f)[0].Polynomial) != degree+1 {
			continue
		}
		if _, count := flint.ComplexRoots(f.Monic(), 8); realRoots >= 0 && count != realRoots {
			continue
		}
		f = f.Compose(form.Substitution{
			form.Pt(1, 0).Times(form.Pow(prime, rng.IntN(3))), form.Pt(rng.Int64N(3), 1).Times(form.Pow(prime, rng.IntN(2))),
		})
		if f = f.Over(f.Content()); rng.IntN(2) == 0 {
			slices.Reverse(f)
		}
		return f
	}
}

// OnRay returns a short primitive point of a ray with exactly the given l.
func OnRay(rng *rand.Rand, f form.Form, ray discs.Ray, l int) form.Point {
	inner := func(a, b form.Point) *big.Int {
		return new(big.Int).Add(new(big.Int).Mul(a[0], b[0]), new(big.Int).Mul(a[1], b[1]))
	}
	a, b := ray.At(ray.Root(l)), ray.Step.Times(form.Pow(ray.P, l))
	for range 100 + 2*l*ray.P.BitLen() {
		multiple := new(big.Int).Quo(inner(a, b), inner(a, a))
		a, b = b.Plus(multiple.Neg(multiple), a), a
	}
	for size := int64(1); ; size++ {
		point := a.Times(big.NewInt(1+rng.Int64N(size))).Plus(big.NewInt(rng.Int64N(2*size+1)-size), b).Primitive()
		if ray.Contains(point) && form.Valuation(f.At(point), ray.P) == ray.Valuation+l {
			return point
		}
	}
}

// NearRoot returns a convergent of the given real root of a form, the first with |Y| ≥ 2^bits.
func NearRoot(f form.Form, root, bits int) form.Point {
	precision := 2*bits + 128
	roots, _ := flint.ComplexRoots(f.Monic(), precision)
	above, below := roots[root].Re, new(big.Int).Lsh(f[0], uint(precision))
	point, previous := form.Pt(1, 0), form.Pt(0, 1)
	for point[1].BitLen() <= bits {
		quotient, remainder := new(big.Int).DivMod(above, below, new(big.Int))
		point, previous, above, below = previous.Plus(quotient, point), point, below, remainder
	}
	return point.Primitive()
}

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

// A Solution is a point, with the places and the group of an equation that it solves.
type Solution struct {
	Point  form.Point
	Places []*adequate.Place
	Group  *field.Group
	// X has the exponents of ±μ on the generators.
	X []*big.Int
}

// Plant makes a point a solution. The listed primes are the first places, and the right side has the rest of F(X, Y).
func (lab *Lab) Plant(f form.Form, point form.Point, listed ...int64) Solution {
	ctx, value := lab.t.Context(), f.At(point)
	var demands []discs.Demand
	for _, p := range listed {
		demands = append(demands, discs.Demand{P: big.NewInt(p), Max: discs.Unbounded, Step: 1})
	}
	for _, factor := range slices.Concat(Must(field.Factor(ctx, lab.Pool, value, f[0]))...) {
		if v := form.Valuation(value, factor.P); !slices.ContainsFunc(demands, func(d discs.Demand) bool { return d.P.Cmp(factor.P) == 0 }) {
			demands = append(demands, discs.Demand{P: factor.P, Min: v, Max: v, Step: 1})
		}
	}
	var lines []discs.Line
	for _, demand := range demands {
		lines = append(lines, Must(discs.Cut(ctx, f, demand)))
	}
	root := Must(lab.Cache.RootOf(ctx, f))
	s := Solution{Point: point, Places: Must(adequate.Places(ctx, root, demands, lines))}
	var queries []field.GroupQuery
	for _, place := range s.Places {
		queries = append(queries, place.GroupQuery())
	}
	s.Group = Must(root.Group(ctx, queries))

	var primes, generators []any
	for _, prime := range s.Group.T {
		primes = append(primes, []any{prime.P, prime.Index + 1})
	}
	for _, terms := range s.Group.Generators {
		var product field.Product
		for _, term := range terms {
			product = append(product, field.Power{Base: s.Group.Bases[term.Base], Exponent: term.Exponent})
		}
		generators = append(generators, product.Packed())
	}
	s.X = Must(root.Call(ctx, script, "sampleExponents", f[0], lab.Theta(root), point, primes, generators)).Bigs()
	return s
}

// Theta returns θ on the integral basis, as an argument for GP. It is checked to be a root.
func (lab *Lab) Theta(root *field.Root) pari.Value {
	var basis []any
	for i := range root.Degree() {
		element := field.Vector{Denominator: big.NewInt(1), Coordinates: form.Of(make([]int64, root.Degree())...)}
		element.Coordinates[i].SetInt64(1)
		basis = append(basis, field.Pack(root.InTheta(element)))
	}
	return Must(root.Call(lab.t.Context(), script, "sampleTheta", root.Form.Monic(), basis))
}
