package yardstick

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"syscall"
	"testing"
	"time"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// lovasz is the constant of our last pass over a long basis.
const lovasz = 0.95

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// microseconds returns the CPU time of one call, with its share of the garbage collector's.
func microseconds(b *testing.B, call func()) float64 {
	start := cpuTime(b)
	for calls := 1; ; calls *= 2 {
		for range calls {
			call()
		}
		if spent := cpuTime(b) - start; spent > 50*time.Millisecond {
			return 1e6 * spent.Seconds() / float64(2*calls-1)
		}
	}
}

func random(rng *rand.Rand, bits int) *big.Int {
	half := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	x := new(big.Int).Rand(rng, new(big.Int).Lsh(half, 1))
	return x.Sub(x, half)
}

func randomMatrix(rng *rand.Rand, n, bits int) *matrix.Matrix {
	entries := make([]*big.Int, n*n)
	for i := range entries {
		entries[i] = random(rng, bits)
	}
	return matrix.Build(n, n, func(i, j int) *big.Int { return entries[i*n+j] })
}

// An lllProblem is a lattice as each side takes it. FLINT is given the basis that we must find first.
type lllProblem struct {
	maps       []lattice.Affine
	conditions *lattice.Conditions
}

// newLLLProblem is Z^n with a linear form of some bits: as a congruence modulo a power of 7, or as one more axis.
func newLLLProblem(n, bits int, congruence bool) (p lllProblem) {
	rng := rand.New(rand.NewSource(int64(n * bits)))
	linear := make(lattice.Affine, n+1)
	for i := range n {
		linear[i] = random(rng, bits)
		coordinate := make(lattice.Affine, n+1)
		coordinate[i] = big.NewInt(1)
		p.maps = append(p.maps, coordinate)
	}
	if !congruence {
		p.maps = append(p.maps, linear)
		return p
	}
	seven := big.NewInt(7)
	modulus := new(big.Int).Exp(seven, big.NewInt(int64(float64(bits)/math.Log2(7))), nil)
	p.conditions = lattice.Congruences([]lattice.Affine{linear}, []*big.Int{modulus}, seven)
	return p
}

// ellipsoid has about the size of the reduced basis.
func (p lllProblem) ellipsoid(n, bits int) lattice.Ellipsoid {
	e := lattice.Ellipsoid{RadiusSquared: 1}
	for maps := range slices.Chunk(p.maps, n) {
		scales := slices.Repeat([]lattice.Scale{{Mantissa: 1, Exponent: -bits / n}}, len(maps))
		e.Axes = append(e.Axes, lattice.NewAxes(maps, scales))
	}
	return e
}

func (p lllProblem) basis(n int) *matrix.Matrix {
	coset, _, _ := lattice.Whole(n).Restrict(p.conditions)
	return matrix.Build(n, len(p.maps), func(i, j int) *big.Int { return p.maps[j].At(coset.Basis(i)) })
}

func BenchmarkLLL(b *testing.B) {
	for _, kind := range []string{"congruence", "relation"} {
		for _, size := range [][2]int{
			{4, 40}, {10, 60}, {20, 60}, {50, 60}, {10, 300}, {20, 600}, {4, 400}, {10, 1000}, {20, 3000}, {50, 3000},
		} {
			n, bits := size[0], size[1]
			b.Run(fmt.Sprintf("%s/rank=%d/bits=%d", kind, n, bits), func(b *testing.B) {
				compareLLL(b, newLLLProblem(n, bits, kind == "congruence"), n, bits)
			})
		}
	}
}

func compareLLL(b *testing.B, p lllProblem, n, bits int) {
	whole, e := lattice.Whole(n), p.ellipsoid(n, bits)
	basis, reduced := toFLINT(p.basis(n)), newFmpzMat(n, len(p.maps))
	defer basis.free()
	defer reduced.free()
	inWords := 0.0
	ours := microseconds(b, func() {
		search, err := whole.Prepare(b.Context(), e, p.conditions)
		if err != nil || search == nil {
			b.Fatal("no search:", err)
		}
		if search.InWords() {
			inWords = 1
		}
	})
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(inWords, "in-words")
	b.ReportMetric(ours, "µs")
	b.ReportMetric(microseconds(b, func() { reduced.setReduced(basis, lovasz, true) })/ours, "fmpz_lll/ours")
	b.ReportMetric(microseconds(b, func() { reduced.setReduced(basis, lovasz, false) })/ours, "fmpz_lll_d/ours")
}

// BenchmarkMul multiplies a change of basis by a basis. FLINT writes into a matrix that it has already.
func BenchmarkMul(b *testing.B) {
	for _, n := range []int{4, 10, 20, 50} {
		for _, bits := range [][2]int{{20, 20}, {40, 250}, {40, 3000}, {250, 3000}} {
			b.Run(fmt.Sprintf("rank=%d/bits=%dx%d", n, bits[0], bits[1]), func(b *testing.B) {
				rng := rand.New(rand.NewSource(int64(n)))
				compareMul(b, randomMatrix(rng, n, bits[0]), randomMatrix(rng, n, bits[1]))
			})
		}
	}
}

func compareMul(b *testing.B, left, right *matrix.Matrix) {
	x, y, product := toFLINT(left), toFLINT(right), newFmpzMat(left.Rows, right.Cols)
	want := toFLINT(matrix.Mul(left, right))
	for _, m := range []fmpzMat{x, y, product, want} {
		defer m.free()
	}
	ours := microseconds(b, func() { matrix.Mul(left, right) })
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours, "µs")
	b.ReportMetric(microseconds(b, func() { product.setProduct(x, y) })/ours, "fmpz_mat_mul/ours")
	if !product.equals(want) {
		b.Fatal("the products differ")
	}
}
