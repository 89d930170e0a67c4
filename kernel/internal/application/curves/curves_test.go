package curves

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/binding/pari"
)

// oracles has PARI's list of cubic fields, which comes by another route.
var oracles = &pari.Script{Source: `
listedDiscriminants(K, low, high) = [vecsort(apply(nfdisc, concat(nflist("S3", [low, high]), nflist("C3", [low, high])))), 0];
fieldOf(K, T) = [if (polisirreducible(Pol(T)), [nfdisc(Pol(T))], []), 0];
canonical(K, forms) = [vecsort([Vec(polredabs(Pol(F))) | F <- forms]), 0];
isAmong(K, T, forms) = [#[F | F <- forms, nfisisom(Pol(T), Pol(F))], 0];
`}

type oracle struct {
	*testing.T
	pool *pari.Pool
}

func newOracle(t *testing.T) oracle {
	pool := pari.NewPool(1)
	t.Cleanup(pool.Close)
	return oracle{t, pool}
}

func (o oracle) call(function string, args ...any) pari.Value {
	v, _, err := o.pool.Call(o.Context(), oracles, nil, function, args...)
	if err != nil {
		o.Fatal(err)
	}
	return v
}

func (o oracle) fields(discriminants ...int64) []Field {
	fields, err := Fields(o.Context(), o.pool, 2, discriminants, func(float64) {})
	if err != nil {
		o.Fatal(err)
	}
	return fields
}

func TestFieldsAreThoseThatPARILists(t *testing.T) {
	o := newOracle(t)
	for _, span := range [][2]int{{1, 10_000}, {1_000_000, 1_001_000}} {
		var discriminants []int64
		for d := int64(span[0]); d <= int64(span[1]); d++ {
			discriminants = append(discriminants, d, -d)
		}
		var got []int
		for _, field := range o.fields(discriminants...) {
			got = append(got, int(field.Discriminant))
		}
		slices.Sort(got)
		if want := o.call("listedDiscriminants", span[0], span[1]).Ints(); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%v: got %d fields, want %d", span, len(got), len(want))
		}
	}
}

func TestPlantedLargeFieldsAreFound(t *testing.T) {
	o, rng := newOracle(t), rand.New(rand.NewPCG(3, 0))
	for _, size := range []int{30, 30, 100, 100, 200, 200, 300, 300, 500, 700} {
		polynomial := []int{1 + rng.IntN(size), rng.IntN(2*size) - size, rng.IntN(2*size) - size, rng.IntN(2*size) - size}
		for _, d := range o.call("fieldOf", polynomial).Bigs() {
			if d.CmpAbs(big.NewInt(4*MaxConductor)) > 0 {
				continue
			}
			var found []any
			for _, field := range o.fields(d.Int64()) {
				found = append(found, field.Form)
			}
			if count := o.call("isAmong", polynomial, found).Int(); count != 1 {
				t.Errorf("the field of %v occurs %d times among %v", polynomial, count, found)
			}
		}
	}
}

func TestMordellPointsAgreeWithASearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	for range 500 {
		limit := rng.Int64N(300)
		h, g := []int64{-limit, limit, rng.Int64N(2*limit+1) - limit}[rng.IntN(3)], rng.Int64N(3)*rng.Int64N(1000)
		k := 4*h*h*h - g*g
		var want []mordellPoint
		for h := -limit; h <= limit; h++ {
			if square := 4*h*h*h - k; square >= 0 {
				if g := new(big.Int).Sqrt(big.NewInt(square)).Int64(); g*g == square {
					want = append(want, mordellPoint{h, g})
				}
			}
		}
		if got := mordellPoints(big.NewInt(k), limit); !slices.Equal(got, want) {
			t.Fatalf("k = %d, limit %d: got %v, want %v", k, limit, got, want)
		}
	}
}

func TestFactorAndDiscriminants(t *testing.T) {
	for n, want := range map[int64]string{
		1:               "[{2 0}] [1 -4 4]",
		11:              "[{2 0} {11 1}] [1 -4 4 -11 -44 44]",
		81:              "[{2 0} {3 4}] [81 -324 324]",
		98:              "[{2 1} {7 2}] [1 -4 -7 -8 8 28 49 -56 56 -196 -392 392]",
		125:             "[{2 0} {5 3}] []",
		512:             "[{2 9}] []",
		999_999_999_989: "[{2 0} {999999999989 1}] [1 -4 4 999999999989 -3999999999956 3999999999956]",
	} {
		if got := fmt.Sprint(Factor(n), Factor(n).Discriminants()); got != want {
			t.Errorf("%d: got %s, want %s", n, got, want)
		}
	}
}
