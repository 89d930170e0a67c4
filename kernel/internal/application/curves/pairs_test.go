package curves

import (
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/binding/pari"
)

// twoTorsion returns [N, b, c] for each curve y² = x(x² + ax + b), with b and c made squarefree.
var twoTorsion = &pari.Script{Source: `
twoTorsionCurve(a, b) = [ellglobalred(ellinit([0, a, 0, b, 0]))[1], core(b), core(a^2 - 4 * b)];
twoTorsionCurves(K, pairs) = [[twoTorsionCurve(p[1], p[2]) | p <- pairs, p[2] * (p[1]^2 - 4 * p[2])], 0];
`}

func TestEveryCurveWithAPointOfOrderTwoHasAChosenAlgebra(t *testing.T) {
	o, rng := newOracle(t), rand.New(rand.NewPCG(11, 0))
	smooth := func() int { return (rng.IntN(15) - 7) << rng.IntN(7) * []int{1, 1, 3, 5, 7, 9, 25}[rng.IntN(7)] }
	var pairs [][2]int
	for range 3000 {
		a, b := smooth()+rng.IntN(2), smooth()
		pairs = append(pairs, [2]int{a, b}, [2]int{a + b, a * b}) // the second has three points of order 2
	}
	v, _, err := o.pool.Call(t.Context(), twoTorsion, nil, "twoTorsionCurves", pairs)
	if err != nil {
		t.Fatal(err)
	}
	exponents := map[int]bool{}
	for _, curve := range pari.Map(v, pari.Value.Ints) {
		conductor := Factor(int64(curve[0]))
		if len(conductor) > 5 {
			continue
		}
		exponents[conductor[0].Exponent] = true
		g := conductor.target().graph()
		if b, c := g.byValue[int64(curve[1])], g.byValue[int64(curve[2])]; !g.joins(b, c) || !g.joins(c, b) {
			t.Fatalf("N, b, c = %v, but those classes are not joined", curve)
		}
		chosen := conductor.target().quadraticAlgebras()
		if !slices.Contains(chosen, int64(curve[1])) && !slices.Contains(chosen, int64(curve[2])) {
			t.Fatalf("N, b, c = %v, but the algebras are %v", curve, chosen)
		}
	}
	if len(exponents) != maxExponent+1 {
		t.Errorf("only the exponents %v of 2 were planted", exponents)
	}
}

func TestCoverHasAnEndOfEveryEdgeAndNothingSuperfluous(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 0))
	for range 500 {
		n := 1 + rng.IntN(12)
		neighbours, costs := make([][]int, n), make([]int, n)
		var edges [][2]int
		for v := range n {
			costs[v] = 1 + rng.IntN(9)
			for w := range v + 1 {
				if rng.IntN(4) > 0 {
					continue
				}
				edges = append(edges, [2]int{v, w})
				neighbours[v] = append(neighbours[v], w)
				if w != v {
					neighbours[w] = append(neighbours[w], v)
				}
			}
		}
		covers := func(vertices []int) bool {
			return !slices.ContainsFunc(edges, func(e [2]int) bool {
				return !slices.Contains(vertices, e[0]) && !slices.Contains(vertices, e[1])
			})
		}
		vertices := cover(neighbours, costs)
		if !covers(vertices) {
			t.Fatalf("%v does not cover %v", vertices, edges)
		}
		for i := range vertices {
			if covers(slices.Concat(vertices[:i], vertices[i+1:])) {
				t.Fatalf("%v covers %v without %d", vertices, edges, vertices[i])
			}
		}
	}
}

func TestPairsAtAGoodPrimeAreThoseOfTheCurvesModuloIt(t *testing.T) {
	for _, p := range []int64{3, 5, 7, 11, 13} {
		var want pairTable
		for i := range p * p {
			a, b := i/p, i%p
			if c := (a*a - 4*b) % p; b != 0 && c != 0 {
				want[localClassOf(b, p)][localClassOf(c, p)] = true
			}
		}
		if got := (condition{p: p}).pairs(); got != want {
			t.Errorf("at %d: got %v, want %v", p, got, want)
		}
	}
}
