package region

import (
	"math/big"

	"thuemahler/kernel/internal/binding/flint"
)

// A Frame gives the shapes around the parts of a box that is not void. It is safe for concurrent use.
type Frame struct {
	*Family
	Box Box
	// weight bounds the sum of |x_i| over the generators, for the solutions in the box.
	weight *big.Int
	// undecided has the shape of each finite place while it is undecided.
	undecided []Shape
}

// Frame returns the frame of a box.
func (f *Family) Frame(box Box) *Frame {
	frame := &Frame{Family: f, Box: box}
	largest := new(big.Int)
	for i, place := range f.Places {
		frame.undecided = append(frame.undecided, frame.place(i))
		for _, prime := range place.Support() {
			largest = maxOf(largest, f.MaxValuation(box, i, prime))
		}
	}
	for a := range f.Arcs {
		for _, interval := range f.Ratios(box, a, 0) {
			largest = maxOf(largest, maxOf(ceilRatio(interval.High), ceilRatio(new(big.Int).Neg(interval.Low))))
		}
	}
	frame.weight = f.Spread.Mul(flint.Big(largest)).Add(flint.Int(f.twists[1])).Ceil()
	return frame
}

// Finite returns the shapes of the finite places while they are undecided, and then that of the root of unity.
func (f *Frame) Finite() []Shape {
	var twist Shape
	if f.twists[0] < f.twists[1] {
		twist = f.segment(f.Twist(0), f.twists[0], big.NewInt(int64(f.twists[1])))
	}
	return append(f.undecided[:len(f.undecided):len(f.undecided)], twist)
}

func (m *Model) segment(form []*big.Int, low int, high *big.Int) Shape {
	return m.enclose([][]*big.Int{form}, [][]Interval{{{big.NewInt(int64(low)), high}}}, 0)
}

// place encloses both ends of every piece, and so by convexity all of them.
func (f *Frame) place(i int) Shape {
	if f.Closed[i] {
		return Shape{}
	}
	var forms [][]*big.Int
	for _, prime := range f.varying[i] {
		forms = append(forms, f.Valuation(i, prime, 0))
	}
	var ends [][]Interval
	for _, j := range f.Alive(f.Box, i) {
		for _, l := range []*big.Int{big.NewInt(int64(f.Pieces[i][j].Min)), f.Box.Max[i][j]} {
			valuations := f.valuations(i, j, l)
			var end []Interval
			for _, prime := range f.varying[i] {
				v := valuations[prime]
				if f.projective[i] {
					v.Sub(v, valuations[len(valuations)-1])
				}
				end = append(end, Interval{v, v})
			}
			ends = append(ends, end)
		}
	}
	return f.enclose(forms, ends, 0)
}

// Along returns the shape of a place that is decided for piece j, with l ≥ least.
func (f *Frame) Along(place, j, least int) Shape {
	return f.segment(f.Closeness(place, f.Pieces[place][j], 0), least, f.Box.Max[place][j])
}
