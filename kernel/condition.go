package kernel

import (
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/notation"
)

// checkConditions refuses a condition that is incomplete, or is on a letter that the equation does not have.
func (e Equation) checkConditions() error {
	if len(e.Conditions) > notation.MaxConditions {
		return inputErrorf("there are %d conditions, and the limit is %d", len(e.Conditions), notation.MaxConditions)
	}
	names := e.Names().all()
	for i, c := range e.Conditions {
		relations := []string{"<", "<=", ">", ">=", "!="}
		if c.Modulus != nil {
			relations = []string{"=", "!="}
		}
		switch {
		case !slices.Contains(names, c.Letter) || c.Other != "" && !slices.Contains(names, c.Other):
			return inputErrorf("condition %d is on a letter that the equation does not have", i+1)
		case !slices.Contains(relations, c.Relation):
			return inputErrorf("condition %d has the relation %.10q, which is none of %q", i+1, c.Relation, relations)
		case (c.Value == nil) == (c.Other == ""):
			return inputErrorf("condition %d needs either a value or another letter", i+1)
		case c.Modulus != nil && (c.Modulus.Sign() <= 0 || c.Value == nil):
			return inputErrorf("condition %d needs a value and a positive modulus", i+1)
		case c.Value != nil && longerThan(c.Value, maxDigits), c.Modulus != nil && longerThan(c.Modulus, maxDigits):
			return inputErrorf("condition %d has a number that is longer than the limit of %d digits", i+1, maxDigits)
		}
	}
	return nil
}

// holds reports whether a checked condition is true, given the value of each letter.
func (c Condition) holds(values map[string]*big.Int) bool {
	other := c.Value
	if c.Other != "" {
		other = values[c.Other]
	}
	difference := new(big.Int).Sub(values[c.Letter], other)
	if c.Modulus != nil {
		return integer.Divides(c.Modulus, difference) == (c.Relation == "=")
	}
	switch c.Relation {
	case "<":
		return difference.Sign() < 0
	case "<=":
		return difference.Sign() <= 0
	case ">":
		return difference.Sign() > 0
	case ">=":
		return difference.Sign() >= 0
	}
	return difference.Sign() != 0
}

// An interval holds the values that an exponent can have.
type interval struct{ least, most int }

// noEnd is the most of an interval that has none.
const noEnd = math.MaxInt

// farExponent is where a bound on a letter is weakened, so that sums of bounds cannot overflow.
const farExponent = 1 << 20

// intervalOf returns one that holds every value which the conditions allow a letter in an exponent.
func (e Equation) intervalOf(letter string) interval {
	far := big.NewInt(farExponent)
	allowed := interval{0, noEnd}
	for _, c := range e.Conditions {
		if c.Letter != letter {
			continue
		}
		lower, upper := notation.Condition(c).LowerBound(), notation.Condition(c).UpperBound()
		if lower != nil && lower.Sign() > 0 {
			allowed.least = max(allowed.least, int(integer.Min(lower, far).Int64()))
		}
		if upper != nil && upper.CmpAbs(far) < 0 {
			allowed.most = min(allowed.most, int(upper.Int64()))
		}
	}
	return allowed
}
