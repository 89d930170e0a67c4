// Package matrix has exact integer matrices whose entries all take the same number
// of machine words. Small matrices multiply at the speed of int64, large ones
// without allocating for each entry, and nothing ever overflows.
package matrix

import (
	"math/big"
	"math/bits"
)

// A Matrix is immutable.
type Matrix struct {
	Rows, Cols int
	// Every entry lies in [−2^bits, 2^bits), and takes width words in two's complement, the lowest first.
	bits, width int
	words       []uint64
}

func widthFor(bits int) int { return bits/64 + 1 }

func newMatrix(rows, cols, bits int) *Matrix {
	width := widthFor(bits)
	return &Matrix{rows, cols, bits, width, make([]uint64, rows*cols*width)}
}

func (m *Matrix) entry(i, j int) []uint64 {
	at := (i*m.Cols + j) * m.width
	return m.words[at : at+m.width]
}

// Build returns the matrix of the given entries, where nil stands for 0. It asks for each entry twice.
func Build(rows, cols int, entry func(i, j int) *big.Int) *Matrix {
	size := 0
	for i := range rows {
		for j := range cols {
			if x := entry(i, j); x != nil {
				size = max(size, x.BitLen())
			}
		}
	}
	m := newMatrix(rows, cols, size)
	for i := range rows {
		for j := range cols {
			if x := entry(i, j); x != nil {
				store(m.entry(i, j), x)
			}
		}
	}
	return m
}

// store writes x into an entry that is 0 and wide enough.
func store(words []uint64, x *big.Int) {
	for k, word := range x.Bits() {
		words[k] = uint64(word)
	}
	if x.Sign() < 0 {
		negate(words)
	}
}

// A big.Word must be 64 bits wide.
var _ [bits.UintSize - 64]struct{}

// FromInt64 returns the matrix with the given entries, row by row.
func FromInt64(rows, cols int, entries []int64) *Matrix {
	m := newMatrix(rows, cols, 63)
	for i := range m.words {
		m.words[i] = uint64(entries[i])
	}
	return m.trim()
}

func negate(words []uint64) {
	var borrow uint64
	for k, word := range words {
		words[k], borrow = bits.Sub64(0, word, borrow)
	}
}

// signOf returns the word that extends an entry upwards.
func signOf(words []uint64) uint64 { return uint64(int64(words[len(words)-1]) >> 63) }

// wordOf returns word k of an entry, however far up.
func wordOf(words []uint64, k int) uint64 {
	if k < len(words) {
		return words[k]
	}
	return signOf(words)
}

// Bits returns b such that every entry is at most 2^b in absolute value.
func (m *Matrix) Bits() int { return m.bits }

// Load sets z to entry (i, j) and returns it.
func (m *Matrix) Load(z *big.Int, i, j int) *big.Int {
	words := m.entry(i, j)
	if len(words) == 1 {
		return z.SetInt64(int64(words[0]))
	}
	sign := signOf(words)
	// The magnitude of a negative entry is its complement plus 1.
	magnitude := z.Bits()[:0]
	carry := sign & 1
	for _, word := range words {
		word, carry = bits.Add64(word^sign, 0, carry)
		magnitude = append(magnitude, big.Word(word))
	}
	z.SetBits(magnitude)
	if sign != 0 {
		z.Neg(z)
	}
	return z
}

// Row returns row i.
func (m *Matrix) Row(i int) []*big.Int {
	row := make([]*big.Int, m.Cols)
	for j := range row {
		row[j] = m.Load(new(big.Int), i, j)
	}
	return row
}

// Int64 returns entry (i, j) of a matrix with Bits below 64.
func (m *Matrix) Int64(i, j int) int64 {
	if m.width != 1 {
		panic("matrix: an entry may not fit a word")
	}
	return int64(m.words[i*m.Cols+j])
}

// Float returns entry (i, j) as mantissa·2^exponent, with a relative error below 2^−51.
func (m *Matrix) Float(i, j int) (mantissa float64, exponent int) {
	if m.width == 1 {
		return float64(int64(m.words[i*m.Cols+j])), 0
	}
	words := m.entry(i, j)
	top := len(words) - 1
	for top > 0 && words[top] == signOf(words[:top]) {
		top--
	}
	if top == 0 {
		return float64(int64(words[0])), 0
	}
	// The two top words make an integer of at least 2^63 in absolute value, and the rest adds less than 1 to it.
	// Reading the lower one as signed avoids cancellation.
	high, low := int64(words[top]), int64(words[top-1])
	upper := float64(high)
	if low < 0 {
		upper++
	}
	return upper*0x1p64 + float64(low), 64 * (top - 1)
}

// Shifted returns the matrix with column j divided by 2^shifts[j], rounded down.
func (m *Matrix) Shifted(shifts []int) *Matrix {
	out := newMatrix(m.Rows, m.Cols, m.bits)
	for i := range m.Rows {
		for j, shift := range shifts {
			from, to := m.entry(i, j), out.entry(i, j)
			for k := range to {
				low, high := wordOf(from, k+shift/64), wordOf(from, k+shift/64+1)
				to[k] = low>>(shift%64) | high<<(64-shift%64)
			}
		}
	}
	return out.trim()
}

// trim finds the true size of the entries of a matrix under construction, and narrows it.
func (m *Matrix) trim() *Matrix {
	// The size is that of the highest bit in which some entry differs from its sign.
	m.bits = 0
	for k := m.width - 1; k >= 0 && m.bits == 0; k-- {
		var differing uint64
		for at := 0; at < len(m.words); at += m.width {
			sign := uint64(int64(m.words[at+m.width-1]) >> 63)
			differing |= m.words[at+k] ^ sign
		}
		if differing != 0 {
			m.bits = 64*k + bits.Len64(differing)
		}
	}
	if width := widthFor(m.bits); width < m.width {
		for e := range m.Rows * m.Cols {
			for k := range width {
				m.words[e*width+k] = m.words[e*m.width+k]
			}
		}
		m.width = width
		m.words = m.words[:m.Rows*m.Cols*width]
	}
	return m
}
