package lattice

import (
	"math"
	"math/bits"
	"slices"

	"thuemahler/kernel/internal/arithmetic/matrix"
)

// wordLimit leaves a factor 4 below 2^63 for the rounding of the bounds on entries.
const wordLimit = 0x1p61

// A wordBasis is the rows of a coset in machine words. It is exact for as long as overflowed is not set:
// an operation whose result might not fit a word sets that instead.
type wordBasis struct {
	// rows has the basis and then the offset. The basis is 0 from column width on.
	rows  [][]int64
	width int
	// bounds[i] is at least every entry of row i, up to rounding.
	bounds     []float64
	overflowed bool

	storage, packed table[int64]
	values          []int64
}

// load takes a coset whose entries fit words.
func (b *wordBasis) load(c Coset) {
	b.rows = b.storage.shaped(c.rows.Rows, c.rows.Cols)
	c.rows.CopyInt64(b.storage.flat)
	b.bounds = resized(b.bounds, len(b.rows))
	b.overflowed = false
	b.width = 0
	bound := timesPow2(1, c.rows.Bits())
	for i, row := range b.rows {
		b.bounds[i] = bound
		for k := len(row) - 2; i < b.rank() && k >= b.width; k-- {
			if row[k] != 0 {
				b.width = k + 1
			}
		}
	}
}

func (b *wordBasis) rank() int { return len(b.rows) - 1 }

func (b *wordBasis) matrix() *matrix.Matrix {
	for i, row := range b.packed.shaped(len(b.rows), len(b.rows[0])) {
		copy(row, b.rows[i])
	}
	return matrix.FromInt64(len(b.rows), len(b.rows[0]), b.packed.flat)
}

// tighten makes the bound on row i exact, and returns it.
func (b *wordBasis) tighten(i int) float64 {
	var largest int64
	for _, x := range b.rows[i] {
		largest = max(largest, x, -x)
	}
	b.bounds[i] = float64(largest)
	return b.bounds[i]
}

// largest returns the largest bound on a row.
func (b *wordBasis) largest() (largest float64) {
	for _, bound := range b.bounds {
		if bound > largest {
			largest = bound
		}
	}
	return largest
}

// fits reports whether every entry times the factor is within the limit.
func (b *wordBasis) fits(factor float64) bool {
	for i, bound := range b.bounds {
		if !(bound*factor < wordLimit) && !(b.tighten(i)*factor < wordLimit) {
			return false
		}
	}
	return true
}

// subtract takes c times the basis vector j from another row i, for an integer c.
func (b *wordBasis) subtract(i, j int, c float64) {
	bound := b.bounds[i] + math.Abs(c)*b.bounds[j]
	if !(bound < wordLimit) {
		bound = b.tighten(i) + math.Abs(c)*b.tighten(j)
	}
	if !(bound < wordLimit) {
		b.overflowed = true
		return
	}
	b.bounds[i] = bound
	multiple, from := int64(c), b.rows[j][:b.width]
	to := b.rows[i][:len(from)]
	for k, x := range from {
		to[k] -= multiple * x
	}
}

// scale multiplies the basis vector i by a positive integer.
func (b *wordBasis) scale(i int, factor int64) {
	b.bounds[i] = b.tighten(i) * float64(factor)
	if !(b.bounds[i] < wordLimit) {
		b.overflowed = true
		return
	}
	for k := range b.width {
		b.rows[i][k] *= factor
	}
}

func (b *wordBasis) swap(i, j int) {
	b.rows[i], b.rows[j] = b.rows[j], b.rows[i]
	b.bounds[i], b.bounds[j] = b.bounds[j], b.bounds[i]
}

// equate keeps the points at which a map vanishes, and returns false if there are none.
// It is Euclid's algorithm on the map's values, until one basis vector alone has one.
func (b *wordBasis) equate(m *sparseMap) bool {
	// Values and quotients stay below 2^53, where they are exact as floats.
	if !b.fits(m.weight * 0x1p10) {
		b.overflowed = true
		return true
	}
	n := b.rank()
	values := resized(b.values, n+1)
	b.values = values
	for i, row := range b.rows {
		values[i] = m.at(row)
	}
	for {
		pivot := leastNonzero(values[:n])
		if pivot < 0 {
			return values[n] == 0
		}
		alone := true
		for i, value := range values {
			if i == pivot || value == 0 {
				continue
			}
			b.subtract(i, pivot, float64(value/values[pivot]))
			values[i] = value % values[pivot]
			alone = alone && (values[i] == 0 || i == n)
		}
		if alone {
			b.rows = slices.Delete(b.rows, pivot, pivot+1)
			b.bounds = slices.Delete(b.bounds, pivot, pivot+1)
			return values[n] == 0
		}
	}
}

// leastNonzero returns the first position of the least nonzero absolute value, or −1.
func leastNonzero(values []int64) int {
	position, least := -1, int64(math.MaxInt64)
	for i, value := range values {
		if size := max(value, -value); 0 < size && size < least {
			position, least = i, size
		}
	}
	return position
}

// residues returns, for each row, the t modulo q for which the rung's map is t·m/q modulo m (Lemma L2).
// The rows must meet the lower rungs. It returns nil if they are too long, or have overflowed.
func (b *wordBasis) residues(r *rung) []int64 {
	if b.overflowed || !b.fits(float64(r.q)*float64(len(r.fractions))) {
		return nil
	}
	b.values = resized(b.values, len(b.rows))
	for i, row := range b.rows {
		if i < b.rank() {
			row = row[:b.width]
		}
		var sum uint64
		fractions := r.fractions[:len(row)]
		for k, x := range row {
			sum += uint64(x) * fractions[k]
		}
		// sum·q / 2^64 is within 1/4 of t.
		whole, part := bits.Mul64(sum, uint64(r.q))
		if part+1<<62 >= 1<<63 {
			panic("lattice: a lower rung of a congruence does not hold")
		}
		t := int64(whole + part>>63)
		if t == r.q {
			t = 0
		}
		b.values[i] = t
	}
	return b.values
}
