package region

import (
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/discs"
)

// A Box bounds what the pieces and the arcs leave open. It is never changed once made.
type Box struct {
	// Max[i][j] bounds l on piece j of place i. A piece whose Min is above it is ruled out.
	// A piece without a ray has 0 for both.
	Max [][]*big.Int
	// Lambda[a] bounds −log |μ_Root / μ_Reference| on arc a. It is 0 on an arc without a root.
	Lambda []*big.Int
}

// FirstBox returns the box of the solutions with d·h(μ) ≤ size.
//
// As μ is integral, size bounds both log |Norm μ| and |log |μ_j|| at each place.
func (f *Family) FirstBox(size *big.Int) Box {
	box := Box{Max: make([][]*big.Int, len(f.Pieces))}
	for i, pieces := range f.Pieces {
		// log p ≥ (bits − 1)·2/3.
		limit := new(big.Int).Mul(size, big.NewInt(3))
		limit.Quo(limit, big.NewInt(int64(2*(f.Places[i].P.BitLen()-1))))
		for _, piece := range pieces {
			bound := big.NewInt(int64(piece.Max))
			if piece.Max == discs.Unbounded {
				bound = maxOf(limit, big.NewInt(int64(piece.Min)))
			}
			box.Max[i] = append(box.Max[i], bound)
		}
	}
	for _, arc := range f.Arcs {
		if box.Lambda = append(box.Lambda, new(big.Int)); arc.Root >= 0 {
			box.Lambda[arc.Root].Lsh(size, 1)
		}
	}
	return box
}

// WithMax returns the box with one bound on l replaced.
func (b Box) WithMax(place, piece int, bound *big.Int) Box {
	b.Max = slices.Clone(b.Max)
	b.Max[place] = slices.Clone(b.Max[place])
	b.Max[place][piece] = bound
	return b
}

// WithLambda returns the box with the bound on one arc replaced.
func (b Box) WithLambda(arc int, bound *big.Int) Box {
	b.Lambda = slices.Clone(b.Lambda)
	b.Lambda[arc] = bound
	return b
}

// Alive returns the indices of the pieces of a place that the box does not rule out.
func (f *Family) Alive(box Box, place int) (alive []int) {
	for j, piece := range f.Pieces[place] {
		if box.Max[place][j].Cmp(big.NewInt(int64(piece.Min))) >= 0 {
			alive = append(alive, j)
		}
	}
	return alive
}

// Void reports whether the box holds no solution of the family for a plain reason.
func (f *Family) Void(box Box) bool {
	for place := range f.Pieces {
		if len(f.Alive(box, place)) == 0 {
			return true
		}
	}
	return f.Empty
}

// MaxValuation bounds the valuation of μ at a prime of a place.
func (f *Family) MaxValuation(box Box, place, prime int) *big.Int {
	largest := new(big.Int)
	for _, j := range f.Alive(box, place) {
		largest = maxOf(largest, f.valuations(place, j, box.Max[place][j])[prime])
	}
	return largest
}

// valuations returns those of μ on a piece, for the given l.
func (f *Family) valuations(place, j int, l *big.Int) []*big.Int {
	piece := f.Pieces[place][j]
	out := make([]*big.Int, len(piece.Base))
	for prime, v := range piece.Base {
		if out[prime] = big.NewInt(int64(v)); piece.Ray >= 0 && f.Places[place].Rays[piece.Ray].Prime == prime {
			out[prime].Add(out[prime], l)
		}
	}
	return out
}

func maxOf(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

func minOf(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return a
	}
	return b
}
