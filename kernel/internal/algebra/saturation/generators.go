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

// generatorsOf makes each denominator a base of its own, and spells out −1 if w is 2.
func generatorsOf(group *field.Group) (*generators, error) {
	g, count := &generators{w: group.RootsOfUnity}, group.Rank()
	if g.w > 2 {
		count++
	}
	if g.w < 2 || g.w%2 != 0 || len(group.Generators) != count {
		return nil, errors.New("the number of generators does not fit the rank and the roots of unity")
	}
	for _, base := range group.Bases {
		g.bases = append(g.bases, base.Coordinates)
	}
	// The integral basis starts with 1, which verifyField checks.
	addInteger := func(c *big.Int) int {
		g.bases = append(g.bases, append([]*big.Int{c}, slices.Repeat([]*big.Int{new(big.Int)}, group.Degree()-1)...))
		return len(g.bases) - 1
	}
	one, denominators := big.NewInt(1), map[int]int{}
	for k, base := range group.Bases {
		if base.Denominator.Cmp(one) != 0 {
			denominators[k] = addInteger(base.Denominator)
		}
	}
	for _, generator := range group.Generators {
		terms := slices.Clone(generator)
		for _, term := range generator {
			if k, ok := denominators[term.Base]; ok {
				terms = append(terms, field.Term{Base: k, Exponent: new(big.Int).Neg(term.Exponent)})
			}
		}
		g.free = append(g.free, terms)
	}
	if g.w == 2 {
		g.free = append(g.free, []field.Term{{Base: addInteger(big.NewInt(-1)), Exponent: one}})
	}
	g.free, g.zeta = g.free[:group.Rank()], g.free[group.Rank()]
	return g, nil
}

// part keeps the free generators from start to before end, zeta, and the bases of these in order of use.
func (g *generators) part(start, end int) *generators {
	kept, position := &generators{w: g.w}, slices.Repeat([]int{-1}, len(g.bases))
	renumber := func(terms []field.Term) []field.Term {
		terms = slices.Clone(terms)
		for i, term := range terms {
			if position[term.Base] < 0 {
				position[term.Base], kept.bases = len(kept.bases), append(kept.bases, g.bases[term.Base])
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
	rows, zero := make([][]*big.Int, len(products)), new(big.Int)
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
	text := binary.AppendVarint(binary.AppendVarint(nil, int64(g.w)), int64(len(g.bases)))
	for _, row := range slices.Concat(g.bases, g.exponents(g.free...), g.exponents(g.zeta)) {
		for _, x := range row {
			text = append(x.Append(text, 16), ',')
		}
		text = append(text, ';')
	}
	sum := sha256.Sum256(text)
	return string(sum[:])
}
