package planted

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/sample"
)

// The exponents come from PARI's discrete logarithm, and the moduli of μ from the point alone.
func TestTheExponentsOfAPlantedSolutionGiveItsModuli(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	cases := []Case{Random(t, lab, rng, 3, 30), Random(t, lab, rng, 4, 30)}
	for _, pattern := range slices.Repeat(sample.Patterns, 2) {
		cases = append(cases, OfPattern(t, lab, rng, pattern, 30))
	}
	for _, c := range cases {
		logs := sample.Must(c.Family.Logs.Of(t.Context(), c.X, 30))
		for j, want := range LogsAt(c.Family, c.Point) {
			if flint.Fixed(logs[j].Re, big.NewInt(1), 30).Sub(want).Sign() != 0 {
				t.Errorf("%v: the exponents %v are wrong at place %d", c, c.X, j)
			}
		}
		if !c.Question.IsAnswer(c.Point) || !InBox(c.Family, c.Box(Spare(0)), c.Point) {
			t.Errorf("%v is no answer, or is outside its own box", c)
		}
	}
}
