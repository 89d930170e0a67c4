// Package notation reads and writes equations as people type them, or paste
// them from Sage, Magma, GP, Python, LaTeX or a PDF.
//
// Text becomes tokens (scan.go), loses what surrounds the equation (frame.go)
// and becomes a tree for each side (syntax.go). The terms are sorted (sides.go) into
// a form (form.go, polynomial.go) and a product (product.go), and conditions follow
// (conditions.go). Sets and inequalities are in several.go. Whatever has two readings is refused,
// and no condition is dropped unless it always holds. Another program's call is answered with ours (calls.go).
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
	// MaxPowers and MaxConditions limit their lists, and MaxSlope the Slope and the Shift of a Power.
	MaxPowers     = 1000
	MaxConditions = 1000
	MaxSlope      = 10_000
)

// An Equation is Form(X, Y) = RHS · ∏ Powers, with conditions.
type Equation struct {
	// Form lists the coefficients, that of X^d first.
	Form   []*big.Int
	RHS    *big.Int
	Powers []Power
	Signed bool
	// RightSides, or else a Range, take the place of RHS, which is then 1.
	RightSides []*big.Int
	Range      *Range
	// Unknowns are the letters that stood for X and Y. With only one, the second is empty and Y is 1.
	Unknowns [2]string
	// Coprime and CoprimeLeading are set by the conditions gcd(X, Y) = 1 and gcd(a0, Y) = 1, which are not written.
	Coprime, CoprimeLeading bool
	Conditions              []Condition
}

// A Power is Base^(Slope·Letter + Shift), with Slope > 0 and Shift ≤ 0.
type Power struct {
	Base         *big.Int
	Letter       string
	Slope, Shift int
}

// A Condition compares a letter with a Value, or with an Other letter. The Relation is "<", "<=", ">", ">=" or "!=".
// With a Modulus it is "=" or "!=", and compares residues.
type Condition struct {
	Letter, Relation string
	Value            *big.Int
	Other            string
	Modulus          *big.Int
}

// A Reply is the error for a text that was understood, and is not one to solve as it stands.
type Reply struct{ message string }

func (r *Reply) Error() string { return r.message }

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

// decline ends the parse of an equation that is of another kind.
func (r *reader) decline(format string, args ...any) {
	const scope = "Thuemahler solves F(X, Y) = c * p^a * q^b … for a homogeneous F, and f(x) = c * p^a * q^b …"
	message := "this is not an equation that thuemahler solves: " + fmt.Sprintf(format, args...) + ". " + scope
	panic(refusal{&Reply{message}})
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
	equation, err := parse(text, limits)
	if err == nil {
		return equation, nil
	}
	if reply := replyToCall(text, limits); reply != nil {
		return Equation{}, reply
	}
	guess, guessErr := read(text, limits, func(r *reader) Equation { return r.equation(raiseExponents(r.scan())) })
	if guessErr == nil && len(guess.Form) > 2 && len(text) < 2000 {
		const hint = "%w. Exponents lose their ^ when copied from a PDF; if you mean %s, give that"
		err = fmt.Errorf(hint, err, Text(guess))
	}
	return Equation{}, err
}

func parse(text string, limits Limits) (Equation, error) {
	return read(text, limits, func(r *reader) Equation { return r.equation(r.scan()) })
}

// ParseForm reads a form in two letters, or a polynomial in one, which it
// homogenises. Only Form and Unknowns are set.
func ParseForm(text string, limits Limits) (Equation, error) {
	equation, err := parseForm(text, limits)
	if err == nil {
		return equation, nil
	}
	if reply := replyToCall(text, limits); reply != nil {
		return Equation{}, reply
	}
	return Equation{}, err
}

func parseForm(text string, limits Limits) (Equation, error) {
	return read(text, limits, func(r *reader) Equation {
		p := parser{reader: r, tokens: dropLabel(r.scan(), 0)}
		tree := p.sum()
		if next := p.peek().kind; next == equals || next == member {
			r.refuse(p.peek().span, "a form has no right side: give the form alone here")
		}
		p.expect(end, "an operator")
		unknowns := r.unknowns(tree)
		return Equation{Form: r.coefficients(r.expand(tree, unknowns), unknowns, tree.span), Unknowns: unknowns}
	})
}

func (r *reader) equation(tokens []token) Equation {
	p := parser{reader: r, tokens: dropLabel(unwrapEq(tokens), 1)}
	left := p.side()
	var equation Equation
	switch next := p.peek(); next.kind {
	case end:
		r.refuse(next.span, `the equation has no "=" and no right side`)
	case member:
		p.take()
		equation = p.membership(left)
	case comparison:
		equation = p.inequality(left)
	case congruent:
		r.decline("its sides are joined by %s, and not by =", r.quote(next.span))
	default:
		p.expect(equals, `an operator or "="`)
		p.refuseListAfterEquals()
		right := p.side()
		p.expectConditions()
		equation = r.sides(left, right)
	}
	p.conditions(&equation)
	return equation
}
