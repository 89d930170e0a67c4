package matrix

// CopyInt64 writes the entries of a matrix with Bits below 64 into out, row by row.
func (m *Matrix) CopyInt64(out []int64) {
	if m.width != 1 {
		panic("matrix: an entry may not fit a word")
	}
	out = out[:len(m.words)]
	for k, word := range m.words {
		out[k] = int64(word)
	}
}
