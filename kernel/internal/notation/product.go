package notation

import (
	"math/big"
	"slices"
)

// A rightSide collects the factors of ± rhs · p1^z1 ··· pv^zv into an Equation.
type rightSide struct {
	*reader
	equation *Equation
	// powers holds the power in which each exponent letter and each base was met.
	powers map[string]span
}

// product reads a tree that has letters in exponents only.
func (r *reader) product(tree *node, equation *Equation) {
	equation.RHS = big.NewInt(1)
	side := rightSide{reader: r, equation: equation, powers: map[string]span{}}
	side.factor(tree)
}

func (s *rightSide) factor(n *node) {
	switch {
	case n.kind == productNode:
		for _, operand := range n.operands {
			s.factor(operand)
		}
	case n.kind == plusMinusNode:
		s.equation.Signed = true
	case n.hasLetterExponent():
		s.primePower(n)
	default:
		s.equation.RHS = s.multiplyIntegers(s.equation.RHS, s.expand(n, [2]string{}).constant(), n.span)
	}
}

// primePower reads p^a, p^(a+k) with k ≥ 0, or (−1)^a.
func (s *rightSide) primePower(n *node) {
	base := s.expand(n.operands[0], [2]string{}).constant()
	letter, shift := s.exponent(n)
	if slices.Contains(s.equation.Unknowns[:], letter.name) {
		s.refuse(letter.span, "%s is an unknown of the form, so it cannot also be an exponent", shorten(letter.name))
	}
	if first, ok := s.powers[letter.name]; ok {
		s.refuse(letter.span, "the exponent %s is used twice, in %s and %s: give each prime a letter of its own",
			shorten(letter.name), s.quote(first), s.quote(n.span))
	}
	s.powers[letter.name] = n.span
	if base.IsInt64() && base.Int64() == -1 {
		s.equation.Signed = true
		return
	}
	if base.Sign() < 0 {
		s.refuse(n.span, "the base of %s is negative, so it is not a prime: "+
			"write ± before the right side for both signs", s.quote(n.span))
	}
	key := base.Text(16) + "^"
	if first, ok := s.powers[key]; ok {
		s.refuse(n.span, "the prime %s is listed twice, in %s and %s",
			shorten(base.String()), s.quote(first), s.quote(n.span))
	}
	s.powers[key] = n.span
	s.equation.Primes = append(s.equation.Primes, base)
	s.equation.RHS = s.multiplyIntegers(s.equation.RHS, s.raiseInteger(base, shift, n.span), n.span)
}

// exponent returns the letter a and the number k of a power whose exponent is a + k.
func (s *rightSide) exponent(power *node) (*node, *big.Int) {
	letters := power.operands[1].letters()
	name := letters[0].name
	if !slices.ContainsFunc(letters, func(n *node) bool { return n.name != name }) {
		f := s.expand(power.operands[1], [2]string{name})
		slope, shift := f[monomial{1, 0}].coefficient, f.constant()
		if f.degree() == 1 && slope.IsInt64() && slope.Int64() == 1 && shift.Sign() >= 0 {
			return letters[0], shift
		}
	}
	s.refuse(power.operands[1].span, "the exponent of %s must be a letter, or a letter plus a positive number: "+
		"solve with a plain letter, and keep the solutions whose exponent fits", s.quote(power.span))
	return nil, nil
}
