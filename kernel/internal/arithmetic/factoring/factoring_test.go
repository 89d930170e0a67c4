package factoring

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
)

func TestSmallDivisorsAgreeWithASearch(t *testing.T) {
	for n := int64(1); n < 3000; n++ {
		bound, rest := 2+n%59, n
		var want []int64
		for q := int64(2); q < bound; q++ {
			if rest%q == 0 {
				want = append(want, q)
			}
			for rest%q == 0 {
				rest /= q
			}
		}
		// A large cofactor takes the search off machine words.
		for _, cofactor := range []*big.Int{big.NewInt(1), integer.Pow(big.NewInt(61), 20)} {
			primes, left := SmallDivisors(new(big.Int).Mul(big.NewInt(-n), cofactor), bound)
			if fmt.Sprint(primes) != fmt.Sprint(want) || left.Cmp(new(big.Int).Mul(big.NewInt(rest), cofactor)) != 0 {
				t.Fatalf("%d·%v below %d gives %v and %v", n, cofactor, bound, primes, left)
			}
		}
	}
}

func TestPrimeDivisorsUndoAProduct(t *testing.T) {
	pool := pari.NewPool(1)
	defer pool.Close()
	// 149491·747451·34233211 is a strong pseudoprime to the first nine prime bases.
	primes := integer.Of(2, 3, 1021, 1031, 149491, 747451, 34233211, 1<<61-1)
	for subset := range 1 << len(primes) {
		n := big.NewInt(int64(1 - 2*(subset%2)))
		var want []*big.Int
		for i, p := range primes {
			if subset>>i&1 == 1 {
				want = append(want, p)
				n.Mul(n, integer.Pow(p, 1+subset%3/2))
			}
		}
		if got, err := PrimeDivisors(t.Context(), pool, n); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v gives %v, %v", n, got, err)
		}
	}
}

func TestFormUndoesAProduct(t *testing.T) {
	// These are in the order in which Form returns them.
	irreducible := []form.Form{
		form.Of(0, 1), form.Of(1, -1), form.Of(1, 0), form.Of(6, 5), form.Of(1, 0, -2), form.Of(1, 0, 1),
		form.Of(3, 1, 2), form.Of(2, 0, 0, -3), form.Of(1, 0, -10, 0, 1),
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		f := form.Of([]int64{1, -1, 12, -35}[rng.IntN(4)])
		var want []Power
		for _, factor := range irreducible {
			if rng.IntN(3) > 0 {
				continue
			}
			power := Power{factor, 1 + rng.IntN(3)}
			want = append(want, power)
			for range power.Exponent {
				f = f.Times(factor)
			}
		}
		if got := Form(f); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v gives %v, want %v", f, got, want)
		}
	}
}
