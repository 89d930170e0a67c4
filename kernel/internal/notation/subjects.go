package notation

import (
	"math/big"
	"slices"
	"strings"
)

// has reports whether a letter is an unknown or an exponent of the equation.
func (c conditionParser) has(name string) bool {
	return slices.Contains(c.equation.Unknowns[:], name) || slices.Contains(c.exponents, name)
}

func (c conditionParser) refuseLetter(t token) {
	c.refuse(t.span, "the condition on %s is not supported: it is not an unknown of the form, "+
		"or the exponent of a positive number", shorten(t.name()))
}

// add puts a condition on each of some letters. It returns true.
func (c conditionParser) add(letters []token, condition Condition) bool {
	for _, t := range letters {
		if c.alwaysHolds(t, condition) {
			continue
		}
		for _, name := range c.meant(t) {
			if len(c.equation.Conditions) == MaxConditions {
				c.refuse(t.span, "there are more than the limit of %d conditions", MaxConditions)
			}
			if slices.Contains(c.exponents, name) && allowsNegative(condition) {
				c.refuse(t.span, "the exponent %s is never negative: shift it, so that its least value is 0",
					shorten(name))
			}
			condition.Letter = name
			c.equation.Conditions = append(c.equation.Conditions, condition)
		}
	}
	return true
}

// alwaysHolds reports whether a condition is z ≥ 0 for a z that cannot have been meant as an unknown.
func (c conditionParser) alwaysHolds(t token, condition Condition) bool {
	if condition.Relation != ">=" || condition.Value == nil || condition.Value.Sign() != 0 {
		return false
	}
	resembles := func(name string) bool { return strings.EqualFold(name, t.name()) || isMember(name, t) }
	unknowns := []string{c.equation.Unknowns[0], c.equation.Unknowns[1], "x", "y"}
	return slices.Contains(c.exponents, t.name()) || !slices.ContainsFunc(unknowns, resembles)
}

// allowsNegative reports whether a condition says that negative values are meant too.
func allowsNegative(c Condition) bool {
	if c.Value == nil || c.Modulus != nil {
		return false
	}
	switch c.Relation {
	case ">":
		return c.Value.Cmp(big.NewInt(-1)) < 0
	case "<":
		return c.Value.Sign() <= 0
	}
	return c.Value.Sign() < 0
}

// meant returns the letters of the equation that a token stands for: itself, or for z_i all of z1, z2, ….
func (c conditionParser) meant(t token) (names []string) {
	if c.has(t.name()) {
		return []string{t.name()}
	}
	for _, name := range slices.Concat(c.equation.Unknowns[:], c.exponents) {
		if isMember(name, t) {
			names = append(names, name)
		}
	}
	if names == nil {
		c.refuseLetter(t)
	}
	return names
}

// isMember reports whether a name such as z2 is one of a family such as z_i.
func isMember(name string, family token) bool {
	index, sameStem := strings.CutPrefix(name, family.text)
	return slices.Contains([]string{"i", "j", "k"}, family.index) && sameStem && index != "" && isDigit(rune(index[0]))
}

// keepExponentsNonNegative adds a ≥ 1 for a power such as 2^(a−1), if no other factor could make up for a negative
// exponent, and if no condition says so already.
func (c conditionParser) keepExponentsNonNegative() {
	for i, power := range c.equation.Powers {
		if power.Shift == 0 || !c.isAlone(i) {
			continue
		}
		least := big.NewInt(int64((power.Slope - 1 - power.Shift) / power.Slope))
		implies := func(stated Condition) bool {
			bound := stated.LowerBound()
			return stated.Letter == power.Letter && bound != nil && bound.Cmp(least) >= 0
		}
		if !slices.ContainsFunc(c.equation.Conditions, implies) {
			implied := Condition{Letter: power.Letter, Relation: ">=", Value: least}
			c.equation.Conditions = append(c.equation.Conditions, implied)
		}
	}
}

// isAlone reports whether the base of a power is prime to the other factors of the right side.
func (c conditionParser) isAlone(position int) bool {
	base := c.equation.Powers[position].Base
	shares := func(n *big.Int) bool {
		c.charge(len(n.Bits())*len(base.Bits()), span{0, len(c.text)})
		return new(big.Int).GCD(nil, nil, base, n).BitLen() != 1
	}
	for i, power := range c.equation.Powers {
		if i != position && shares(power.Base) {
			return false
		}
	}
	return !shares(c.equation.RHS)
}

// LowerBound returns the least value that the condition allows its letter, or nil if it names none.
func (c Condition) LowerBound() *big.Int { return c.bound(">", 1) }

// UpperBound returns the greatest value that the condition allows its letter, or nil if it names none.
func (c Condition) UpperBound() *big.Int { return c.bound("<", -1) }

func (c Condition) bound(strict string, inwards int64) *big.Int {
	switch {
	case c.Value == nil:
	case c.Relation == strict:
		return new(big.Int).Add(c.Value, big.NewInt(inwards))
	case c.Relation == strict+"=":
		return c.Value
	}
	return nil
}
