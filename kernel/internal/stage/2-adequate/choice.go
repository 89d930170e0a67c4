package adequate

import (
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/discs"
)

// A Choice is Ideal, times any power of the prime with index Free unless that is −1.
type Choice struct {
	Ideal []int
	Free  int
}

// covers reports whether ideal is one of the choice's ideals.
func (c Choice) covers(ideal []int) bool {
	for i, v := range ideal {
		if v < c.Ideal[i] || (v > c.Ideal[i] && i != c.Free) {
			return false
		}
	}
	return true
}

func raised(ideal []int, prime, by int) []int {
	ideal = slices.Clone(ideal)
	ideal[prime] += by
	return ideal
}

// refine makes L and M. The third refinement has nothing left to delete, as
// each flat is the p-part of μ at an actual point.
func (p *Place) refine(flats [][]int, rays []Ray) {
	for _, ray := range rays {
		p.M = append(p.M, Choice{raised(ray.Base, ray.Prime, -ray.Base[ray.Prime]), ray.Prime})
	}
	for _, ideal := range flats {
		if !slices.ContainsFunc(p.M, func(c Choice) bool { return c.covers(ideal) }) {
			p.L = append(p.L, ideal)
		}
	}
}

// choose keeps the ideals whose norms meet the demand, where ord_p Norm μ = shift + ord_p F (Lemma 2.2).
func (p *Place) choose(shift int) {
	seen := map[string]bool{}
	add := func(choice Choice) {
		if key := fmt.Sprint(choice); !seen[key] {
			seen[key] = true
			p.Choices = append(p.Choices, choice)
		}
	}
	for _, ideal := range p.L {
		if p.Allows(p.NormValuation(ideal) - shift) {
			add(Choice{ideal, -1})
		}
	}
	for _, c := range p.M {
		valuation := p.NormValuation(c.Ideal) - shift
		if p.Max == discs.Unbounded {
			add(Choice{raised(c.Ideal, c.Free, max(0, p.Min-valuation)), c.Free})
			continue
		}
		for _, allowed := range p.Above(valuation) {
			add(Choice{raised(c.Ideal, c.Free, allowed-valuation), -1})
		}
	}
}

// Within returns the parts of the place's pieces that lie within a choice.
func (p *Place) Within(c Choice) (pieces []Piece) {
	for _, piece := range p.Pieces {
		ideal := piece.Base
		if piece.Ray >= 0 {
			prime := p.Rays[piece.Ray].Prime
			least := c.Ideal[prime] - piece.Base[prime]
			piece.Min = max(piece.Min, least)
			if prime != c.Free {
				piece.Max = min(piece.Max, least)
			}
			ideal = raised(ideal, prime, piece.Min)
		}
		if piece.Min <= piece.Max && c.covers(ideal) {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// Count returns the number of ideal equations: the ways to take one choice at each place.
func Count(places []*Place) *big.Int {
	count := big.NewInt(1)
	for _, place := range places {
		count.Mul(count, big.NewInt(int64(len(place.Choices))))
	}
	return count
}

// Equation returns the choices of the ideal equation with the given index, which must be below Count.
func Equation(places []*Place, index *big.Int) []Choice {
	choices, rest, digit := make([]Choice, len(places)), new(big.Int).Set(index), new(big.Int)
	for i, place := range slices.Backward(places) {
		rest.QuoRem(rest, big.NewInt(int64(len(place.Choices))), digit)
		choices[i] = place.Choices[digit.Int64()]
	}
	return choices
}
