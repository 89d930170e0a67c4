package question_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/sample"
	question "thuemahler/kernel/internal/stage/1-question"
)

func questionOf(f form.Form, primes ...int64) question.Question {
	q := question.Question{Form: f, Factors: sample.Factors(f)}
	for _, p := range primes {
		q.Demands = append(q.Demands, discs.Demand{P: big.NewInt(p), Max: discs.Unbounded, Step: 1})
	}
	return q
}

// scrambling returns a product of elementary substitutions.
func scrambling(rng *rand.Rand, steps int) form.Substitution {
	s := form.Identity()
	for range steps {
		s = s.Then(form.Substitution{form.Pt(1+rng.Int64N(5), 1), form.Pt(1, 0)})
	}
	return s
}

func primitivePoints(size int64) (points []form.Point) {
	for x := -size; x <= size; x++ {
		for y := -size; y <= size; y++ {
			if integer.GCD(big.NewInt(x), big.NewInt(y)).BitLen() == 1 {
				points = append(points, form.Pt(x, y))
			}
		}
	}
	return points
}

func TestAnAnswerHasTheValuationsAskedForInAnyVariables(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	q := questionOf(form.Of(0, 1, 1, 0), 2, 5).With(integer.Of(3, 5), func(p *big.Int) discs.Demand {
		return discs.Demand{P: p, Min: 1, Max: 2, Step: 1}
	})
	if fmt.Sprint(q.Primes()) != "[2 3 5]" || q.Bounded() {
		t.Fatalf("the demands are %v", q.Demands)
	}
	s := scrambling(rng, 5)
	moved := q.Substituted(s.Inverse())
	if !form.Product(moved.Factors...).EqualUpToSign(moved.Form) {
		t.Fatalf("%v are not the factors of %v", moved.Factors, moved.Form)
	}
	for _, point := range primitivePoints(30) {
		rest := new(big.Int).Abs(q.Form.At(point)).Int64()
		for _, p := range []int64{2, 5} {
			for rest != 0 && rest%p == 0 {
				rest /= p
			}
		}
		if want := rest == 3 || rest == 9; q.IsAnswer(point) != want || moved.IsAnswer(s.Apply(point)) != want {
			t.Errorf("%v is an answer: %t", point, want)
		}
	}
}

func TestAnExcludedClassFollowsTheVariables(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	q := questionOf(form.Of(5, 0, 0, 1), 5)
	q.Demands[0].Excluded = form.Pt(1, 0)
	for steps := range 40 {
		s := scrambling(rng, steps%8)
		moved := q.Substituted(s).Demands[0]
		for u := range int64(5) {
			point := form.Pt(u, 1)
			if want := integer.Divides(moved.P, s.Apply(point)[1]); moved.Excludes(point) != want {
				t.Fatalf("%v: that %v is excluded is %t", s, point, !want)
			}
		}
	}
}

func TestTheFactorsChosenHaveThreeRootsAndNoneToSpare(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	pool := []form.Form{
		form.Of(1, 0), form.Of(0, 1), form.Of(1, 1), form.Of(7, -100), form.Of(1, 0, 1), form.Of(1, 0, -2),
		form.Of(3, 1, 1000003), form.Of(1, 0, 0, -2), form.Of(1, 0, 0, 0, 0, -1000003),
	}
	for subset := 1; subset < 1<<len(pool); subset++ {
		var factors []form.Form
		for i, factor := range pool {
			if subset>>i&1 == 1 {
				factors = append(factors, factor)
			}
		}
		chosen := question.CheapestFactors(factors, integer.Of(2, 3, 5, 7, 11)[:rng.IntN(6)])
		if (chosen == nil) != (form.Product(factors...).Degree() < 3) {
			t.Fatalf("%v: the choice is %v", factors, chosen)
		}
		for i, factor := range chosen {
			roots := form.Product(chosen...).Degree()
			repeated := slices.ContainsFunc(chosen[:i], factor.Equal)
			if !slices.ContainsFunc(factors, factor.Equal) || repeated || roots < 3 || roots-factor.Degree() >= 3 {
				t.Fatalf("%v: the choice is %v", factors, chosen)
			}
		}
	}
}

func TestAHardFieldIsAvoided(t *testing.T) {
	huge := integer.Pow(big.NewInt(10), 40)
	hard := []form.Form{append(form.Of(1, 1), huge), append(form.Of(1, 0, 1), huge)}
	for _, easy := range [][]form.Form{
		{form.Of(1, 0), form.Of(0, 1), form.Of(1, 1)}, {form.Of(1, 1), form.Of(1, 0, 1)},
		{form.Of(1, 0, 1), form.Of(1, 0, -2)}, {form.Of(1, 0, 0, -2)},
	} {
		got := question.CheapestFactors(slices.Concat(hard, easy), integer.Of(2, 3))
		if !form.Product(got...).Equal(form.Product(easy...)) {
			t.Errorf("the choice is %v, want %v", got, easy)
		}
	}
}

func TestUsableVariablesAvoidTheRootsAndAHardLeadingCoefficient(t *testing.T) {
	// The product of the Mersenne primes 2^89 − 1 and 2^107 − 1.
	hard, _ := new(big.Int).SetString("100433627766186892221372630609062766858404681029709092356097", 10)
	manyRoots := form.Of(1)
	for _, root := range primitivePoints(2) {
		if root.Compare(root.Upper()) == 0 {
			manyRoots = manyRoots.Times(form.Form{root[1], new(big.Int).Neg(root[0])})
		}
	}
	for _, c := range []struct {
		f    form.Form
		kept bool
	}{
		{form.Of(7, 1, 29, -25), true}, {form.Of(0, 1, 1, 0), false}, {form.Of(1, 0, 1, 0), false},
		{form.Of(0, 1, 0, 1), false}, {manyRoots, false}, {append(form.Form{hard}, form.Of(0, 1, 1)...), false},
	} {
		s := sample.Must(questionOf(c.f, 2).UsableVariables(t.Context()))
		g := c.f.Compose(s)
		usable := g[0].Sign() != 0 && g[g.Degree()].Sign() != 0 && g[0].BitLen() <= 100
		if s.Determinant().BitLen() != 1 || !usable || s.IsIdentity() != c.kept {
			t.Errorf("%v becomes %v by %v", c.f, g, s)
		}
	}
}

func TestShortVariablesUndoAScramblingAndLeaveAShortForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for _, f := range sample.Forms(rng, 8, 2) {
		scrambled := f.Compose(scrambling(rng, 20))
		s := sample.Must(questionOf(scrambled).ShortVariables(t.Context()))
		short := scrambled.Compose(s)
		if s.Determinant().BitLen() != 1 || short.Bits() > f.Bits()+4 {
			t.Errorf("%v comes back as %v by %v", f, short, s)
		}
		if again := sample.Must(questionOf(short).ShortVariables(t.Context())); !again.IsIdentity() {
			t.Errorf("%v is changed again by %v", short, again)
		}
	}
}

// automorphisms counts those of ±F with entries up to 8, up to sign and without the identity.
func automorphisms(f form.Form) int {
	count, points := 0, primitivePoints(8)
	for _, first := range points {
		for _, second := range points {
			s := form.Substitution{first, second}
			if s.Determinant().BitLen() == 1 && f.Compose(s).EqualUpToSign(f) {
				count++
			}
		}
	}
	return count/2 - 1
}

func checkSymmetries(t *testing.T, f form.Form, want int) {
	t.Helper()
	symmetries := sample.Must(questionOf(f, 2).Symmetries(t.Context()))
	generic := form.Pt(1009, 2003)
	images := []form.Point{generic}
	for _, s := range symmetries {
		if s.Determinant().BitLen() != 1 || !f.Compose(s).EqualUpToSign(f) {
			t.Errorf("%v is no symmetry of %v", s, f)
		}
		images = append(images, s.Apply(generic).Upper())
	}
	if len(symmetries) != want || len(form.Distinct(images)) != want+1 {
		t.Errorf("%v has the symmetries %v, want %d distinct ones", f, symmetries, want)
	}
}

func TestAllSymmetriesAreFoundInAnyVariables(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	forms := []form.Form{
		form.Of(0, 1, 1, 0), form.Of(1, 0, 0, -2), form.Of(1, 0, 0, 0, -1), form.Of(3, 0, 5, 0, -7, 0, 2),
		form.Of(1, -1, -4, -1), form.Of(1, -11, -14, -1), form.Of(1, 1, -2, -1), form.Of(1, 1, 1, 1, 1),
	}
	for _, f := range sample.Symmetric {
		checkSymmetries(t, f.Form, f.Symmetries)
		forms = append(forms, f.Form)
	}
	for _, f := range forms {
		want := automorphisms(f)
		for steps := range 8 {
			checkSymmetries(t, f.Compose(scrambling(rng, steps)), want)
		}
	}
}

// Of the five symmetries of XY(X + Y), only x ↦ −1 − x keeps the points with p | Y.
func TestSymmetriesKeepTheExcludedClasses(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 1))
	for steps := range 8 {
		q := questionOf(form.Of(0, 1, 1, 0), 2, 5)
		q.Demands[1].Excluded = form.Pt(1, 0)
		s := scrambling(rng, steps)
		got := sample.Must(q.Substituted(s).Symmetries(t.Context()))
		image := func() form.Point { return s.Then(got[0]).Then(s.Inverse()).Apply(form.Pt(7, 1)).Upper() }
		if len(got) != 1 || image().Compare(form.Pt(-8, 1)) != 0 {
			t.Errorf("after %v it has %v", s, got)
		}
	}
}
