package saturation

import (
	"math"

	"thuemahler/kernel/internal/binding/flint"
)

// A box is a region around 0 in the coordinates y_v = log2 ‖x‖_v of the first r places, where
// ‖x‖_v is |x_v| at a real place and |x_v|² at a complex one. It is cut into the cells
//
//	(k_v − ½)·widths[v] ≤ y_v ≤ (k_v + ½)·widths[v],  for integers with |k_v| ≤ reach[v].
type box struct{ widths, reach []int }

// newBox returns a box of one cell, whose r widths sum to total ≥ r.
func newBox(r, total int) box {
	b := box{make([]int, r), make([]int, r)}
	for v := range b.widths {
		b.widths[v] = (total + v) / r
	}
	return b
}

func (b box) totalWidth() (total int) {
	for _, width := range b.widths {
		total += width
	}
	return total
}

func (b box) cells() int {
	cells := 1
	for _, reach := range b.reach {
		cells *= 2*reach + 1
	}
	return cells
}

// cell sets k to the i-th cell of a path that moves by one step at a time.
// The cells i and cells() − 1 − i are opposite.
func (b box) cell(i int, k []int) {
	block := b.cells()
	for v, reach := range b.reach {
		block /= 2*reach + 1
		digit := i / block
		i %= block
		if digit%2 == 1 {
			i = block - 1 - i
		}
		k[v] = digit - reach
	}
}

// doubledTops returns 2τ_v, where τ_v bounds y_v for a unit in the cell k, at all r + 1 places (Lemma U6).
func (b box) doubledTops(k []int) []int {
	tops := make([]int, len(k)+1)
	for v, width := range b.widths {
		tops[v] = (2*k[v] + 1) * width
		tops[len(k)] -= (2*k[v] - 1) * width
	}
	return tops
}

// placeDegree returns d_v: 1 for a real place, and 2 for a complex one. The real places come first.
func placeDegree(v, realPlaces int) int {
	if v < realPlaces {
		return 1
	}
	return 2
}

// ellipsoid returns β and the right side of the inequality of Lemma U6, which every unit of a cell satisfies:
//
//	Σ_(v≤r) d_v·ρ_v^(2/d_v) + β·ρ_(r+1)^(2/d_(r+1)) ≤ Σ_(v≤r) d_v + β·ε_(r+1).
func (b box) ellipsoid(realPlaces int) (beta, radiusSquared float64) {
	epsilon := func(width, d int) float64 { return math.Ldexp(1, -2*width/d) }
	total := b.totalWidth()
	beta = math.Inf(1)
	for v, width := range b.widths {
		d := placeDegree(v, realPlaces)
		beta = min(beta, float64(total*d)*(1-epsilon(width, d))/float64(width))
		radiusSquared += float64(d)
	}
	return beta, radiusSquared + beta*epsilon(total, placeDegree(len(b.widths), realPlaces))
}

// extent returns the H of Lemma U7: it is at least |y_v| at all r + 1 places, for every unit in the box.
func (b box) extent() int {
	doubled := 1
	for v, width := range b.widths {
		doubled += (2*b.reach[v] + 1) * width
	}
	return doubled / 2
}

// halfVolume returns the volume of half the box (halved along every axis), in natural logarithms (Lemma U5).
func (b box) halfVolume() flint.Ball {
	halfLog2 := flint.Int(2).Log().Shift(-1)
	volume := flint.Int(1)
	for v, width := range b.widths {
		volume = volume.Mul(halfLog2).Mul(flint.Int((2*b.reach[v] + 1) * width))
	}
	return volume
}

// roughHalfVolume is halfVolume for planning.
func (b box) roughHalfVolume() float64 {
	volume := 1.0
	for v, width := range b.widths {
		volume *= (float64(b.reach[v]) + 0.5) * float64(width) * math.Ln2
	}
	return volume
}
