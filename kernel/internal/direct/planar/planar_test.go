package planar

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/sample"
)

// meets reports whether |value| is a product of powers that the demands allow.
func meets(value *big.Int, demands []discs.Demand) bool {
	for _, demand := range demands {
		v := form.Valuation(value, demand.P)
		if value.Quo(value, form.Pow(demand.P, v)); !demand.Allows(v) {
			return false
		}
	}
	return value.BitLen() == 1
}

func TestSearchFindsEveryPointOfASquare(t *testing.T) {
	rng, total := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 24 {
		f := sample.Form(rng, 4+i%2*2, 0, 2+int64(i/2%2))
		if i%3 == 0 { // a long thin region
			f = f.Compose(form.Substitution{form.Pt(5, 2), form.Pt(7, 3)})
		}
		var demands []discs.Demand
		var lines []discs.Line
		for _, p := range []int64{2, 3, 5, 7, 11} {
			demands = append(demands, discs.Demand{P: big.NewInt(p), Max: int(16 / p), Step: 1})
			lines = append(lines, sample.Must(discs.Cut(t.Context(), f, demands[len(demands)-1])))
		}
		points, complete, err := Search(t.Context(), f, sample.Must(archimedean.NewEmbeddings(t.Context(), f)), demands, lines)
		if err != nil || !complete {
			t.Fatalf("%v: complete: %t, %v", f, complete, err)
		}
		found := map[string]bool{}
		for _, point := range points {
			found[fmt.Sprint(point)] = true
		}
		for x := int64(-40); x <= 40; x++ {
			for y := int64(1); y <= 40; y++ {
				if point := form.Pt(x, y).Primitive(); meets(f.At(point), demands) {
					if total++; !found[fmt.Sprint(point)] {
						t.Fatalf("%v: %v is missing", f, point)
					}
				}
			}
		}
	}
	if total < 100 {
		t.Errorf("only %d points were solutions", total)
	}
}

func TestSearchSaysWhenItGivesUp(t *testing.T) {
	// Each of these primes splits totally, so together they give too many lattices.
	f := form.Of(1, 0, 0, 0, 1)
	var demands []discs.Demand
	var lines []discs.Line
	for _, p := range []int64{17, 41, 73, 89, 97, 113, 137, 193, 233} {
		demands = append(demands, discs.Demand{P: big.NewInt(p), Min: 1, Max: 1, Step: 1})
		lines = append(lines, sample.Must(discs.Cut(t.Context(), f, demands[len(demands)-1])))
	}
	if _, complete, err := Search(t.Context(), f, sample.Must(archimedean.NewEmbeddings(t.Context(), f)), demands, lines); complete || err != nil {
		t.Fatalf("complete: %t, %v", complete, err)
	}
}
