package algebra_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/sample"
)

var script = &pari.Script{Source: `
\\ A product of powers of elements in θ, the lowest power first, in Q[x]/(f).
multiplied(f, g) = prod(k = 1, #g, Mod(Polrev(g[k][1][2]) / g[k][1][1], f)^g[k][2], Mod(1, f));

\\ The coefficients, x first, of the product of some generators to the given powers.
element(K, monic, generators, e) =
{
  my(f = Pol(monic));
  [Vec(lift(prod(g = 1, #e, multiplied(f, generators[g])^e[g]))), 0];
}

\\ For each vector of exponents, the number of the value of μ that its element is a scalar multiple of, or -1.
\\ That is modulo q, and if onRay at the primes that do not divide the one
\\ value. Values that are no units have no number.
classes(K, monic, q, generators, vectors, values, onRay) =
{
  my(f = Pol(monic), one = Mod(1, q), h = f * one, mu = [Pol(v) * one | v <- values]);
  if (onRay, h /= gcd(h, mu[1]));
  my(G = [Mod(lift(multiplied(f, g)) * one, h) | g <- generators], units = [m | m <- mu, poldegree(gcd(m, h)) == 0]);
  [vector(#vectors, i,
    my(z = prod(g = 1, #G, G[g]^vectors[i][g], Mod(one, h)));
    concat([t - 1 | t <- [1 .. #units], poldegree(lift(z / units[t])) == 0], -1)[1]), 0];
}
`}

// generatorsOf returns each as a product of elements of the whole algebra.
func generatorsOf(group *algebra.Group) (generators []any) {
	for c, part := range group.Parts {
		for _, terms := range part.Generators {
			var product field.Product
			for _, term := range terms {
				product = append(product, field.Power{Base: group.InTheta(c, part.Bases[term.Base]),
					Exponent: term.Exponent})
			}
			generators = append(generators, product.Packed())
		}
	}
	return generators
}

// muAt returns the coefficients of μ, θ first.
func muAt(f form.Form, point form.Point) form.Form {
	return form.Form{new(big.Int).Neg(point[1]), new(big.Int).Mul(f[0], point[0])}
}

func call(t *testing.T, lab *sample.Lab, function string, args ...any) pari.Value {
	value, _, err := lab.Pool.Call(t.Context(), script, nil, function, args...)
	return sample.Must(value, err)
}

func TestTheGeneratorsMultiplyOutToMu(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	for _, f := range sample.Forms(rng, 4, 2) {
		s := lab.Plant(f, sample.Small(rng, f), 2, 3)
		got := form.Form(call(t, lab, "element", f.Monic(), generatorsOf(s.Group), s.X).Bigs())
		if !got.EqualUpToSign(muAt(f, s.Point)) {
			t.Errorf("%v at %v: the product is %v", f, s.Point, got)
		}
	}
}

// classOf returns the first target at which all the characters take their values at x, or −1.
func classOf(characters []algebra.Character, targets int, x []*big.Int) int {
	for target := range targets {
		differs := func(c algebra.Character) bool {
			value := lattice.Affine(append(slices.Clone(c.Generators), new(big.Int).Neg(c.Targets[target]))).At(x)
			return !integer.Divides(c.Modulus, value)
		}
		if !slices.ContainsFunc(characters, differs) {
			return target
		}
	}
	return -1
}

// A trial compares characters with arithmetic modulo q, on random units at q. It counts those that are in some class.
type trial struct {
	lab  *sample.Lab
	rng  *rand.Rand
	hits int
}

func (r *trial) compare(
	t *testing.T, s sample.Solution, q int64, characters []algebra.Character, targets int, points []form.Point,
) {
	f, generators, onRay := s.Group.Form, generatorsOf(s.Group), 0
	if len(points) == 1 {
		onRay = 1
	}
	vectors := make([][]*big.Int, 60)
	for g := range generators {
		unit := onRay == 0 || !slices.ContainsFunc(s.Group.Valuations[0][g],
			func(v *big.Int) bool { return v.Sign() != 0 })
		if !unit {
			generators[g] = field.Product{}.Packed()
		}
		for i := range vectors {
			vectors[i] = append(vectors[i], new(big.Int))
			if unit {
				vectors[i][g].SetInt64(r.rng.Int64N(100))
			}
		}
	}
	var values []form.Form
	for _, point := range points {
		values = append(values, muAt(f, point))
	}
	for i, want := range call(t, r.lab, "classes", f.Monic(), int(q), generators, vectors, values, onRay).Ints() {
		if got := classOf(characters, targets, vectors[i]); got != want {
			t.Fatalf("%v modulo %d: %v is in class %d, want %d", f, q, vectors[i], got, want)
		}
		if want >= 0 {
			r.hits++
		}
	}
}

func TestTheCharactersTellTheValuesOfMuApartUpToScalars(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	auxiliary, onRays := trial{lab: lab, rng: rng}, trial{lab: lab, rng: rng}
	for _, f := range append(sample.Forms(rng, 2, 2), form.Of(1, 0, 0, -2), form.Of(1, 0, 0, 0, 1)) {
		for _, q := range []int64{5, 7, 11} {
			if integer.Divides(big.NewInt(q), flint.Discriminant(f.Monic())) {
				continue
			}
			s := lab.Plant(f, form.Pt(1, 0), 2, 3, 13, 17)
			var line []form.Point
			for x := range q {
				line = append(line, form.Pt(x, 1))
			}
			characters, targets, err := s.Group.AuxiliaryCharacters(t.Context(), int(q))
			auxiliary.compare(t, s, q, sample.Must(characters, err), targets, append(line, form.Pt(1, 0)))

			s = lab.Plant(f, form.Pt(1, 0), q, 2, 3, 13, 17)
			for r, ray := range s.Places[0].Rays {
				onRays.compare(t, s, q, s.Group.RayCharacters(0, r), 1, []form.Point{ray.PointAt(1)})
			}
		}
	}
	if auxiliary.hits < 100 || onRays.hits < 100 {
		t.Errorf("only %d units were in a class of an auxiliary prime, and %d in that of a ray",
			auxiliary.hits, onRays.hits)
	}
}
