package discs_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/sample"
)

// parameter returns, modulo p^40, the U of a primitive point on a disc, or nil if it lies elsewhere.
func parameter(disc discs.Disc, point form.Point) *big.Int {
	moving, fixed := 0, 1
	if disc.AtInfinity {
		moving, fixed = 1, 0
	}
	u := new(big.Int).ModInverse(point[fixed], integer.Pow(disc.P, 40+disc.Depth))
	if u == nil {
		return nil
	}
	u.Sub(u.Mul(u, point[moving]), disc.Origin[moving])
	if _, remainder := u.QuoRem(u, disc.Step[moving], new(big.Int)); remainder.Sign() != 0 {
		return nil
	}
	return u
}

// claims returns what each piece that holds a point says ord_p F is there.
func claims(t *testing.T, line discs.Line, point form.Point) (valuations []int) {
	for _, flat := range line.Flats {
		if u := parameter(flat.Disc, point); u != nil && new(big.Int).Rem(flat.G.At(form.Point{u, big.NewInt(1)}), flat.P).Sign() != 0 {
			valuations = append(valuations, flat.Valuation)
		}
	}
	for _, ray := range line.Rays {
		u := parameter(ray.Disc, point)
		on := u != nil && new(big.Int).Mod(u, ray.P).Cmp(ray.Residue) == 0
		if on != ray.Contains(point) {
			t.Fatalf("Contains(%v) is %t on %+v", point, !on, ray)
		}
		if on {
			valuations = append(valuations, ray.Valuation+integer.Valuation(u.Sub(u, ray.Limit(40)), ray.P))
		}
	}
	return valuations
}

func TestEveryPointLiesOnOnePieceThatKnowsItsValuation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 120 {
		q := []int64{2, 3, 5}[i%3]
		f, p, finiteOnly := sample.Form(rng, 3+i%4, -1, q), big.NewInt(q), i%5 == 0
		if i >= 60 {
			f = sample.Patterns[i/3%len(sample.Patterns)].Form(rng, q)
		}
		demand := discs.Demand{P: p}
		if finiteOnly {
			demand.Excluded = form.Pt(1, 0)
		}
		line := sample.Must(discs.Cut(t.Context(), f, demand))
		var points []form.Point
		for u := range int64(130) {
			if points = append(points, form.Pt(u, 1)); !finiteOnly {
				points = append(points, form.Pt(1, q*u))
			} else if got := claims(t, line, form.Pt(1, q*u)); len(got) > 0 {
				t.Fatalf("%v, p = %d: (1, %d) is not left out", f, q, q*u)
			}
		}
		for _, flat := range line.Flats {
			if points = append(points, flat.Witness); integer.Valuation(f.At(flat.Witness), p) != flat.Valuation {
				t.Fatalf("%v, p = %d: the witness %v is not on its flat", f, q, flat.Witness)
			}
		}
		for _, ray := range line.Rays {
			for l := 1; l <= 12; l++ {
				if points = append(points, ray.PointAt(l)); integer.Valuation(f.At(ray.PointAt(l)), p) != ray.Valuation+l {
					t.Fatalf("%v, p = %d: %v is not at depth %d", f, q, ray.PointAt(l), l)
				}
			}
		}
		met := map[int]bool{}
		for _, point := range points {
			if f.At(point).Sign() == 0 {
				continue
			}
			want := integer.Valuation(f.At(point), p)
			if got := claims(t, line, point); len(got) != 1 || got[0] != want {
				t.Fatalf("%v at %v: ord_%d is %d, and the pieces say %v", f, point, q, want, got)
			}
			met[want] = true
		}
		for v := range 8 {
			if line.Meets(discs.Demand{P: p, Min: v, Max: v, Step: 1}) != met[v] {
				t.Fatalf("%v: that ord_%d can be %d is %t, and Meets denies it", f, q, v, met[v])
			}
		}
	}
}

func TestAnExcludedRootTakesOnlyItsOwnClass(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for i := range 90 {
		q := []int64{2, 3, 5}[i%3]
		f, p := sample.Patterns[i/3%len(sample.Patterns)].Form(rng, q), big.NewInt(q)
		residue := rng.Int64N(q)
		line := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p, Excluded: form.Pt(residue, 1)}))
		for u := range int64(60) {
			for _, point := range []form.Point{form.Pt(u, 1), form.Pt(1, q*u)} {
				value, want := f.At(point), 1
				if point[1].Int64() == 1 && u%q == residue && integer.Divides(p, value) {
					want = 0
				}
				if value.Sign() != 0 && len(claims(t, line, point)) != want {
					t.Fatalf("%v without %d mod %d: %v is not on %d pieces", f, residue, q, point, want)
				}
			}
		}
	}
}

func TestADemandAllowsItsProgression(t *testing.T) {
	demand := discs.Demand{Min: 2, Max: 9, Step: 3}
	for v := range 14 {
		if want := v == 2 || v == 5 || v == 8; demand.Allows(v) != want {
			t.Errorf("Allows(%d) is %t", v, !want)
		}
	}
	if got := demand.Above(5); !slices.Equal(got, []int{5, 8}) {
		t.Errorf("Above(5) is %v", got)
	}
}
