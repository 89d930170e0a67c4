package notation

import (
	"fmt"
	"math/big"
	"strings"
)

// A style holds the formats in which a notation writes the parts of an equation.
type style struct {
	letter                 func(name string) string
	power, bracketedPower  string
	adjacent, times        string
	plusMinus, separator   string
	setOpening, setClosing string
	// property takes a letter and a word, and congruence a letter, a relation, a residue and a modulus.
	property, congruence string
	// relations has "≡", "≢" and "∈" too.
	relations map[string]string
}

func plainStyle() style {
	return style{
		letter: Letter, power: "%s^%v", bracketedPower: "%s^(%s)", times: " * ", plusMinus: "±", separator: ", ",
		property: "%s %s", congruence: "%s %s %v mod %v", setOpening: "{", setClosing: "}",
		relations: map[string]string{
			"<": "<", "<=": "≤", ">": ">", ">=": "≥", "!=": "≠", "≡": "≡", "≢": "≢", "∈": "∈",
		},
	}
}

func latexStyle() style {
	return style{
		letter: LaTeXLetter, power: "%s^{%v}", bracketedPower: "%s^{%s}", adjacent: " ", times: ` \cdot `,
		plusMinus: `\pm `, separator: `,\quad `, property: `%s \text{ %s}`, congruence: `%s %s %v \pmod{%v}`,
		setOpening: `\{`, setClosing: `\}`,
		relations: map[string]string{
			"<": "<", "<=": `\le`, ">": ">", ">=": `\ge`, "!=": `\ne`, "≡": `\equiv`, "≢": `\not\equiv`,
			"∈": `\in`,
		},
	}
}

// Text writes an equation and its Conditions, in a form that Parse reads back.
func Text(e Equation) string { return plainStyle().equation(e) }

// LaTeX writes the same for math mode.
func LaTeX(e Equation) string { return latexStyle().equation(e) }

// LaTeXInequality writes a Range for math mode, given the form.
func LaTeXInequality(form string, r Range) string { return latexStyle().inequality(form, r) }

// LaTeXPower writes a power for math mode, given its base.
func LaTeXPower(base string, p Power) string { return latexStyle().raised(base, p) }

// LaTeXCondition writes a condition for math mode.
func LaTeXCondition(c Condition) string { return latexStyle().condition(c) }

func (s style) equation(e Equation) string {
	parts := []string{s.relation(s.form(e.Form, e.Unknowns), e)}
	for _, condition := range e.Conditions {
		parts = append(parts, s.condition(condition))
	}
	return strings.Join(parts, s.separator)
}

func (s style) form(coefficients []*big.Int, unknowns [2]string) string {
	var text strings.Builder
	for i, c := range coefficients {
		if c == nil || c.Sign() == 0 {
			continue
		}
		term := s.term(c, monomial{len(coefficients) - 1 - i, i}, unknowns)
		switch {
		case text.Len() == 0:
			text.WriteString(term)
		case c.Sign() < 0:
			text.WriteString(" - " + term[1:])
		default:
			text.WriteString(" + " + term)
		}
	}
	if text.Len() == 0 {
		return "0"
	}
	return text.String()
}

func (s style) term(coefficient *big.Int, m monomial, letters [2]string) string {
	var factors []string
	for i, exponent := range m {
		switch {
		case letters[i] == "":
		case exponent == 1:
			factors = append(factors, s.letter(letters[i]))
		case exponent > 1:
			factors = append(factors, fmt.Sprintf(s.power, s.letter(letters[i]), exponent))
		}
	}
	adjacent := s.adjacent
	if len(letters[0]) > 1 || len(letters[1]) > 1 || keyword(letters[0]+letters[1]) != 0 {
		adjacent = " "
	}
	return juxtaposed(coefficient.String(), strings.Join(factors, adjacent))
}

func isE(letter string) bool { return letter == "e" || letter == "E" }

// juxtaposed writes a number times some letters. A space keeps 2e1 from being a float.
func juxtaposed(number, letters string) string {
	switch {
	case letters == "":
		return number
	case number == "1" || number == "-1":
		return strings.TrimSuffix(number, "1") + letters
	case isE(letters[:1]):
		return number + " " + letters
	}
	return number + letters
}

func (s style) product(e Equation) string {
	sign, constant := "", e.RHS.String()
	if e.Signed {
		sign = s.plusMinus
	}
	var factors []string
	switch {
	case e.Signed && strings.HasPrefix(constant, "-"):
		// A solution's sign is relative to RHS, so the minus stays.
		factors = append(factors, "("+constant+")")
	case len(e.Powers) > 0 && constant == "-1":
		sign = "-"
	case len(e.Powers) == 0 || constant != "1":
		factors = append(factors, constant)
	}
	for _, power := range e.Powers {
		factors = append(factors, s.raised(power.Base.String(), power))
	}
	return sign + strings.Join(factors, s.times)
}

func (s style) raised(base string, p Power) string {
	if p.Slope == 1 && p.Shift == 0 {
		return fmt.Sprintf(s.power, base, s.letter(p.Letter))
	}
	exponent := juxtaposed(fmt.Sprint(p.Slope), s.letter(p.Letter))
	if p.Shift != 0 {
		exponent += fmt.Sprint(" - ", -p.Shift)
	}
	return fmt.Sprintf(s.bracketedPower, base, exponent)
}

func (s style) condition(c Condition) string {
	letter := s.letter(c.Letter)
	switch residue := fmt.Sprint(c.Relation, " ", c.Value, " mod ", c.Modulus); {
	case c.Other != "":
		return letter + " " + s.relations[c.Relation] + " " + s.letter(c.Other)
	case c.Modulus == nil:
		return letter + " " + s.relations[c.Relation] + " " + c.Value.String()
	case residue == "= 0 mod 2":
		return fmt.Sprintf(s.property, letter, "even")
	case residue == "= 1 mod 2":
		return fmt.Sprintf(s.property, letter, "odd")
	case c.Relation == "=":
		return fmt.Sprintf(s.congruence, letter, s.relations["≡"], c.Value, c.Modulus)
	}
	return fmt.Sprintf(s.congruence, letter, s.relations["≢"], c.Value, c.Modulus)
}
