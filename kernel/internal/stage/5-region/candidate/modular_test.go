package candidate

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// checkMultiples writes out 2^k·μ. The sizes pass each number of primes that
// the residues can need, and then the largest that they can tell.
func checkMultiples(t *testing.T, c planted.Case, space *exponent.Space, two algebra.Exponents) {
	m := sample.Must(newModular(t.Context(), space, space.Infinite[:min(len(space.Infinite), 2)]))
	x := integer.Zeros(len(c.X))
	integer.AddMultiple(x, big.NewInt(1), c.X)
	for k := range 200 {
		want := c.Point.Times(new(big.Int).Lsh(c.Group.Form[0], uint(k))).Upper()
		var words []int64
		for _, e := range x {
			words = append(words, e.Int64())
		}
		got, fits := m.recover(words)
		if (fits && got.Upper().Compare(want) != 0) || (!fits && k < 100) || (fits && k > 190) {
			t.Fatalf("%v times 2^%d, without component %d: got %v, %t", c, k, space.Omitted, got, fits)
		}
		integer.AddMultiple(x, big.NewInt(1), two)
	}
}

func TestResiduesGiveThePointBackOrSayThatItIsTooLarge(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(5, 1))
	// In each of these fields every prime above 2 has degree 1, so that 2 is a T-unit.
	for _, f := range []form.Form{
		form.Of(1, 0, 0, -2), form.Of(1, -1, -2, -8), form.Of(1, 0, 0, 0, 1), form.Of(2, 9, 13, 6),
		form.Of(1, 2, 3, 2), form.Of(1, 3, -2, -6), form.Of(1, 0, -1, 0, -2),
		// The first two roots are close, so that μ is much smaller than the point there.
		form.Product(form.Of(1000, -999), form.Of(1001, -1000), form.Of(1, -2)), form.Of(1, -1000, 1, -1000),
	} {
		for _, point := range []form.Point{form.Pt(1, 1), sample.Small(rng, f)} {
			c := planted.New(t, lab, f, point, 2)
			two := lab.Exponents(c.Group, point.Times(big.NewInt(2)))
			integer.AddMultiple(two, big.NewInt(-1), lab.Exponents(c.Group, point))
			for _, space := range c.Spaces() {
				checkMultiples(t, c, space, two)
			}
		}
	}
}

func TestATesterGivesTheSameAnswerOnceItUsesResidues(t *testing.T) {
	for _, c := range smallCases(t) {
		for _, space := range c.Spaces() {
			tester := NewTester(space)
			for range slowPoints + 2 {
				got, ok, err := tester.Test(t.Context(), c.PointIn(space))
				if err != nil || !ok || got.Compare(c.Point) != 0 {
					t.Fatalf("%v, without component %d: the test gives %v, %t, %v", c, space.Omitted, got, ok, err)
				}
			}
		}
	}
}
