package form

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/integer"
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
			term := new(big.Int).Mul(integer.Pow(point[0], f.Degree()-i), integer.Pow(point[1], i))
			want.Add(want, term.Mul(term, c))
		}
		if f.At(point).Cmp(want) != 0 || f.Compose(s).At(point).Cmp(f.At(s.Apply(point))) != 0 {
			t.Fatalf("%v at %v, or under %v", f, point, s)
		}
		if Form(f.Monic()).At(Point{new(big.Int).Mul(f[0], point[0]), point[1]}).Cmp(want.Mul(want, integer.Pow(f[0], f.Degree()-1))) != 0 {
			t.Fatalf("%v: the monic polynomial is %v", f, f.Monic())
		}
		if after := fmt.Sprint(f, point, s); after != before {
			t.Fatalf("%s became %s", before, after)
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

func TestShortenIsAUnimodularChangeThatShortens(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for i := range 60 {
		f, change := []Form{Of(1, 0, 0, -2), Of(7, 1, 29, -25), Of(1, 0, 0, 0, 1), Of(3, 1, -4, 1, 5, -9)}[i%4], Identity()
		for range i {
			change = Substitution{change[1].Plus(big.NewInt(rng.Int64N(19)-9), change[0]), change[0]}
		}
		moved := f.Compose(change)
		got, s, err := moved.Shorten(t.Context())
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
func TestShortenDoesNotCreepTowardsAFarRoot(t *testing.T) {
	f := Of(1, 0, 0, -2)
	f[3].Mul(f[3], integer.Pow(big.NewInt(10), 60))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if got, s, err := f.Shorten(ctx); err != nil || fmt.Sprint(got) != fmt.Sprint(f.Compose(s)) {
		t.Fatalf("got %v by %v, %v", got, s, err)
	}
}

func randomForm(rng *rand.Rand, degree int) Form {
	f := Of(1 + rng.Int64N(9))
	for range degree {
		f = append(f, big.NewInt(rng.Int64N(41)-20))
	}
	return f
}

func randomUnimodular(rng *rand.Rand) Substitution {
	s := Identity()
	for range rng.IntN(6) {
		s = Substitution{s[1].Plus(big.NewInt(rng.Int64N(19)-9), s[0]), s[0]}
	}
	return s
}

func TestAProductTakesTheProductOfTheValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range 300 {
		f, g, point := randomForm(rng, rng.IntN(4)), randomForm(rng, rng.IntN(4)), randomPoint(rng)
		product := Product(f, Of(0, 1), g)
		want := new(big.Int).Mul(f.At(point), g.At(point))
		if product.At(point).Cmp(want.Mul(want, point[1])) != 0 {
			t.Fatalf("%v·Y·%v is not %v", f, g, product)
		}
		// Gauss's lemma.
		if !product.Over(product.Content()).Equal(Product(f.Over(f.Content()), Of(0, 1), g.Over(g.Content()))) {
			t.Fatalf("%v has the content %v", product, product.Content())
		}
		if !f.EqualUpToSign(f.Negated()) || f.Equal(f.Negated()) || f.EqualUpToSign(f.Times(Of(2))) {
			t.Fatalf("%v is compared wrongly with its multiples", f)
		}
	}
}

// The polynomial for the multiple m·a0 has the value m^d·a0^(d−1)·F(X, Y) at (m·a0·X, Y).
func TestMonicForScalesTheRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for range 300 {
		f, point, m := randomForm(rng, 1+rng.IntN(5)), randomPoint(rng), big.NewInt(2*rng.Int64N(9)-9)
		multiple := new(big.Int).Mul(m, f[0])
		got := Form(f.MonicFor(multiple)).At(Point{new(big.Int).Mul(multiple, point[0]), point[1]})
		want := new(big.Int).Mul(integer.Pow(multiple, f.Degree()), f.At(point))
		if got.Mul(got, f[0]).Cmp(want) != 0 {
			t.Fatalf("%v for %v gives %v", f, multiple, f.MonicFor(multiple))
		}
	}
}

func TestSubstitutionsComposeAndInvert(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for range 300 {
		f, s, inner, point := randomForm(rng, 4), randomUnimodular(rng), randomUnimodular(rng), randomPoint(rng)
		if !f.Compose(s).Compose(inner).Equal(f.Compose(s.Then(inner))) || s.Determinant().BitLen() != 1 {
			t.Fatalf("%v then %v gives %v", s, inner, s.Then(inner))
		}
		if s.Inverse().Apply(s.Apply(point)).Upper().Compare(point.Upper()) != 0 {
			t.Fatalf("%v does not undo %v", s.Inverse(), s)
		}
	}
}

func TestDistinctKeepsEachPointOnce(t *testing.T) {
	got := Distinct([]Point{Pt(1, 2), Pt(1, -2), Pt(-3, 2), Pt(1, 2), Pt(0, 2), Pt(-3, 2)})
	if fmt.Sprint(got) != "[[-3 2] [0 2] [1 -2] [1 2]]" {
		t.Errorf("got %v", got)
	}
}
