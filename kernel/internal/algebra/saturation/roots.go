package saturation

import (
	"math/bits"
	"slices"

	"thuemahler/kernel/internal/arithmetic/montgomery"
)

// A rootFinder finds the roots of polynomials modulo a prime q, by the method of Cantor and
// Zassenhaus. Polynomials have the lowest power first, no leading zero, and 2·degree·q < 2^64.
type rootFinder struct {
	montgomery.Modulus
	// scratch is handed out anew for each polynomial, which spares the allocator.
	scratch []uint64
	used    int
}

func (f *rootFinder) zeros(length int) []uint64 {
	if f.used+length > len(f.scratch) {
		f.scratch = make([]uint64, 2*len(f.scratch)+8*length)
		f.used = 0
	}
	f.used += length
	out := f.scratch[f.used-length : f.used : f.used]
	clear(out)
	return out
}

func (f *rootFinder) clone(a []uint64) []uint64 { return append(f.zeros(len(a))[:0], a...) }

// roots passes each nonzero root of the monic p to yield, once, until that returns false.
func (f *rootFinder) roots(p []uint64, yield func(root uint64) bool) {
	f.used = 0
	f.split(p, 0, yield)
}

// split passes on the roots x ≠ −shift of p, first those for which x + shift is a square.
// It returns false as soon as yield does.
func (f *rootFinder) split(p []uint64, shift uint64, yield func(root uint64) bool) bool {
	power := f.halfPower(p, shift)
	for _, sign := range [2]uint64{f.One, f.Q - f.One} {
		difference := f.clone(power)
		difference[0] = f.Sub(difference[0], sign)
		factor := f.gcd(f.clone(p), trimmed(difference))
		if !f.splitFactor(factor, shift, yield) {
			return false
		}
	}
	return true
}

// splitFactor passes on all the roots of a product of distinct linear factors that shift has not told apart.
func (f *rootFinder) splitFactor(factor []uint64, shift uint64, yield func(root uint64) bool) bool {
	switch len(factor) {
	case 1:
		return true
	case 2:
		return yield(f.Sub(0, factor[0]))
	}
	next := f.Add(shift, f.One)
	// This is the one root that split would leave out.
	skipped := f.Sub(0, next)
	if f.evaluate(factor, skipped) == 0 {
		more := yield(skipped)
		if !more {
			return false
		}
	}
	return f.split(factor, next, yield)
}

func (f *rootFinder) evaluate(p []uint64, x uint64) (value uint64) {
	for i := len(p) - 1; i >= 0; i-- {
		value = f.Add(f.Mul(value, x), p[i])
	}
	return value
}

// halfPower returns (x + shift)^((q−1)/2) modulo the monic p, as deg p coefficients.
func (f *rootFinder) halfPower(p []uint64, shift uint64) []uint64 {
	n := len(p) - 1
	// x^n = Σ tail[i]·x^(n−1−i).
	tail, reversed, square := f.zeros(n), f.zeros(n), f.zeros(2*n-1)
	for i := range tail {
		tail[i] = f.Sub(0, p[n-1-i])
	}
	m := f.Modulus
	exponent := m.Q / 2
	power := square[:n]
	power[0] = m.One
	for bit := bits.Len64(exponent) - 1; bit >= 0; bit-- {
		copy(reversed, power)
		slices.Reverse(reversed)
		// From the top down: square[k] is a coefficient of the quotient by p if k ≥ n, and then of the remainder.
		// Entry k is written only after the last use of power[k], which shares its place.
		for k := 2*n - 2; k >= 0; k-- {
			first, middle := max(0, k-n+1), (k+1)/2
			// The products power[i]·power[k−i] come in equal pairs, but for the middle one.
			high, low := montgomery.Accumulate(0, 0, power[first:middle], reversed[n-1-k+first:])
			high, low = high<<1|low>>63, low<<1
			if k%2 == 0 {
				high, low = montgomery.Accumulate(high, low, power[middle:middle+1], power[middle:])
			}
			// The coefficients of the quotient above k come down through the tail.
			above := max(n, k+1)
			high, low = montgomery.Accumulate(high, low, square[above:min(2*n-1, k+n+1)], tail[above-k-1:])
			square[k] = m.Reduce(high, low)
		}
		if exponent>>bit&1 != 0 {
			f.timesLinear(power, tail, shift)
		}
	}
	return power
}

// timesLinear multiplies a by x + shift, modulo the polynomial with the given tail.
func (f *rootFinder) timesLinear(a, tail []uint64, shift uint64) {
	n := len(a)
	top := a[n-1]
	lower := uint64(0)
	for i, c := range a {
		a[i] = f.Add(lower, f.Mul(top, tail[n-1-i]))
		if shift != 0 {
			a[i] = f.Add(a[i], f.Mul(shift, c))
		}
		lower = c
	}
}

func trimmed(a []uint64) []uint64 {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// gcd returns the gcd of a ≠ 0 and b, monic unless it is constant. It overwrites both.
func (f *rootFinder) gcd(a, b []uint64) []uint64 {
	for len(b) > 1 {
		// Scaling a in place of dividing b avoids an inversion at each step.
		lead := b[len(b)-1]
		for len(a) >= len(b) {
			top, offset := a[len(a)-1], len(a)-len(b)
			for i := range a[:offset] {
				a[i] = f.Mul(a[i], lead)
			}
			for i, c := range b {
				a[offset+i] = f.Sub(f.Mul(a[offset+i], lead), f.Mul(c, top))
			}
			a = trimmed(a)
		}
		a, b = b, a
	}
	if len(b) == 1 {
		return b
	}
	inverse := f.Invert(a[len(a)-1])
	for i, c := range a {
		a[i] = f.Mul(c, inverse)
	}
	return a
}
