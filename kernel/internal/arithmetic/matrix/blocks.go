package matrix

// place copies src into a matrix under construction, with its corner at (row, col).
func (m *Matrix) place(src *Matrix, row, col int) {
	for i := range src.Rows {
		to := m.words[((row+i)*m.Cols+col)*m.width:][:src.Cols*m.width]
		from := src.words[i*src.Cols*src.width:][:src.Cols*src.width]
		if m.width == src.width {
			copy(to, from)
			continue
		}
		for j := range src.Cols {
			words := from[j*src.width:][:src.width]
			wider := to[j*m.width:][:m.width]
			for k := range wider {
				wider[k] = wordOf(words, k)
			}
		}
	}
}

// Beside returns one or more matrices of one height side by side.
func Beside(parts ...*Matrix) *Matrix {
	cols, size := 0, 0
	for _, part := range parts {
		cols += part.Cols
		size = max(size, part.bits)
	}
	m := newMatrix(parts[0].Rows, cols, size)
	col := 0
	for _, part := range parts {
		if part.Rows != m.Rows {
			panic("matrix: the heights differ")
		}
		m.place(part, 0, col)
		col += part.Cols
	}
	return m
}

// Above returns top above bottom.
func Above(top, bottom *Matrix) *Matrix {
	if top.Cols != bottom.Cols {
		panic("matrix: the widths differ")
	}
	m := newMatrix(top.Rows+bottom.Rows, top.Cols, max(top.bits, bottom.bits))
	m.place(top, 0, 0)
	m.place(bottom, top.Rows, 0)
	return m
}
