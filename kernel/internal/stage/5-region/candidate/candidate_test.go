package candidate

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

func rowOf(x lattice.Vector) *matrix.Matrix {
	return matrix.Build(1, len(x), func(_, j int) *big.Int { return x[j] })
}

func TestASolutionIsRecoveredInEverySpace(t *testing.T) {
	for _, c := range planted.Assorted(t) {
		for _, space := range c.Spaces() {
			got, ok, err := NewTester(space).test(t.Context(), rowOf(c.PointIn(space)), 0, Effort{ExponentBits: 20})
			if err != nil || !ok || got.Compare(c.Point) != 0 {
				t.Fatalf("%v, without component %d: the test gives %v, %t, %v", c, space.Omitted, got, ok, err)
			}
		}
	}
}

// In a projection nearly every point is some (X, Y), at which the linear factor need not be a T-unit.
func TestAPointThatIsNoAnswerIsRefused(t *testing.T) {
	c := planted.New(t, sample.NewLab(t), form.Of(1, 2, 1, 2), form.Pt(2, 1), 2, 5)
	space := c.Spaces()[1]
	// Here X² + Y² is 5, and X + 2Y is 3.
	other := sample.NewLab(t).Plant(form.Of(1, 2, 1, 2), form.Pt(-1, 2), 2, 5)
	first, end := other.Group.Span(1)
	x := slices.Concat(c.X[:c.Group.Zeta(0)+1], other.X[first:end])
	got, ok, err := NewTester(space).Test(t.Context(), space.Point(x))
	if err != nil || ok || got.Compare(other.Point) != 0 {
		t.Errorf("the test gives %v, %t, %v", got, ok, err)
	}
}

// Adding multiples of q − 1 to the exponents changes nothing modulo q, and reaches the code for large exponents.
func TestScreensPassASolutionAndRefuseItsNeighbours(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	neighbours, passed := 0, 0
	for _, f := range sample.Forms(rng, 12, 2) {
		c := planted.New(t, lab, f, form.Pt(50+rng.Int64N(50), 1+rng.Int64N(100)).Primitive(), 2)
		space := c.Spaces()[0]
		for _, lazy := range NewTester(space).screens {
			for _, bits := range []uint{0, 1, 30, 39, 52, 200} {
				screen, x := lazy(), c.PointIn(space)
				for k := range x {
					multiple := big.NewInt(int64(min(bits, 1)) * (rng.Int64N(3) - 1) * (screen.q - 1))
					x[k] = multiple.Add(multiple.Lsh(multiple, bits), x[k])
				}
				if !screen.passes(rowOf(x), 0) {
					t.Fatalf("%v, shifted by %d bits, is refused modulo %d", c, bits, screen.q)
				}
				x[len(x)-1].Add(x[len(x)-1], big.NewInt(7))
				neighbours++
				if screen.passes(rowOf(x), 0) {
					passed++
				}
			}
		}
	}
	if passed > neighbours/100 {
		t.Errorf("%d of %d neighbours pass", passed, neighbours)
	}
}

// around returns the search of a ball with about 2^logCount points around a point of a space.
func around(t *testing.T, space *exponent.Space, x lattice.Vector, logCount float64) *lattice.Search {
	axes := make([]lattice.Affine, len(x))
	for k := range x {
		axes[k] = integer.Zeros(len(x) + 1)
		axes[k][k].SetInt64(1)
		axes[k][len(x)].Neg(x[k])
	}
	for scale := 4.0; ; scale *= 0.95 {
		scales := slices.Repeat([]lattice.Scale{{Mantissa: scale}}, len(x))
		ball := lattice.Ellipsoid{Axes: []*lattice.Axes{lattice.NewAxes(axes, scales)}, RadiusSquared: 1}
		if search := sample.Must(space.Whole().Prepare(t.Context(), ball)); search.LogCount >= logCount {
			return search
		}
	}
}

func smallCases(t *testing.T) (cases []planted.Case) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(4, 1))
	for _, f := range sample.Forms(rng, 8, 2) {
		cases = append(cases, planted.New(t, lab, f, sample.Small(rng, f), 2, 3))
	}
	return cases
}

func TestASearchFindsTheSolutionOrSaysThatItIsNotComplete(t *testing.T) {
	for _, c := range smallCases(t) {
		for _, space := range c.Spaces() {
			tester, search := NewTester(space), around(t, space, c.PointIn(space), 5)
			for _, effort := range []Effort{{1, 20}, {30, 0}, {30, 20}} {
				harvest := sample.Must(tester.Search(t.Context(), search, effort))
				affordable := effort.LogBudget > 1 && (effort.ExponentBits > 0 || space.Omitted == exponent.None)
				if harvest.Complete != affordable || (harvest.Complete && !planted.Among(harvest.Points, c.Point)) {
					t.Fatalf("%v, without component %d, with %+v: %+v", c, space.Omitted, effort, harvest)
				}
			}
		}
	}
}

func TestASearchThatMeetsAPowerIsNotComplete(t *testing.T) {
	for i, c := range smallCases(t) {
		c = c.Powered(t, 1+i%4)
		space := c.Spaces()[0]
		x, tester, effort := c.PointIn(space), NewTester(space), Effort{30, 20}
		for _, logCount := range []float64{-100, 4} {
			if sample.Must(tester.Search(t.Context(), around(t, space, x, logCount), effort)).Complete {
				t.Fatalf("%v: a search around its power %d is complete", c, c.Power)
			}
		}
		x[space.Power()].SetInt64(0)
		harvest := sample.Must(tester.Search(t.Context(), around(t, space, x, -100), effort))
		if !harvest.Complete || len(harvest.Points) > 0 {
			t.Fatalf("%v: a search that meets only n = 0 gives %+v", c, harvest)
		}
	}
}
