package congruence_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/congruence"
)

func holds(conditions lattice.Conditions, x []*big.Int) bool {
	for j, modulus := range conditions.Moduli {
		sum := conditions.Forms.Load(new(big.Int), len(x), j)
		for i := range x {
			sum.Add(sum, new(big.Int).Mul(x[i], conditions.Forms.Load(new(big.Int), i, j)))
		}
		if sum.Rem(sum, modulus).Sign() != 0 {
			return false
		}
	}
	return true
}

// A tally counts the points tried by the kind of their ray, and those that the congruences for l + 1 refuse.
type tally struct {
	kinds          map[string]int
	tried, refused int
}

// try plants a point of depth l on a ray. The congruences of every depth up to l must hold there, at any precision.
func (c *tally) try(t *testing.T, lab *sample.Lab, rng *rand.Rand, f form.Form, p int64, index, l int) {
	line := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(p)}))
	s := lab.Plant(f, sample.OnRay(rng, f, line.Rays[index], l), p)
	place := s.Places[0]
	ray := congruence.Rays(s.Group, s.Group.Locals[0], place, len(s.X))[index]
	if !holds(ray.Residues, s.X) {
		t.Fatalf("%v at %v, p = %d: the residues refuse the point", f, s.Point, p)
	}
	for depth := 1; depth <= l; depth++ {
		for _, horizon := range []int{depth, 60} {
			for _, ray := range []*congruence.Ray{ray, ray.FirstOrder()} {
				if !holds(sample.Must(ray.Logarithms(t.Context(), depth, horizon)), s.X) {
					t.Fatalf("%v at %v, p = %d, l = %d: refused at depth %d with horizon %d", f, s.Point, p, l, depth, horizon)
				}
			}
		}
	}
	if c.tried++; !holds(sample.Must(ray.Logarithms(t.Context(), l+1, l+1)), s.X) {
		c.refused++
	}
	ramified := false
	for _, prime := range place.Primes {
		ramified = ramified || prime.E > 1
	}
	for kind, is := range map[string]bool{
		"at infinity": line.Rays[index].AtInfinity, "in a cluster": line.Rays[index].Depth > 1, "ramified": ramified,
		"dividing a0": form.Valuation(f[0], place.P) > 0, "dividing the index": form.Valuation(s.Group.BasisDenominator, place.P) > 0,
		"totally split": s.Group.Locals[0].Rational >= 0, "with more roots of unity": s.Group.RootsOfUnity > 2,
	} {
		if c.kinds[kind] += 0; is {
			c.kinds[kind]++
		}
	}
}

// The first round supposes depths of some hundreds. The congruences must hold up to l, and not at l + 3.
func TestCongruencesHoldAtDeepPoints(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	for i := range 24 {
		degree, p := 3+i%3, big.NewInt(int64(2+i%2))
		var f form.Form
		var rays []discs.Ray
		for len(rays) == 0 {
			f = sample.Form(rng, degree, -1, p.Int64())
			rays = sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p})).Rays
		}
		// The part of F(X, Y) that is prime to p then has up to 250 bits.
		deepest := 1000 / (degree - 2) / int(p.Int64())
		index := rng.IntN(len(rays))
		point, l := sample.DeepOnRay(rng, f, rays[index], deepest/(1+i/6))
		s := lab.Plant(f, point, p.Int64())
		ray := congruence.Rays(s.Group, s.Group.Locals[0], s.Places[0], len(s.X))[index]
		for kind, ray := range map[string]*congruence.Ray{"full": ray, "first-order": ray.FirstOrder()} {
			for _, depth := range []int{l / 2, l - 1, l, l + 3} {
				if got := holds(sample.Must(ray.Logarithms(t.Context(), depth, depth+i)), s.X); got != (depth <= l) {
					t.Errorf("%v at %v, p = %v, l = %d: %s congruences for %d: %t", f, point, p, l, kind, depth, got)
				}
			}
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
		{form.Of(1, 0, 0, -2), 16421}, // p² − 1 has a prime above 2^13
	}
	for i := range 60 {
		p := []int64{2, 3, 2, 3, 5}[i%5]
		pairs = append(pairs, pair{sample.Form(rng, 3+i%4, -1, p), p})
	}
	for _, pair := range pairs {
		prime := big.NewInt(pair.p)
		for index := range min(3, len(sample.Must(discs.Cut(t.Context(), pair.f, discs.Demand{P: prime})).Rays)) {
			deepest := max(2, 90/pair.f.Degree()/prime.BitLen())
			for _, l := range slices.Compact([]int{1, 2, 2 + rng.IntN(deepest-1)}) {
				c.try(t, lab, rng, pair.f, pair.p, index, l)
			}
		}
	}
	for kind, count := range c.kinds {
		if count < 10 {
			t.Errorf("only %d points were on a ray %s", count, kind)
		}
	}
	if c.refused < c.tried*9/10 {
		t.Errorf("the congruences for l + 1 refuse only %d of %d points", c.refused, c.tried)
	}
}
