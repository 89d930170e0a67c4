package notation

import (
	"math/big"
	"slices"
)

// unwrapEq turns SymPy's Eq(left, right) into left = right.
func unwrapEq(tokens []token) []token {
	n := len(tokens)
	if n < 5 || tokens[0].kind != eqCall || tokens[1].kind != opening || tokens[n-2].kind != closing {
		return tokens
	}
	inner := append(slices.Clone(tokens[2:n-2]), tokens[n-1])
	if i := slices.IndexFunc(inner, func(t token) bool { return t.kind == comma }); i >= 0 {
		inner[i].kind = equals
	}
	return inner
}

// dropLabel removes "F =", "F(X, Y) =" or GP's "%1 =" from the front, if as many equals signs as wanted remain.
func dropLabel(tokens []token, wanted int) []token {
	p := parser{tokens: tokens}
	labelled := p.accept(letter, equals) || p.accept(letter, opening, letter, closing, equals) ||
		p.accept(letter, opening, letter, comma, letter, closing, equals) ||
		p.peek().text == "%" && p.accept(other, number, equals)
	if !labelled {
		return tokens
	}
	for _, t := range tokens[p.at:] {
		if t.kind == comma || t.kind == gcd {
			break
		}
		if t.kind == equals {
			wanted--
		}
	}
	if wanted > 0 {
		return tokens
	}
	return tokens[p.at:]
}

// conditions reads what follows the equation.
func (p *parser) conditions(equation *Equation) {
	switch t := p.peek(); {
	case t.kind == equals:
		p.refuse(t.span, `the equation has a second "="`)
	case t.kind != end && t.kind != comma && t.kind != gcd:
		p.unexpected("an operator")
	case t.text == "," && p.peekAt(-1).kind == number && p.peekAt(1).kind == number:
		p.refuse(t.span, "a comma stands between digits: write an integer without separators")
	}
	for !p.accept(end) {
		if p.accept(comma) {
			continue
		}
		rest := span{p.peek().start, len(p.text)}
		read := p.rangeCondition
		if first := p.peek().kind; first == gcd || first == opening {
			read = p.gcdCondition
		}
		if !read(equation) {
			p.refuse(rest, "the condition %s is not supported: "+
				"only gcd(X, Y) = 1, gcd(a0, Y) = 1 and exponents ≥ 0 are", p.quote(rest))
		}
	}
}

// gcdCondition reads gcd(X, Y) = 1, gcd(a0, Y) = 1 or gcd(X, Y) = gcd(a0, Y) = 1, with or without the word gcd.
func (p *parser) gcdCondition(equation *Equation) bool {
	for {
		p.accept(gcd)
		a, b := p.peekAt(1), p.peekAt(3)
		if !p.accept(opening, a.kind, comma, b.kind, closing, equals) || !coprimePair(equation, a, b) {
			return false
		}
		if p.peek().text == "1" && p.accept(number) {
			return true
		}
	}
}

// coprimePair records that a and b are coprime, and returns false if the solver has no such condition.
func coprimePair(equation *Equation, a, b token) bool {
	x, y := equation.Unknowns[0], equation.Unknowns[1]
	if a.name() == y {
		a, b = b, a
	}
	if b.name() != y {
		return false
	}
	if a.name() == x {
		return true
	}
	equation.CoprimeLeading = true
	return a.name() == "a0" || a.name() == new(big.Int).Abs(equation.Form[0]).String()
}

// rangeCondition reads "X, Y ∈ Z", "X, Y coprime" or "a, b ≥ 0".
func (p *parser) rangeCondition(equation *Equation) bool {
	unknowns, others := 0, 0
	for p.peek().kind == letter {
		if slices.Contains(equation.Unknowns[:], p.take().name()) {
			unknowns++
		} else {
			others++
		}
		p.accept(comma)
	}
	switch operand := p.peekAt(1).name(); {
	case p.accept(member, letter):
		return operand == "Z" && others == 0 && unknowns > 0
	case p.accept(atLeast, number):
		return operand == "0" && unknowns == 0 && others > 0
	}
	return p.accept(coprime) && unknowns == 2 && others == 0
}

// raiseExponents guesses what a text without any ^ was before a PDF viewer
// flattened it: X3 was X^3 and, after the equals sign, 3z1 was 3^z1. The guess
// only ever goes into a message.
func raiseExponents(tokens []token) []token {
	if slices.ContainsFunc(tokens, func(t token) bool { return t.kind == caret }) {
		return tokens
	}
	var raised []token
	var previous token
	right := false
	for _, t := range tokens {
		mark := token{kind: caret, span: t.span}
		switch {
		case !right && t.bareIndex && len(t.index) <= 3:
			base := token{kind: letter, span: t.span, text: t.text}
			exponent := token{kind: number, span: t.span, text: t.index}
			raised = append(raised, base, mark, exponent)
		case !right && t.kind == number && (previous.kind == letter || previous.kind == closing),
			right && t.kind == letter && previous.kind == number:
			raised = append(raised, mark, t)
		default:
			raised = append(raised, t)
		}
		previous = t
		right = right || t.kind == equals
	}
	return raised
}
