package divisors

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
)

var oracle = &pari.Script{Source: `
thueWithBothSigns(K, F, m) = my(t = thueinit(Pol(F), 1)); [concat(thue(t, m), thue(t, -m)), 0];
`}

// randomProblem has a point for a solution. Its factors may be repeated, and may be X or Y.
func randomProblem(t *testing.T, pool *pari.Pool, rng *rand.Rand, point form.Point) Problem {
	for {
		f := form.Of(1)
		for range 2 + rng.IntN(2) {
			var factor form.Form
			for range 2 + rng.IntN(3) {
				factor = append(factor, big.NewInt(rng.Int64N(7)-3))
			}
			f = f.Times(form.Product(slices.Repeat([]form.Form{factor}, 1+rng.IntN(4)/3)...))
		}
		if f.At(point).Sign() == 0 {
			continue
		}
		f = f.Over(f.Content())
		if powers := factoring.Form(f); len(powers) > 1 {
			primes := sample.Must(factoring.PrimeDivisors(t.Context(), pool, f.At(point)))
			return Problem{Form: f, First: powers[rng.IntN(len(powers))], Value: f.At(point), Primes: primes}
		}
	}
}

// usesTables is the condition in divisors.gp.
func (p Problem) usesTables() bool {
	first := p.First.Form.Degree()
	rest := p.Form.Degree() - first*p.First.Exponent
	return float64(integer.LCM(big.NewInt(int64(first)), big.NewInt(int64(rest))).Int64())*p.Count() > 1000
}

func TestPointsHoldEverySolutionOfASquare(t *testing.T) {
	pool, rng := sample.NewLab(t).Pool, rand.New(rand.NewPCG(1, 1))
	tables := map[bool]int{}
	for i := range 300 {
		multiple := big.NewInt([]int64{1, 2, 6, 6}[i%4])
		known := form.Pt(rng.Int64N(7)-3, rng.Int64N(3)+1)
		if i%7 == 0 {
			known = form.Pt(1, 0)
		}
		p := randomProblem(t, pool, rng, known.Times(multiple))
		tables[p.usesTables()]++
		points := sample.Must(p.Points(t.Context(), pool))
		for x := int64(-18); x <= 18; x++ {
			for y := range int64(19) {
				if point := form.Pt(x, y); p.Form.At(point).CmpAbs(p.Value) == 0 && !planted.Among(points, point) {
					t.Fatalf("%+v: %v is missing", p, point)
				}
			}
		}
	}
	if min(tables[true], tables[false]) < 30 {
		t.Errorf("the tables were used as in %v", tables)
	}
}

// At such points a factor is 0 modulo a prime of the tables, or X : Y is at infinity there.
func TestTheTablesKeepPointsAtTheirOwnPrimes(t *testing.T) {
	pool, rng := sample.NewLab(t).Pool, rand.New(rand.NewPCG(2, 1))
	x, y, sum, quadratic := form.Of(1, 0), form.Of(0, 1), form.Of(1, 1), form.Of(1, 0, 1)
	tables := 0
	for _, q := range []int64{31, 149} {
		for _, f := range []form.Form{form.Product(x, y, sum), form.Product(y, y, quadratic), sum.Times(form.Of(1, 1+q))} {
			for _, known := range []form.Point{form.Pt(q, 1), form.Pt(1, q), form.Pt(q-2, 2), form.Pt(6, 1)} {
				// The common factor gives enough divisors.
				common := map[int]int64{2: 30030, 3: 420, 4: 420}[f.Degree()]
				value := f.At(known.Times(big.NewInt(common)))
				powers := factoring.Form(f)
				primes := sample.Must(factoring.PrimeDivisors(t.Context(), pool, value))
				p := Problem{f, powers[rng.IntN(len(powers))], value, primes}
				if !p.usesTables() {
					continue
				}
				tables++
				if !planted.Among(sample.Must(p.Points(t.Context(), pool)), known) {
					t.Errorf("%+v: %v is missing", p, known)
				}
			}
		}
	}
	if tables < 10 {
		t.Errorf("only %d problems used the tables", tables)
	}
}

func TestPointsHoldTheSolutionsOfPARI(t *testing.T) {
	pool, rng := sample.NewLab(t).Pool, rand.New(rand.NewPCG(3, 1))
	tables := map[bool]int{}
	for tables[true] < 15 || tables[false] < 40 {
		p := randomProblem(t, pool, rng, form.Pt(rng.Int64N(81)-40, 1+rng.Int64N(40)))
		// PARI reads the degree from F(x, 1), and tries every divisor.
		if p.Form[0].Sign() == 0 || p.Form.Degree() > 7 || p.Count() > 2000 {
			continue
		}
		tables[p.usesTables()]++
		points := sample.Must(p.Points(t.Context(), pool))
		want, _, err := pool.Call(t.Context(), oracle, nil, "thueWithBothSigns", p.Form, p.Value)
		if err != nil || len(want.Items) == 0 {
			t.Fatalf("%+v: PARI gives no solution, and %v", p, err)
		}
		for _, solution := range want.Items {
			if point := form.Point(solution.Bigs()); !planted.Among(points, point) {
				t.Fatalf("%+v: %v is missing", p, point)
			}
		}
	}
}

func TestAFormOfDegree1000(t *testing.T) {
	linear, other := form.Of(1, 11), form.Form(integer.Zeros(1000))
	other[0].SetInt64(1)
	other[999].SetInt64(-3)
	f, known := linear.Times(other), form.Pt(1, 1)
	p := Problem{Form: f, First: factoring.Power{Form: linear, Exponent: 1}, Value: f.At(known), Primes: integer.Of(2, 3)}
	if points := sample.Must(p.Points(t.Context(), sample.NewLab(t).Pool)); !planted.Among(points, known) {
		t.Errorf("got %v", points)
	}
}
