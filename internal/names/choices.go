package names

import (
	"fmt"
	"slices"
)

// Choices are what the user says of the names. They come before every other rule.
type Choices struct {
	// Parts gives the names that hold a part. Only the form and the primes can have several.
	Parts map[Part][]string
	// Ignored names are never read, and neither is anything inside them.
	Ignored []string
}

// Validate returns an error unless the choices make sense for some list of names.
func (c Choices) Validate() error {
	seen := slices.Clone(c.Ignored)
	for part, chosen := range c.Parts {
		switch {
		case !slices.Contains(Parts(), part):
			return fmt.Errorf("%.50q is no part of an equation: the parts are %v", part, Parts())
		case len(chosen) == 0 || slices.Contains(chosen, ""):
			return fmt.Errorf("the name for %s is empty", part)
		case len(chosen) > 1 && part != Form && part != Primes:
			return fmt.Errorf("%s can have only one name", part)
		}
		for _, text := range chosen {
			if slices.Contains(seen, text) {
				return fmt.Errorf("%.50q is given two meanings", text)
			}
			seen = append(seen, text)
		}
	}
	return nil
}

func (r *resolver) takeChosen(choices Choices) {
	for _, part := range Parts() {
		source := Source{Part: part}
		for _, text := range choices.Parts[part] {
			found := r.called(text)
			switch len(found) {
			case 0:
				r.Doubts = append(r.Doubts, Doubt{Name: text, Part: part, Absent: true})
			case 1:
				source.Positions = append(source.Positions, found[0])
			default:
				r.Doubts = append(r.Doubts, Doubt{Name: text, Part: part})
			}
			r.take(found...)
		}
		if len(source.Positions) > 0 {
			r.Sources = append(r.Sources, source)
			r.chosen = append(r.chosen, part)
		}
	}
	for _, text := range choices.Ignored {
		r.take(r.called(text)...)
		r.take(r.open(func(n name) bool { return n.isInside(text) })...)
	}
}

// called returns the open names that are spelt as the text, or else those that differ only in case and
// punctuation. The case of a single letter always counts, since d and D are different things.
func (r *resolver) called(text string) []int {
	folded := fold(text)
	isSpeltSo := func(n name) bool { return n.text == text }
	if len(folded) <= 1 || slices.ContainsFunc(r.names, isSpeltSo) {
		return r.open(isSpeltSo)
	}
	return r.open(func(n name) bool { return n.folded == folded })
}
