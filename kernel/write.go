package kernel

import (
	"fmt"
	"math/big"
	"strings"

	"thuemahler/kernel/internal/notation"
)

// String writes the equation as Parse reads it, without the conditions on gcds. A plain one is in the usual letters,
// X^3 - 2Y^3 = ±5 * 2^z1 * 3^z2, and any other in its own and with its Conditions: X^3 - 2Y^3 = 5^(2a), X > 0.
func (e Equation) String() string { return notation.Text(e.usual().written()) }

// LaTeX writes what String does, for LaTeX's math mode.
func (e Equation) LaTeX() string { return notation.LaTeX(e.usual().written()) }

// usual returns a plain equation without its letters, and any other as it is.
func (e Equation) usual() Equation {
	if e.IsPlain() {
		e.Letters = Letters{}
	}
	return e
}

// Statement writes the whole question for a person, in its own letters and with the conditions on gcds.
func (e Equation) Statement() string {
	text, names := notation.Text(e.written()), e.Names()
	if e.OneVariable {
		return text
	}
	y := notation.Letter(names.Y)
	pair := notation.Letter(names.X) + ", " + y
	switch {
	case !e.NonPrimitive:
		text += ",  gcd(" + pair + ") = 1"
	case len(e.Primes) > 0:
		var primes []string
		for _, p := range e.Primes {
			primes = append(primes, p.String())
		}
		text += ",  gcd(" + pair + ", " + strings.Join(primes, " * ") + ") = 1"
	default:
		text += ",  any gcd(" + pair + ")"
	}
	if e.CoprimeLeading && len(e.Form) > 0 {
		text += ",  gcd(" + new(big.Int).Abs(e.Form[0]).String() + ", " + y + ") = 1"
	}
	return text
}

// SmoothStatement writes the question of Solver.SmoothValues for a person.
func (e Equation) SmoothStatement(bound *big.Int) string {
	left := Equation{Form: e.Form, RHS: big.NewInt(1), OneVariable: e.OneVariable, Letters: e.Letters}
	form, rest, _ := strings.Cut(left.Statement(), " = 1")
	return fmt.Sprintf("%s = %s with no prime factor above %v%s", e.Function(), form, bound, rest)
}

// Function names the left side in the equation's letters: F(X, Y), or f(x) in one variable.
func (e Equation) Function() string {
	names := e.Names()
	if e.OneVariable {
		return "f(" + notation.Letter(names.X) + ")"
	}
	return "F(" + notation.Letter(names.X) + ", " + notation.Letter(names.Y) + ")"
}

func (e Equation) written() notation.Equation {
	names := e.Names()
	written := notation.Equation{
		Form: e.Form, RHS: e.RHS, Signed: e.Signed, Unknowns: [2]string{names.X, names.Y}, Powers: e.writtenPowers(),
		RightSides: e.RightSides, Range: (*notation.Range)(e.Range),
	}
	if len(e.Powers) == 0 {
		for i, p := range e.Primes {
			written.Powers = append(written.Powers, notation.Power{Base: p, Letter: names.Exponents[i], Slope: 1})
		}
	}
	for _, condition := range e.Conditions {
		written.Conditions = append(written.Conditions, notation.Condition(condition))
	}
	return written
}

func (e Equation) writtenPowers() (powers []notation.Power) {
	for _, power := range e.Powers {
		powers = append(powers, notation.Power(power))
	}
	return powers
}
