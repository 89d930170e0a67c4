package matrix

import (
	"math/bits"

	"thuemahler/kernel/internal/binding/flint"
)

// longEntry is the number of words from which FLINT's product is the faster, counting the conversions.
const longEntry = 8

// Mul returns a·b.
func Mul(a, b *Matrix) *Matrix {
	if a.Cols != b.Rows {
		panic("matrix: the shapes do not match")
	}
	// Below, each word of a multiplies a row of b, so a should be the narrower.
	if a.width > b.width+1 {
		return Mul(b.transposed(), a.transposed()).transposed()
	}
	// The product fits this size, so arithmetic modulo 2^(64·width) gives it exactly.
	c := newMatrix(a.Rows, b.Cols, a.bits+b.bits+bits.Len(uint(a.Cols)))
	if c.width == 1 {
		addMulWords(c.words, a, b)
		return c.trim()
	}
	if min(a.width, b.width) >= longEntry {
		flint.MultiplyEntries(c.inWords(), a.inWords(), b.inWords())
		return c.trim()
	}
	wider := newMatrix(b.Rows, b.Cols, c.bits)
	wider.place(b, 0, 0)
	flint.MultiplyRows(c.inWords(), a.inWords(), wider.inWords())
	return c.trim()
}

func (m *Matrix) inWords() flint.Words {
	return flint.Words{Rows: m.Rows, Cols: m.Cols, Width: m.width, Entries: m.words}
}

func (m *Matrix) transposed() *Matrix {
	t := newMatrix(m.Cols, m.Rows, m.bits)
	for i := range m.Rows {
		for j := range m.Cols {
			copy(t.entry(j, i), m.entry(i, j))
		}
	}
	return t
}

// addMulWords adds a·b to the entries c, where every entry takes one word.
func addMulWords(c []uint64, a, b *Matrix) {
	for i := range a.Rows {
		sum := c[i*b.Cols:][:b.Cols]
		for k, factor := range a.words[i*a.Cols:][:a.Cols] {
			if factor == 0 {
				continue
			}
			for j, word := range b.words[k*len(sum):][:len(sum)] {
				sum[j] += factor * word
			}
		}
	}
}
