package lattice

import (
	"math/big"
	"sync"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// Conditions are equalities or congruences on the points of Z^n. They are safe for
// concurrent use. A nil *Conditions holds everywhere.
type Conditions struct {
	// Map j vanishes modulo moduli[j], or exactly if that is 0.
	maps   *matrix.Matrix
	moduli []*big.Int
	// inWords returns nil if the conditions do not fit machine words.
	inWords func() *wordConditions
}

// Equalities says that each map vanishes.
func Equalities(maps ...Affine) *Conditions {
	if len(maps) == 0 {
		return nil
	}
	c := &Conditions{maps: columns(maps), moduli: integer.Zeros(len(maps))}
	c.inWords = sync.OnceValue(func() *wordConditions {
		equalities := sparseMapsOf(c.maps)
		if equalities == nil {
			return nil
		}
		return &wordConditions{equalities: equalities}
	})
	return c
}

// Congruences says that each map vanishes modulo its modulus, which is positive. They are
// fastest if each modulus is a power of p times small primes; p is a prime, or nil.
func Congruences(maps []Affine, moduli []*big.Int, p *big.Int) *Conditions {
	if len(maps) == 0 {
		return nil
	}
	c := &Conditions{maps: columns(maps), moduli: moduli}
	c.inWords = sync.OnceValue(func() *wordConditions {
		words := new(wordConditions)
		for j, modulus := range moduli {
			rungs, ok := ladder(maps[j], modulus, p)
			if !ok {
				return nil
			}
			words.rungs = append(words.rungs, rungs...)
		}
		return words
	})
	return c
}

// bits returns the sum of the lengths of the moduli.
func (c *Conditions) bits() (sum int) {
	for _, modulus := range c.moduli {
		sum += modulus.BitLen()
	}
	return sum
}

// wordConditions are Conditions in machine words.
type wordConditions struct {
	equalities []sparseMap
	rungs      []rung
}

// A sparseMap is an affine map by its nonzero entries, whose absolute values sum to about weight.
type sparseMap struct {
	terms  []sparseTerm
	weight float64
}

type sparseTerm struct {
	column      int
	coefficient int64
}

// sparseMapsOf converts the columns of a matrix, or returns nil if they are too long.
func sparseMapsOf(m *matrix.Matrix) []sparseMap {
	if m.Bits() > 50 {
		return nil
	}
	maps := make([]sparseMap, m.Cols)
	for j := range maps {
		for i := range m.Rows {
			if c := m.Int64(i, j); c != 0 {
				maps[j].terms = append(maps[j].terms, sparseTerm{i, c})
				maps[j].weight += float64(max(c, -c))
			}
		}
	}
	return maps
}

// at returns the value at a row. The caller must know that weight times the row's largest entry fits a word.
func (m *sparseMap) at(row []int64) (sum int64) {
	for _, term := range m.terms {
		sum += term.coefficient * row[term.column]
	}
	return sum
}

// A rung raises a congruence from the modulus m/q to m, where q is a power of a prime (Lemma L2).
type rung struct {
	prime, q int64
	// fractions has ⌊2^64·c/m⌋ modulo 2^64 for each entry c of the map.
	fractions []uint64
}

const (
	// maxRung is the q up to which powers of a prime share a rung. A larger prime has a rung for each power.
	maxRung = 1 << 20
	// maxRungPrime is the largest prime that can have a rung, and maxTrialDivisor the largest that is looked for.
	maxRungPrime, maxTrialDivisor = 1 << 31, 1 << 13
)

// ladder cuts a congruence into rungs, or returns false if its modulus has a prime that is too large.
func ladder(a Affine, modulus, p *big.Int) (rungs []rung, ok bool) {
	climb := func(prime int64) {
		var exponent int
		exponent, modulus = integer.Remove(modulus, big.NewInt(prime))
		for m := big.NewInt(1); exponent > 0; {
			q := prime
			for exponent--; exponent > 0 && q*prime <= maxRung; exponent-- {
				q *= prime
			}
			m.Mul(m, big.NewInt(q))
			rungs = append(rungs, rung{prime, q, fractionsOf(a, m)})
		}
	}
	if p != nil && p.Cmp(big.NewInt(maxRungPrime)) <= 0 {
		climb(p.Int64())
	}
	// The least divisor of what is left is a prime.
	for divisor := int64(2); modulus.BitLen() > 1; divisor++ {
		if divisor > maxTrialDivisor || !modulus.IsInt64() {
			return nil, false
		}
		if modulus.Int64()%divisor == 0 {
			climb(divisor)
		}
	}
	return rungs, true
}

func fractionsOf(a Affine, m *big.Int) []uint64 {
	fractions := make([]uint64, len(a))
	var x big.Int
	for i, c := range a {
		if c != nil {
			x.Mod(c, m)
			x.Lsh(&x, 64)
			fractions[i] = x.Quo(&x, m).Uint64()
		}
	}
	return fractions
}
