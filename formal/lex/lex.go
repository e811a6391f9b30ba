// Package lex cuts text into terminals.
package lex

import (
	"errors"

	"example.com/workbench/formal/alphabet"
)

// A Token is a terminal and the bytes of the text that it matched.
type Token struct{ Terminal, Start, End int32 }

// A Lexicon is a compiled alphabet. It is safe for use by several goroutines.
type Lexicon struct{}

// New compiles terminals whose classes are disjoint. A nil skip skips white
// space that no terminal matches, and an empty one nothing.
func New(terminals alphabet.Alphabet, skip *string) (*Lexicon, error) {
	return nil, errors.New("not built yet")
}

// Spell returns a short, readable text that scans as just these terminals,
// spaced where space is skipped, or false if it finds none.
func (l *Lexicon) Spell(terminals []int32) (string, bool) { return "", false }

// A Scanner serves one goroutine.
type Scanner struct{}

// NewScanner returns a scanner.
func (l *Lexicon) NewScanner() *Scanner { return nil }

// Scan appends the tokens of text to dst. It stops at the first place where
// nothing matches, so stop is len(text) if all is well.
func (s *Scanner) Scan(dst []Token, text []byte) (tokens []Token, stop int) { return dst, 0 }
