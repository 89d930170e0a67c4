package saturation

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
)

func bigOf(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// randomPrime returns an odd prime below limit, which is often tiny or the largest possible.
func randomPrime(rng *rand.Rand, limit uint64) uint64 {
	q := max(3, []uint64{limit - 1, rng.Uint64N(20), rng.Uint64N(limit) >> rng.IntN(50)}[rng.IntN(3)])
	for !bigOf(q).ProbablyPrime(0) {
		q--
	}
	return q
}

func TestWordArithmeticEqualsBigArithmetic(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		length, size := 2+rng.IntN(8), 1+rng.IntN(62)
		m := newModulus(randomPrime(rng, math.MaxUint64/uint64(length)))
		q, sum, product := bigOf(m.q), new(big.Int), big.NewInt(1)
		values, exponents := make([]uint64, length), make([]uint64, length)
		for k := range values {
			x := big.NewInt(rng.Int64N(3) - 1)
			for range rng.IntN(4) {
				x.Mul(x, bigOf(rng.Uint64()))
			}
			values[k], exponents[k] = m.integer(x), rng.Uint64N(1<<size)
			residue := new(big.Int).Mod(x, q)
			if m.reduce(0, values[k]) != residue.Uint64() || remainder(x, m.q) != residue.Uint64() {
				t.Fatalf("seed %d: %v modulo %v", seed, x, q)
			}
			power := new(big.Int).Exp(residue, bigOf(exponents[k]), q)
			if m.pow(values[k], exponents[k]) != m.integer(power) || values[k] != 0 && m.mul(values[k], m.invert(values[k])) != m.one {
				t.Fatalf("seed %d: powers of %v modulo %v", seed, x, q)
			}
			if a, b := residue.Uint64(), power.Uint64(); addModulo(a, b, m.q) != (a+b)%m.q ||
				mulModulo(a, b, m.q) != remainder(new(big.Int).Mul(residue, power), m.q) {
				t.Fatalf("seed %d: %d and %d modulo %v", seed, a, b, q)
			}
			sum.Add(sum, x.Mul(x, x))
			product.Mul(product, power)
		}
		if m.dot(values, values) != m.integer(sum) || m.product(values, exponents, size) != m.integer(product) {
			t.Fatalf("seed %d: a sum or a product modulo %v", seed, q)
		}
	}
}

func TestIsPrime(t *testing.T) {
	composite := make([]bool, 2_000_000)
	for n := range composite {
		if isPrime(uint64(n)) != (n > 1 && !composite[n]) {
			t.Fatalf("wrong about %d", n)
		}
		for multiple := n * n; n > 1 && multiple < len(composite); multiple += n {
			composite[multiple] = true
		}
	}
	// The first numbers are strong pseudoprimes to several small bases.
	numbers, rng := []uint64{25326001, 3215031751, 4759123141, 341550071728321, 3825123056546413051}, rand.New(rand.NewPCG(0, 4))
	for range 20000 {
		numbers = append(numbers, rng.Uint64()>>(1+rng.IntN(44)))
	}
	for _, n := range numbers {
		if isPrime(n) != bigOf(n).ProbablyPrime(0) {
			t.Fatalf("wrong about %d", n)
		}
	}
}

func TestRootsEqualFlints(t *testing.T) {
	var finder rootFinder
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 5))
		degree := 1 + rng.IntN(14)
		finder.modulus = newModulus(randomPrime(rng, math.MaxUint64/uint64(2*degree)))
		// A random polynomial times linear factors, some of them repeated or near 0.
		p := form.Of(1)
		for range rng.IntN(degree + 1) {
			p = append(p, bigOf(rng.Uint64()))
		}
		for p.Degree() < degree {
			root := big.NewInt([]int64{rng.Int64(), rng.Int64N(7) - 3}[rng.IntN(2)])
			p = append(p, new(big.Int))
			for i := len(p) - 1; i > 0; i-- {
				p[i].Sub(p[i], new(big.Int).Mul(root, p[i-1]))
			}
		}
		var got, want []uint64
		for _, root := range flint.RootsModulo(p, bigOf(finder.q)) {
			if root.Value.Sign() != 0 {
				want = append(want, root.Value.Uint64())
			}
		}
		slices.Reverse(p)
		finder.roots(finder.reduceAll(nil, p), func(root uint64) bool {
			got = append(got, finder.reduce(0, root))
			return true
		})
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("seed %d: roots %v modulo %d, want %v", seed, got, finder.q, want)
		}
	}
}

// subgroupOfOrder returns a prime field with an element of the prime order ℓ.
func subgroupOfOrder(ell uint64) (m modulus, base uint64) {
	q := ell + 1
	for !isPrime(q) {
		q += ell
	}
	m = newModulus(q)
	for x := uint64(2); base == 0 || base == m.one; x++ {
		base = m.pow(m.word(x), (q-1)/ell)
	}
	return m, base
}

func TestLogarithmsInvertPowers(t *testing.T) {
	var table stepTable
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 6))
		ell := uint64(2)
		if seed > 0 {
			ell = randomPrime(rng, 1<<(2+rng.IntN(30)))
		}
		m, base := subgroupOfOrder(ell)
		want := []uint64{rng.Uint64N(ell), ell - 1, 0, 1, rng.Uint64N(ell)}[:1+rng.IntN(5)]
		var got []uint64
		for _, exponent := range want {
			got = append(got, m.pow(base, exponent))
		}
		if err := table.logarithms(t.Context(), &m, ell, base, got); err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: %v modulo %d, want %v: %v", seed, got, ell, want, err)
		}
	}
}

func TestALongLogarithmCanBeCancelled(t *testing.T) {
	const ell = 1000000000039
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m, base := subgroupOfOrder(ell)
	if err := new(stepTable).logarithms(ctx, &m, ell, base, []uint64{m.invert(base)}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}
