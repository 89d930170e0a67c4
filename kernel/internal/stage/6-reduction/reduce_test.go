package reduction_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
	"thuemahler/kernel/internal/stage/5-region/box"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
)

var whole = reduction.Share{Count: 1}

func ignore(float64, reduction.Outcome) error { return nil }

func bounds(b box.Box) []*big.Int { return slices.Concat(slices.Concat(b.Max...), b.Lambda) }

// huge gives bounds as large as those from linear forms in logarithms.
func huge() *big.Int { return integer.Pow(big.NewInt(10), 40) }

// A subject is a case with its region.
type subject struct {
	planted.Case
	region *region.Region
}

func subjectOf(t *testing.T, c planted.Case) subject {
	return subject{c, sample.Must(region.New(t.Context(), c.Family, c.PowerBits()))}
}

// met reports whether the solution is among the points of an outcome, up to a symmetry.
func met(c subject, outcome reduction.Outcome) bool {
	return planted.Among(c.Family.Orbits(outcome.Points), c.Point)
}

// keeps is the promise of a round, for the planted solution.
func keeps(c subject, outcome reduction.Outcome) bool {
	return planted.InBox(c.Family, outcome.Box, c.Point) || met(c, outcome)
}

// checkRound runs a round on a box that holds the solution. The promise must hold after each step, and no bound rise.
func checkRound(t *testing.T, c subject, b box.Box) reduction.Outcome {
	t.Helper()
	if !planted.InBox(c.Family, b, c.Point) {
		t.Fatalf("%v: not in the box %v", c, b)
	}
	check := func(_ float64, sofar reduction.Outcome) error {
		if !keeps(c, sofar) {
			return fmt.Errorf("lost after the steps %v, in %v", sofar.Done, sofar.Box)
		}
		return nil
	}
	outcome, err := reduction.Round(t.Context(), c.region, b, whole, 1, check)
	if err != nil || !keeps(c, outcome) {
		t.Fatalf("%v: from %v to %v: %v", c, b, outcome.Box, err)
	}
	before, fell := bounds(b), false
	for i, after := range bounds(outcome.Box) {
		if after.Cmp(before[i]) > 0 {
			t.Fatalf("%v: %v grew to %v", c, b, outcome.Box)
		}
		fell = fell || after.Cmp(before[i]) < 0
	}
	if fell && !outcome.Improved {
		t.Fatalf("%v: %v to %v is called no improvement", c, b, outcome.Box)
	}
	return outcome
}

// A tally counts the rounds after which the solution was outside the box, and the bounds that it was on the edge of.
type tally struct{ outside, onEdge int }

// The depth at which a step stops grows with the box. So over boxes of all sizes it passes the
// solution's own, where a bound that is one too low shows.
func (n *tally) trySizes(t *testing.T, c subject, spare func(bits int) *big.Int) {
	least := bounds(c.Box(planted.Spare(0)))
	for bits := range 14 {
		outcome := checkRound(t, c, c.Box(func() *big.Int { return spare(bits) }))
		if !planted.InBox(c.Family, outcome.Box, c.Point) {
			n.outside++
		}
		for j, bound := range bounds(outcome.Box) {
			if bound.Sign() > 0 && bound.Cmp(least[j]) == 0 {
				n.onEdge++
			}
		}
	}
}

func (n *tally) check(t *testing.T, outside, onEdge int) {
	t.Helper()
	if n.outside < outside || n.onEdge < onEdge {
		t.Errorf("the solution left the box only %d times, and was on its edge %d times", n.outside, n.onEdge)
	}
}

func randomSpare(rng *rand.Rand) func(bits int) *big.Int {
	return func(bits int) *big.Int { return big.NewInt(1<<bits + rng.Int64N(1<<bits)) }
}

func TestARoundKeepsTheSolutionInBoxesOfEverySize(t *testing.T) {
	lab, rng, n := sample.NewLab(t), rand.New(rand.NewPCG(1, 1)), tally{}
	for i := range 48 {
		n.trySizes(t, subjectOf(t, planted.Random(t, lab, rng, 3+i%4, 16)), randomSpare(rng))
	}
	n.check(t, 50, 30)
}

func TestARoundKeepsTheSolutionOfAnAlgebra(t *testing.T) {
	lab, rng, n := sample.NewLab(t), rand.New(rand.NewPCG(4, 1)), tally{}
	for _, pattern := range slices.Repeat(sample.Patterns, 2) {
		n.trySizes(t, subjectOf(t, planted.OfPattern(t, lab, rng, pattern, 24)), randomSpare(rng))
	}
	n.check(t, 20, 10)
}

// Some of these have rays in several orbits. The solution is deep on each ray
// in turn, so it is often on one without a step.
func TestARoundKeepsTheSolutionUpToASymmetry(t *testing.T) {
	lab, rng, n := sample.NewLab(t), rand.New(rand.NewPCG(5, 1)), tally{}
	for _, f := range sample.Symmetric {
		for _, ray := range sample.Must(discs.Cut(t.Context(), f.Form, discs.Demand{P: big.NewInt(f.P)})).Rays {
			point := sample.OnRay(rng, f.Form, ray, 30/ray.P.BitLen())
			c := subjectOf(t, planted.New(t, lab, f.Form, point, f.P).Symmetric(t))
			n.trySizes(t, c, func(bits int) *big.Int { return big.NewInt(1 << bits) })
		}
	}
	n.check(t, 20, 0)
}

// A power cannot be tested, so its solution must stay in the box.
func TestRoundsOnPowersKeepTheSolutionInTheBox(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(6, 1))
	for i := range 16 {
		c := subjectOf(t, planted.Random(t, lab, rng, 3+i%3, 40).Powered(t, 1+i))
		outcome := reduction.Outcome{Box: c.Box(planted.Spare(1 << 20))}
		for range 3 {
			outcome = checkRound(t, c, outcome.Box)
		}
		if len(outcome.Points) > 0 || outcome.Box.Bits() > 12 {
			t.Errorf("%v to the power %d: the rounds end at %v with %v", c, c.Power, outcome.Box, outcome.Points)
		}
	}
}

// In these fields a ray has more congruences than its lattice has dimensions, so that one step
// past the solution the coset is often empty, and the bound falls without a search.
func TestAnEmptyCosetRulesOutOnlyItsOwnDepth(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	for _, f := range []form.Form{form.Of(1, 0, 0, 0, 0, 1, 2), form.Of(1, 0, 0, 0, 1, 1, 6), form.Of(1, 0, 0, 1, 2)} {
		ray := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(2)})).Rays[0]
		for l := 1; l <= 8; l++ {
			c := subjectOf(t, planted.New(t, lab, f, sample.OnRay(rng, f, ray, l), 2))
			for bits := range 40 {
				checkRound(t, c, c.Box(planted.Spare(1<<bits)))
			}
		}
	}
}

// farCases have solutions that are too near a p-adic or a real root to be in the box after a first round.
func farCases(t *testing.T) (cases []subject) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	for _, f := range []form.Form{form.Of(1, 0, 1, -6), form.Of(3, 1, -7, 2), form.Of(1, 0, 0, 1, 2)} {
		ray := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(2)})).Rays[0]
		point, _ := sample.DeepOnRay(rng, f, ray, 400/(f.Degree()-2))
		cases = append(cases, subjectOf(t, planted.New(t, lab, f, point, 2)))
	}
	// On each ray of three linear factors, and of a linear and a quadratic one; then near a rational root.
	for _, f := range []form.Form{form.Product(form.Of(1, 1), form.Of(1, -2), form.Of(2, 3)), form.Of(1, 2, 3, 2)} {
		for _, ray := range sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: big.NewInt(2)})).Rays {
			point, _ := sample.DeepOnRay(rng, f, ray, 100)
			cases = append(cases, subjectOf(t, planted.New(t, lab, f, point, 2)))
		}
		cases = append(cases, subjectOf(t, planted.New(t, lab, f, sample.NearRoot(f, 0, 40), 2)))
	}
	f := form.Of(1, 0, -3, 1)
	return append(cases, subjectOf(t, planted.New(t, lab, f, sample.NearRoot(f, 1, 24), 3)))
}

func TestRoundsTakeAHugeBoxToASmallOneAndMeetFarSolutions(t *testing.T) {
	for _, c := range farCases(t) {
		outcome := reduction.Outcome{Box: c.Box(huge), Improved: true}
		for outcome.Improved && planted.InBox(c.Family, outcome.Box, c.Point) {
			outcome = checkRound(t, c, outcome.Box)
		}
		largest := slices.MaxFunc(bounds(outcome.Box), (*big.Int).Cmp)
		if !met(c, outcome) || largest.BitLen() > 12 {
			t.Errorf("%v: the rounds end at %v with %v", c, outcome.Box, outcome.Points)
		}
	}
}

func TestAnInterruptedRoundTakesEachStepOnceAndLosesNothing(t *testing.T) {
	interrupted := errors.New("interrupted")
	for _, c := range farCases(t) {
		first := c.Box(huge)
		want := sample.Must(reduction.Round(t.Context(), c.region, first, whole, 3, ignore))
		state := reduction.Outcome{Box: first}
		for range want.Done {
			share := reduction.Share{Count: 1, Done: state.Done}
			interrupt := func(_ float64, sofar reduction.Outcome) error {
				sofar.Points = slices.Concat(state.Points, sofar.Points)
				state = sofar
				return interrupted
			}
			_, err := reduction.Round(t.Context(), c.region, state.Box, share, 1, interrupt)
			if !errors.Is(err, interrupted) || !keeps(c, state) {
				t.Fatalf("%v: after the steps %v, in %v: %v", c, state.Done, state.Box, err)
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(state.Done)), slices.Sorted(slices.Values(want.Done))) {
			t.Errorf("%v: the steps were %v, want %v", c, state.Done, want.Done)
		}
	}
}

func TestARoundDoesNotDependOnTheJobs(t *testing.T) {
	c := manySteps(t)
	want := sample.Must(reduction.Round(t.Context(), c.region, c.Box(huge), whole, 1, ignore))
	got := sample.Must(reduction.Round(t.Context(), c.region, c.Box(huge), whole, 4, ignore))
	if fmt.Sprint(got.Box, form.Distinct(got.Points)) != fmt.Sprint(want.Box, form.Distinct(want.Points)) {
		t.Errorf("four jobs give %+v, and one gives %+v", got, want)
	}
}

// A point can meet a step's relations exactly: the root of a linear factor
// does, and so can a T-unit of a cyclic cubic field.
// So do its multiples by the inert primes whose valuations vary, which are then a crowd at every depth.
func TestARoundListsACrowdThatStaysAtEveryDepth(t *testing.T) {
	const m, n = 3 * 7 * 11 * 19 * 23, 2 * 5 * 7 * 11 * 13 * 23 * 29
	stretch := form.Substitution{form.Pt(1, 0), form.Pt(0, n*n)}
	lab := sample.NewLab(t)
	for _, c := range []planted.Case{
		planted.New(t, lab, form.Product(form.Of(1, 1), form.Of(1, 2, 1+m*m)), form.Pt(1, 0), 2, 3, 7, 11, 19, 23),
		planted.New(t, lab, form.Of(1, 0, -3, 1).Compose(stretch), form.Pt(1, 0), 2, 3, 5, 7, 11, 13, 23, 29),
	} {
		outcome := checkRound(t, subjectOf(t, c), c.Box(huge))
		if outcome.Box.Bits() > 16 {
			t.Errorf("%v: the round ends at %v", c, outcome.Box)
		}
	}
}
