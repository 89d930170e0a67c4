package notation

import "slices"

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
