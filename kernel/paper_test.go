package kernel

import (
	"errors"
	"maps"
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/binding/pari"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	"thuemahler/kernel/internal/stage/5-region/congruence"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

func paperProblem(t *testing.T, id string) *Problem {
	e := knownCaseNamed(t, id).equation()
	e.CoprimeLeading = true
	return must(testSolver(t, 0).Open(t.Context(), e, Options{AssumeGRH: true}))(t)
}

// The counts are the paper's Table 1, with both signs as one equation. Its 16 for Example 1 belongs to the monic form.
func TestCountsOfThePaper(t *testing.T) {
	monic := Equation{Form: form.Of(1, 1, 48, -96), RHS: big.NewInt(16), Primes: form.Of(3, 7, 41)}
	for _, c := range []struct {
		problem *Problem
		ideals  int
		ranks   map[int]int
	}{
		{paperProblem(t, "example1-4_1_12_m6"), 8, map[int]int{1: 1, 2: 3, 3: 3, 4: 1}},
		{must(testSolver(t, 0).Open(t.Context(), monic, Options{}))(t), 16, map[int]int{1: 2, 2: 6, 3: 6, 4: 2}},
		{paperProblem(t, "example2"), 32, map[int]int{2: 8, 3: 12, 4: 8, 5: 2}},
		{paperProblem(t, "example3"), 2048, map[int]int{10: 2048}},
		{paperProblem(t, "example4"), 2, map[int]int{9: 1, 10: 1}},
	} {
		ranks := map[int]int{}
		for _, equation := range unitEquationsOf(t, c.problem) {
			ranks[len(equation.Deltas)]++
		}
		if ideals := must(c.problem.IdealEquations(new(big.Int), 1<<20))(t); len(ideals) != c.ideals || !maps.Equal(ranks, c.ranks) {
			t.Errorf("%v: %d ideal equations and ranks %v, want %d and %v", c.problem.Equation(), len(ideals), ranks, c.ideals, c.ranks)
		}
	}
}

// example4 returns the unit equation of rank 10, and the coset τ·⟨δ⟩ with the given valuations fixed too.
func example4(t *testing.T) (*UnitEquation, func(more ...lattice.Affine) lattice.Coset) {
	all := unitEquationsOf(t, paperProblem(t, "example4"))
	e := all[slices.IndexFunc(all, func(e *UnitEquation) bool { return len(e.Deltas) == 10 })]
	must(e.InitialBound(t.Context()))(t)
	return e, func(more ...lattice.Affine) lattice.Coset {
		view := e.region.Views[0]
		coset, _, ok := view.Whole().Restrict(view.Equalities(view.Shapes.Fixed...), view.Equalities(more...))
		if !ok || coset.Rank() != 10-len(more) {
			t.Fatalf("the coset has rank %d", coset.Rank())
		}
		return coset
	}
}

func TestAuxiliaryLatticesOfExample4(t *testing.T) {
	e, coset := example4(t)
	for q, want := range map[int]int64{23: 41191874887680, 71: 3253933989048960000} {
		classes := 0
		for _, class := range must(sieve.Classes(t.Context(), e.region.Views[0].Space, q))(t) {
			if _, index, ok := coset().Restrict(class); ok {
				if classes++; index.Int64() != want {
					t.Fatalf("L_%d has index %v, want %d", q, index, want)
				}
			}
		}
		if classes != q {
			t.Errorf("W_%d has %d members, want %d", q, classes, q)
		}
	}
}

// imageOrder is the paper's map φ for k = 1, by PARI's general discrete logarithm: it returns the
// order of the group that some elements generate in (O/a)^× / F_p^×, where a = p/P.
var imageOrder = &pari.Script{Source: `
imageOrder(K, p, i, elements) =
{
  my(nf = K[1].nf, bid = idealstar(nf, idealdiv(nf, p, idealprimedec(nf, p)[i]), 1));
  my(scalars = matconcat([matdiagonal(bid.cyc), ideallog(nf, lift(znprimroot(p)), bid)]));
  my(logs = Mat([ideallog(nf, unpackFactored(e), bid) | e <- elements]));
  [matdet(mathnf(scalars)) / matdet(mathnf(matconcat([scalars, logs]))), 0];
}`}

// The indices are [Ker η : L_k] at k = 1. The sieve's own lattice uses higher powers of p, and lies
// inside the paper's but for roots of unity of p-power order, which no logarithm sees: here those of the
// completion Q_3(√−3). Where p is unramified, its residue characters alone give exactly the paper's.
func TestValuationLatticesOfExample4(t *testing.T) {
	e, coset := example4(t)
	view := e.region.Views[0]
	for i, place := range view.Places {
		want := map[int64]int64{11: 2572306560, 7: 45981216, 5: 1, 3: 22464, 2: 240}[place.P.Int64()]
		piece := view.Pieces[i][slices.IndexFunc(view.Pieces[i], func(p adequate.Piece) bool { return p.Max == discs.Unbounded })]
		ray := e.region.Rays[i][piece.Ray]
		l := 1 - piece.Base[place.Rays[piece.Ray].Prime] // the paper's k is the valuation of μ
		kernelOfEta := coset(view.Less(view.Closeness(i, piece), big.NewInt(int64(l))))
		if l == 0 {
			// k = 1 is the least valuation, so there is no congruence.
			if want != 1 {
				t.Errorf("p = %v: index 1, want %d", place.P, want)
			}
			continue
		}
		order := func(c lattice.Coset) int64 {
			var elements []any
			for b := range c.Rank() {
				elements = append(elements, view.Group.Product(view.Exponents(c.Basis(b)), 0).Packed())
			}
			return must(view.Group.Parts[0].Call(t.Context(), imageOrder, "imageOrder", place.P, place.Rays[piece.Ray].Prime+1, elements))(t).Big.Int64()
		}
		if got := order(kernelOfEta); got != want {
			t.Errorf("p = %v: index %d, want %d", place.P, got, want)
		}
		residues := view.OnRay(i, piece, ray.Residues)
		logarithms := view.OnRay(i, piece, must(ray.Logarithms(t.Context(), congruence.AllOrders, l, l))(t))
		ours, index, _ := kernelOfEta.Restrict(residues, logarithms)
		if unseen := map[int64]int64{3: 3}[place.P.Int64()]; order(ours) != max(unseen, 1) || new(big.Int).Rem(index, big.NewInt(want)).Sign() != 0 {
			t.Errorf("p = %v: the lattice of index %v is not inside the paper's", place.P, index)
		}
		if _, index, _ := kernelOfEta.Restrict(residues); place.P.Int64() > 5 && index.Int64() != want {
			t.Errorf("p = %v: the residues give index %v, want %d", place.P, index, want)
		}
	}
}

func TestStagesGiveTheAnswersOfThePaper(t *testing.T) {
	for _, id := range []string{"example1-4_1_12_m6", "example2", "example4", "tenth-roots-of-unity", "linear-form-vanishes", "unreduced-form", "y-zero", "huge-regulator"} {
		t.Run(id, func(t *testing.T) {
			c := knownCaseNamed(t, id)
			checkAgainstCase(t, c, stepwise(t, must(testSolver(t, 0).Open(t.Context(), c.equation(), Options{AssumeGRH: true}))(t)))
		})
	}
}

func TestAStageCalledTooEarlySaysWhatComesFirst(t *testing.T) {
	e := unitEquationsOf(t, paperProblem(t, "achp-1980"))[0]
	var order *OrderError
	if _, err := e.Sieve(t.Context(), Options{}); !errors.As(err, &order) || order.First != "InitialBound" {
		t.Fatalf("got %v", err)
	}
	must(e.InitialBound(t.Context()))(t)
	if bounds := must(e.Sieve(t.Context(), Options{}))(t).Bounds; bounds.B.BitLen() > 10 {
		t.Errorf("the sieve ran with B = %v", bounds.B)
	}
}
