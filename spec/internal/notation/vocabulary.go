package notation

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Role is what a name is known to be before any side is cut.
type Role uint8

// The roles. Only nonterminals and tokens have numbered occurrences.
const (
	Unknown Role = iota
	Guessed      // a word that the guess keeps whole
	Declared
	Token
	Nonterminal
)

// A Vocabulary holds the names that are never split.
type Vocabulary struct {
	roles map[string]Role
	// By first byte, the sizes of the names, longest first: of all, and of
	// those that spaced notation would otherwise cut.
	sizes, oddSizes [256][]int
	// Closed says that the alphabet is declared, so that there are no other names.
	Closed bool
}

// longestName bounds the cost of looking for names inside other text. A longer
// name is known only where it stands alone.
const longestName = 256

// NewVocabulary returns a vocabulary with no names.
func NewVocabulary() *Vocabulary { return &Vocabulary{roles: map[string]Role{}} }

// Add makes a name known. Of two roles, it keeps the later in the order of the constants.
func (v *Vocabulary) Add(name string, role Role) {
	if name == "" || role <= v.roles[name] {
		return
	}
	v.roles[name] = role
	if len(name) > longestName || role < Token && strings.Contains(name, " ") {
		return
	}
	addSize(&v.sizes[name[0]], len(name))
	if naturalSize(name, true) < len(name) {
		addSize(&v.oddSizes[name[0]], len(name))
	}
}

func addSize(sizes *[]int, size int) {
	if i, found := slices.BinarySearchFunc(*sizes, size, func(a, b int) int { return b - a }); !found {
		*sizes = slices.Insert(*sizes, i, size)
	}
}

// Role returns the role of a name.
func (v *Vocabulary) Role(name string) Role { return v.roles[name] }

// longest measures the longest name of one of the sizes that text starts with, and that fits.
func (v *Vocabulary) longest(text string, sizes []int, fits func(size int) bool) int {
	for _, size := range sizes {
		if size <= len(text) && v.roles[text[:size]] != Unknown && fits(size) {
			return size
		}
	}
	return 0
}

// Occurrence splits a name such as E1, E_1, E₁ or E'1 into a nonterminal or
// token and its number. Any other name is returned as it is.
func (v *Vocabulary) Occurrence(word string) (name, number string) {
	if v.roles[word] != Unknown {
		return word, ""
	}
	unprimed := strings.TrimRight(word, "'") // E1' is E'1
	stem := strings.TrimRightFunc(unprimed, func(c rune) bool { return digitOf(c) >= 0 })
	if len(unprimed)-len(stem) > 20 {
		return word, ""
	}
	for end := len(unprimed); end > len(stem); {
		_, size := utf8.DecodeLastRuneInString(unprimed[:end])
		end -= size
		for _, base := range [2]string{unprimed[:end], strings.TrimSuffix(unprimed[:end], "_")} {
			if name := base + word[len(unprimed):]; v.roles[name] >= Token {
				return name, plainDigits(unprimed[end:])
			}
		}
	}
	return word, ""
}

// digitOf returns the value of a digit, which may be raised or lowered, or -1.
func digitOf(c rune) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case isSubscript(c):
		return int(c - '₀')
	case c < utf8.RuneSelf:
		return -1
	}
	return slices.Index([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹"), c)
}

func plainDigits(digits string) string {
	return strings.Map(func(c rune) rune { return '0' + rune(digitOf(c)) }, digits)
}

// naturalSize measures the first symbol of text in spaced notation, if no name is known.
func naturalSize(text string, ebnf bool) int {
	if size := span(text, inName); size > 0 {
		return size + primes(text[size:])
	}
	return punctuationSize(text, ebnf)
}

// punctuationSize measures a run of punctuation. Brackets, commas and semicolons stand alone.
func punctuationSize(text string, ebnf bool) int {
	size := span(text, func(c rune) bool {
		return c != ' ' && !inName(c) && !strings.ContainsRune("()[]{},;", c) && (!ebnf || !strings.ContainsRune("*+?", c))
	})
	if size == 0 && !startsName(text) {
		return 1
	}
	return size
}
