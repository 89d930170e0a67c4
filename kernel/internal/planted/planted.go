// Package planted makes families with a known solution, and decides from a point
// alone where it lies, for the tests of the stages. Only tests import it.
package planted

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/sample"
	region "thuemahler/kernel/internal/stage/5-region"
)

// A Case is the family of all the unit equations of an equation, and one solution.
type Case struct {
	sample.Solution
	Family *region.Family
}

func (c Case) String() string { return fmt.Sprintf("%v at %v", c.Group.Form, c.Point) }

// New makes a point a solution, as Lab.Plant does.
func New(t *testing.T, lab *sample.Lab, f form.Form, point form.Point, listed ...int64) Case {
	s := lab.Plant(f, point, listed...)
	embeddings := sample.Must(archimedean.NewEmbeddings(t.Context(), f))
	model := sample.Must(region.NewModel(t.Context(), s.Group, s.Places, embeddings))
	return Case{s, sample.Must(model.Whole(t.Context()))}
}

// Random returns a case with a form of the given degree, over one or two primes. Its point is
// most often near a p-adic or a real root, to within about 2^−bits.
func Random(t *testing.T, lab *sample.Lab, rng *rand.Rand, degree, bits int) Case {
	primes := [][]int64{{2}, {3}, {5}, {2, 3}, {3, 7}, {5, 2}}[rng.IntN(6)]
	p, realRoots := big.NewInt(primes[0]), degree%2+2*rng.IntN(2)
	f := sample.Form(rng, degree, realRoots, primes[0])
	rays := sample.Must(discs.Cut(t.Context(), f, discs.Demand{P: p})).Rays
	point := form.Pt(rng.Int64N(41)-20, 1+rng.Int64N(20)).Primitive()
	switch kind := rng.IntN(3); {
	case kind > 0 && len(rays) > 0:
		point = sample.OnRay(rng, f, rays[rng.IntN(len(rays))], 1+rng.IntN(1+bits/p.BitLen()))
	case realRoots > 0:
		point = sample.NearRoot(f, rng.IntN(realRoots), rng.IntN(1+bits/2))
	}
	return New(t, lab, f, point, primes...)
}

// Among reports whether a point is in a list, up to a factor.
func Among(points []form.Point, point form.Point) bool {
	want := fmt.Sprint(point.Primitive())
	return slices.ContainsFunc(points, func(p form.Point) bool { return fmt.Sprint(p.Primitive()) == want })
}

// closeness returns the ray of a place that a point is on, and its l there, or −1 and 0.
func closeness(family *region.Family, place int, point form.Point) (ray, l int) {
	for r, candidate := range family.Places[place].Rays {
		if candidate.Contains(point) {
			return r, form.Valuation(family.Group.Form.At(point), candidate.P) - candidate.Valuation
		}
	}
	return -1, 0
}

// logsAt returns log |a0·X − θ·Y| at each infinite place.
func logsAt(family *region.Family, point form.Point) []flint.Ball {
	x, y := flint.Big(family.Group.Form[0]).Mul(flint.Big(point[0])), flint.Big(point[1])
	logs := make([]flint.Ball, family.Logs.Places)
	for j := range logs {
		re, im := family.Logs.Root(j)
		logs[j] = x.Sub(re.Mul(y)).Hypot(im.Mul(y)).Log()
	}
	return logs
}

// InBox reports whether a solution lies in a box.
func InBox(family *region.Family, box region.Box, point form.Point) bool {
	if family.Void(box) {
		return false
	}
	for i, pieces := range family.Pieces {
		ray, l := closeness(family, i, point)
		holds := func(j int) bool {
			return pieces[j].Ray == ray && pieces[j].Min <= l && box.Max[i][j].Cmp(big.NewInt(int64(l))) >= 0
		}
		if !slices.ContainsFunc(family.Alive(box, i), holds) {
			return false
		}
	}
	logs := logsAt(family, point)
	for a, arc := range family.Arcs {
		inside := true
		for j, interval := range family.Ratios(box, a, arc.Reference) {
			ratio := logs[j].Sub(logs[arc.Reference]).Shift(archimedean.ArcBits)
			below := ratio.Sub(flint.Big(interval.Low)).Sign() < 0
			above := ratio.Sub(flint.Big(interval.High)).Sign() > 0
			inside = inside && !below && !above
		}
		if inside {
			return true
		}
	}
	return false
}

// Box returns the box in which each open bound is the least that holds the solution, plus what spare returns.
func (c Case) Box(spare func() *big.Int) region.Box {
	family := c.Family
	plusSpare := func(least int) *big.Int { return new(big.Int).Add(big.NewInt(int64(least)), spare()) }
	box := family.FirstBox(big.NewInt(1))
	for i, pieces := range family.Pieces {
		ray, l := closeness(family, i, c.Point)
		for j, piece := range pieces {
			if piece.Max == discs.Unbounded && piece.Ray == ray {
				box = box.WithMax(i, j, plusSpare(l))
			} else if piece.Max == discs.Unbounded {
				box = box.WithMax(i, j, plusSpare(0))
			}
		}
	}
	logs := logsAt(family, c.Point)
	for a, arc := range family.Arcs[:family.Logs.Real] {
		depth := logs[arc.Reference].Sub(logs[arc.Root]).Approx()
		box = box.WithLambda(a, plusSpare(max(int(math.Ceil(depth)), 0)))
	}
	return box
}

// Spare returns a source of the constant n, for Case.Box.
func Spare(n int64) func() *big.Int { return func() *big.Int { return big.NewInt(n) } }

// Searched returns the solutions in a box with |X|, |Y| ≤ size, up to sign, by trying each pair.
func Searched(family *region.Family, box region.Box, size int64) (points []form.Point) {
	for x := -size; x <= size; x++ {
		for y := range size + 1 {
			point := form.Pt(x, y)
			primitive := new(big.Int).GCD(nil, nil, point[0], point[1]).BitLen() == 1
			if primitive && solves(family, point) && InBox(family, box, point) {
				points = append(points, point)
			}
		}
	}
	return points
}

// solves reports whether the form has an allowed valuation at each place, and no other prime factor.
func solves(family *region.Family, point form.Point) bool {
	rest := family.Group.Form.At(point)
	for _, place := range family.Places {
		v := form.Valuation(rest, place.P)
		if !place.Allows(v) {
			return false
		}
		rest.Quo(rest, form.Pow(place.P, v))
	}
	return rest.BitLen() == 1
}
