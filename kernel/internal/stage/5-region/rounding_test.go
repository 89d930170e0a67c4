package region

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/sample"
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
	for _, f := range []form.Form{form.Of(1, 0, 0, -2), form.Of(1, 0, 0, -3), form.Of(1, 0, 0, -7)} {
		p := plant(t, lab, f, form.Pt(1, 0), 5)
		box := p.FirstBox(big.NewInt(1))
		for j, piece := range p.Pieces[0] {
			if piece.Ray >= 0 {
				box = box.WithMax(0, j, big.NewInt(limit*p.Model.Group.Index.Int64()))
			}
		}
		shape := sample.Must(p.Frame(box).Infinite(t.Context(), 0))

		table := sample.Must(p.Logs.Table(t.Context(), bits))
		var logs [2]float64
		for g := range logs {
			fixed, _ := new(big.Int).Sub(table[0][g].Re, table[1][g].Re).Float64()
			logs[g] = math.Ldexp(fixed, -bits)
		}
		// The powers must have valuations in the box, so they are of π or of its inverse.
		sign := int64(p.Model.Group.Locals[0].Valuations[1][p.Model.Places[0].Rays[0].Prime].Sign())
		logs[1] *= float64(sign)
		interval := p.Ratios(box, 0, 1)[0]
		low := float64(interval.Low.Int64()) / (1 << archimedean.ArcBits)
		high := float64(interval.High.Int64()) / (1 << archimedean.ArcBits)
		points := nearestToEdges(logs, low, high, limit)
		if len(points) < 40 {
			t.Fatalf("%v: only %d points are near an end", f, len(points))
		}
		for _, point := range points {
			if got := reach(shape.Ellipsoid, form.Of(point.unit, sign*point.power, 0)); got > 1 {
				t.Errorf("%v: %+v is at %v in the shape", f, point, got)
			}
		}
	}
}

// The worst point of a given weight has it all on one generator.
func TestTheSlackCoversTheRoundingAtEveryPointOfTheWeight(t *testing.T) {
	const extra = 200
	p := plant(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(1, 0), 2, 3, 5, 7)
	for size := int64(1); size < 1<<60; size *= 5 {
		frame := p.Frame(p.FirstBox(big.NewInt(size)))
		r := sample.Must(frame.rounding(t.Context(), 0))
		fine := sample.Must(p.Logs.Table(t.Context(), r.bits+extra))
		for g := range p.X {
			wrong := new(big.Int).Lsh(r.ratio(1, 0)[g], extra)
			wrong.Sub(wrong, new(big.Int).Sub(fine[1][g].Re, fine[0][g].Re))
			wrong.Rsh(wrong.Mul(wrong, frame.weight), extra)
			if wrong.CmpAbs(r.slack) > 0 {
				t.Fatalf("size %d: generator %d can cause an error of %v, with slack %v", size, g, wrong, r.slack)
			}
		}
	}
}
