// Package notation reads rules and transitions as textbooks print them.
//
// It works in stages. Scanning finds quotes, code, arrows and bars. Rules and
// Moves find the sides and fields of each line. Only when all left sides are
// known can a Cutter cut a side into symbols, if need be after a guess at the
// notation.
package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/codetext"
)

// twin returns the character that c means outside quotes.
func twin(c rune) rune { return codetext.Twin(c) }

// Narrow returns the ASCII twin of full-width punctuation alone, for patterns,
// in which a curly quote or 。 is more likely to be meant as itself.
func Narrow(c rune) rune {
	if '！' <= c && c <= '～' {
		return alphabet.Twin(c)
	}
	return c
}

// peek returns the twin of the first character of text, and that character's size.
func peek(text string) (rune, int) {
	if text == "" {
		return 0, 0
	}
	c, size := utf8.DecodeRuneInString(text)
	return twin(c), size
}

// Fold returns unquoted text with each character replaced by the one it means.
func Fold(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf || text[i] < ' ' {
			return strings.ReplaceAll(strings.Map(twin, text), doublePrime, "''")
		}
	}
	return text
}

const doublePrime = "″"

func inName(c rune) bool {
	if c < utf8.RuneSelf {
		return 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(c) || c == '_'
	}
	return unicode.IsLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c)
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func isSpace(c rune) bool { return twin(c) == ' ' }

// span returns the size of the longest prefix of text whose characters pass a test.
func span(text string, test func(rune) bool) int {
	for at, c := range text {
		if !test(c) {
			return at
		}
	}
	return len(text)
}

func startsName(text string) bool {
	c, _ := utf8.DecodeRuneInString(text)
	return text != "" && inName(c)
}

func lastRune(text string) rune {
	c, _ := utf8.DecodeLastRuneInString(text)
	return c
}

func isOneCharacter(text string) bool { return characterSize(text) == len(text) }

// characterSize measures one character with its accents, subscripts and primes.
func characterSize(text string) int {
	c, size := utf8.DecodeRuneInString(text)
	size += span(text[size:], func(c rune) bool { return c >= utf8.RuneSelf && unicode.IsMark(c) })
	if inName(c) {
		size += span(text[size:], isSubscript)
		size += primes(text[size:])
	}
	return size
}

func isSubscript(c rune) bool { return '₀' <= c && c <= '₉' }

func primes(text string) int { return span(text, func(c rune) bool { return c == '\'' }) }

// IsName reports whether text is letters, digits and underscores, then primes.
func IsName(text string) bool {
	size := span(text, inName)
	return size > 0 && size+primes(text[size:]) == len(text)
}

// IsEmptyWord reports whether an unquoted word is a way to write ε.
func IsEmptyWord(word string) bool {
	switch word {
	case "λ", "𝜆", "eps", "epsilon":
		return true
	}
	return IsEpsilon(word)
}

// IsEpsilon reports whether a word is one of the shapes of ε that fonts and PDF files leave.
func IsEpsilon(word string) bool {
	switch word {
	case "ε", "ϵ", "ɛ", "𝜀", "𝜖":
		return true
	}
	return false
}
