package lattice

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// The radii are integers, so many points lie exactly on the boundary, and some radii are 0.
func TestEnumerationEqualsBruteForce(t *testing.T) {
	total, inWords := 0, 0
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, radiusSquared := 1+rng.IntN(4), rng.Int64N(25)
		p := problem{coset: Whole(n), radiusSquared: float64(radiusSquared)}
		for _, a := range smallMaps(rng, n, rng.IntN(3), 6) {
			if modulus := rng.Int64N(9); modulus == 0 {
				p.equalities = append(p.equalities, a)
			} else {
				p.congruences = append(p.congruences, a)
				p.moduli = append(p.moduli, big.NewInt(modulus))
			}
		}
		// The coordinates, less those of a centre, are among the axes. So a ball holds the ellipsoid.
		centre := smallMaps(rng, n-1, 1, 1)[0]
		p.axes = append(coordinates(n), smallMaps(rng, n, rng.IntN(3), 2)...)
		for i, c := range centre {
			p.axes[i][n].Neg(c)
		}
		p.scales = slices.Repeat([]Scale{{0.25, 2}}, len(p.axes))
		var want []Vector
		for _, x := range ball(n, radiusSquared) {
			integer.AddMultiple(x, big.NewInt(1), centre)
			if p.meets(x) && p.encloses(x) {
				want = append(want, x)
			}
		}
		total += len(want)
		for path, search := range p.searches(t) {
			inWords += path
			got := allPoints(t, search)
			if len(got) != len(want) || slices.ContainsFunc(want, func(x Vector) bool { return !got.has(x) }) {
				t.Fatalf("seed %d, path %d: got %v, want %v", seed, path, got, want)
			}
		}
	}
	if total < 10000 || inWords < 550 {
		t.Fatalf("only %d points were compared, in %d problems in words", total, inWords)
	}
}

// A corner of a box with sides of up to 1200 bits lies exactly on the ellipsoid,
// in a coset that huge congruences make sparse.
func TestPlantedCornerOfASkewedBoxIsFound(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 2 + rng.IntN(9)
		p := problem{coset: Whole(n), axes: coordinates(n), radiusSquared: float64(n)}
		var corner Vector
		bits := 0
		for range n {
			size := []int{0, 3, 40, 300, 1200}[rng.IntN(1+int(seed%5))]
			corner = append(corner, new(big.Int).Lsh(big.NewInt(int64(2*rng.IntN(2)-1)), uint(size)))
			p.scales = append(p.scales, Scale{1, -size})
			bits += size + 2
		}
		count := 1 + rng.IntN(3)
		for range count {
			p.congruences = append(p.congruences, through(rng, corner, bits+20))
			p.moduli = append(p.moduli, new(big.Int).SetBit(randomBig(rng, bits/count), bits/count, 1))
		}
		for path, search := range p.searches(t) {
			if !allPoints(t, search).has(corner) {
				t.Fatalf("seed %d, path %d: the corner is missing", seed, path)
			}
		}
	}
}

func TestIndexCountsTheClasses(t *testing.T) {
	classes := cube(3, 0, 11)
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := problem{coset: Whole(3), axes: coordinates(3), scales: slices.Repeat([]Scale{{1, 0}}, 3), radiusSquared: 1}
		p.congruences = []Affine{through(rng, classes[0], 5), through(rng, classes[0], 5)}
		p.moduli = integer.Of(12, []int64{2, 3, 4, 6, 12}[rng.IntN(5)])
		members := len(slices.DeleteFunc(slices.Clone(classes), func(x Vector) bool { return !p.meets(x) }))
		for path, search := range p.searches(t) {
			if int(search.Index.Int64())*members != len(classes) {
				t.Fatalf("seed %d, path %d: index %v with %d members", seed, path, search.Index, members)
			}
		}
	}
}

// disc has about three million points.
func disc() problem {
	return problem{coset: Whole(2), axes: coordinates(2), scales: []Scale{{1, -10}, {1, -10}}, radiusSquared: 1}
}

func TestAnExhaustedBudgetIsReported(t *testing.T) {
	for path, search := range disc().searches(t) {
		if _, complete := listed(t, search, Listing{Budget: 1000}); complete {
			t.Fatalf("path %d: three million points fitted a budget of 1000", path)
		}
		if _, complete := listed(t, search, Listing{Budget: 1e7, PointCost: 1e4}); complete {
			t.Fatalf("path %d: the points cost nothing", path)
		}
		if want := math.Log2(math.Pi) + 20; math.Abs(search.LogCount-want) > 0.01 {
			t.Fatalf("path %d: LogCount is %g, want %g", path, search.LogCount, want)
		}
	}
}

func TestACancelledSearchIsNotComplete(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := disc()
	if _, err := p.coset.Prepare(ctx, p.ellipsoid()); !errors.Is(err, context.Canceled) {
		t.Errorf("Prepare gives %v", err)
	}
	for path, search := range p.searches(t) {
		complete, err := search.Enumerate(ctx, Listing{Budget: 1e8, Visit: func(*matrix.Matrix) error { return nil }})
		if complete || !errors.Is(err, context.Canceled) {
			t.Errorf("path %d: complete: %t, %v", path, complete, err)
		}
	}
}
