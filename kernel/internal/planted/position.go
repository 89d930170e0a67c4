package planted

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/flint"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	"thuemahler/kernel/internal/stage/5-region/box"
)

// Among reports whether a point is in a list, up to a factor.
func Among(points []form.Point, point form.Point) bool {
	want := fmt.Sprint(point.Primitive())
	return slices.ContainsFunc(points, func(p form.Point) bool { return fmt.Sprint(p.Primitive()) == want })
}

// Closeness returns the ray of a place that a point is on, and its l there, or −1 and 0.
func Closeness(family *uniteq.Family, place int, point form.Point) (ray, l int) {
	for r, own := range family.Places[place].Rays {
		if own.Contains(point) {
			return r, integer.Valuation(family.Group.Form.At(point), own.P) - own.Valuation
		}
	}
	return -1, 0
}

// LogsAt returns log |a0·X − θ·Y| at each infinite place.
func LogsAt(family *uniteq.Family, point form.Point) []flint.Ball {
	x, y := flint.Big(family.Group.Form[0]).Mul(flint.Big(point[0])), flint.Big(point[1])
	logs := make([]flint.Ball, family.Logs.Places)
	for j := range logs {
		re, im := family.Logs.Theta(j)
		logs[j] = x.Sub(re.Mul(y)).Hypot(im.Mul(y)).Log()
	}
	return logs
}

// InBox reports whether a solution lies in a box.
func InBox(family *uniteq.Family, b box.Box, point form.Point) bool {
	if b.Void(family) {
		return false
	}
	for i, pieces := range family.Pieces {
		ray, l := Closeness(family, i, point)
		holds := func(j int) bool {
			return pieces[j].Ray == ray && pieces[j].Min <= l && b.Max[i][j].Cmp(big.NewInt(int64(l))) >= 0
		}
		if !slices.ContainsFunc(b.Alive(family, i), holds) {
			return false
		}
	}
	logs := LogsAt(family, point)
	for a, arc := range family.Arcs {
		inside := true
		for j, interval := range b.OnArc(family.Model, a) {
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

// Box returns the box in which each open bound is the least that holds the solution
// and its images under the family's symmetries, plus what spare returns.
func (c Case) Box(spare func() *big.Int) box.Box {
	family, orbit := c.Family, c.Family.Orbits([]form.Point{c.Point})
	plusSpare := func(least int) *big.Int { return new(big.Int).Add(big.NewInt(int64(least)), spare()) }
	b := box.First(family, big.NewInt(1))
	for i, pieces := range family.Pieces {
		deepest := map[int]int{}
		for _, point := range orbit {
			ray, l := Closeness(family, i, point)
			deepest[ray] = max(deepest[ray], l)
		}
		for j, piece := range pieces {
			if piece.Max == discs.Unbounded {
				b = b.WithMax(i, j, plusSpare(deepest[piece.Ray]))
			}
		}
	}
	for a, arc := range family.Arcs[:family.Logs.Real] {
		depth := 0.0
		for _, point := range orbit {
			logs := LogsAt(family, point)
			depth = max(depth, logs[arc.Reference].Sub(logs[arc.Root]).Approx())
		}
		b = b.WithLambda(a, plusSpare(int(math.Ceil(depth))))
	}
	return b
}

// Spare returns a source of the constant n, for Case.Box.
func Spare(n int64) func() *big.Int { return func() *big.Int { return big.NewInt(n) } }

// Searched returns the solutions in a box with |X|, |Y| ≤ size, up to sign, by trying each pair.
func Searched(family *uniteq.Family, b box.Box, size int64) (points []form.Point) {
	for x := -size; x <= size; x++ {
		for y := range size + 1 {
			point := form.Pt(x, y)
			primitive := new(big.Int).GCD(nil, nil, point[0], point[1]).BitLen() == 1
			if primitive && solves(family, point) && InBox(family, b, point) {
				points = append(points, point)
			}
		}
	}
	return points
}

// solves reports whether the form has an allowed valuation at each place, and no other prime factor.
func solves(family *uniteq.Family, point form.Point) bool {
	rest := family.Group.Form.At(point)
	if rest.Sign() == 0 {
		return false
	}
	for _, place := range family.Places {
		v := integer.Valuation(rest, place.P)
		if !place.Allows(v) {
			return false
		}
		rest.Quo(rest, integer.Pow(place.P, v))
	}
	return rest.BitLen() == 1
}
