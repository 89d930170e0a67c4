package curves

import (
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
)

// tate returns the exponents of 2 in the conductors of the twists of a
// curve, and the number of binary digits of its coefficients that Tate's algorithm reads to find them.
var tate = &pari.Script{Source: `
tateDigits(r) = 6 * valuation(r[3][1], 2) + max(6, -r[2]); \\ the Kodaira type I_n* has the code −4 − n
tateAtTwo(K, a4, a6) =
{
  my(runs = [elllocalred(ellinit([t^2 * a4, t^3 * a6]), 2) | t <- [1, -1, 2, -2]]);
  [[Set([r[1] | r <- runs]), vecmax(apply(tateDigits, runs))], 0];
}
`}

// A caseAnalysis gathers the rows of Lemma E3 with 2z + e ≤ 8, by their least exponents.
type caseAnalysis struct {
	oracle
	exponents map[int][]int
	spans     map[[2]int]span // by row and kind
	pairs     map[int]pairTable
}

// disc goes through the points origin + 2^depth·U·step, for U in Z₂.
func (a caseAnalysis) disc(task Task, origin, step form.Point, depth int) {
	two := big.NewInt(2)
	e, odd := integer.Remove(task.Discriminant, two)
	z := depth // F is known only modulo 2^depth
	if value := task.Form.At(origin); value.Sign() != 0 {
		z = min(depth, integer.Valuation(value, two))
	}
	if 2*z+e > 8 {
		return
	}
	if depth >= z+3 { // then z and the class of b are the same at every point
		curve := task.equationsAt(origin)[0]
		v, _, err := a.pool.Call(a.Context(), tate, nil, "tateAtTwo", curve.a4, curve.a6)
		if err != nil {
			a.Fatal(err)
		}
		if depth >= v.At(1).Int() {
			a.record(v.At(0).Ints(), kindAtTwo(e, odd), z)
			a.recordPair(v.At(0).Ints()[0], task, origin)
			return
		}
	}
	a.disc(task, origin, step, depth+1)
	a.disc(task, origin.Plus(integer.Pow(two, depth), step), step, depth+1)
}

func (a caseAnalysis) record(exponents []int, k kind, z int) {
	row := exponents[0]
	a.exponents[row] = slices.Compact(slices.Sorted(slices.Values(append(a.exponents[row], exponents...))))
	a.spans[[2]int{row, int(k)}] = a.span(row, k).with(only(z))
}

func (a caseAnalysis) span(row int, k kind) span {
	if z, seen := a.spans[[2]int{row, int(k)}]; seen {
		return z
	}
	return none
}

func (a caseAnalysis) recordPair(row int, task Task, point form.Point) {
	if len(task.Factors) == 1 {
		return
	}
	class := func(n *big.Int) localClass {
		v, odd := integer.Remove(n, big.NewInt(2))
		return localClassOf(odd.Mod(odd, big.NewInt(8)).Int64()<<(v%2), 2)
	}
	table := a.pairs[row]
	table.add(class(form.Product(task.Factors[1:]...).At(point)), class(task.Discriminant))
	a.pairs[row] = table
}

func TestTableAtTwoIsWhatTatesAlgorithmGives(t *testing.T) {
	a := caseAnalysis{newOracle(t), map[int][]int{}, map[[2]int]span{}, map[int]pairTable{}}
	// Q₂ has two cubic fields and eight square classes.
	algebras := []Task{
		fieldTask(big.NewInt(-31), form.Of(1, 0, 1, 1)),
		fieldTask(big.NewInt(-108), form.Of(1, 0, 0, -2)),
	}
	for _, d := range []int64{1, 3, 5, 7, 2, 6, 10, 14} {
		algebras = append(algebras, quadraticTask(d))
	}
	for _, task := range algebras {
		a.disc(task, form.Pt(0, 1), form.Pt(1, 0), 0)
		a.disc(task, form.Pt(1, 0), form.Pt(0, 1), 1)
	}
	// The row of multiplicative reduction is proved by hand.
	rows := slices.DeleteFunc(slices.Clone(tableAtTwo), func(row rowAtTwo) bool { return row.exponents[0] == 1 })
	if len(a.exponents) != len(rows) {
		t.Errorf("the rows are %v", a.exponents)
	}
	for _, row := range rows {
		f := row.exponents[0]
		if !slices.Equal(a.exponents[f], row.exponents) {
			t.Errorf("row %d has the exponents %v", f, a.exponents[f])
		}
		for k, z := range row.spans {
			if got := a.span(f, kind(k)); got != z {
				t.Errorf("row %d, kind %d: z is in %v, not %v", f, k, got, z)
			}
		}
		if a.pairs[f] != (condition{p: 2, least: f, most: f}).pairs() {
			t.Errorf("row %d has the pairs %v", f, a.pairs[f])
		}
	}
}
