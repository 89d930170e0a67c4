package padic_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/algebra/padic"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/sample"
)

// slowLog gives p^shift·log w modulo p^(shift + digits), from the plain series at a high power of w.
var script = &pari.Script{Source: `
slowLog(K, monic, w, p, shift, digits) =
{
  my(f = Pol(monic), d = poldegree(f), N = lcm([p^k - 1 | k <- [1 .. d]]) * p^8, precision = digits + shift + 40);
  my(modulus = p^precision, y = Mod(Polrev(w) * Mod(1, modulus), f)^N - 1, power = y^0, total = 0);
  for (n = 1, precision, power *= y; total -= (-1)^n * liftall(power) / n);
  [[c % p^(shift + digits) | c <- Vecrev(total * p^shift / N, d)], 0];
}
`}

// unitOf returns a − θ if that can be a unit at p, and otherwise a + p·θ. It has the lowest power first.
func unitOf(rng *rand.Rand, k *field.Component, p int64) []*big.Int {
	w := integer.Zeros(k.Degree())
	for a := range p {
		if k.Degree() > 1 && !integer.Divides(big.NewInt(p), form.Form(k.Monic).At(form.Pt(a, 1))) {
			copy(w, integer.Of(a, -1))
			return w
		}
	}
	copy(w, integer.Of(p*(2+rng.Int64N(100))-1, p))
	return w
}

func TestLogarithmsAreThoseOfThePlainSeries(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	for _, q := range []int64{2, 3} {
		p := big.NewInt(q)
		for _, f := range sample.Forms(rng, 8, q) {
			for _, k := range lab.Algebra(f).Components {
				w, digits := unitOf(rng, k, q), 1+rng.IntN(60)
				primes := sample.Must(k.Decompose(t.Context(), []field.Query{{P: p}}))[0].Primes
				l := padic.New(k, primes, digits)
				got := sample.Must(l.Of(t.Context(), l.Hold(field.Vector{Coordinates: w, Denominator: big.NewInt(1)})))
				for i, want := range sample.Must(k.Call(t.Context(), script, "slowLog",
					k.Monic, w, p, l.Shift, digits)).Bigs() {
					if !integer.Divides(integer.Pow(p, l.Shift+digits), new(big.Int).Sub(got[i], want)) {
						t.Fatalf("%v, p = %d, %d digits: coefficient %d of log %v is %v, want %v",
							k.Monic, q, digits, i, w, got[i], want)
					}
				}
			}
		}
	}
}
