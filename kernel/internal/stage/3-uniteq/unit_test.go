package uniteq

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/sample"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	region "thuemahler/kernel/internal/stage/5-region"
)

var script = &pari.Script{Source: `
\\ 2^40 times the height, from the Mahler measure of the characteristic polynomial.
mahlerHeight(K, product) =
{
  localbitprec(256);
  my(nf = K[1].nf, e = prod(i = 1, #product, nfbasistoalg(nf, product[i][1][2]~ / product[i][1][1])^product[i][2], Mod(1, nf.pol)));
  my(f = charpoly(e)); f /= content(f);
  [round(2^40 * log(abs(pollead(f)) * vecprod([max(1, abs(z)) | z <- polroots(f)])) / poldegree(f)), 0];
}

\\ [b] with tau + b·deltas = x, or [] if there is none.
exponentsOn(K, tau, deltas, x) = my(b = matsolvemod(Mat([d~ | d <- deltas]), 0, (x - tau)~)); [if (type(b) == "t_INT", [], [b]), 0];
`}

func mahlerHeight(t *testing.T, model *region.Model, x []*big.Int) float64 {
	return float64(sample.Must(model.Group.Call(t.Context(), script, "mahlerHeight", model.Group.Product(x).Packed())).Int()) / (1 << 40)
}

func plant(t *testing.T, lab *sample.Lab, rng *rand.Rand, i int) (sample.Solution, *region.Model) {
	f := []form.Form{form.Of(1, 0, 0, 0, 1), form.Of(1, 1, 1, 1, 1), form.Of(2, -1, -1, -2), form.Of(7, 1, 29, -25)}[i%4]
	if i >= 8 {
		f = sample.Form(rng, 3+i%3, -1, 2+int64(i%2))
	}
	s := lab.Plant(f, form.Pt(rng.Int64N(61)-30, 1+rng.Int64N(30)).Primitive(), 2, 3)
	return s, sample.Must(region.NewModel(t.Context(), s.Group, s.Places, sample.Must(archimedean.NewEmbeddings(t.Context(), f))))
}

func TestHeightIsTheMahlerMeasure(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	for i := range 24 {
		s, model := plant(t, lab, rng, i)
		x := make([]*big.Int, len(s.X))
		for g := range x {
			x[g] = big.NewInt(rng.Int64N(5) - 2)
		}
		for _, x := range [][]*big.Int{s.X, x} {
			if got, want := sample.Must(height(t.Context(), model, x)).Approx(), mahlerHeight(t, model, x); !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("%v, exponents %v: the height is %v, want %v", s.Group.Form, x, got, want)
			}
		}
	}
}

// choicesOf returns an ideal equation that a solution meets.
func choicesOf(t *testing.T, s sample.Solution, model *region.Model) (choices []adequate.Choice) {
	for i, place := range s.Places {
		at := slices.IndexFunc(place.Choices, func(c adequate.Choice) bool {
			for prime, least := range c.Ideal {
				if excess := model.Group.Locals[i].Valuation(s.X, prime).Int64() - int64(least); excess < 0 || (excess > 0 && prime != c.Free) {
					return false
				}
			}
			return true
		})
		if at < 0 {
			t.Fatalf("%v at %v: no choice at %v", s.Group.Form, s.Point, place.P)
		}
		choices = append(choices, place.Choices[at])
	}
	return choices
}

func TestASolutionKeepsTheBoundsOfItsUnitEquation(t *testing.T) {
	lab, rng, ctx := sample.NewLab(t), rand.New(rand.NewPCG(2, 1)), t.Context()
	for i := range 40 {
		s, model := plant(t, lab, rng, i)
		f, choices, twist := s.Group.Form, choicesOf(t, s, model), 0
		if s.Group.RootsOfUnity > 2 {
			twist = int(s.X[len(s.X)-1].Int64())
		}
		e := sample.Must(New(ctx, model, choices, twist))
		if e == nil {
			t.Fatalf("%v at %v: its ideal equation is ruled out", f, s.Point)
		}
		answer := sample.Must(s.Group.Call(ctx, script, "exponentsOn", e.Tau, e.Deltas, s.X))
		if len(answer.Items) == 0 {
			t.Fatalf("%v at %v: %v is not %v plus a combination of %v", f, s.Point, s.X, e.Tau, e.Deltas)
		}
		largest := new(big.Int).Abs(slices.MaxFunc(answer.At(0).Bigs(), (*big.Int).CmpAbs))
		bounded := sample.Must(e.InitialBound(ctx))
		if want := len(s.Group.Units) + len(bounded.s); len(e.Deltas) != want {
			t.Fatalf("%v: %d δ's, want %d", f, len(e.Deltas), want)
		}

		// Lemma 6.7 holds for each δ, where B = 1, as for the solution's ε.
		epsilon := make([]*big.Int, len(s.X))
		for g := range epsilon {
			epsilon[g] = new(big.Int).Sub(s.X[g], e.Tau[g])
		}
		for k, x := range append([][]*big.Int{epsilon}, e.Deltas...) {
			b := 1.0
			if k == 0 {
				b = float64(largest.Int64())
			}
			if bound := 2 * float64(f.Degree()) * bounded.Bound.C[17].Approx() * mahlerHeight(t, model, x); b > bound+1e-9 {
				t.Fatalf("%v at %v: B = %v is above 2d·c17·h = %v", f, s.Point, b, bound)
			}
		}

		family := sample.Must(model.Single(ctx, choices, twist))
		box := family.FirstBox(big.NewInt(int64(math.Ceil(float64(f.Degree())*mahlerHeight(t, model, s.X) + 1e-9))))
		if bound := bounded.Exponents(family, box); family.Void(box) || largest.Cmp(bound) > 0 {
			t.Fatalf("%v at %v: B = %v, and the box of its height implies %v", f, s.Point, largest, bound)
		}
	}
}
