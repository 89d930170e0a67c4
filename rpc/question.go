package rpc

import (
	"slices"

	"thuemahler/kernel"
)

// Letters are the kernel.Equation.Names of an equation. In one variable there is no Y.
type Letters struct {
	X         string   `json:"x"`
	Y         string   `json:"y,omitempty"`
	Exponents []string `json:"exponents,omitempty"`
}

// newLetters returns nil for a plain equation in the usual letters.
func newLetters(e kernel.Equation) *Letters {
	names := e.Names()
	usual := kernel.Equation{Primes: e.Primes}.Names()
	if e.IsPlain() && names.X == usual.X && names.Y == usual.Y && slices.Equal(names.Exponents, usual.Exponents) {
		return nil
	}
	return &Letters{X: names.X, Y: names.Y, Exponents: names.Exponents}
}

func (l *Letters) kernel() kernel.Letters {
	if l == nil {
		return kernel.Letters{}
	}
	return kernel.Letters(*l)
}

// A Power is a kernel.Power.
type Power struct {
	Base   *Int   `json:"base"`
	Letter string `json:"letter"`
	Slope  int    `json:"slope"`
	Shift  int    `json:"shift,omitempty"`
}

func newPower(p kernel.Power) Power { return Power{newInt(p.Base), p.Letter, p.Slope, p.Shift} }

func (p Power) kernel() kernel.Power {
	return kernel.Power{Base: p.Base.Big(), Letter: p.Letter, Slope: p.Slope, Shift: p.Shift}
}

// A Condition is a kernel.Condition.
type Condition struct {
	Letter   string `json:"letter"`
	Relation string `json:"relation"`
	Value    *Int   `json:"value,omitempty"`
	Other    string `json:"other,omitempty"`
	Modulus  *Int   `json:"modulus,omitempty"`
}

func newCondition(c kernel.Condition) Condition {
	return Condition{c.Letter, c.Relation, newInt(c.Value), c.Other, newInt(c.Modulus)}
}

func (c Condition) kernel() kernel.Condition {
	return kernel.Condition{
		Letter: c.Letter, Relation: c.Relation, Value: c.Value.Big(), Other: c.Other, Modulus: c.Modulus.Big(),
	}
}

// A Range is a kernel.Range.
type Range struct {
	Least *Int `json:"least"`
	Most  *Int `json:"most"`
}

func newRange(r kernel.Range) Range { return Range{newInt(r.Least), newInt(r.Most)} }

func (r Range) kernel() kernel.Range { return kernel.Range{Least: r.Least.Big(), Most: r.Most.Big()} }

func (e Equation) hasSeveralSides() bool { return len(e.RightSides) > 0 || e.Range != nil }

// fitsLetters reports whether a solution has a value for each letter of the equation's powers, and no others.
func (s Solution) fitsLetters(e Equation) bool {
	for _, power := range e.Powers {
		if value, has := s.Letters[power.Letter]; !has || value < 0 {
			return false
		}
	}
	return len(e.Powers) > 0 || len(s.Letters) == 0
}
