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

// AppendRow appends row i of a matrix with Bits below 64.
func (m *Matrix) AppendRow(out []int64, i int) []int64 {
	if m.width != 1 {
		panic("matrix: an entry may not fit a word")
	}
	for _, word := range m.words[i*m.Cols:][:m.Cols] {
		out = append(out, int64(word))
	}
	return out
}
