package congruence_test

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/congruence"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

func holds(congruences []exponent.Congruence, x algebra.Exponents) bool {
	for _, c := range congruences {
		sum := new(big.Int).Neg(c.Target)
		for g := range x {
			sum.Add(sum, new(big.Int).Mul(x[g], c.Coefficients[g]))
		}
		if !integer.Divides(c.Modulus, sum) {
			return false
		}
	}
	return true
}

var orders = []congruence.Order{congruence.AllOrders, congruence.FirstOrder}

func raysOf(t *testing.T, f form.Form, p int64) []discs.Ray {
	return sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(p)})).Rays
}

// A tally counts the points tried by the kind of their ray, and those that the congruences for l + 1 refuse.
type tally struct {
	kinds          map[string]int
	tried, refused int
}

// try plants a point of depth l on a ray. The congruences of every depth up to l must hold there, at any precision.
func (c *tally) try(t *testing.T, lab *sample.Lab, rng *rand.Rand, f form.Form, p int64, index, l int) {
	s := lab.Plant(f, sample.OnRay(rng, f, raysOf(t, f, p)[index], l), p)
	ray := congruence.Rays(s.Group, 0, s.Places[0])[index]
	if !holds(ray.Residues, s.X) {
		t.Fatalf("%v at %v, p = %d: the residues refuse the point", f, s.Point, p)
	}
	for depth := 1; depth <= l; depth++ {
		for _, horizon := range []int{depth, 60} {
			for _, order := range orders {
				if !holds(sample.Must(ray.Logarithms(t.Context(), order, depth, horizon)), s.X) {
					t.Fatalf("%v at %v, p = %d, l = %d: refused at depth %d with horizon %d",
						f, s.Point, p, l, depth, horizon)
				}
			}
		}
	}
	c.tried++
	if !holds(sample.Must(ray.Logarithms(t.Context(), congruence.AllOrders, l+1, l+1)), s.X) {
		c.refused++
	}
	c.count(s, ray)
}

func (c *tally) count(s sample.Solution, ray *congruence.Ray) {
	place := s.Places[0]
	own := s.Group.Parts[place.Primes[ray.Prime].Component]
	for kind, is := range map[string]bool{
		"at infinity":  ray.AtInfinity,
		"in a cluster": ray.Depth > 1,
		"ramified": slices.ContainsFunc(place.Primes,
			func(prime algebra.Prime) bool { return prime.E > 1 }),
		"dividing a0":              integer.Divides(place.P, s.Group.Form[0]),
		"dividing the index":       integer.Divides(place.P, own.BasisDenominator),
		"dividing a resultant":     integer.Divides(place.P, s.Group.InclusionDenominator),
		"totally split":            own.Degree() > 1 && own.Locals[0].Rational >= 0,
		"with more roots of unity": own.RootsOfUnity > 2,
		"with a class group":       own.Index.BitLen() > 1,
		"of a linear factor":       own.Degree() == 1,
		"of a quadratic factor":    own.Degree() == 2,
	} {
		kind = fmt.Sprintf("%s, in a field: %t", kind, s.Group.IsField())
		if is {
			c.kinds[kind]++
		}
	}
}

func TestCongruencesHoldAtPointsOfEachDepth(t *testing.T) {
	lab, rng, c := sample.NewLab(t), rand.New(rand.NewPCG(1, 1)), tally{kinds: map[string]int{}}
	type pair struct {
		f form.Form
		p int64
	}
	pairs := []pair{
		{form.Of(1, -1, -2, -8), 2}, {form.Of(2, -1, -1, -2), 2}, // 2 splits totally, and divides every index
		{form.Of(1, 0, 0, -2), 31}, {form.Of(1, 0, 0, 0, 1), 17}, {form.Of(1, 0, 0, 1, 0, 0, 1), 19},
		{form.Of(1, 0, 0, -2), 16421}, {form.Of(1, 1, 2, 2), 16421}, // p² − 1 has a prime above 2^13
	}
	for _, p := range []int64{2, 3, 5, 7, 17, 37, 53} {
		pairs = append(pairs, pair{form.Of(7, 1, 29, -25), p}) // the class number is 33
	}
	for i := range 60 {
		p := []int64{2, 3, 2, 3, 5}[i%5]
		pairs = append(pairs, pair{sample.Form(rng, 3+i%4, -1, p), p})
	}
	for _, p := range []int64{2, 3, 13} {
		for _, f := range sample.Forms(rng, 0, p) {
			pairs = append(pairs, pair{f, p})
		}
	}
	for _, pair := range pairs {
		for index := range min(3, len(raysOf(t, pair.f, pair.p))) {
			deepest := max(2, 90/pair.f.Degree()/big.NewInt(pair.p).BitLen())
			for _, l := range slices.Compact([]int{1, 2, 2 + rng.IntN(deepest-1)}) {
				c.try(t, lab, rng, pair.f, pair.p, index, l)
			}
		}
	}
	// A field has eight of the kinds, and the other algebras have all eleven.
	if len(c.kinds) != 8+11 || slices.Min(slices.Collect(maps.Values(c.kinds))) < 10 {
		t.Errorf("too few points were on some kind of ray: %v", c.kinds)
	}
	if c.refused < c.tried*9/10 {
		t.Errorf("the congruences for l + 1 refuse only %d of %d points", c.refused, c.tried)
	}
}

// checkDeep wants the congruences to hold up to l, and not at l + 3.
func checkDeep(t *testing.T, lab *sample.Lab, rng *rand.Rand, f form.Form, p int64, index, least int) {
	point, l := sample.DeepOnRay(rng, f, raysOf(t, f, p)[index], least)
	s := lab.Plant(f, point, p)
	ray := congruence.Rays(s.Group, 0, s.Places[0])[index]
	for _, order := range orders {
		for _, depth := range []int{l / 2, l - 1, l, l + 3} {
			got := holds(sample.Must(ray.Logarithms(t.Context(), order, depth, depth+rng.IntN(24))), s.X)
			if got != (depth <= l) {
				t.Errorf("%v at %v, p = %v, l = %d: congruences for %d, of first order %t: %t",
					f, point, p, l, depth, order, got)
			}
		}
	}
}

// The first round supposes depths of some hundreds.
func TestCongruencesHoldAtDeepPoints(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	for i := range 24 {
		degree, p := 3+i%3, int64(2+i%2)
		f := sample.Form(rng, degree, -1, p)
		for len(raysOf(t, f, p)) == 0 {
			f = sample.Form(rng, degree, -1, p)
		}
		// The part of F(X, Y) that is prime to p then has up to 250 bits.
		deepest := 1000 / (degree - 2) / int(p)
		checkDeep(t, lab, rng, f, p, rng.IntN(len(raysOf(t, f, p))), deepest/(1+i/6))
	}
}

func TestCongruencesHoldAtDeepPointsOfAnAlgebra(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	for i, pattern := range sample.Patterns {
		p := int64(2 + i%2)
		f := pattern.Form(rng, p)
		for len(raysOf(t, f, p)) == 0 {
			p = map[int64]int64{2: 3, 3: 5, 5: 7, 7: 11}[p]
			f = pattern.Form(rng, p)
		}
		for index := range raysOf(t, f, p) {
			checkDeep(t, lab, rng, f, p, index, int(110/math.Log2(float64(p))))
		}
	}
}

// logIndex returns log2 of the index of the exponents at which the left sides of some congruences vanish.
func logIndex(congruences []exponent.Congruence) float64 {
	var sides []lattice.Affine
	var moduli []*big.Int
	for _, c := range congruences {
		sides = append(sides, append(slices.Clone(c.Coefficients), new(big.Int)))
		moduli = append(moduli, c.Modulus)
	}
	_, index, _ := lattice.Whole(len(sides[0]) - 1).Restrict(lattice.Congruences(sides, moduli, nil))
	size, _ := index.Float64()
	return math.Log2(size)
}

// Congruences that were too weak would lose nothing, and only make the reduction crawl.
func TestTheIndexOfTheCongruencesGrowsByTheGain(t *testing.T) {
	lab, rng, tried := sample.NewLab(t), rand.New(rand.NewPCG(4, 1)), 0
	for _, p := range []int64{2, 3} {
		for _, f := range sample.Forms(rng, 8, p) {
			s := lab.Plant(f, sample.Small(rng, f), p, 5, 7, 11, 13, 17, 19, 23)
			for _, ray := range congruence.Rays(s.Group, 0, s.Places[0]) {
				for _, order := range orders {
					at := func(depth int) float64 {
						return logIndex(sample.Must(ray.Logarithms(t.Context(), order, depth, depth)))
					}
					got, want := at(30)-at(20), 10*ray.Gain(order, s.Group.Rank())
					if math.Abs(got-want) > 0.01 {
						t.Errorf("%v, p = %d, first order %t: ten steps give %.1f bits, want %.1f",
							f, p, order, got, want)
					}
					tried++
				}
			}
		}
	}
	if tried < 80 {
		t.Errorf("only %d rays were tried", tried/2)
	}
}
