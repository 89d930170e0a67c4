package lattice

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// A problem is a coset, conditions and an ellipsoid, in a form in which a point can be checked by the definition.
type problem struct {
	coset      Coset
	equalities []Affine
	// congruences[j] vanishes modulo moduli[j]. p is the hint for Congruences.
	congruences []Affine
	moduli      []*big.Int
	p           *big.Int

	axes          []Affine
	scales        []Scale
	radiusSquared float64
}

func (p problem) conditions() []*Conditions {
	return []*Conditions{Congruences(p.congruences, p.moduli, p.p), Equalities(p.equalities...)}
}

// ellipsoid has the axes in two groups, if there are two.
func (p problem) ellipsoid() Ellipsoid {
	e, half := Ellipsoid{RadiusSquared: p.radiusSquared}, len(p.axes)/2
	if half > 0 {
		e.Axes = append(e.Axes, NewAxes(p.axes[:half], p.scales[:half]))
	}
	e.Axes = append(e.Axes, NewAxes(p.axes[half:], p.scales[half:]))
	return e
}

func (p problem) meets(x Vector) bool {
	for j, a := range p.congruences {
		if !integer.Divides(p.moduli[j], a.At(x)) {
			return false
		}
	}
	return !slices.ContainsFunc(p.equalities, func(a Affine) bool { return a.At(x).Sign() != 0 })
}

// encloses is exact, since its floats are longer than any number that they hold.
func (p problem) encloses(x Vector) bool {
	exact := func() *big.Float { return new(big.Float).SetPrec(1 << 14) }
	sum := exact()
	for j, a := range p.axes {
		scale := new(big.Float).SetMantExp(big.NewFloat(p.scales[j].Mantissa), p.scales[j].Exponent)
		value := exact().Mul(exact().SetInt(a.At(x)), scale)
		sum.Add(sum, value.Mul(value, value))
	}
	return sum.Cmp(big.NewFloat(p.radiusSquared)) <= 0
}

// inWords returns false if the words do not suffice.
func (p problem) inWords() (*Search, bool) {
	return p.coset.prepareInWords(p.ellipsoid(), p.conditions())
}

func (p problem) long(t *testing.T) *Search {
	t.Helper()
	search, err := p.coset.prepareLong(t.Context(), p.ellipsoid(), p.conditions())
	if err != nil {
		t.Fatal(err)
	}
	return search
}

// searches returns the search in long integers, and then that in words if they suffice.
func (p problem) searches(t *testing.T) []*Search {
	t.Helper()
	searches := []*Search{p.long(t)}
	if search, ok := p.inWords(); ok {
		searches = append(searches, search)
	}
	return searches
}

// A pointSet has points by their text.
type pointSet map[string]Vector

func (s pointSet) has(x Vector) bool { return s[fmt.Sprint(x)] != nil }

// listed returns the points of a search, which may be nil.
func listed(t *testing.T, search *Search, listing Listing) (points pointSet, complete bool) {
	t.Helper()
	points = pointSet{}
	if search == nil {
		return points, true
	}
	listing.Visit = func(m *matrix.Matrix) error {
		for i := range m.Rows {
			x := Vector(m.Row(i)[:m.Cols-1])
			if points.has(x) || m.Row(i)[len(x)].Cmp(big.NewInt(1)) != 0 {
				t.Errorf("%v is listed twice, or is no point", m.Row(i))
			}
			points[fmt.Sprint(x)] = x
		}
		return nil
	}
	complete, err := search.Enumerate(t.Context(), listing)
	if err != nil {
		t.Fatal(err)
	}
	return points, complete
}

func allPoints(t *testing.T, search *Search) pointSet {
	t.Helper()
	points, complete := listed(t, search, Listing{Budget: 1e8})
	if !complete {
		t.Fatal("the enumeration gave up")
	}
	return points
}

// randomBig returns a number from 0 to below 2^bits.
func randomBig(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for range bits/64 + 1 {
		x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(rng.Uint64()))
	}
	return x.Rsh(x, uint(64-bits%64))
}

func signedBig(rng *rand.Rand, bits int) *big.Int {
	x := randomBig(rng, bits)
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

// smallMaps returns maps on Z^n with entries up to a size.
func smallMaps(rng *rand.Rand, n, count int, size int64) []Affine {
	maps := make([]Affine, count)
	for j := range maps {
		for range n + 1 {
			maps[j] = append(maps[j], big.NewInt(rng.Int64N(2*size+1)-size))
		}
	}
	return maps
}

// through returns a map with coefficients of the given length that vanishes at x.
func through(rng *rand.Rand, x Vector, bits int) Affine {
	var a Affine
	for range x {
		a = append(a, signedBig(rng, bits))
	}
	return append(a, new(big.Int).Neg(a.At(x)))
}

func coordinates(n int) []Affine {
	maps := make([]Affine, n)
	for i := range maps {
		maps[i] = integer.Zeros(n + 1)
		maps[i][i].SetInt64(1)
	}
	return maps
}

// cube returns the points of Z^n whose coordinates are from low to high.
func cube(n int, low, high int64) (points []Vector) {
	if n == 0 {
		return []Vector{{}}
	}
	for _, rest := range cube(n-1, low, high) {
		for x := low; x <= high; x++ {
			points = append(points, append(Vector{big.NewInt(x)}, rest...))
		}
	}
	return points
}

// ball returns the points of Z^n with |x|² ≤ radiusSquared ≤ 35.
func ball(n int, radiusSquared int64) (points []Vector) {
	if n == 0 {
		return []Vector{{}}
	}
	for x := int64(-5); x <= 5; x++ {
		if x*x > radiusSquared {
			continue
		}
		for _, rest := range ball(n-1, radiusSquared-x*x) {
			points = append(points, append(Vector{big.NewInt(x)}, rest...))
		}
	}
	return points
}

// skewed returns Z^n, on a basis and with an offset that have entries of about the given size, which is at most 2^60.
func skewed(rng *rand.Rand, n int, size int64) Coset {
	entries := make([]int64, (n+1)*(n+1))
	for i := range n + 1 {
		entries[i*(n+1)+i] = 1
	}
	if n == 1 {
		entries[2] = size
	}
	for largest := int64(1); largest < size && n > 1; {
		to, from, multiple := rng.IntN(n+1), rng.IntN(n), rng.Int64N(5)-2
		for j := 0; j < n && to != from; j++ {
			entry := &entries[to*(n+1)+j]
			*entry += multiple * entries[from*(n+1)+j]
			largest = max(largest, *entry, -*entry)
		}
	}
	return Coset{matrix.FromInt64(n+1, n+1, entries)}
}

// hermite returns the Hermite normal form of the rows of a search's coset, which depends on the coset alone.
func hermite(search *Search) string {
	if search == nil {
		return "empty"
	}
	var rows [][]*big.Int
	for i := range search.Coset.rows.Rows {
		rows = append(rows, search.Coset.rows.Row(i))
	}
	reduce := func(row, by []*big.Int, column int) {
		quotient := new(big.Int).Div(row[column], by[column])
		integer.AddMultiple(row, quotient.Neg(quotient), by)
	}
	for top, column := 0, 0; top < len(rows) && column < len(rows[0]); column++ {
		for i := top + 1; i < len(rows); i++ {
			for rows[i][column].Sign() != 0 {
				reduce(rows[top], rows[i], column)
				rows[top], rows[i] = rows[i], rows[top]
			}
		}
		if rows[top][column].Sign() == 0 {
			continue
		}
		if rows[top][column].Sign() < 0 {
			integer.AddMultiple(rows[top], big.NewInt(-2), rows[top])
		}
		for _, above := range rows[:top] {
			reduce(above, rows[top], column)
		}
		top++
	}
	return fmt.Sprint(rows)
}
