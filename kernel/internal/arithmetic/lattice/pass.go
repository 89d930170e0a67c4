package lattice

import (
	"math"
	"slices"
)

// padding is the extra coordinate of a vector, relative to the vector.
const padding = 0x1p-38

// A pass is one run of LLL in floats. Every vector gets a small extra coordinate of its
// own, so that the rounded basis is well conditioned however skewed the exact one is. A
// pass removes up to about 36 bits of skew.
//
// The last row is the offset: it is reduced, but never swapped or used.
type pass struct {
	n int
	// r is lower triangular. Row i, times 2^exponents[i], is vector i in an orthonormal frame.
	r                  [][]float64
	exponents, initial []int
	change             *transform
}

// newPass triangulates the padded vectors by modified Gram–Schmidt.
func newPass(vectors floatRows) *pass {
	n, m := len(vectors.rows)-1, len(vectors.rows[0])
	p := &pass{n: n, r: newFloats(n+1, n+1), change: newTransform(n + 1)}
	p.initial = vectors.exponents
	p.exponents = slices.Clone(vectors.exponents)
	padded := newFloats(n+1, m+n+1)
	for i, row := range padded {
		copy(row, vectors.rows[i])
		if i < n {
			row[m+i] = padding
		}
		for j, unit := range padded[:i] {
			unit = unit[:m+j+1]
			if c := dot(unit, row); c != 0 {
				p.r[i][j] = c
				subtract(row, unit, c)
			}
		}
		row = row[:m+i+1]
		p.r[i][i] = math.Sqrt(dot(row, row))
		inverse := 1 / p.r[i][i]
		for k := range row {
			row[k] *= inverse
		}
	}
	return p
}

// run reports whether the new basis is reduced. Only then is a strong reduction worth its swaps.
func (p *pass) run() (settled bool) {
	p.lll(0.6)
	if !p.settled() {
		return false
	}
	p.lll(0.95)
	return p.settled()
}

func (p *pass) lll(lovasz float64) {
	for k := 1; k < p.n; {
		p.sizeReduce(k, k-1, k-1)
		row, previous := p.r[k], p.r[k-1][k-1]
		projected := row[k-1]*row[k-1] + row[k]*row[k]
		if timesPow2(projected, 2*(p.exponents[k]-p.exponents[k-1])) < lovasz*previous*previous {
			p.swap(k, math.Sqrt(projected))
			k = max(k-1, 1)
		} else {
			p.sizeReduce(k, k-2, 0)
			k++
		}
	}
	p.sizeReduce(p.n, p.n-1, 0)
}

// sizeReduce reduces vector i by the vectors from first down to last.
func (p *pass) sizeReduce(i, first, last int) {
	row := p.r[i]
	// A component this far below the vector's length is harmless, and may be mere rounding error.
	length := math.Abs(row[i])
	for j := first; j >= last; j-- {
		gap := p.exponents[i] - p.exponents[j]
		size := math.Abs(row[j])
		if size > 0x1p-20*length && timesPow2(size, gap) > 0.51*math.Abs(p.r[j][j]) {
			p.subtractNearest(i, j)
			size = math.Abs(row[j])
		}
		if size > length {
			length = size
		}
	}
}

// subtractNearest takes from vector i the multiple of vector j that leaves the least along j.
func (p *pass) subtractNearest(i, j int) {
	gap := p.exponents[i] - p.exponents[j]
	ratio := p.r[i][j] / p.r[j][j]
	quotient := timesPow2(ratio, gap)
	if math.Abs(quotient) < 0x1p53 {
		quotient = math.RoundToEven(quotient)
		ratio = timesPow2(quotient, -gap)
		p.change.subtract(i, j, quotient, 0)
	} else {
		// So large a quotient is an integer already.
		p.change.subtract(i, j, ratio, gap)
	}
	subtract(p.r[i], p.r[j][:j+1], ratio)
}

// swap exchanges vectors k−1 and k, and rotates the frame to make r triangular again.
func (p *pass) swap(k int, length float64) {
	p.r[k-1], p.r[k] = p.r[k], p.r[k-1]
	p.exponents[k-1], p.exponents[k] = p.exponents[k], p.exponents[k-1]
	p.change.swap(k-1, k)
	cos := p.r[k-1][k-1] / length
	sin := p.r[k-1][k] / length
	for _, row := range p.r[k-1:] {
		a, b := row[k-1], row[k]
		row[k-1] = cos*a + sin*b
		row[k] = cos*b - sin*a
	}
	p.r[k-1][k] = 0
}

// settled reports whether the padding is negligible in every new vector, so that another pass would find nothing.
func (p *pass) settled() bool {
	for i, row := range p.r {
		length := math.Abs(row[i])
		if i == p.n {
			// The offset need be no more accurate than the ellipsoid is small.
			length = max(math.Sqrt(dot(row, row)), timesPow2(1, -p.exponents[i]))
		}
		if p.change.rows[i].large != nil {
			return false
		}
		for j, c := range p.change.rows[i].small {
			if c != 0 && timesPow2(padding*math.Abs(float64(c)), p.initial[j]-p.exponents[i]) > 0x1p-6*length {
				return false
			}
		}
	}
	return true
}
