// Package notation reads and writes equations as people type them, or paste
// them from Sage, Magma, GP, Python, LaTeX or a PDF.
//
// Text becomes tokens (scan.go), loses what surrounds the equation (frame.go)
// and becomes a tree (syntax.go). One side is expanded to a form (form.go,
// polynomial.go) and the other is read as a product (product.go). Whatever has
// two readings is refused, and no condition is dropped unless it always holds.
package notation

import (
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"
)

// Limits bound the numbers and the degree of every subexpression.
type Limits struct {
	Degree, Digits int
}

const (
	maxCharacters = 2_000_000
	maxTokens     = 100_000
	maxNesting    = 200
)

// An Equation is Form(X, Y) = RHS · ∏ Primes[i]^z_i. Nothing has checked that the Primes are prime.
type Equation struct {
	// Form lists the coefficients, that of X^d first.
	Form   []*big.Int
	RHS    *big.Int
	Primes []*big.Int
	Signed bool
	// CoprimeLeading is set by the condition gcd(a0, Y) = 1.
	CoprimeLeading bool
	// Unknowns are the letters that stood for X and Y.
	Unknowns [2]string
}

// A span is the characters from start up to end, counted from 0.
type span struct{ start, end int }

// A reader holds the state of one parse.
type reader struct {
	text   []rune
	limits Limits
	work   int
}

// A refusal unwinds the recursive descent. It never leaves the package as a panic.
type refusal struct{ error }

func read[T any](text string, limits Limits, parse func(*reader) T) (result T, err error) {
	if utf8.RuneCountInString(text) > maxCharacters {
		return result, fmt.Errorf("the text is longer than the limit of %d characters", maxCharacters)
	}
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case refusal:
			err = thrown.error
		default:
			panic(thrown)
		}
	}()
	return parse(&reader{text: []rune(text), limits: limits}), nil
}

// refuse ends the parse with a message about the text at a span.
func (r *reader) refuse(at span, format string, args ...any) {
	where := "at the end"
	if at.start < len(r.text) {
		where = fmt.Sprintf("at position %d", at.start+1)
	}
	panic(refusal{fmt.Errorf("%s: %s", where, fmt.Sprintf(format, args...))})
}

// quote returns the text of a span, on one line and cut to a readable length.
func (r *reader) quote(at span) string {
	text := shorten(strings.Join(strings.Fields(string(r.text[at.start:at.end])), " "))
	return strings.ReplaceAll(fmt.Sprintf("%q", text), `\\`, `\`)
}

func shorten(text string) string {
	if runes := []rune(text); len(runes) > 60 {
		return string(runes[:28]) + "…" + string(runes[len(runes)-28:])
	}
	return text
}

// Parse reads an equation.
func Parse(text string, limits Limits) (Equation, error) {
	equation, err := read(text, limits, func(r *reader) Equation { return r.equation(r.scan()) })
	if err == nil {
		return equation, nil
	}
	guess, guessErr := read(text, limits, func(r *reader) Equation { return r.equation(raiseExponents(r.scan())) })
	if guessErr == nil && len(guess.Form) > 2 && len(text) < 2000 {
		const hint = "%w. Exponents lose their ^ when copied from a PDF; if you mean %s, give that"
		err = fmt.Errorf(hint, err, Text(guess))
	}
	return Equation{}, err
}

// ParseForm reads a form in two letters, or a polynomial in one, which it
// homogenises. Only Form and Unknowns are set.
func ParseForm(text string, limits Limits) (Equation, error) {
	return read(text, limits, func(r *reader) Equation {
		p := parser{reader: r, tokens: dropLabel(r.scan(), 0)}
		tree := p.sum()
		if p.peek().kind == equals {
			r.refuse(p.peek().span, "a form has no right side: give the form alone here")
		}
		p.expect(end, "an operator")
		var equation Equation
		equation.Form, equation.Unknowns = r.form(tree, true)
		return equation
	})
}

func (r *reader) equation(tokens []token) Equation {
	p := parser{reader: r, tokens: dropLabel(unwrapEq(tokens), 1)}
	left, leftAbsolute := p.side()
	if p.peek().kind == end {
		r.refuse(p.peek().span, `the equation has no "=" and no right side`)
	}
	p.expect(equals, `an operator or "="`)
	right, rightAbsolute := p.side()
	if len(left.letters()) == 0 {
		left, right = right, left
		leftAbsolute, rightAbsolute = rightAbsolute, leftAbsolute
	}
	if rightAbsolute {
		r.refuse(right.span, "only the form may stand in an absolute value")
	}
	if letters := right.letters(); len(letters) > 0 {
		r.refuse(letters[0].span, "%s must be a number: the whole form goes on one side, "+
			"and on the other only exponents may be letters, as in X^3 - 2Y^3 = 5 * 3^a", shorten(letters[0].name))
	}
	plusMinus := left.kind == productNode && left.operands[0].kind == plusMinusNode
	if plusMinus {
		left = &node{kind: productNode, span: left.span, operands: left.operands[1:]}
	}
	var equation Equation
	equation.Form, equation.Unknowns = r.form(left, false)
	r.product(right, &equation)
	if leftAbsolute && !equation.Signed && equation.RHS.Sign() < 0 {
		r.refuse(right.span, "an absolute value cannot be negative")
	}
	equation.Signed = equation.Signed || leftAbsolute || plusMinus
	p.conditions(&equation)
	return equation
}
