package region

import (
	"context"
	"math/big"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/binding/flint"
)

// ceilRatio rounds a number with archimedean.ArcBits up to an integer.
func ceilRatio(x *big.Int) *big.Int {
	n := new(big.Int).Neg(x)
	return n.Neg(n.Rsh(n, archimedean.ArcBits))
}

// Ratios bounds log |μ_j / μ_reference| on an arc, at each place j, with archimedean.ArcBits.
func (m *Model) Ratios(box Box, a, reference int) []Interval {
	arc := m.Arcs[a]
	low := func(j int) *big.Int {
		if j != arc.Root {
			return arc.Low[j]
		}
		bound := new(big.Int).Lsh(box.Lambda[a], archimedean.ArcBits)
		return minOf(bound.Neg(bound), arc.High[j])
	}
	ratios := make([]Interval, len(arc.Low))
	for j := range ratios {
		if ratios[j] = (Interval{new(big.Int), new(big.Int)}); j != reference {
			ratios[j].Low.Sub(low(j), arc.High[reference])
			ratios[j].High.Sub(arc.High[j], low(reference))
		}
	}
	return ratios
}

// A rounding is a table of logarithms, fine enough for some intervals. A form made of
// two of its rows is right to within slack, at every solution in the box.
type rounding struct {
	*Frame
	table [][]flint.Complex
	bits  int
	slack *big.Int
}

// rounding returns a table whose errors add little to an interval of width 2^logWidth.
func (f *Frame) rounding(ctx context.Context, logWidth int) (rounding, error) {
	bits := max(f.weight.BitLen()-logWidth+8, 20)
	table, err := f.Logs.Table(ctx, bits)
	slack := new(big.Int).Add(f.weight, big.NewInt(1))
	return rounding{f, table, bits, slack.Lsh(slack, 1)}, err
}

// ratio returns the form log |μ_j / μ_k|.
func (r rounding) ratio(j, k int) []*big.Int {
	form := r.newForm()
	for g := range r.table[j] {
		form[g] = new(big.Int).Sub(r.table[j][g].Re, r.table[k][g].Re)
	}
	return form
}

// widened converts an interval with archimedean.ArcBits into one for a rounded form.
func (r rounding) widened(in Interval) Interval {
	shift := uint(r.bits - archimedean.ArcBits)
	low, high := new(big.Int).Lsh(in.Low, shift), new(big.Int).Lsh(in.High, shift)
	return Interval{low.Sub(low, r.slack), high.Add(high, r.slack)}
}

// Infinite returns the shape of the infinite place on one arc, or on all of them if that is Undecided.
func (f *Frame) Infinite(ctx context.Context, arc int) (Shape, error) {
	if arc != Undecided || len(f.Arcs) == 1 {
		return f.arcs(ctx, []int{max(arc, 0)}, f.Arcs[max(arc, 0)].Reference)
	}
	all := make([]int, len(f.Arcs))
	for a := range all {
		all[a] = a
	}
	return f.arcs(ctx, all, f.Logs.Places-1)
}

func (f *Frame) arcs(ctx context.Context, arcs []int, reference int) (Shape, error) {
	ratios := make([][]Interval, len(arcs))
	for b, a := range arcs {
		ratios[b] = f.Ratios(f.Box, a, reference)
	}
	narrowest := f.weight.BitLen() + 64
	for j := range f.Logs.Places {
		widest := 0
		for _, on := range ratios {
			widest = max(widest, new(big.Int).Sub(on[j].High, on[j].Low).BitLen())
		}
		if j != reference {
			narrowest = min(narrowest, widest-archimedean.ArcBits)
		}
	}
	r, err := f.rounding(ctx, narrowest)
	if err != nil {
		return Shape{}, err
	}
	forms, boxes := [][]*big.Int{}, make([][]Interval, len(arcs))
	for j := range f.Logs.Places {
		if j != reference {
			forms = append(forms, r.ratio(j, reference))
			for b := range boxes {
				boxes[b] = append(boxes[b], r.widened(ratios[b][j]))
			}
		}
	}
	return f.enclose(forms, boxes, r.bits), nil
}

// Threshold returns the least depth, at least 1, at which Near may be used on an arc with a root.
func (m *Model) Threshold(a int) int {
	depth := 1
	for j, low := range m.Arcs[a].Low {
		if j != m.Arcs[a].Root {
			depth = max(depth, 1+int(ceilRatio(new(big.Int).Neg(low)).Int64()))
		}
	}
	return depth
}

// Near returns the shape of the infinite place, with the winding numbers, on the part
// of an arc where log |μ_Root / μ_Reference| ≤ −depth, for Threshold ≤ depth ≤ Lambda.
//
// There z_j = μ_Root / μ_j has |z_j| ≤ exp(−depth − Low_j) < 1/2, and
// μ_j·(1 − z_j) = Y·(θ_Root − θ_j) with |log(1 − z_j)| ≤ 2·|z_j|. The moduli of the
// ratios and the arguments modulo π give d − 2 small linear forms.
func (f *Frame) Near(ctx context.Context, a, depth int) (Shape, error) {
	if depth < f.Threshold(a) {
		panic("region: too far from the root")
	}
	arc := f.Arcs[a]
	r, err := f.rounding(ctx, -(depth*1443)/1000)
	if err != nil {
		return Shape{}, err
	}
	gaps, err := f.Logs.GapLogs(ctx, arc.Root, r.bits)
	if err != nil {
		return Shape{}, err
	}
	small := func(j int) flint.Ball {
		return flint.Big(arc.Low[j]).Shift(-archimedean.ArcBits).Add(flint.Int(depth)).Neg().Exp().Shift(r.bits + 1)
	}
	within := func(radius flint.Ball) Interval {
		high := radius.Ceil()
		return Interval{new(big.Int).Neg(high.Add(high, r.slack)), high}
	}
	k := arc.Reference
	forms := [][]*big.Int{r.ratio(arc.Root, k)}
	box := []Interval{r.widened(Interval{f.Ratios(f.Box, a, k)[arc.Root].Low, big.NewInt(int64(-depth) << archimedean.ArcBits)})}
	for j := range f.Logs.Places {
		if j != arc.Root && j != k {
			form := r.ratio(j, k)
			form[f.Dimension] = new(big.Int).Sub(gaps[k].Re, gaps[j].Re)
			forms, box = append(forms, form), append(box, within(small(j).Add(small(k))))
		}
		if j >= f.Logs.Real {
			form := f.newForm()
			for g, log := range r.table[j] {
				form[g] = log.Im
			}
			form[f.Windings()[j-f.Logs.Real]] = new(big.Int).Lsh(big.NewInt(1), uint(r.bits))
			form[f.Dimension] = new(big.Int).Neg(gaps[j].Im)
			forms, box = append(forms, form), append(box, within(small(j).Div(flint.Pi())))
		}
	}
	return f.enclose(forms, [][]Interval{box}, r.bits), nil
}
