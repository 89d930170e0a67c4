package form

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"
)

func randomPoint(rng *rand.Rand) Point { return Pt(rng.Int64N(201)-100, rng.Int64N(201)-100) }

func TestFormsAgreeWithTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		f, point, s := Of(1+rng.Int64N(9)), randomPoint(rng), Substitution{randomPoint(rng), randomPoint(rng)}
		for range 3 + rng.IntN(6) {
			f = append(f, big.NewInt(rng.Int64N(41)-20))
		}
		before, want := fmt.Sprint(f, point, s), new(big.Int)
		for i, c := range f {
			term := new(big.Int).Mul(Pow(point[0], f.Degree()-i), Pow(point[1], i))
			want.Add(want, term.Mul(term, c))
		}
		if f.At(point).Cmp(want) != 0 || f.Compose(s).At(point).Cmp(f.At(s.Apply(point))) != 0 {
			t.Fatalf("%v at %v, or under %v", f, point, s)
		}
		if f.Monic().At(Point{new(big.Int).Mul(f[0], point[0]), point[1]}).Cmp(want.Mul(want, Pow(f[0], f.Degree()-1))) != 0 {
			t.Fatalf("%v: the monic polynomial is %v", f, f.Monic())
		}
		if after := fmt.Sprint(f, point, s); after != before {
			t.Fatalf("%s became %s", before, after)
		}
	}
}

func TestValuationCountsEveryFactor(t *testing.T) {
	for _, p := range []int64{2, 3, 101, 1<<61 - 1} {
		for v := range 140 {
			if got := Valuation(new(big.Int).Mul(Pow(big.NewInt(p), v), big.NewInt(-p-1)), big.NewInt(p)); got != v {
				t.Fatalf("ord_%d is %d, want %d", p, got, v)
			}
		}
	}
}

func TestPrimitivePicksOnePointOfALine(t *testing.T) {
	for _, want := range []Point{Pt(1, 0), Pt(0, 1), Pt(-3, 2), Pt(5, 7)} {
		for _, multiple := range []int64{1, -1, 6, -35} {
			if got := want.Times(big.NewInt(multiple)).Primitive(); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%d·%v gives %v", multiple, want, got)
			}
		}
	}
}

func TestReduceIsAUnimodularChangeThatShortens(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for i := range 60 {
		f, change := []Form{Of(1, 0, 0, -2), Of(7, 1, 29, -25), Of(1, 0, 0, 0, 1), Of(3, 1, -4, 1, 5, -9)}[i%4], Identity()
		for range i {
			change = Substitution{change[1].Plus(big.NewInt(rng.Int64N(19)-9), change[0]), change[0]}
		}
		moved := f.Compose(change)
		got, s, err := moved.Reduce(t.Context())
		determinant := new(big.Int).Sub(new(big.Int).Mul(s[0][0], s[1][1]), new(big.Int).Mul(s[0][1], s[1][0]))
		if err != nil || determinant.BitLen() != 1 || fmt.Sprint(got) != fmt.Sprint(moved.Compose(s)) {
			t.Fatalf("%v gives %v by %v, %v", moved, got, s, err)
		}
		if weights := bombieriWeights(f.Degree()); got.size(weights).Cmp(f.size(weights)) > 0 {
			t.Errorf("%v comes back as %v", f, got)
		}
	}
}

// Each translation by 1 shortens this form a little, 10^20 times over.
func TestReduceDoesNotCreepTowardsAFarRoot(t *testing.T) {
	f := Of(1, 0, 0, -2)
	f[3].Mul(f[3], Pow(big.NewInt(10), 60))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if got, s, err := f.Reduce(ctx); err != nil || fmt.Sprint(got) != fmt.Sprint(f.Compose(s)) {
		t.Fatalf("got %v by %v, %v", got, s, err)
	}
}
