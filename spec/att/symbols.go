// Package att reads and writes finite automata and transducers as AT&T text,
// the format that OpenFst, foma and HFST share: a line for each arc, and one
// for each final state.
package att

import (
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
)

const (
	epsilon  = "@0@"
	identity = "@_IDENTITY_SYMBOL_@"
	unknown  = "@_UNKNOWN_SYMBOL_@"
	tab      = "@_TAB_@"
)

// symbolOf returns the text that a label stands for, which for ε is empty.
func symbolOf(label string) string {
	switch label {
	case epsilon, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@", "ε":
		return ""
	}
	if strings.Contains(label, "@_") {
		// HFST escapes these inside longer symbols too.
		label = strings.ReplaceAll(label, "@_SPACE_@", " ")
		label = strings.ReplaceAll(label, "@_COLON_@", ":")
		label = strings.ReplaceAll(label, tab, "\t")
	}
	return label
}

// isFlagDiacritic reports whether a label is one such as @U.CASE.NOM@.
func isFlagDiacritic(label string) bool {
	return len(label) > 4 && label[0] == '@' && strings.Contains("PNRDCUE", label[1:2]) && label[2] == '.' && strings.HasSuffix(label, "@")
}

func isOneCharacter(symbol string) bool { return utf8.RuneCountInString(symbol) == 1 }

// outside returns the characters that the identity symbol matches in a file with these symbols.
func outside(symbols []string) alphabet.Class {
	var inside []alphabet.Range
	for _, symbol := range symbols {
		if r, _ := utf8.DecodeRuneInString(symbol); isOneCharacter(symbol) {
			inside = append(inside, alphabet.Range{Lo: r, Hi: r})
		}
	}
	return alphabet.NewClass(inside...).Complement()
}
