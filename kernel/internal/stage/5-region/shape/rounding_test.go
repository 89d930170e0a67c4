package shape

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
	"thuemahler/kernel/internal/stage/5-region/box"
)

// A nearEdge is the T-unit ε^unit·π^power, whose ratio is in an interval, at a distance from its end.
type nearEdge struct {
	unit, power int64
	distance    float64
}

// nearestToEdges tries each power up to a limit, and returns the T-units nearest to the ends of the interval.
// The logarithms are the ratios of ε and of π.
func nearestToEdges(logs [2]float64, low, high float64, limit int64) []nearEdge {
	var all []nearEdge
	for power := range limit {
		for _, end := range []float64{low, high} {
			unit := math.Round((end - float64(power)*logs[1]) / logs[0])
			ratio := unit*logs[0] + float64(power)*logs[1]
			// The floats are right to far better than 10^−8.
			if distance := min(ratio-low, high-ratio); distance > 1e-8 && distance < 0.01 {
				all = append(all, nearEdge{int64(unit), power, distance})
			}
		}
	}
	slices.SortFunc(all, func(a, b nearEdge) int { return cmp.Compare(a.distance, b.distance) })
	return all[:min(len(all), 40)]
}

// With one real and one complex place the shape is just an interval, so nothing but the slack makes up for
// the rounding of the logarithms. T-units with large exponents come nearer to its ends than that rounding.
func TestRoundedLogarithmsLoseNoPointAtTheEndOfAnInterval(t *testing.T) {
	const bits, limit = 60, 1 << 16
	lab := sample.NewLab(t)
	// In each field the rounding errs to one side, so it takes several to try both ends.
	for _, n := range []int64{2, 3, 6, 7, 11, 12, 13, 14, 21, 22} {
		f := form.Of(1, 0, 0, -n)
		c := planted.New(t, lab, f, form.Pt(1, 0), 5)
		b, space := box.First(c.Family, big.NewInt(1)), c.Spaces()[0]
		for j, piece := range c.Family.Pieces[0] {
			if piece.Ray >= 0 {
				b = b.WithMax(0, j, big.NewInt(limit*c.Group.Index().Int64()))
			}
		}
		shape := sample.Must(NewMaker(space).Infinite(t.Context(), b, 0))

		table := sample.Must(c.Family.Logs.Table(t.Context(), bits))
		var logs [2]float64
		for g := range logs {
			fixed, _ := new(big.Int).Sub(table[0][g].Re, table[1][g].Re).Float64()
			logs[g] = math.Ldexp(fixed, -bits)
		}
		// The powers must have valuations in the box, so they are of π or of its inverse.
		sign := int64(c.Group.Valuations[0][1][c.Places[0].Rays[0].Prime].Sign())
		logs[1] *= float64(sign)
		interval := b.OnArc(c.Family.Model, 0)[0]
		low := float64(interval.Low.Int64()) / (1 << archimedean.ArcBits)
		high := float64(interval.High.Int64()) / (1 << archimedean.ArcBits)
		points := nearestToEdges(logs, low, high, limit)
		if len(points) < 40 {
			t.Fatalf("%v: only %d points are near an end", f, len(points))
		}
		for _, point := range points {
			if !planted.Inside(space.Point(integer.Of(point.unit, sign*point.power, 0)), shape.Ellipsoid) {
				t.Errorf("%v: %+v is outside the shape", f, point)
			}
		}
	}
}

// The worst point of a given weight has it all on one generator.
func TestTheSlackCoversTheRoundingAtEveryPointOfTheWeight(t *testing.T) {
	const extra = 200
	c := planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 0), 2, 3, 5, 7)
	space := c.Spaces()[0]
	m := NewMaker(space)
	for size := int64(1); size < 1<<60; size *= 5 {
		weightBits := m.weights.bits(box.First(c.Family, big.NewInt(size)))
		r := sample.Must(m.rounding(t.Context(), weightBits, 0))
		table := sample.Must(c.Family.Logs.Table(t.Context(), r.bits+extra))
		fine := space.Linear(func(g int) *big.Int { return new(big.Int).Sub(table[1][g].Re, table[0][g].Re) })
		for k, coarse := range r.ratio(1, 0) {
			wrong := new(big.Int).Lsh(coarse, extra)
			wrong.Sub(wrong, fine[k])
			wrong.Rsh(wrong.Lsh(wrong, uint(weightBits)), extra)
			if wrong.CmpAbs(r.slack) > 0 {
				t.Fatalf("size %d: coordinate %d can cause an error of %v, with slack %v", size, k, wrong, r.slack)
			}
		}
	}
}

func checkWeight(t *testing.T, c planted.Case) {
	for _, space := range c.Spaces() {
		weight := new(big.Int)
		for _, x := range c.PointIn(space) {
			weight.Add(weight, new(big.Int).Abs(x))
		}
		bits := NewMaker(space).weights.bits(c.Box(planted.Spare(0)))
		if weight.Cmp(integer.Pow(big.NewInt(2), bits)) > 0 {
			t.Fatalf("%v: the exponents %v weigh more than 2^%d", c, c.PointIn(space), bits)
		}
	}
}

func TestTheExponentsOfASolutionKeepTheWeightOfItsBox(t *testing.T) {
	for _, c := range planted.Assorted(t) {
		checkWeight(t, c)
	}
}

func TestTheWeightGrowsWithTheBox(t *testing.T) {
	f := form.Product(form.Of(1, 1), form.Of(1, -1), form.Of(1, 3))
	c := planted.New(t, sample.NewLab(t), f, form.Pt(2, 1), 2, 3, 5)
	for _, space := range c.Spaces() {
		m := NewMaker(space)
		for _, bits := range []int{20, 100} {
			// A T-unit with this valuation at one prime has an exponent as large.
			b := c.Box(planted.Spare(0)).WithMax(2, len(c.Family.Pieces[2])-1, integer.Pow(big.NewInt(2), bits))
			if got := m.weights.bits(b); got <= bits {
				t.Errorf("a valuation of 2^%d has a weight of 2^%d", bits, got)
			}
		}
	}
}

// With generators far from a reduced basis, small solutions have long exponents.
func TestTheWeightAllowsForSkewGenerators(t *testing.T) {
	c := planted.New(t, sample.NewLab(t), form.Of(1, 0, -3, 1), form.Pt(2, 1))
	group, part, skew := *c.Group, *c.Group.Parts[0], big.NewInt(1<<40)
	part.Generators = slices.Clone(part.Generators)
	for _, term := range part.Generators[0] {
		term.Exponent = new(big.Int).Mul(term.Exponent, skew)
		part.Generators[1] = append(slices.Clip(part.Generators[1]), term)
	}
	group.Parts = []*field.Group{&part}
	c.X[0] = new(big.Int).Sub(c.X[0], new(big.Int).Mul(c.X[1], skew))
	if c.X[0].BitLen() < 40 {
		t.Fatalf("the exponents %v are short", c.X)
	}
	c.Family = sample.Must(uniteq.ModelOf(t.Context(), &group, c.Places, c.Family.Logs.Embeddings)).Whole(nil)
	checkWeight(t, c)
}
