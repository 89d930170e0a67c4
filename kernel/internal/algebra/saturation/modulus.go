package saturation

import (
	"math/big"
	"math/bits"
)

// A modulus is an odd q between 2 and 2^63. Its methods take and return residues
// in Montgomery's form, x·2^64 mod q, between 0 and q − 1.
type modulus struct {
	q, inverse uint64 // q·inverse = 1 mod 2^64
	one, shift uint64 // the forms of 1 and of 2^64
}

func newModulus(q uint64) modulus {
	m := modulus{q: q, inverse: q, one: -q % q}
	for range 5 { // Newton's iteration doubles the 3 bits that are right at first
		m.inverse *= 2 - q*m.inverse
	}
	_, m.shift = bits.Div64(m.one, 0, q)
	return m
}

// reduce returns (high·2^64 + low) / 2^64 modulo q, for high < q.
func (m *modulus) reduce(high, low uint64) uint64 {
	multiple, _ := bits.Mul64(low*m.inverse, m.q)
	return m.sub(high, multiple)
}

func (m *modulus) mul(a, b uint64) uint64 { return m.reduce(bits.Mul64(a, b)) }

func (m *modulus) sub(a, b uint64) uint64 { return a - b + m.q&uint64(int64(a-b)>>63) }

func (m *modulus) add(a, b uint64) uint64 { return m.sub(a, m.q-b) }

// word returns the form of any word.
func (m *modulus) word(x uint64) uint64 { return m.mul(x, m.shift) }

// integer returns the form of x.
func (m *modulus) integer(x *big.Int) (residue uint64) {
	words := x.Bits()
	if len(words) == 0 {
		return 0
	}
	residue = m.word(uint64(words[len(words)-1]))
	for i := len(words) - 2; i >= 0; i-- {
		residue = m.add(m.word(residue), m.word(uint64(words[i])))
	}
	if x.Sign() < 0 {
		return m.sub(0, residue)
	}
	return residue
}

func (m *modulus) pow(x, exponent uint64) uint64 {
	power := m.one
	for ; exponent > 0; exponent >>= 1 {
		factor := m.one
		if exponent&1 != 0 {
			factor = x
		}
		power, x = m.mul(power, factor), m.mul(x, x)
	}
	return power
}

// invert needs q to be prime.
func (m *modulus) invert(x uint64) uint64 { return m.pow(x, m.q-2) }

// accumulate adds Σ a[i]·b[i] to a sum of two words.
func accumulate(high, low uint64, a, b []uint64) (uint64, uint64) {
	b = b[:len(a)]
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, carry)
	}
	return high, low
}

// dot returns Σ a[i]·b[i], for len(a)·q < 2^64.
func (m *modulus) dot(a, b []uint64) uint64 { return m.reduce(accumulate(0, 0, a, b)) }

// product returns ∏ values[k]^exponents[k], for exponents below 2^size, by Pippenger's buckets.
func (m *modulus) product(values, exponents []uint64, size int) uint64 {
	const window = 3
	exponents = exponents[:len(values)]
	result := m.one
	for shift := (size - 1) / window * window; shift >= 0; shift -= window {
		var buckets [1 << window]uint64
		for digit := range buckets {
			buckets[digit] = m.one
		}
		for k, value := range values {
			digit := exponents[k] >> (shift & 63) % (1 << window)
			buckets[digit] = m.mul(buckets[digit], value)
		}
		for range window {
			result = m.mul(result, result)
		}
		running := m.one
		for digit := len(buckets) - 1; digit > 0; digit-- {
			running = m.mul(running, buckets[digit])
			result = m.mul(result, running)
		}
	}
	return result
}

// isPrime decides whether n < 2^63 is prime.
//
// No composite below 4,759,123,141 is a strong probable prime to the bases 2, 7 and 61.
// Above that it uses math/big's test, which is documented to be exact below 2^64.
func isPrime(n uint64) bool {
	if n < 64 {
		return uint64(0x28208a20a08a28ac)>>n&1 != 0
	}
	if n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0 || n%23 == 0 {
		return false
	}
	if n < 29*29 {
		return true
	}
	m := newModulus(n)
	if !m.isStrongProbablePrime(2) {
		return false
	}
	if n < 4759123141 {
		return m.isStrongProbablePrime(7) && m.isStrongProbablePrime(61)
	}
	return new(big.Int).SetUint64(n).ProbablyPrime(0)
}

func (m *modulus) isStrongProbablePrime(base uint64) bool {
	twos := bits.TrailingZeros64(m.q - 1)
	x := m.pow(m.word(base), m.q>>twos)
	if x == m.one {
		return true
	}
	for range twos {
		if x == m.q-m.one {
			return true
		}
		x = m.mul(x, x)
	}
	return false
}
