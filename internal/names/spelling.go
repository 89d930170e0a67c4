package names

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A name is a column or the path of a key, taken apart.
type name struct {
	text, folded string
	// parent is the path before the last key, and leaf is that key without its punctuation.
	parent, leaf string
	// root is the first key, folded.
	root string
}

func newName(text string) name {
	first, _, _ := strings.Cut(text, ".")
	n := name{text: text, folded: fold(text), leaf: bare(text), root: fold(first)}
	// A dot may also be punctuation, as in "R.H.S." and in R's "prime.list" and "non.primitive".
	if dot := strings.LastIndex(text, "."); dot >= 0 && !isDottedWord(n.folded) && n.number("p", "prime") < 0 {
		n.parent = text[:dot]
		n.leaf = bare(text[dot+1:])
	}
	return n
}

func isDottedWord(folded string) bool {
	return slices.Contains([]string{
		"id", "equation", "form", "coeffs", "rhs", "rightside", "righthandside", "primes", "primelist",
		"signed", "coprimeleading", "nonprimitive", "assumegrh", "grh",
	}, folded)
}

func isPunctuation(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }

// bare drops spaces and punctuation, and turns subscripts and other variants into plain characters.
func bare(text string) string {
	return strings.Join(strings.FieldsFunc(norm.NFKC.String(text), isPunctuation), "")
}

// fold also drops case.
func fold(text string) string { return strings.ToLower(bare(text)) }

// IsID reports whether a key is the proper name of the id, whose value is never looked into.
func IsID(key string) bool { return fold(key) == string(ID) }

// is reports whether the last key is one of the folded words.
func (n name) is(words ...string) bool { return slices.Contains(words, strings.ToLower(n.leaf)) }

func (n name) isInside(path string) bool {
	return strings.HasPrefix(n.text, path+".") || strings.HasPrefix(n.text, path+"[]")
}

// number returns the number that follows one of the stems in the last key, or −1.
func (n name) number(stems ...string) int {
	for _, stem := range stems {
		digits, found := strings.CutPrefix(strings.ToLower(n.leaf), stem)
		number, err := strconv.Atoi(digits)
		if found && err == nil {
			return number
		}
	}
	return -1
}

// words returns the folded words of a name, which end at punctuation, at a digit and before a capital.
func (n name) words() []string {
	var spaced strings.Builder
	previous := ' '
	for _, c := range norm.NFKC.String(n.text) {
		if unicode.IsUpper(c) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		previous = c
	}
	return strings.FieldsFunc(spaced.String(), func(c rune) bool { return !unicode.IsLetter(c) })
}

// isNearMiss reports whether a word is within one slip of a target, or within two of a long one that starts alike.
func isNearMiss(word, target string) bool {
	const longWord = 6
	a, b := []rune(word), []rune(target)
	if len(a) > 0 && a[0] == b[0] && len(b) >= longWord {
		return withinSlips(a, b, 2)
	}
	return withinSlips(a, b, 1)
}

// withinSlips reports whether so many letters added, dropped, changed or swapped can turn a into b.
func withinSlips(a, b []rune, slips int) bool {
	switch {
	case slips < 0:
		return false
	case len(a) == 0 || len(b) == 0:
		return len(a)+len(b) <= slips
	case a[0] == b[0]:
		return withinSlips(a[1:], b[1:], slips)
	case len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] && withinSlips(a[2:], b[2:], slips-1):
		return true
	}
	return withinSlips(a[1:], b, slips-1) || withinSlips(a, b[1:], slips-1) || withinSlips(a[1:], b[1:], slips-1)
}
