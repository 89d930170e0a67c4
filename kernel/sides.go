package kernel

import (
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A Range asks for Least ≤ |F(X, Y)| ≤ Most. If Least is 0, the zeros of F are solutions.
type Range struct{ Least, Most *big.Int }

// HasSeveralSides reports whether the equation has RightSides or a Range. Each of its solutions then has its Value.
func (e Equation) HasSeveralSides() bool { return len(e.RightSides) > 0 || e.Range != nil }

// RightSideAt returns the c with F(X, Y) = Sign · c · ∏ p^z at one of the equation's solutions:
// RHS, one of the RightSides, or |F(X, Y)| for a Range.
func (e Equation) RightSideAt(s Solution) *big.Int {
	if !e.HasSeveralSides() {
		return e.RHS
	}
	return new(big.Int).Quo(s.Value, e.cofactor(s))
}

// cofactor returns Sign · ∏ p^z.
func (e Equation) cofactor(s Solution) *big.Int {
	product := big.NewInt(int64(s.Sign))
	for i, z := range s.Exponents {
		product.Mul(product, integer.Pow(e.Primes[i], z))
	}
	return product
}

// checkSides checks the RightSides and the Range.
func (e Equation) checkSides() error {
	switch {
	case !e.HasSeveralSides():
		return nil
	case e.RHS == nil || e.RHS.Cmp(big.NewInt(1)) != 0, e.Range != nil && len(e.RightSides) > 0:
		return inputErrorf("give only one of a right side, a set of right sides and a range")
	case e.Range != nil:
		return e.checkRange()
	case len(e.RightSides) > maxSides:
		return inputErrorf("there are %d right sides, and the limit is %d", len(e.RightSides), maxSides)
	}
	for i, side := range e.RightSides {
		if side == nil || side.Sign() == 0 {
			return inputErrorf("right side %d of the set is zero: each must be a nonzero integer", i+1)
		}
		if longerThan(side, maxDigits) {
			return inputErrorf("right side %d of the set is longer than the limit of %d digits", i+1, maxDigits)
		}
	}
	return nil
}

func (e Equation) checkRange() error {
	switch least, most := e.Range.Least, e.Range.Most; {
	case least == nil || most == nil || least.Sign() < 0 || least.Cmp(most) > 0:
		return inputErrorf("the range of the absolute value needs two ends, with 0 ≤ least ≤ most")
	case most.Cmp(big.NewInt(maxAbsolute)) > 0:
		return inputErrorf("the bound of the inequality is beyond the limit of %d", maxAbsolute)
	case len(e.Primes) > 0:
		return inputErrorf("an inequality takes no primes: give a set of right sides with them")
	}
	return nil
}

func (e Equation) admitsZero() bool { return e.Range != nil && e.Range.Least.Sign() == 0 }

func isLinear(p factoring.Power) bool { return p.Form.Degree() == 1 }

// checkZeros refuses an inequality that a whole line solves.
func (s *statement) checkZeros() error {
	if s.admitsZero() && s.NonPrimitive && !s.OneVariable && slices.ContainsFunc(s.powers, isLinear) {
		return inputErrorf("the form %s is zero on a whole line, so with any gcd there are infinitely many "+
			"solutions: write 0 < |…| <= %v", s.factored(), s.Range.Most)
	}
	return nil
}

// zeros returns the solutions of a checked statement at which F is 0.
func (s *statement) zeros() (solutions []Solution) {
	if !s.admitsZero() {
		return nil
	}
	var points []form.Point
	if s.NonPrimitive {
		points = append(points, form.Pt(0, 0))
	}
	for _, power := range s.powers {
		if isLinear(power) {
			root := form.Point{new(big.Int).Neg(power.Form[1]), power.Form[0]}
			points = append(points, root, root.Opposite())
		}
	}
	for _, point := range points {
		zero := Solution{X: point[0], Y: point[1], Sign: 1, Exponents: []int{}, Value: new(big.Int)}
		_, allowed := s.narrowed(zero)
		coprime := !s.CoprimeLeading || integer.GCD(s.Form[0], zero.Y).BitLen() == 1
		if allowed && coprime && form.Form(s.Form).At(point).Sign() == 0 {
			solutions = append(solutions, zero)
		}
	}
	return solutions
}

// sides lists the right sides. Those of a range are its positive numbers, which take both signs.
func (s *statement) sides() []*big.Int {
	if s.Range == nil {
		return s.RightSides
	}
	var sides []*big.Int
	for n := max(s.Range.Least.Int64(), 1); n <= s.Range.Most.Int64(); n++ {
		sides = append(sides, big.NewInt(n))
	}
	return sides
}

// withSide returns the statement of one of the right sides. It shares the factors of the form.
func (s *statement) withSide(side *big.Int) *statement {
	single := *s
	single.RHS = side
	single.Signed = s.Signed || s.Range != nil
	single.RightSides, single.Range = nil, nil
	return &single
}

// sidesKey is the part of Key that has the RightSides and the Range.
func (e Equation) sidesKey() (key string) {
	if len(e.RightSides) > 0 {
		key += fmt.Sprintf(" right_sides=%d", e.RightSides)
	}
	if e.Range != nil {
		key += fmt.Sprintf(" range=%d,%d", e.Range.Least, e.Range.Most)
	}
	return key
}
