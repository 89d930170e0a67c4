package adequate_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/sample"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

// The paper's Algorithm 2.6, step by step, then its Lemma 2.3 and its three refinements.
// A member of M is [ideal, index of the prime].
var literal = &pari.Script{Source: `
algorithm(nf, dec, alpha, beta) =
{
  my(p = dec[1].p, B = [], U = [], L = [], M = []);
  my(b = [nfeltval(nf, beta, P) + min(0, nfeltval(nf, alpha, P)) | P <- dec]);
  for (i = 1, #dec, for (u = 0, p - 1, if (nfeltval(nf, alpha + u, dec[i]) > 0, B = concat(B, i);
    U = setunion(U, [u]))));
  if (#B == 0, return([[b], []]));
  if (#B == 1 && dec[B[1]].e * dec[B[1]].f == 1, return([[], [[b, B[1]]]]));
  foreach(U, u, my(inner = algorithm(nf, dec, (u + alpha) / p, p * beta)); L = concat(L, inner[1]);
    M = concat(M, inner[2]));
  [if (#U < p, concat(L, [b]), L), M];
}

without(b, i) = b[i] = 0; b;

satisfactory(K, a0, theta, p) =
{
  my(nf = K[1].nf, dec = idealprimedec(nf, p), [L, M] = algorithm(nf, dec, -nfbasistoalg(nf, theta~) / a0, a0));
  M = Set([[without(m[1], m[2]), m[2]] | m <- M]);
  L = [b | b <- Set(concat(L, [vector(#dec)])), #[m | m <- M, without(b, m[2]) == m[1]] == 0];
  [[[b | b <- L, b * [P.f | P <- dec]~ >= (poldegree(nf.pol) - 1) * valuation(a0, p)], M], 0];
}
`}

func placeOf(t *testing.T, a *algebra.Algebra, demand discs.Demand) *adequate.Place {
	line := sample.Must(discs.Cut(t.Context(), a.Form, demand))
	return sample.Must(adequate.Places(t.Context(), a, []discs.Demand{demand}, []discs.Line{line}))[0]
}

func asSet[T any](items []T) (set []string) {
	for _, item := range items {
		set = append(set, fmt.Sprint(item))
	}
	slices.Sort(set)
	return set
}

func TestSetsAreThoseOfAlgorithm26(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	for i := range 90 {
		q := []int64{2, 3, 5}[i%3]
		f, p := sample.Form(rng, 3+i%4, -1, q), big.NewInt(q)
		if integer.Valuation(f[0], p) == 0 && i%2 == 0 {
			f = f.Compose(form.Substitution{form.Pt(1, 0), form.Pt(0, q)})
		}
		a := lab.Algebra(f)
		// The paper has gcd(a0, Y) = 1.
		demand := discs.Demand{P: p, Max: discs.Unbounded, Step: 1}
		if integer.Divides(p, f[0]) {
			demand.Excluded = form.Pt(1, 0)
		}
		place := placeOf(t, a, demand)
		want := sample.Must(a.Components[0].Call(t.Context(), literal, "satisfactory",
			f[0], lab.Theta(a.Components[0]), p))
		l := pari.Map(want.At(0), pari.Value.Ints)
		m := pari.Map(want.At(1), func(v pari.Value) adequate.Choice {
			return adequate.Choice{Ideal: v.At(0).Ints(), Free: v.At(1).Int() - 1}
		})
		if !slices.Equal(asSet(place.L), asSet(l)) || !slices.Equal(asSet(place.M), asSet(m)) {
			t.Errorf("%v, p = %d: got %v and %v, want %v and %v", f, q, place.L, place.M, l, m)
		}
	}
}

// onPiece reports whether an ideal is one of those of a piece.
func onPiece(place *adequate.Place, piece adequate.Piece, ideal []int) bool {
	rest := slices.Clone(ideal)
	if piece.Ray >= 0 {
		prime := place.Rays[piece.Ray].Prime
		if l := rest[prime] - piece.Base[prime]; l < piece.Min || l > piece.Max {
			return false
		}
		rest[prime] = piece.Base[prime]
	}
	return slices.Equal(rest, piece.Base)
}

func TestEachPPartIsOnAPieceOfAChoiceIfItMeetsTheDemand(t *testing.T) {
	lab, rng, met := sample.NewLab(t), rand.New(rand.NewPCG(2, 1)), 0
	for i := range 60 + 3*len(sample.Patterns) {
		q := []int64{2, 3, 5}[i%3]
		f, p := sample.Form(rng, 3+i%4, -1, q), big.NewInt(q)
		if i >= 60 {
			f = sample.Patterns[(i-60)/3].Form(rng, q)
		}
		a := lab.Algebra(f)
		var points []form.Point
		for u := range int64(40) {
			points = append(points, form.Pt(u, 1), form.Pt(1, q*u))
		}
		for _, ray := range sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p})).Rays {
			for l := 1; l <= 8; l++ {
				points = append(points, sample.OnRay(rng, f, ray, l))
			}
		}
		points = slices.DeleteFunc(points, func(point form.Point) bool { return f.At(point).Sign() == 0 })
		ideals := sample.Must(a.Decompose(t.Context(), []field.Query{{P: p, Points: points}}))[0].Valuations
		least := rng.IntN(6)
		for _, demand := range []discs.Demand{
			{P: p, Min: least, Max: discs.Unbounded, Step: 1}, {P: p, Min: least, Max: least, Step: 1},
			{P: p, Min: least % 3, Max: 9, Step: 3},
		} {
			place := placeOf(t, a, demand)
			var chosen []adequate.Piece
			for _, choice := range place.Choices {
				chosen = append(chosen, place.Within(choice)...)
			}
			for k, ideal := range ideals {
				allowed := demand.Allows(integer.Valuation(f.At(points[k]), p))
				holds := func(piece adequate.Piece) bool { return onPiece(place, piece, ideal) }
				if slices.ContainsFunc(place.Pieces, holds) != allowed ||
					slices.ContainsFunc(chosen, holds) != allowed {
					t.Fatalf("%v at %v, %+v: %v is allowed: %t; pieces %v, and within the choices %v",
						f, points[k], demand, ideal, allowed, place.Pieces, chosen)
				}
				for prime, v := range ideal {
					if allowed && v != 0 && !slices.Contains(place.Support, prime) {
						t.Fatalf("%v at %v, %+v: %v is not supported on %v", f, points[k], demand, ideal, place.Support)
					}
				}
				if allowed {
					met++
				}
			}
		}
	}
	if met < 1000 {
		t.Errorf("only %d points met their demand", met)
	}
}
