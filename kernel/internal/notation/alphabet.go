package notation

import (
	"slices"
	"strings"
	"unicode"
)

// plain maps the variants of a character that typesetters use to one of them.
func plain(c rune) rune {
	switch {
	case c < 0x80:
		return c
	case strings.ContainsRune("−‐‑‒–—﹣", c):
		return '-'
	case strings.ContainsRune("·⋅∙•×∗⨯✕\u2062", c):
		return '*'
	case c == 'ˆ':
		return '^'
	case c == 'ℎ':
		return 'h'
	case c == 'ℤ':
		return 'Z'
	case c == '∓':
		return '±'
	case c == '⩾':
		return '≥'
	case c == '⩽':
		return '≤'
	case c == '∣':
		return '|'
	case 0xFF01 <= c && c <= 0xFF5E: // full-width ASCII
		return c - 0xFF01 + '!'
	case 0x1D400 <= c && c <= 0x1D6A3: // italic, bold and other mathematical alphabets
		return rune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[(c-0x1D400)%52])
	case 0x1D7CE <= c && c <= 0x1D7FF: // and their digits
		return '0' + (c-0x1D7CE)%10
	case unicode.IsSpace(c), strings.ContainsRune("\u00ad\u200b\u200e\u200f\u2060\u2061\ufeff“”", c):
		return ' '
	}
	return c
}

// translate returns the ASCII character that stands where c does in from, or 0.
func translate(c rune, from, to string) rune {
	if c >= 0x80 {
		if i := slices.Index([]rune(from), c); i >= 0 {
			return rune(to[i])
		}
	}
	return 0
}

func superscript(c rune) rune {
	return translate(c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻªº", "0123456789+-()abcdefghijklmnoprstuvwxyzao")
}

func subscript(c rune) rune {
	return translate(c, "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖ", "0123456789ijk")
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func isASCIILetter(c rune) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func isLetter(c rune) bool { return unicode.IsLetter(c) && superscript(c) == 0 && subscript(c) == 0 }

// greekNames are those of α to ω. "pi" is left out, as it is a number, and so is the final sigma.
func greekNames() []string {
	return []string{"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
		"lambda", "mu", "nu", "xi", "omicron", "", "rho", "", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega"}
}

// greek returns the letter that a word such as "alpha" names, or 0.
func greek(word string) rune {
	word = strings.TrimPrefix(word, "var")
	if i := slices.Index(greekNames(), word); word != "" && i >= 0 {
		return 'α' + rune(i)
	}
	return 0
}

// keyword returns the token that a whole word stands for, or 0. Any other word is a product of letters.
func keyword(word string) kind {
	switch word {
	case "eq":
		return equals
	case "Eq":
		return eqCall
	case "gcd", "Gcd", "GCD":
		return gcd
	case "abs", "Abs":
		return abs
	case "with", "where", "and", "for":
		return comma
	case "in":
		return member
	case "coprime":
		return coprime
	case "mod":
		return modulo
	case "even", "odd", "positive", "negative", "nonnegative", "nonzero":
		return property
	}
	return 0
}

// relation returns the token of a character that compares two numbers, or 0.
func relation(c rune) (k kind, text string) {
	switch c {
	case '<', '>':
		return comparison, string(c)
	case '≤':
		return comparison, "<="
	case '≥':
		return comparison, ">="
	case '≠':
		return comparison, "!="
	case '≡':
		return congruent, "="
	case '≢':
		return congruent, "!="
	}
	return 0, ""
}

func isCommand(name string) bool { return latexCommand(name) != 0 || latexSymbol(name) != 0 }

// latexSymbol returns the character of the relation \name, or 0.
func latexSymbol(name string) rune {
	switch name {
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "le", "leq", "leqslant":
		return '≤'
	case "ge", "geq", "geqslant":
		return '≥'
	case "ne", "neq":
		return '≠'
	case "equiv":
		return '≡'
	}
	return 0
}

// latexCommand returns the token that \name stands for, or 0 if the command is unknown.
func latexCommand(name string) kind {
	switch name {
	case "cdot", "times", "ast", "cdotp":
		return times
	case "pm", "mp":
		return plusMinus
	case "gcd":
		return gcd
	case "in":
		return member
	case "mod", "pmod", "bmod":
		return modulo
	case "nmid":
		return notDivides
	case "land", "wedge":
		return comma
	case "vert", "lvert", "rvert", "mid":
		return bar
	case "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr",
		"biggl", "biggr", "Biggl", "Biggr",
		"quad", "qquad", "displaystyle", "textstyle", "nonumber", "notag", "thinspace", "allowbreak":
		return blank
	case "begin", "end", "label", "tag", "hspace", "phantom":
		return blankWithArgument
	case "mathrm", "mathit", "mathbf", "mathbb", "mathsf", "mathtt",
		"text", "textrm", "textit", "mbox", "operatorname":
		return font
	}
	return 0
}
