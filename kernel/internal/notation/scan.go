package notation

import (
	"errors"
	"strings"
	"unicode/utf8"
)

type kind int

const (
	end kind = iota + 1
	number
	letter
	plus
	minus
	plusMinus
	times
	caret
	opening
	closing
	bar
	equals
	comma
	gcd
	abs
	eqCall
	member
	// comparison has the text "<", "<=", ">", ">=" or "!=".
	comparison
	// congruent has the text "=" or "!=".
	congruent
	modulo
	notDivides
	// property is a word such as "even".
	property
	coprime
	// other is a character with no meaning in an equation.
	other

	// These classify LaTeX commands, and are never the kind of a token.

	blank
	blankWithArgument
	font
)

type token struct {
	kind kind
	span
	// text is the digits of a number, a letter without its index, or a bracket.
	text string
	// index is a letter's subscript; bareIndex says that it was written as in z1.
	index     string
	bareIndex bool
}

type scanner struct {
	*reader
	at     int
	tokens []token
	// fontBraces says of each open brace whether it belongs to a command such as \mathrm.
	fontBraces []bool
	// pastRelation tells the && that joins conditions from that which aligns LaTeX.
	pastRelation bool
}

// scan returns the tokens, without closing punctuation. The last is an end.
func (r *reader) scan() []token {
	s := scanner{reader: r}
	s.accept("sage:", ">>>", ">", "gp >", "? ") // a prompt that was copied with the line
	for s.at < len(r.text) {
		s.next()
	}
	for len(s.tokens) > 0 && (s.last().kind == comma || s.last().text == ".") {
		s.tokens = s.tokens[:len(s.tokens)-1]
	}
	if len(s.tokens) == 0 {
		panic(refusal{errors.New("it is empty")})
	}
	return append(s.tokens, token{kind: end, span: span{len(r.text), len(r.text)}})
}

// char returns the character at an offset from the current one, or 0 past the end.
func (s *scanner) char(offset int) rune {
	if i := s.at + offset; i < len(s.text) {
		return plain(s.text[i])
	}
	return 0
}

func (s *scanner) last() token {
	if len(s.tokens) == 0 {
		return token{}
	}
	return s.tokens[len(s.tokens)-1]
}

func (s *scanner) emit(k kind, start int, text string) {
	if len(s.tokens) == maxTokens {
		s.refuse(span{start, s.at}, "the text has more than the limit of %d symbols", maxTokens)
	}
	s.tokens = append(s.tokens, token{kind: k, span: span{start, s.at}, text: text})
	s.pastRelation = s.pastRelation || k == equals || k == member || k == comparison
}

// accept moves past the first of the spellings that stands next.
func (s *scanner) accept(spellings ...string) bool {
	for _, spelling := range spellings {
		n := 0
		for n < len(spelling) && s.char(n) == rune(spelling[n]) {
			n++
		}
		if n == len(spelling) {
			s.at += n
			return true
		}
	}
	return false
}

// run moves past the characters that convert maps to something other than 0, and returns their images.
func (s *scanner) run(convert func(rune) rune) string {
	var text strings.Builder
	for c := convert(s.char(0)); c != 0; c = convert(s.char(0)) {
		text.WriteRune(c)
		s.at++
	}
	return text.String()
}

func only(test func(rune) bool) func(rune) rune {
	return func(c rune) rune {
		if test(c) {
			return c
		}
		return 0
	}
}

// word returns the ASCII letters from an offset on. It stops at a length that no known word has.
func (s *scanner) word(offset int) string {
	var word []rune
	for len(word) < 20 && isASCIILetter(s.char(offset+len(word))) {
		word = append(word, s.char(offset+len(word)))
	}
	return string(word)
}

func (s *scanner) next() {
	start, c := s.at, s.char(0)
	switch {
	case isDigit(c):
		s.number()
	case superscript(c) != 0:
		s.superscripts()
	case isLetter(c):
		s.letters()
	case c == '\\':
		s.command()
	case c == '$' && s.char(1) == '.' && isDigit(s.char(2)): // Magma's unnamed variables
		s.at += 2
		digits := s.run(only(isDigit))
		s.emit(letter, start, "$."+digits)
	case s.pastRelation && s.accept("&&"):
		s.emit(comma, start, "")
	case strings.ContainsRune(" \t\r\n\f\v$&~\"`", c):
		s.at++
	case s.accept("**", "^"):
		s.emit(caret, start, "")
	case s.accept("==", ":=", "="):
		s.emit(equals, start, "")
	case s.accept(">=", "<=", "!="):
		s.emit(comparison, start, string(c)+"=")
	case s.accept("<>"):
		s.emit(comparison, start, "!=")
	case s.accept("+/-", "-/+"), s.meansPlusMinus() && s.accept("+-"):
		s.emit(plusMinus, start, "")
	case s.accept("..."):
		s.emit(other, start, "…")
	default:
		s.at++
		s.symbol(c, start)
	}
}

// meansPlusMinus tells the +- of "= +-5" and "X^3 +- Y^3" from that of X^3+-2Y^3, where it adds −2.
func (s *scanner) meansPlusMinus() bool { return !s.last().endsOperand() || s.char(2) == ' ' }

func (t token) endsOperand() bool { return t.kind == number || t.kind == letter || t.kind == closing }

func (s *scanner) symbol(c rune, start int) {
	if k, text := relation(c); k != 0 {
		s.emit(k, start, text)
		return
	}
	k := other
	switch c {
	case '+':
		k = plus
	case '-':
		k = minus
	case '±':
		k = plusMinus
	case '*', '.':
		k = times
	case '(', '[':
		k = opening
	case '{':
		k = opening
		s.fontBraces = append(s.fontBraces, false)
	case ')', ']':
		k = closing
	case '}':
		k = closing
		if n := len(s.fontBraces) - 1; n >= 0 {
			dropped := s.fontBraces[n]
			s.fontBraces = s.fontBraces[:n]
			if dropped {
				return
			}
		}
	case '|':
		k = bar
	case ',', ';', '∧':
		k = comma
	case '∈':
		k = member
	case '∤':
		k = notDivides
	case utf8.RuneError:
		s.refuse(span{start, s.at}, "the text is not valid UTF-8")
	}
	s.emit(k, start, string(c))
}

func (s *scanner) number() {
	start := s.at
	digits := s.run(only(isDigit))
	// Magma breaks a long number with a backslash at the end of the line.
	for len(digits) <= s.limits.Digits && s.accept("\\\n", "\\\r\n") {
		s.run(only(func(c rune) bool { return c == ' ' }))
		digits += s.run(only(isDigit))
	}
	if len(digits) > s.limits.Digits {
		s.refuse(span{start, s.at}, "a number has more than the limit of %d digits", s.limits.Digits)
	}
	decimal := s.char(0) == '.' && isDigit(s.char(1))
	scientific := s.last().kind != caret && (s.char(0) == 'e' || s.char(0) == 'E') &&
		(isDigit(s.char(1)) || s.char(1) == '+' && isDigit(s.char(2)))
	if decimal || scientific {
		s.run(only(func(c rune) bool { return isDigit(c) || c == '.' }))
		if s.accept("e+", "E+", "e", "E") {
			s.run(only(isDigit))
		}
		at := span{start, s.at}
		s.refuse(at, "%s is a floating-point number: "+
			"write an integer with all its digits, and * for a product", s.quote(at))
	}
	s.emit(number, start, digits)
}

// letters reads a keyword, or else one letter.
func (s *scanner) letters() {
	start, word := s.at, s.word(0)
	if start == 0 || !isASCIILetter(s.char(-1)) {
		if k := keyword(word); k != 0 {
			s.at += len(word)
			s.emit(k, start, word)
			return
		}
		if (word == "is" || word == "are") && s.char(len(word)) == ' ' && keyword(s.word(len(word)+1)) == property {
			s.at += len(word)
			return
		}
		// Outside an exponent, mu may well be m·u.
		if c := greek(word); c != 0 && (len(word) > 2 || s.last().kind == caret) {
			s.at += len(word)
			s.indexedLetter(c, start)
			return
		}
	}
	s.at++
	s.indexedLetter(s.char(-1), start)
}

// indexedLetter emits a letter with the index that follows it: z_1, z_{1}, z₁, z[1] or z1.
func (s *scanner) indexedLetter(c rune, start int) {
	var index string
	bare := isDigit(s.char(0))
	switch mark := s.at; {
	case bare:
		index = s.run(only(isDigit))
	case s.accept("_{"):
		index = s.run(only(func(c rune) bool { return isDigit(c) || isLetter(c) || c == ' ' }))
		index = strings.ReplaceAll(index, " ", "")
		if index == "" || !s.accept("}") {
			s.refuse(span{mark, s.at}, "a subscript must be a number or a letter")
		}
	case s.char(0) == '_' && isLetter(s.char(1)):
		index = string(s.char(1))
		s.at += 2
	case s.accept("_"):
		index = s.run(only(isDigit))
		if index == "" {
			s.at = mark
		}
	case s.accept("["):
		index = s.run(only(isDigit))
		if index == "" || !s.accept("]") {
			s.at = mark
			index = ""
		}
	default:
		index = s.run(subscript)
	}
	s.emit(letter, start, string(c))
	last := &s.tokens[len(s.tokens)-1]
	last.index = index
	last.bareIndex = bare
}

// superscripts reads a run such as ᵃ⁺¹ as ^(a+1).
func (s *scanner) superscripts() {
	s.emit(caret, s.at, "")
	s.emit(opening, s.at, "(")
	digit := func(c rune) rune { return only(isDigit)(superscript(c)) }
	for c := superscript(s.char(0)); c != 0; c = superscript(s.char(0)) {
		start := s.at
		if isDigit(c) {
			digits := s.run(digit)
			if len(digits) > s.limits.Digits {
				s.refuse(span{start, s.at}, "a number has more than the limit of %d digits", s.limits.Digits)
			}
			s.emit(number, start, digits)
			continue
		}
		s.at++
		if !isASCIILetter(c) {
			s.symbol(c, start)
			continue
		}
		index := s.run(digit) + s.run(subscript)
		s.emit(letter, start, string(c))
		s.tokens[len(s.tokens)-1].index = index
	}
	s.emit(closing, s.at, ")")
}

// command reads what follows a backslash.
func (s *scanner) command() {
	start := s.at
	if s.char(1) == '\\' && isCommand(s.word(2)) { // doubled, as Python prints it
		s.at++
	}
	name := s.word(1)
	s.at += 1 + len(name)
	if name == "" {
		switch c := s.char(0); {
		case c == '{' || c == '}':
			s.at++
			s.symbol(c, start)
		case strings.ContainsRune(",;:! \t\r\n\\[]()", c):
			s.at++
		default:
			s.emit(other, start, "")
		}
		return
	}
	switch k := latexCommand(name); {
	case k == blank:
		if name == "left" || name == "right" {
			s.accept(".")
		}
	case k == blankWithArgument:
		if s.accept("{", "*{") {
			s.run(only(func(c rune) bool { return c != '}' }))
			s.accept("}")
		}
	case k == font:
		if s.accept("{") {
			s.fontBraces = append(s.fontBraces, true)
		}
	case k != 0:
		s.emit(k, start, "")
	case name == "not" && s.accept(`\equiv`):
		s.symbol('≢', start)
	case latexSymbol(name) != 0:
		s.symbol(latexSymbol(name), start)
	case greek(name) != 0:
		s.indexedLetter(greek(name), start)
	case name == "ell":
		s.indexedLetter('ℓ', start)
	case name == "Z" || name == "ZZ":
		s.emit(letter, start, "Z")
	case strings.HasSuffix(name, "frac"):
		s.emit(other, start, "/")
	case strings.Contains(name, "dots"):
		s.emit(other, start, "…")
	default:
		s.emit(other, start, "")
	}
}
