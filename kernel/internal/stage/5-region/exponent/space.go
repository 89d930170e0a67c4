// Package exponent gives the lattice steps their coordinates: the exponents of μ on the
// generators of the T-units, up to rational factors, in all components or in all but one.
//
//	x   the exponents of ±μ
//	x̃   those of μ over a rational number, in the components that are seen: the point that stands for μ
//	n   where the group may lack some T-units, a power of μ that is in it
package exponent

import (
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	uniteq "thuemahler/kernel/internal/stage/3-uniteq"
)

// None stands for no component, prime or coordinate.
const None = -1

// A Space is Z^Dimension. Its coordinates are a winding number for each complex place, which is 0
// but near a real root; then x̃; and then n, if PowerBits is not 0. It is immutable.
//
// Neither a ratio μ_j/μ_k nor a congruence at another place sees a rational factor. So where p is a
// generator in every component that is seen, the last of those generators has exponent 0 in x̃ (Lemma 5.1).
type Space struct {
	*uniteq.Family
	// Omitted is the component that is not seen, which is Q, or None (Lemma 5.2).
	Omitted int
	// PowerBits, if not 0, makes the points stand for μ^n with 1 ≤ n ≤ 2^PowerBits (Lemma 9.1).
	PowerBits int
	Dimension int
	// Infinite has the infinite places that are seen, and Windings the coordinates of the winding numbers.
	Infinite, Windings []int
	// Primes has, for each finite place, the primes of T that are seen.
	Primes [][]int

	// generators has the generator of each coordinate of x̃.
	generators []int
	// scalar has, for each finite place, the generators that make up p, or nil if p is not left out.
	scalar [][]int
}

// NewSpace returns the space of a family.
func NewSpace(f *uniteq.Family, omitted, powerBits int) *Space {
	s := &Space{Family: f, Omitted: omitted, PowerBits: powerBits}
	for j, component := range f.Logs.Component {
		if component == omitted {
			continue
		}
		s.Infinite = append(s.Infinite, j)
		if j >= f.Logs.Real {
			s.Windings = append(s.Windings, len(s.Windings))
		}
	}
	left := map[int]bool{} // the generators that are left out
	for i, place := range f.Places {
		unseen := func(prime int) bool { return place.Primes[prime].Component == omitted }
		s.Primes = append(s.Primes, slices.DeleteFunc(slices.Clone(place.Support), unseen))
		scalar := s.generatorsOfP(i)
		s.scalar = append(s.scalar, scalar)
		if scalar != nil {
			left[scalar[len(scalar)-1]] = true
		}
	}
	for _, component := range s.components() {
		left[f.Group.Zeta(component)] = s.twistCount(component) == 1
		first, end := f.Group.Span(component)
		for g := first; g < end; g++ {
			if !left[g] {
				s.generators = append(s.generators, g)
			}
		}
	}
	// The sieve decides the large primes first. Their coordinates go last, where a basis is then 0.
	slices.SortStableFunc(s.generators, func(g, h int) int { return s.lastPlaceOf(g) - s.lastPlaceOf(h) })
	s.Dimension = len(s.Windings) + len(s.generators) + min(powerBits, 1)
	return s
}

// components returns those that are seen.
func (s *Space) components() (seen []int) {
	for component := range s.Group.Parts {
		if component != s.Omitted {
			seen = append(seen, component)
		}
	}
	return seen
}

// generatorsOfP returns the generator p of each component that is seen, or nil if one has none.
func (s *Space) generatorsOfP(place int) (generators []int) {
	for _, component := range s.components() {
		generators = append(generators, s.Group.Rational(place, component))
	}
	if slices.Contains(generators, None) {
		return nil
	}
	return generators
}

// lastPlaceOf returns the last finite place at which a generator is not a unit, or None.
func (s *Space) lastPlaceOf(g int) int {
	for i := len(s.Places) - 1; i >= 0; i-- {
		if slices.ContainsFunc(s.Group.Valuations[i][g], func(v *big.Int) bool { return v.Sign() != 0 }) {
			return i
		}
	}
	return None
}

// twistCount returns the number of exponents that a component's root of unity can have in x̃.
// The sign is a rational factor, which halves it for the first component that is seen.
func (s *Space) twistCount(component int) int {
	if component == s.components()[0] {
		return s.Group.Parts[component].RootsOfUnity / 2
	}
	return s.Group.Parts[component].RootsOfUnity
}

// Linear returns the map x̃ ↦ Σ coefficient(g)·x̃_g. Its entries are shared: replace them, never change them.
func (s *Space) Linear(coefficient func(g int) *big.Int) lattice.Affine {
	a := slices.Repeat(lattice.Affine{new(big.Int)}, s.Dimension+1)
	for k, g := range s.generators {
		a[len(s.Windings)+k] = coefficient(g)
	}
	return a
}

// Power returns the coordinate of n.
func (s *Space) Power() int { return s.Dimension - 1 }

// Lifted returns the map whose value at the point of μ^n is n times that of a at the point of μ.
func (s *Space) Lifted(a lattice.Affine) lattice.Affine {
	if s.PowerBits == 0 {
		return a
	}
	a = slices.Clone(a)
	a[s.Power()], a[s.Dimension] = a[s.Dimension], new(big.Int)
	return a
}

// Whole returns all the points whose winding numbers are 0.
func (s *Space) Whole() lattice.Coset {
	var free []int
	for k := len(s.Windings); k < s.Dimension; k++ {
		free = append(free, k)
	}
	return lattice.Origin(s.Dimension).Free(free...)
}

// Exponents returns the element that a point stands for. It is 1 in a component that is not seen.
// Its entries are shared: replace them, never change them.
func (s *Space) Exponents(point lattice.Vector) algebra.Exponents {
	x := slices.Repeat(algebra.Exponents{new(big.Int)}, s.Group.Count)
	for k, g := range s.generators {
		x[g] = point[len(s.Windings)+k]
	}
	return x
}

// Generators returns the generator of each coordinate of x̃.
func (s *Space) Generators() []int { return s.generators }

// Scalar returns the generators whose product is the p of a place, or nil unless x̃ leaves p out.
func (s *Space) Scalar(place int) []int { return s.scalar[place] }

// Point returns x̃ for given exponents, with winding numbers 0 and n = 1.
func (s *Space) Point(x algebra.Exponents) lattice.Vector {
	y := integer.Zeros(len(x))
	integer.AddMultiple(y, big.NewInt(1), x)
	for _, scalar := range s.scalar {
		for _, g := range scalar {
			y[g].Sub(y[g], x[scalar[len(scalar)-1]])
		}
	}
	first := s.components()[0]
	order := big.NewInt(int64(s.Group.Parts[first].RootsOfUnity))
	negate := new(big.Int).Mod(x[s.Group.Zeta(first)], order).Int64() >= int64(s.twistCount(first))
	for _, component := range s.components() {
		w, twist := int64(s.Group.Parts[component].RootsOfUnity), y[s.Group.Zeta(component)]
		if negate {
			twist.Add(twist, big.NewInt(w/2))
		}
		twist.Mod(twist, big.NewInt(w))
	}
	point := lattice.Vector(integer.Zeros(s.Dimension))
	for k, g := range s.generators {
		point[len(s.Windings)+k] = y[g]
	}
	if s.PowerBits != 0 {
		point[s.Power()].SetInt64(1)
	}
	return point
}
