package initialbound

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/algebra"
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

func primeOf(p int64, e, f int) algebra.Prime {
	return algebra.Prime{Prime: field.Prime{P: big.NewInt(p), E: e, F: f}}
}

// splitting returns a prime with e = f = 1, and others at random up to the degree.
func splitting(rng *rand.Rand, p int64, degree int) []algebra.Prime {
	primes := []algebra.Prime{primeOf(p, 1, 1)}
	for left := degree - 1; left > 0; {
		f := 1 + rng.IntN(left)
		e := 1 + rng.IntN(left/f)
		primes, left = append(primes, primeOf(p, e, f)), left-e*f
	}
	return primes
}

// randomInput has heights of all sizes, also below the floor in Yu's theorem.
func randomInput(rng *rand.Rand) Input {
	height := func() flint.Ball { return flint.Float(math.Exp(rng.Float64()*16 - 13)) }
	degrees := [][]int{{3}, {4}, {5}, {6}, {1, 1, 1}, {1, 2}, {2, 2}}[rng.IntN(7)]
	degree, _, _ := fieldDegrees(degrees)
	in := Input{
		Degrees: degrees, Crowd: rng.IntN(4), Leading: big.NewInt(-1 - rng.Int64N(1000)),
		Theta: height(), Tau: height(), C17: flint.Float(1 + rng.Float64()),
	}
	for range rng.IntN(4) {
		in.S = append(in.S, splitting(rng, []int64{2, 3, 5, 101}[rng.IntN(4)], degree))
	}
	for range 1 + rng.IntN(degree-1) + len(in.S) {
		in.Deltas = append(in.Deltas, height())
	}
	return in
}

// The values of the constants are tested in package kernel, on real equations, against testdata/bound.gp there.
// Here B ≤ c18 + c19·log B must fail at c20, with the right side growing more slowly from there on.
func TestC20IsPastEverySolutionOfItsInequality(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		c := Compute(randomInput(rng)).C
		if c[20].Sub(c[18]).Sub(c[19].Mul(c[20].Log())).Sign() <= 0 || c[20].Sub(c[19]).Sign() <= 0 {
			t.Fatalf("c20 = %g does not bound B, with c18 = %g and c19 = %g",
				c[20].Approx(), c[18].Approx(), c[19].Approx())
		}
	}
}

// The callers give upper bounds for the heights, which is sound only if no constant falls as they grow.
func TestTheBoundGrowsWithEachHeight(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range 300 {
		in := randomInput(rng)
		before := Compute(in)
		grown := []*flint.Ball{&in.Theta, &in.Tau, &in.C17, &in.Deltas[rng.IntN(len(in.Deltas))]}[rng.IntN(4)]
		*grown = grown.Shift(1)
		after := Compute(in)
		for i := 7; i <= 20; i++ {
			if after.C[i].Sub(before.C[i]).Sign() < 0 {
				t.Fatalf("c%d falls from %g to %g", i, before.C[i].Approx(), after.C[i].Approx())
			}
		}
		if after.Height.Sub(before.Height).Sign() <= 0 {
			t.Fatalf("the height goes from %g to %g", before.Height.Approx(), after.Height.Approx())
		}
	}
}

// Yu's theorem takes no height below 1/(16e²D²), so a smaller one gains nothing.
func TestYusBoundHasAFloorForTheHeights(t *testing.T) {
	floor := 1 / (16 * math.E * math.E * 6 * 6)
	c12 := func(height float64) float64 {
		return Compute(Input{
			Degrees: []int{3}, Leading: big.NewInt(1), C17: flint.Int(1),
			Deltas: []flint.Ball{flint.Int(1), flint.Float(height / 2)},
			S:      [][]algebra.Prime{{primeOf(5, 1, 1), primeOf(5, 1, 2)}},
		}).C[12].Approx()
	}
	if ratio := c12(floor/1000) / c12(1); !(math.Abs(ratio/floor-1) < 1e-9) {
		t.Errorf("a tiny height counts as %g, want %g", ratio, floor)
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

// Each number that may not be a unit at the prime costs a factor 2D, and
// the last one of the linear form is always such.
func TestYusBoundPaysForEachNonUnit(t *testing.T) {
	const D, n = 6, 3
	for crowd := range 3 {
		c := Compute(Input{
			Degrees: []int{3}, Leading: big.NewInt(1), C17: flint.Int(1), Crowd: crowd,
			Deltas: []flint.Ball{flint.Int(1), flint.Int(3)},
			S:      [][]algebra.Prime{{primeOf(5, 1, 1), primeOf(5, 1, 2)}},
		}).C
		forUnits := math.Pow(16*math.E*D, 2*n+2) * math.Pow(n, 2.5) * math.Log(2*n*D) * math.Log(2*D)
		forUnits *= 2 * 6 * 2 * math.Ln2 * 25 / (2 * math.Log(5)) // the heights, and p^f / (f·log p)
		want := forUnits * math.Pow(2*D, float64(crowd+1)) * math.Log(math.E*D)
		if got := c[12].Approx(); !(math.Abs(got/want-1) < 1e-9) {
			t.Errorf("with %d δ's that are not units c12 is %g, want %g", crowd, got, want)
		}
	}
}

func TestTheDegreeOfTheFieldOfThreeRoots(t *testing.T) {
	for _, c := range []struct {
		degrees []int
		want    [3]int
	}{
		{[]int{3}, [3]int{3, 6, 3}}, {[]int{5}, [3]int{5, 60, 5}}, {[]int{1, 1, 1}, [3]int{3, 1, 1}},
		{[]int{1, 2}, [3]int{3, 2, 1}}, {[]int{2, 1}, [3]int{3, 2, 1}}, {[]int{2, 2}, [3]int{4, 4, 2}},
	} {
		if d, splitting, least := fieldDegrees(c.degrees); [3]int{d, splitting, least} != c.want {
			t.Errorf("%v: got %d, %d, %d, want %v", c.degrees, d, splitting, least, c.want)
		}
	}
}
