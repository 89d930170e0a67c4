package notation

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// MaxLetterLength limits the characters of a letter with its index.
const MaxLetterLength = 20

// magmaStem starts the names of Magma's unnamed variables, $.1 and $.2.
const magmaStem = "$."

// splitLetter returns the stem and the index of a name such as x, z12 or n_k.
func splitLetter(name string) (stem, index string) {
	if index, ok := strings.CutPrefix(name, magmaStem); ok {
		return magmaStem, index
	}
	_, size := utf8.DecodeRuneInString(name)
	return name[:size], strings.TrimPrefix(name[size:], "_")
}

func isNumeral(text string) bool { return strings.Trim(text, "0123456789") == "" }

// IsLetter reports whether a name is one that Parse can give: a letter, with an index of letters and digits or none.
func IsLetter(name string) bool {
	stem, index := splitLetter(name)
	if stem == magmaStem {
		return index != "" && isNumeral(index) && len(name) <= MaxLetterLength
	}
	foreign := func(c rune) bool { return !isDigit(c) && !isLetter(c) }
	return stem != "" && !isNumeral(stem) && !strings.ContainsFunc(stem+index, foreign) &&
		token{text: stem, index: index}.name() == name && utf8.RuneCountInString(name) <= MaxLetterLength
}

// Letter writes a letter so that Parse reads it back.
func Letter(name string) string {
	stem, index := splitLetter(name)
	if isNumeral(index) || utf8.RuneCountInString(index) == 1 {
		return name
	}
	return stem + "_{" + index + "}"
}

// LaTeXLetter writes a letter for math mode, in ASCII.
func LaTeXLetter(name string) string {
	stem, index := splitLetter(name)
	if stem == magmaStem {
		return `\$.` + index
	}
	if index == "" {
		return latexCharacters(stem)
	}
	return latexCharacters(stem) + "_{" + latexCharacters(index) + "}"
}

// latexCharacters names a character that has no command by its code point.
func latexCharacters(text string) string {
	var out strings.Builder
	for _, c := range text {
		switch {
		case isDigit(c) || isASCIILetter(c):
			out.WriteRune(c)
		case c == 'ℓ':
			out.WriteString(`\ell `)
		case c == 'π':
			out.WriteString(`\pi `)
		case 'α' <= c && c <= 'ω' && c != 'ο' && c != 'ς':
			out.WriteString(`\` + greekNames()[c-'α'] + " ")
		default:
			fmt.Fprintf(&out, `\mathrm{U{+}%04X}`, c)
		}
	}
	return strings.TrimSpace(out.String())
}
