package initialbound

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/flint"
)

func logOf(x flint.Ball) float64 { return x.Log().Approx() }

// paperC11 is the paper's maximum over all u·v ≤ limit.
func paperC11(p float64, n, limit int) (largest float64) {
	for u := 1; u <= limit; u++ {
		for v := 1; u*v <= limit; v++ {
			largest = max(largest, math.Pow(float64(u), float64(n))*math.Pow(p, float64(v))/(float64(v)*math.Log(p)))
		}
	}
	return largest
}

// splitting returns a prime with e = f = 1, and others at random up to the degree.
func splitting(rng *rand.Rand, p int64, degree int) []field.Prime {
	primes := []field.Prime{{P: big.NewInt(p), E: 1, F: 1}}
	for left := degree - 1; left > 0; {
		f := 1 + rng.IntN(left)
		e := 1 + rng.IntN(left/f)
		primes, left = append(primes, field.Prime{P: big.NewInt(p), E: e, F: f}), left-e*f
	}
	return primes
}

// The constants are computed again in floats, from the theorems of Matveev and Yu in the forms that the
// proofs in section 5 of the paper start from, and not from its c9 and c12.
func TestConstantsAreThoseOfThePaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		degree, leading := 3+rng.IntN(4), 1+rng.Int64N(1000)
		height := func() float64 { return math.Exp(rng.Float64()*16 - 13) } // also below Yu's floor
		theta, tau, c17 := height(), height(), 0.1+rng.Float64()
		in := Input{
			Degree: degree, Places: degree - rng.IntN(degree/2+1), Leading: big.NewInt(-leading),
			Theta: flint.Float(theta), Tau: flint.Float(tau), C17: flint.Float(c17),
		}
		for range rng.IntN(4) {
			in.S = append(in.S, splitting(rng, []int64{2, 3, 5, 101}[rng.IntN(4)], degree))
		}
		var c [21]float64
		c[7], c[17] = math.Ln2+2*theta+tau, c17
		alphas := []float64{2 * c[7]}
		for range in.Places - 1 + len(in.S) {
			h := height()
			in.Deltas, alphas = append(in.Deltas, flint.Float(h)), append(alphas, 2*h)
		}
		d, n := float64(degree), float64(len(alphas))
		D := d * (d - 1) * (d - 2)
		matveev := 3 * math.Pow(30, n+4) * math.Pow(n+1, 5.5) * D * D * (1 + math.Log(D))
		yu := n * math.Pow(16*math.E*D, 2*(n+1)) * math.Pow(n, 1.5) * math.Log(2*n*D) * math.Log(2*D)
		for _, h := range alphas {
			matveev, yu = matveev*math.Hypot(D*h, math.Pi), yu*max(h, 1/(16*math.E*math.E*D*D))
		}
		for _, primes := range in.S {
			c[11] = max(c[11], localFactor(primes, len(alphas), (degree-1)*(degree-2)).Approx())
		}
		c[8], c[9], c[12] = 2*D*c[7], 2*matveev, yu*c[11]
		c[10] = c[8] + c[9]*(1+math.Log(n))
		c[13] = float64(in.Places+2*len(in.S)) / d
		c[14], c[15] = 2*tau+c[13]*max(c[8], c[10]), c[13]*max(c[9], c[12])
		c[16] = c[14] + 2*math.Ln2 + 2*theta + tau + math.Log(float64(leading))
		c[18], c[19] = 2*d*c[17]*c[16], 2*d*c[17]*c[15]
		c[20] = 2*c[18] + max(2*c[19]*math.Log(c[19]), 4*math.E*math.E)

		got := Compute(in)
		for i := 7; i <= 20; i++ {
			if !(math.Abs(got.C[i].Approx()-c[i]) <= 1e-11*c[i]) {
				t.Fatalf("degree %d, %v logarithms: c%d is %g, want %g", degree, n, i, got.C[i].Approx(), c[i])
			}
		}
		if want := tau + c[16] + c[15]*math.Log(c[20]); !(math.Abs(got.Height.Approx()/want-1) <= 1e-11) {
			t.Fatalf("the height is %g, want %g", got.Height.Approx(), want)
		}
		// B ≤ c18 + c19·log B fails at c20, and the right side grows more slowly from there on.
		if c[20] <= c[18]+c[19]*math.Log(c[20]) || c[20] <= c[19] {
			t.Fatalf("c20 = %g does not bound B, with c18 = %g and c19 = %g", c[20], c[18], c[19])
		}
	}
}

// The compositum of two local fields has an e that both their e divide, an f that both their f divide,
// and at most the product of their degrees. It is unramified, with the least such f, if they both are.
func TestLocalFactorCoversEveryCompositumAndIsWithinThePapers(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 300 {
		degree, n, p := 3+rng.IntN(6), 2+rng.IntN(12), []int64{2, 3, 5, 101}[rng.IntN(4)]
		primes, limit := splitting(rng, p, degree), (degree-1)*(degree-2)
		got := logOf(localFactor(primes, n, limit))
		if paper := math.Log(paperC11(float64(p), n, limit)); got > paper+1e-9 {
			t.Fatalf("%v: log c11 is %g, above the paper's %g", primes, got, paper)
		}
		for _, a := range primes {
			for _, b := range primes {
				unramified, most := a.E == 1 && b.E == 1, min(limit, a.E*a.F*b.E*b.F)
				for e := 1; e <= most && (e == 1 || !unramified); e++ {
					for f := 1; e*f <= most; f++ {
						if e%a.E+e%b.E+f%a.F+f%b.F != 0 {
							continue
						}
						logP := math.Log(float64(p))
						if yu := float64(n)*math.Log(float64(e)) + float64(f)*logP - math.Log(float64(f)*logP); yu > got+1e-9 {
							t.Fatalf("%v: log c11 is %g, and e = %d, f = %d need %g", primes, got, e, f, yu)
						}
						if unramified {
							break
						}
					}
				}
			}
		}
	}
}
