package kernel

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
)

func TestResiduesObstructExactlyWhereNoPairTakesTheRightSide(t *testing.T) {
	obstructed := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 7))
		f := make(form.Form, 4+rng.IntN(5))
		for i := range f {
			f[i] = big.NewInt(rng.Int64N(41) - 20)
		}
		rhs := []int64{1, -1, 47, -53}[rng.IntN(4)]
		s := &statement{Equation: Equation{Form: f, RHS: big.NewInt(rhs), Signed: seed%3 == 0}}
		for _, modulus := range residueModuli {
			q, want := modulus[0], false
			for pair := int64(0); pair < q*q && !want; pair++ {
				value := f.At(form.Pt(pair/q, pair%q)).Int64()
				want = (value-rhs)%q == 0 || (s.Signed && (value+rhs)%q == 0)
			}
			if s.takesRightSide(q, modulus[1]) != want {
				t.Fatalf("seed %d: %v = %d modulo %d: want %t", seed, f, rhs, q, want)
			}
			if !want {
				obstructed++
			}
		}
	}
	if obstructed < 30 {
		t.Errorf("only %d obstructions were met", obstructed)
	}
}
