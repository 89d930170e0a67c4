package kernel

import (
	"fmt"
	"slices"

	"thuemahler/kernel/internal/notation"
)

// Names returns the equation's letters, with the usual ones where it has none: X and Y, or x alone in one variable,
// and z1, z2, …. If there are Powers, the Exponents are their letters, each once.
func (e Equation) Names() Letters {
	names := e.Letters
	switch {
	case e.OneVariable && names.X == "":
		names.X = "x"
	case !e.OneVariable && (names.X == "" || names.Y == ""):
		names.X, names.Y = "X", "Y"
	}
	if len(e.Powers) > 0 {
		names.Exponents = notation.Equation{Powers: e.writtenPowers()}.Exponents()
	} else if len(names.Exponents) != len(e.Primes) {
		names.Exponents = usualExponents(len(e.Primes), names)
	}
	return names
}

// LetterValues returns the values, at one of the equation's solutions, of the Exponents of its Names.
func (e Equation) LetterValues(s Solution) []int {
	if len(e.Powers) == 0 {
		return s.Exponents
	}
	var values []int
	for _, letter := range e.Names().Exponents {
		values = append(values, s.Letters[letter])
	}
	return values
}

// usualExponents returns z1, z2, …, or takes another stem if an unknown has one of those names.
func usualExponents(count int, unknowns Letters) []string {
	var letters []string
	for _, stem := range []string{"z", "n", "k"} {
		letters = nil
		for i := range count {
			letters = append(letters, fmt.Sprint(stem, i+1))
		}
		if !slices.Contains(letters, unknowns.X) && !slices.Contains(letters, unknowns.Y) {
			break
		}
	}
	return letters
}

// all lists the letters that are not empty.
func (l Letters) all() []string {
	if l.Y == "" {
		return append([]string{l.X}, l.Exponents...)
	}
	return append([]string{l.X, l.Y}, l.Exponents...)
}

// checkLetters refuses names that are not letters, since they go into reports, and one name for two unknowns.
func (e Equation) checkLetters() error {
	if e.OneVariable && e.Letters.Y != "" {
		return inputErrorf("one variable was asked for, but there are two: %.30s and %.30s", e.Letters.X, e.Letters.Y)
	}
	names := e.Names().all()
	for i, name := range names {
		if !notation.IsLetter(name) {
			return inputErrorf("%.30q is not a letter, with or without an index", name)
		}
		if slices.Contains(names[:i], name) {
			return inputErrorf("the letter %s stands for two unknowns", name)
		}
	}
	return nil
}
