// Package planted makes families with a known solution, and decides from a point
// alone where it lies, for the tests of the stages. Only tests import it.
package planted

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/sample"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
)

// A Case is the family of all the unit equations of an equation, and one solution.
type Case struct {
	sample.Solution
	// Family has no symmetries, unless the case is from Symmetric.
	Family *uniteq.Family
	// Power is 0, unless the case is from Powered.
	Power int
}

func (c Case) String() string { return fmt.Sprintf("%v at %v", c.Group.Form, c.Point) }

// New makes a point a solution, as Lab.Plant does.
func New(t *testing.T, lab *sample.Lab, f form.Form, point form.Point, listed ...int64) Case {
	s := lab.Plant(f, point, listed...)
	embeddings := sample.Must(archimedean.NewEmbeddings(t.Context(), f, s.Question.Factors))
	model := sample.Must(uniteq.ModelOf(t.Context(), s.Group, s.Places, embeddings))
	return Case{Solution: s, Family: model.Whole(nil)}
}

// Symmetric returns the case with the symmetries of its question.
func (c Case) Symmetric(t *testing.T) Case {
	c.Family = c.Family.Whole(sample.Must(c.Question.Symmetries(t.Context())))
	return c
}

func somePrimes(rng *rand.Rand) []int64 {
	return [][]int64{{2}, {3}, {5}, {2, 3}, {3, 7}, {5, 2}}[rng.IntN(6)]
}

// Random returns a case with an irreducible form of the given degree, over one or two primes, and a point as in Near.
func Random(t *testing.T, lab *sample.Lab, rng *rand.Rand, degree, bits int) Case {
	primes := somePrimes(rng)
	f := sample.Form(rng, degree, degree%2+2*rng.IntN(2), primes[0])
	return Near(t, lab, rng, f, bits, primes...)
}

// OfPattern is like Random, for a form with a pattern of factors.
func OfPattern(t *testing.T, lab *sample.Lab, rng *rand.Rand, pattern sample.Pattern, bits int) Case {
	primes := somePrimes(rng)
	return Near(t, lab, rng, pattern.Form(rng, primes[0]), bits, primes...)
}

// Near returns a case whose point is most often near a real root, or a root
// at the first of the primes, to within about 2^−bits.
func Near(t *testing.T, lab *sample.Lab, rng *rand.Rand, f form.Form, bits int, primes ...int64) Case {
	p := big.NewInt(primes[0])
	_, realRoots := flint.ComplexRoots(f.Monic(), 8)
	rays := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p})).Rays
	point := sample.Small(rng, f)
	switch kind := rng.IntN(3); {
	case kind > 0 && len(rays) > 0:
		point = sample.OnRay(rng, f, rays[rng.IntN(len(rays))], 1+rng.IntN(1+bits/p.BitLen()))
	case realRoots > 0:
		point = sample.NearRoot(f, rng.IntN(realRoots), rng.IntN(1+bits/2))
	}
	return New(t, lab, f, point, primes...)
}

// Assorted returns cases with every pattern of factors, and with irreducible forms of all kinds.
// The tests of a package share them, so their fields can no longer call PARI.
func Assorted(t *testing.T) []Case {
	assorted.Do(func() { assorted.cases = newAssorted(t) })
	return slices.Clone(assorted.cases)
}

var assorted struct {
	sync.Once
	cases []Case
}

func newAssorted(t *testing.T) (cases []Case) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	for _, point := range []form.Point{
		form.Pt(1, 0), form.Pt(0, 1), form.Pt(2, 1), form.Pt(-7, 4), form.Pt(3, 8), form.Pt(9, 2),
	} {
		cases = append(cases,
			// 2 splits totally, and divides every index.
			New(t, lab, form.Of(1, -1, -2, -8), point, 2, 3), New(t, lab, form.Of(2, -1, -1, -2), point, 2),
			// Cyclotomic fields.
			New(t, lab, form.Of(1, 0, 0, 0, 1), point, 2, 17), New(t, lab, form.Of(1, 0, 0, 1, 0, 0, 1), point, 3, 19),
			// Here θ/4 is integral, so μ can be divisible by the totally split 2 although Y is odd.
			New(t, lab, form.Of(1, -4, -32, -512), point, 2),
		)
	}
	for i := range 50 {
		degree := 3 + i%4
		realRoots := degree%2 + 2*rng.IntN(2)
		f := sample.Form(rng, degree, realRoots, 2+int64(i%2))
		point := sample.Small(rng, f)
		if realRoots > 0 && i%5 > 0 {
			point = sample.NearRoot(f, rng.IntN(realRoots), 1+rng.IntN(40/(degree-1)))
		}
		cases = append(cases, New(t, lab, f, point, 2, 3))
	}
	for _, pattern := range slices.Repeat(sample.Patterns, 5) {
		cases = append(cases, OfPattern(t, lab, rng, pattern, 30))
	}
	for range 12 {
		cases = append(cases, OfPattern(t, lab, rng, sample.Pattern{1, 1, 1}, 30))
	}
	return cases
}

// Powered returns the case in a group that has only the n-th powers of its first unit. Its X is then that of μ^n.
func (c Case) Powered(t *testing.T, n int) Case {
	times := func(x *big.Int) *big.Int { return new(big.Int).Mul(x, big.NewInt(int64(n))) }
	x := make(algebra.Exponents, len(c.X))
	for g := range x {
		x[g] = times(c.X[g])
	}
	group, part := *c.Group, *c.Group.Parts[0]
	if len(part.Units) > 0 {
		x[0] = c.X[0]
		part.Generators = slices.Clone(part.Generators)
		part.Generators[0] = slices.Clone(part.Generators[0])
		for i, term := range part.Generators[0] {
			part.Generators[0][i].Exponent = times(term.Exponent)
		}
		part.Locals = slices.Clone(part.Locals)
		for i, local := range part.Locals {
			part.Locals[i].Rays = slices.Clone(local.Rays)
			for r, ray := range local.Rays {
				residues := slices.Clone(ray.Residues)
				for k, own := range residues {
					residues[k].Logs = append([]*big.Int{times(own.Logs[0])}, own.Logs[1:]...)
				}
				part.Locals[i].Rays[r].Residues = residues
			}
		}
	}
	group.Parts = append([]*field.Group{&part}, group.Parts[1:]...)
	c.Group, c.X, c.Power = &group, x, n
	c.Family = sample.Must(uniteq.ModelOf(t.Context(), c.Group, c.Places, c.Family.Logs.Embeddings)).Whole(nil)
	return c
}

// WithPowers returns the cases, and then every third one again, for a power from 1 to 8.
func WithPowers(t *testing.T, cases []Case) []Case {
	all := slices.Clone(cases)
	for i := 0; i < len(cases); i += 3 {
		all = append(all, cases[i].Powered(t, 1+i%8))
	}
	return all
}
