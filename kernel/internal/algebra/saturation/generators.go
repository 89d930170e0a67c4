package saturation

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
)

// generators holds a group as products of powers of algebraic integers.
type generators struct {
	// bases are on the integral basis.
	bases [][]*big.Int
	// free has the generators of infinite order, and zeta is said to have order w.
	free [][]field.Term
	zeta []field.Term
	w    int
}

// generatorsOf makes each denominator a base of its own.
func generatorsOf(group *field.Group) (*generators, error) {
	w, rank := group.RootsOfUnity, group.Rank()
	if w < 2 || w%2 != 0 || len(group.Generators) != rank+1 {
		return nil, errors.New("the number of generators does not fit the rank and the roots of unity")
	}
	g := &generators{w: w}
	for _, base := range group.Bases {
		g.bases = append(g.bases, base.Coordinates)
	}
	one := big.NewInt(1)
	denominators := map[int]int{}
	for k, base := range group.Bases {
		if base.Denominator.Cmp(one) != 0 {
			denominators[k] = g.addInteger(base.Denominator, group.Degree())
		}
	}
	var products [][]field.Term
	for _, generator := range group.Generators {
		terms := slices.Clone(generator)
		for _, term := range generator {
			if k, ok := denominators[term.Base]; ok {
				terms = append(terms, field.Term{Base: k, Exponent: new(big.Int).Neg(term.Exponent)})
			}
		}
		products = append(products, terms)
	}
	g.free = products[:rank]
	g.zeta = products[rank]
	return g, nil
}

// addInteger makes c a base, and returns its index. The integral basis starts with 1, which verifyField checks.
func (g *generators) addInteger(c *big.Int, degree int) int {
	coordinates := slices.Repeat([]*big.Int{new(big.Int)}, degree)
	coordinates[0] = c
	g.bases = append(g.bases, coordinates)
	return len(g.bases) - 1
}

// part keeps the free generators from start to before end, zeta, and the bases of these in order of use.
func (g *generators) part(start, end int) *generators {
	kept := &generators{w: g.w}
	position := slices.Repeat([]int{-1}, len(g.bases))
	renumber := func(terms []field.Term) []field.Term {
		terms = slices.Clone(terms)
		for i, term := range terms {
			if position[term.Base] < 0 {
				position[term.Base] = len(kept.bases)
				kept.bases = append(kept.bases, g.bases[term.Base])
			}
			terms[i].Base = position[term.Base]
		}
		return terms
	}
	for _, terms := range g.free[start:end] {
		kept.free = append(kept.free, renumber(terms))
	}
	kept.zeta = renumber(g.zeta)
	return kept
}

// exponents returns the exponent of each base in each of the products.
func (g *generators) exponents(products ...[]field.Term) [][]*big.Int {
	rows := make([][]*big.Int, len(products))
	zero := new(big.Int)
	for i, terms := range products {
		rows[i] = slices.Repeat([]*big.Int{zero}, len(g.bases))
		for _, term := range terms {
			rows[i][term.Base] = new(big.Int).Add(rows[i][term.Base], term.Exponent)
		}
	}
	return rows
}

// fingerprint returns a hash of all that g holds.
func (g *generators) fingerprint() string {
	text := binary.AppendVarint(nil, int64(g.w))
	text = binary.AppendVarint(text, int64(len(g.bases)))
	for _, row := range slices.Concat(g.bases, g.exponents(g.free...), g.exponents(g.zeta)) {
		for _, x := range row {
			text = x.Append(text, 16)
			text = append(text, ',')
		}
		text = append(text, ';')
	}
	sum := sha256.Sum256(text)
	return string(sum[:])
}
