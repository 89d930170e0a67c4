package notation

import (
	"math/big"
	"slices"
)

// A rightSide collects the factors of ± rhs · ∏ base^exponent into an Equation.
type rightSide struct {
	*reader
	equation *Equation
	// uses counts the powers that have each letter.
	uses map[string]int
	// places has the text of each of the equation's Powers, and signs the letter of each (−1)^k.
	places []span
	signs  []*node
}

// product reads a tree that has letters in exponents only.
func (r *reader) product(tree *node, equation *Equation) {
	equation.RHS = big.NewInt(1)
	side := rightSide{reader: r, equation: equation, uses: map[string]int{}}
	side.factor(tree)
	side.checkRepeats()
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
		s.power(n)
	default:
		s.equation.RHS = s.multiplyIntegers(s.equation.RHS, s.expand(n, [2]string{}).constant(), n.span)
	}
}

// power reads base^(k·a + l·b + shift), or (−1)^a. A positive shift goes into the constant.
func (s *rightSide) power(n *node) {
	base := s.expand(n.operands[0], [2]string{}).constant()
	letters, slopes, shift := s.exponent(n)
	if base.IsInt64() && base.Int64() == -1 && len(letters) == 1 && slopes[0]%2 == 1 {
		s.equation.Signed = true
		s.signs = append(s.signs, letters[0])
		return
	}
	if base.Sign() < 0 {
		s.refuse(n.span, "the base of %s is negative: write ± before the right side for both signs", s.quote(n.span))
	}
	kept := 0
	if shift.Sign() < 0 {
		kept = s.small(shift, n)
	} else {
		s.equation.RHS = s.multiplyIntegers(s.equation.RHS, s.raiseInteger(base, shift, n.span), n.span)
	}
	for i, letter := range letters {
		if len(s.places) == MaxPowers {
			s.refuse(n.span, "the right side has more than the limit of %d powers", MaxPowers)
		}
		s.equation.Powers = append(s.equation.Powers, Power{base, letter.name, slopes[i], kept})
		s.places = append(s.places, n.span)
	}
}

// exponent returns the one or two letters of a power's exponent, their positive coefficients, and its constant term.
func (s *rightSide) exponent(power *node) (letters []*node, slopes []int, shift *big.Int) {
	refuse := func() {
		s.refuse(power.operands[1].span, "the exponent of %s must be linear, with positive coefficients, "+
			"as in a, 2a, 5a + 1, a - 1 or a + b", s.quote(power.span))
	}
	var names [2]string
	for _, letter := range power.operands[1].letters() {
		switch {
		case slices.Contains(s.equation.Unknowns[:], letter.name):
			s.decline("%s is an unknown of the form, so it cannot also be an exponent", shorten(letter.name))
		case slices.Contains(names[:], letter.name):
		case len(letters) == len(names):
			s.refuse(letter.span, "an exponent may have two letters: write %s as a product", s.quote(power.span))
		default:
			names[len(letters)] = letter.name
			letters = append(letters, letter)
			s.uses[letter.name]++
		}
	}
	f := s.expand(power.operands[1], names)
	if f.degree() != 1 || len(letters) > 1 && f.constant().Sign() < 0 {
		refuse()
	}
	for _, m := range []monomial{{1, 0}, {0, 1}}[:len(letters)] {
		if t, has := f[m]; !has || t.coefficient.Sign() < 0 {
			refuse()
		}
		slopes = append(slopes, s.small(f[m].coefficient, power))
	}
	return letters, slopes, f.constant()
}

func (s *rightSide) small(n *big.Int, power *node) int {
	if n.CmpAbs(big.NewInt(MaxSlope)) > 0 {
		s.refuse(power.span, "the exponent of %s has a number beyond the limit of %d", s.quote(power.span), MaxSlope)
	}
	return int(n.Int64())
}

// checkRepeats refuses a sign that is tied to an exponent, and two letters that stand only on the same base.
func (s *rightSide) checkRepeats() {
	for _, letter := range s.signs {
		if s.uses[letter.name] > 1 {
			s.refuse(letter.span, "the exponent %s is used twice, once on -1: solve for even and for odd %[1]s apart",
				shorten(letter.name))
		}
	}
	first := map[string]span{}
	for i, power := range s.equation.Powers {
		if s.uses[power.Letter] > 1 {
			continue
		}
		key := power.Base.Text(16)
		if earlier, seen := first[key]; seen {
			s.refuse(s.places[i], "the base %s is listed twice, in %s and %s, so that a solution cannot tell "+
				"their letters apart: use one letter",
				shorten(power.Base.String()), s.quote(earlier), s.quote(s.places[i]))
		}
		first[key] = s.places[i]
	}
}
