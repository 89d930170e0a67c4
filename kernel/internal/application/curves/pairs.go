package curves

import (
	"math/big"
	"slices"
)

// A localClass is an element of Q_p^× modulo squares, written so that a product is an exclusive or. The squares are 0.
type localClass uint8

// oddValuation is the class of p. The classes below it are those of the units.
const oddValuation localClass = 4

// localClassOf returns the class of n, which is squarefree.
func localClassOf(n, p int64) (class localClass) {
	if n%p == 0 {
		class = oddValuation
		n /= p
	}
	switch {
	case p == 2:
		return class | localClass(n&7>>1)
	case big.Jacobi(big.NewInt(n), big.NewInt(p)) < 0:
		return class | 1
	}
	return class
}

// A pairTable says which classes b and c can have at one prime. It is symmetric.
type pairTable [8][8]bool

func (t *pairTable) add(b, c localClass) {
	t[b][c] = true
	t[c][b] = true
}

// pairs returns the table of the curves that meet the condition (Lemmas E3 and E7).
func (c condition) pairs() (table pairTable) {
	if c.p == 2 {
		for _, row := range tableAtTwo {
			if slices.ContainsFunc(row.exponents, c.allows) {
				for _, pair := range row.pairs {
					table.add(localClassOf(pair[0], 2), localClassOf(pair[1], 2))
				}
			}
		}
		return table
	}
	if c.allows(0) || c.allows(2) { // a twist has good reduction
		table.add(0, 1)
		table.add(1, 1)
		table[0][0] = c.p != 3
	}
	if c.allows(1) || c.allows(2) { // a twist has multiplicative reduction
		for _, class := range []localClass{0, 1, oddValuation, oddValuation | 1} {
			table.add(0, class)
		}
	}
	if c.allows(2) { // no twist has either
		for _, class := range []localClass{oddValuation, oddValuation | 1} {
			table.add(class, class^localClassOf(-1, c.p))
		}
	}
	return table
}

// A squareClass is a squarefree integer, with its class at each of some primes.
type squareClass struct {
	value int64
	local []localClass
}

// squareClasses returns the products of −1 and the factors, by increasing size, with their classes at the primes.
func squareClasses(factors, primes []int64) []squareClass {
	classes := []squareClass{{value: 1, local: make([]localClass, len(primes))}}
	for _, factor := range slices.Concat([]int64{-1}, factors) {
		local := make([]localClass, len(primes))
		for i, p := range primes {
			local[i] = localClassOf(factor, p)
		}
		for _, class := range classes {
			product := squareClass{class.value * factor, slices.Clone(class.local)}
			for i := range primes {
				product.local[i] ^= local[i]
			}
			classes = append(classes, product)
		}
	}
	slices.SortFunc(classes, func(a, b squareClass) int { return bySize(a.value, b.value) })
	return classes
}
