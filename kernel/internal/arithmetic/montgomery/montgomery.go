// Package montgomery is arithmetic modulo an odd machine word q, with no division.
//
// A residue x is held in Montgomery's form: x·2^64 mod q, between 0 and q − 1.
package montgomery

import (
	"math/big"
	"math/bits"
)

// A Modulus is an odd Q > 1. Its methods take and return residues in Montgomery's form.
type Modulus struct {
	Q uint64
	// One is the form of 1, and shift that of 2^64.
	One, shift uint64
	// inverse·Q = 1 mod 2^64.
	inverse uint64
}

// New returns the modulus q, which is odd and above 1.
func New(q uint64) Modulus {
	m := Modulus{Q: q, inverse: q, One: -q % q}
	for range 5 { // Newton's iteration doubles the 3 bits that are right at first
		m.inverse *= 2 - q*m.inverse
	}
	_, m.shift = bits.Div64(m.One, 0, q)
	return m
}

// Reduce returns (high·2^64 + low) / 2^64 modulo q, for high < q. So Reduce(0, x) is the residue whose form is x.
func (m *Modulus) Reduce(high, low uint64) uint64 {
	multiple, _ := bits.Mul64(low*m.inverse, m.Q)
	return m.Sub(high, multiple)
}

// Mul returns a·b.
func (m *Modulus) Mul(a, b uint64) uint64 { return m.Reduce(bits.Mul64(a, b)) }

// Sub returns a − b.
func (m *Modulus) Sub(a, b uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + m.Q&-borrow
}

// Add returns a + b.
func (m *Modulus) Add(a, b uint64) uint64 { return m.Sub(a, m.Q-b) }

// Word returns the form of any word.
func (m *Modulus) Word(x uint64) uint64 { return m.Mul(x, m.shift) }

// Integer returns the form of x.
func (m *Modulus) Integer(x *big.Int) uint64 {
	words := x.Bits()
	if len(words) == 0 {
		return 0
	}
	residue := m.Word(uint64(words[len(words)-1]))
	for i := len(words) - 2; i >= 0; i-- {
		residue = m.Add(m.Word(residue), m.Word(uint64(words[i])))
	}
	if x.Sign() < 0 {
		return m.Sub(0, residue)
	}
	return residue
}

// Pow returns x^exponent.
func (m *Modulus) Pow(x, exponent uint64) uint64 {
	power := m.One
	for ; exponent > 0; exponent >>= 1 {
		factor := m.One
		if exponent&1 != 0 {
			factor = x
		}
		power = m.Mul(power, factor)
		x = m.Mul(x, x)
	}
	return power
}

// Invert returns 1/x, for a prime q and x ≠ 0.
func (m *Modulus) Invert(x uint64) uint64 { return m.Pow(x, m.Q-2) }

// Accumulate adds Σ a[i]·b[i] to a sum of two words.
func Accumulate(high, low uint64, a, b []uint64) (uint64, uint64) {
	b = b[:len(a)]
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, carry)
	}
	return high, low
}

// Dot returns Σ a[i]·b[i], for len(a)·q < 2^64.
func (m *Modulus) Dot(a, b []uint64) uint64 { return m.Reduce(Accumulate(0, 0, a, b)) }

// Product returns ∏ values[k]^exponents[k], for exponents below 2^size, by Pippenger's buckets.
func (m *Modulus) Product(values, exponents []uint64, size int) uint64 {
	const window = 3
	exponents = exponents[:len(values)]
	result := m.One
	for shift := (size - 1) / window * window; shift >= 0; shift -= window {
		var buckets [1 << window]uint64
		for digit := range buckets {
			buckets[digit] = m.One
		}
		for k, value := range values {
			digit := exponents[k] >> (shift & 63) % (1 << window)
			buckets[digit] = m.Mul(buckets[digit], value)
		}
		for range window {
			result = m.Mul(result, result)
		}
		running := m.One
		for digit := len(buckets) - 1; digit > 0; digit-- {
			running = m.Mul(running, buckets[digit])
			result = m.Mul(result, running)
		}
	}
	return result
}
