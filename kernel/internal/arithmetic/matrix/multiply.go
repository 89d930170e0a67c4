package matrix

import "math/bits"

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
	if b.width != c.width {
		wider := newMatrix(b.Rows, b.Cols, c.bits)
		wider.place(b, 0, 0)
		b = wider
	}
	rowLength := c.Cols * c.width
	magnitude := make([]uint64, a.width)
	for i := range a.Rows {
		sum := c.words[i*rowLength:][:rowLength]
		for k := range a.Cols {
			factor := a.entry(i, k)
			if a.width == 1 && factor[0] == 0 {
				continue
			}
			row := b.words[k*rowLength:][:rowLength]
			sign := signOf(factor)
			copy(magnitude, factor)
			if sign != 0 {
				negate(magnitude)
			}
			for shift, word := range magnitude {
				if word != 0 {
					addMulEntries(sum, row, word, sign, shift, c.width)
				}
			}
		}
	}
	return c.trim()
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

// addMulEntries adds ±factor·2^(64·shift)·row to sum, entry by entry. sign is 0 for +, and all ones for −.
// Subtraction is addition between two complements: s − x = ^(^s + x).
func addMulEntries(sum, row []uint64, factor, sign uint64, shift, width int) {
	// The commonest case is the loop below, unrolled.
	if width == 2 && shift == 0 {
		for at := 0; at+1 < len(row) && at+1 < len(sum); at += 2 {
			high, low := bits.Mul64(row[at], factor)
			low, carry := bits.Add64(low, sum[at]^sign, 0)
			high += (sum[at+1] ^ sign) + row[at+1]*factor + carry
			sum[at] = low ^ sign
			sum[at+1] = high ^ sign
		}
		return
	}
	for at := 0; at < len(row); at += width {
		from := row[at : at+width-shift]
		to := sum[at+shift:][:len(from)]
		var carry uint64
		for k, word := range from {
			// word·factor + to[k] + carry fits two words.
			high, low := bits.Mul64(word, factor)
			low, c := bits.Add64(low, to[k]^sign, 0)
			high, _ = bits.Add64(high, 0, c)
			low, c = bits.Add64(low, carry, 0)
			carry, _ = bits.Add64(high, 0, c)
			to[k] = low ^ sign
		}
	}
}
