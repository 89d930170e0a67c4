package lattice

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

func smallMatrix(rng *rand.Rand, rows, cols int, size int64) *matrix.Matrix {
	entries := make([]int64, rows*cols)
	for i := range entries {
		entries[i] = rng.Int64N(2*size+1) - size
	}
	return matrix.FromInt64(rows, cols, entries)
}

func randomBig(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for range bits/64 + 1 {
		x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(rng.Uint64()))
	}
	return x.Rsh(x, uint(64-bits%64))
}

func listed(t *testing.T, c Coset, e Ellipsoid) map[string]bool {
	t.Helper()
	search, err := c.Reduce(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	points := map[string]bool{}
	complete, err := search.Enumerate(t.Context(), 1e8, func(m *matrix.Matrix) error {
		for i := range m.Rows {
			key := fmt.Sprint(m.Row(i))
			if points[key] {
				t.Errorf("%s is listed twice", key)
			}
			points[key] = true
		}
		return nil
	})
	if !complete || err != nil {
		t.Fatalf("the enumeration gave up: %v", err)
	}
	return points
}

// The radii are integers, so many points lie exactly on the boundary, and some radii are 0.
func TestEnumerationEqualsBruteForce(t *testing.T) {
	total := 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.IntN(4)
		conditions := Conditions{Forms: smallMatrix(rng, n+1, rng.IntN(3), 6)}
		for range conditions.Forms.Cols {
			conditions.Moduli = append(conditions.Moduli, big.NewInt(rng.Int64N(9)))
		}
		// The coordinates themselves are among the forms, so the cube below holds the ellipsoid.
		forms := matrix.Beside(matrix.Above(matrix.Build(n, n, func(i, j int) *big.Int {
			return big.NewInt(int64(1 - min(max(i-j, j-i), 1)))
		}), smallMatrix(rng, 1, n, 1)), smallMatrix(rng, n+1, rng.IntN(3), 2))
		scales := make([]Scale, forms.Cols)
		for j := range scales {
			scales[j] = Scale{0.25, 2}
		}
		radiusSquared := rng.Int64N(25)
		got := map[string]bool{}
		if coset, _, ok := Whole(n).Restrict(conditions); ok {
			got = listed(t, coset, Ellipsoid{[]Axes{{forms, scales}}, float64(radiusSquared)})
		}
		want := 0
		for code := range int(math.Pow(11, float64(n))) {
			x := make([]int64, n+1)
			for i := range n {
				x[i], code = int64(code%11-5), code/11
			}
			x[n] = 1
			if inside(x, forms, radiusSquared, conditions) {
				if want++; !got[fmt.Sprint(x)] {
					t.Fatalf("seed %d: %v is missing", seed, x)
				}
			}
		}
		if total += want; len(got) != want {
			t.Fatalf("seed %d: %d points, want %d", seed, len(got), want)
		}
	}
	if total < 10000 {
		t.Fatalf("only %d points were compared", total)
	}
}

func inside(x []int64, forms *matrix.Matrix, radiusSquared int64, conditions Conditions) bool {
	value := func(m *matrix.Matrix, j int) (sum int64) {
		for i, c := range x {
			sum += c * m.Int64(i, j)
		}
		return sum
	}
	for j := range forms.Cols {
		radiusSquared -= value(forms, j) * value(forms, j)
	}
	for j, modulus := range conditions.Moduli {
		if v, m := value(conditions.Forms, j), modulus.Int64(); (m == 0 && v != 0) || (m != 0 && v%m != 0) {
			return false
		}
	}
	return radiusSquared >= 0
}

// A corner of a box with sides of up to 1200 bits lies exactly on the ellipsoid,
// in a coset that huge congruences make sparse.
func TestPlantedCornerOfASkewedBoxIsFound(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 2 + rng.IntN(9)
		corner, scales, bits := make([]*big.Int, n+1), make([]Scale, n), 0
		for i := range n {
			size := []int{0, 3, 40, 300, 1200}[rng.IntN(1+int(seed%5))]
			corner[i], scales[i] = new(big.Int).Lsh(big.NewInt(int64(2*rng.IntN(2)-1)), uint(size)), Scale{1, -size}
			bits += size + 2
		}
		corner[n] = big.NewInt(1)
		count := 1 + rng.IntN(3)
		columns, conditions := make([][]*big.Int, count), Conditions{}
		for j := range columns {
			constant := new(big.Int)
			for i := range n {
				columns[j] = append(columns[j], randomBig(rng, bits+20))
				constant.Sub(constant, new(big.Int).Mul(columns[j][i], corner[i]))
			}
			columns[j] = append(columns[j], constant)
			conditions.Moduli = append(conditions.Moduli, new(big.Int).SetBit(randomBig(rng, bits/count), bits/count, 1))
		}
		conditions.Forms = matrix.Build(n+1, count, func(i, j int) *big.Int { return columns[j][i] })
		coset, _, ok := Whole(n).Restrict(conditions)
		if !ok {
			t.Fatalf("seed %d: the coset is empty", seed)
		}
		forms := matrix.Build(n+1, n, func(i, j int) *big.Int { return big.NewInt(int64(1 - min(max(i-j, j-i), 1))) })
		if !listed(t, coset, Ellipsoid{[]Axes{{forms, scales}}, float64(n)})[fmt.Sprint(corner)] {
			t.Fatalf("seed %d: the corner is missing", seed)
		}
	}
}

func TestIndexCountsTheClasses(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		conditions := Conditions{
			matrix.Above(smallMatrix(rng, 3, 2, 20), smallMatrix(rng, 1, 2, 0)),
			[]*big.Int{big.NewInt(12), big.NewInt([]int64{2, 3, 4, 6, 12}[rng.IntN(5)])},
		}
		members := int64(0)
		for code := range int64(12 * 12 * 12) {
			if inside([]int64{code % 12, code / 12 % 12, code / 144, 1}, smallMatrix(rng, 4, 0, 0), 0, conditions) {
				members++
			}
		}
		if _, index, _ := Whole(3).Restrict(conditions); index.Int64()*members != 12*12*12 {
			t.Fatalf("seed %d: index %v with %d members", seed, index, members)
		}
	}
}

func TestAnExhaustedBudgetIsReported(t *testing.T) {
	forms := matrix.FromInt64(3, 2, []int64{1, 0, 0, 1, 0, 0})
	search, err := Whole(2).Reduce(t.Context(), Ellipsoid{[]Axes{{forms, []Scale{{1, -10}, {1, -10}}}}, 1})
	if err != nil {
		t.Fatal(err)
	}
	if complete, _ := search.Enumerate(t.Context(), 1000, func(*matrix.Matrix) error { return nil }); complete {
		t.Fatal("three million points fitted a budget of 1000")
	}
	if want := math.Log2(math.Pi) + 20; math.Abs(search.LogCount-want) > 0.01 {
		t.Fatalf("LogCount is %g, want %g", search.LogCount, want)
	}
}
