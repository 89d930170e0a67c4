package notation

import (
	"fmt"
	"math/big"
	"strings"
)

// A style holds the formats in which a notation writes the parts of an equation.
type style struct {
	power, primePower string
	adjacent, times   string
	plusMinus         string
}

func plainStyle() style {
	return style{power: "%s^%d", primePower: "%s^z%d", times: " * ", plusMinus: "±"}
}

// Text writes an equation in X and Y, in a form that Parse reads back.
func Text(e Equation) string { return plainStyle().equation(e) }

// LaTeX writes an equation in X and Y, for math mode. Parse reads it back.
func LaTeX(e Equation) string {
	latex := style{power: "%s^{%d}", primePower: "%s^{z_{%d}}", adjacent: " ", times: ` \cdot `, plusMinus: `\pm `}
	return latex.equation(e)
}

func (s style) equation(e Equation) string { return s.form(e.Form) + " = " + s.product(e) }

func (s style) form(coefficients []*big.Int) string {
	var text strings.Builder
	for i, c := range coefficients {
		if c == nil || c.Sign() == 0 {
			continue
		}
		term := s.term(c, monomial{len(coefficients) - 1 - i, i}, [2]string{"X", "Y"})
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
		if exponent == 1 {
			factors = append(factors, letters[i])
		} else if exponent > 1 {
			factors = append(factors, fmt.Sprintf(s.power, letters[i], exponent))
		}
	}
	number := coefficient.String()
	if len(factors) > 0 && (number == "1" || number == "-1") {
		number = strings.TrimSuffix(number, "1")
	}
	return number + strings.Join(factors, s.adjacent)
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
	case len(e.Primes) > 0 && constant == "-1":
		sign = "-"
	case len(e.Primes) == 0 || constant != "1":
		factors = append(factors, constant)
	}
	for i, p := range e.Primes {
		factors = append(factors, fmt.Sprintf(s.primePower, p, i+1))
	}
	return sign + strings.Join(factors, s.times)
}
