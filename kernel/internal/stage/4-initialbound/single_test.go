package initialbound

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
)

var script = &pari.Script{Source: `
\\ 2^40 times the height, from the Mahler measure of the characteristic polynomial.
mahlerHeight(K, product) =
{
  localbitprec(256);
  my(nf = K[1].nf, e = prod(i = 1, #product, nfbasistoalg(nf, product[i][1][2]~ / product[i][1][1])^product[i][2],
    Mod(1, nf.pol)));
  my(f = charpoly(e)); f /= content(f);
  [round(2^40 * log(abs(pollead(f)) * vecprod([max(1, abs(z)) | z <- polroots(f)])) / poldegree(f)), 0];
}

\\ [b] with tau + b·deltas = x, or [] if there is none.
exponentsOn(K, tau, deltas, x) =
{
  my(b = matsolvemod(Mat([d~ | d <- deltas]), 0, (x - tau)~));
  [if (type(b) == "t_INT", [], [b]), 0];
}
`}

// mahlerHeight returns the largest height of a component.
func mahlerHeight(t *testing.T, group *algebra.Group, x algebra.Exponents) (largest float64) {
	for c, part := range group.Parts {
		fixed := sample.Must(part.Call(t.Context(), script, "mahlerHeight", group.Product(x, c).Packed())).Int()
		largest = max(largest, float64(fixed)/(1<<40))
	}
	return largest
}

func smallCases(t *testing.T, rng *rand.Rand) (cases []planted.Case) {
	lab := sample.NewLab(t)
	special := []form.Form{form.Of(1, 0, 0, 0, 1), form.Of(1, 1, 1, 1, 1), form.Of(2, -1, -1, -2),
		form.Of(7, 1, 29, -25)}
	for _, f := range slices.Concat(special, special, sample.Forms(rng, 16, 2), sample.Forms(rng, 16, 3)) {
		cases = append(cases, planted.New(t, lab, f, sample.Small(rng, f), 2, 3))
	}
	return cases
}

func TestHeightIsTheMahlerMeasure(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range smallCases(t, rng) {
		x := make(algebra.Exponents, len(c.X))
		for g := range x {
			x[g] = big.NewInt(rng.Int64N(5) - 2)
		}
		for _, x := range []algebra.Exponents{c.X, x} {
			got, want := sample.Must(height(t.Context(), c.Family.Model, x)).Approx(), mahlerHeight(t, c.Group, x)
			if !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("%v, exponents %v: the height is %v, want %v", c, x, got, want)
			}
		}
	}
}

// ends returns, for each coordinate of μ, the interval of the given radius around it.
func ends(c planted.Case, bound *Single, radius float64) (ends [][2]flint.Ball) {
	add := func(x flint.Ball) {
		ends = append(ends, [2]flint.Ball{x.Sub(flint.Float(radius)), x.Add(flint.Float(radius))})
	}
	for _, prime := range bound.S {
		add(flint.Big(c.Group.Valuation(c.X, prime[0], prime[1])))
	}
	logs := planted.LogsAt(c.Family, c.Point)
	for _, j := range bound.Ratios {
		add(logs[j].Sub(logs[c.Family.Logs.Anchor(j)]))
	}
	return ends
}

func TestASolutionKeepsTheBoundsOfItsUnitEquation(t *testing.T) {
	ctx := t.Context()
	for _, c := range smallCases(t, rand.New(rand.NewPCG(2, 1))) {
		e := c.Equation(t)
		bound := sample.Must(OfEquation(ctx, e))
		if want := len(bound.S) + len(bound.Ratios); len(e.Deltas) != want {
			t.Fatalf("%v: %d δ's, want %d", c, len(e.Deltas), want)
		}
		if len(e.Deltas) == 0 {
			continue
		}
		answer := sample.Must(c.Group.Parts[0].Call(ctx, script, "exponentsOn", e.Tau, e.Deltas, c.X))
		if len(answer.Items) == 0 {
			t.Fatalf("%v: %v is not %v plus a combination of %v", c, c.X, e.Tau, e.Deltas)
		}
		largest := new(big.Int).Abs(slices.MaxFunc(answer.At(0).Bigs(), (*big.Int).CmpAbs))

		// B ≤ 2d·c17·h holds for each δ, where B = 1, as for the solution's ε.
		epsilon := make(algebra.Exponents, len(c.X))
		for g := range epsilon {
			epsilon[g] = new(big.Int).Sub(c.X[g], e.Tau[g])
		}
		for k, x := range append([]algebra.Exponents{epsilon}, e.Deltas...) {
			b := 1.0
			if k == 0 {
				b = float64(largest.Int64())
			}
			limit := 2 * float64(c.Group.Degree()) * bound.C[17].Approx() * mahlerHeight(t, c.Group, x)
			if b > limit+1e-9 {
				t.Fatalf("%v: B = %v is above 2d·c17·h = %v", c, b, limit)
			}
		}
		exact, loose := bound.Exponents(ends(c, bound, 0)), bound.Exponents(ends(c, bound, 9))
		if exact.Cmp(largest) != 0 || loose.Cmp(largest) < 0 {
			t.Fatalf("%v: B = %v, but its coordinates imply %v, and a box around them %v", c, largest, exact, loose)
		}
	}
}
