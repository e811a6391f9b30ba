package engine

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
)

// scanned is a text cut into terminals.
type scanned struct {
	text   []byte
	tokens []lex.Token
	// symbols are the tokens' terminals. If the scanner had to stop, one more
	// stands for what it could not read: no parser takes that, so the error
	// that is reported is always the first.
	symbols []grammar.Symbol
	stop    int
}

// terminals returns the alphabet that the lexicon's tokens refer to.
func (m *Model) terminals() alphabet.Alphabet {
	if m.Spec.Machine != nil {
		disjoint, _ := m.disjoint()
		return disjoint.Input
	}
	return m.Spec.Terminals()
}

// scan fills s, and reuses its memory.
func (m *Model) scan(s *scanned, scanner *lex.Scanner, text []byte) {
	s.text = text
	s.tokens, s.stop = scanner.Scan(s.tokens[:0], text)
	s.symbols = slices.Grow(s.symbols[:0], len(s.tokens)+1)
	for _, token := range s.tokens {
		s.symbols = append(s.symbols, grammar.Symbol(token.Terminal))
	}
	if s.stop < len(text) {
		s.symbols = append(s.symbols, grammar.T(len(m.terminals())+1))
	}
}

// scanText is scan for a single text.
func (m *Model) scanText(text string) (*scanned, error) {
	lexicon, err := m.lexicon()
	if err != nil {
		return nil, err
	}
	s := &scanned{}
	m.scan(s, lexicon.NewScanner(), []byte(text))
	return s, nil
}

// explain turns a parser's syntax error into a rejection. Any other error passes through.
func (m *Model) explain(err error, s *scanned) error {
	syntax, ok := errors.AsType[*parse.SyntaxError](err)
	if !ok {
		return err
	}
	start, end := s.stop, s.stop
	if syntax.At < len(s.tokens) {
		start, end = int(s.tokens[syntax.At].Start), int(s.tokens[syntax.At].End)
	}
	terminals := m.terminals()
	expected := make(alphabet.Alphabet, len(syntax.Expected))
	for i, terminal := range syntax.Expected {
		expected[i] = terminals[terminal]
	}
	return reject(s.text, start, end, expected, syntax.CanEnd)
}

// reject words the rejection of the terminal text[start:end]. If that is empty,
// no terminal matches at start, or the text ends there.
func reject(text []byte, start, end int, expected alphabet.Alphabet, canEnd bool) *Rejection {
	var found string
	switch r, size := utf8.DecodeRune(text[start:]); {
	case start < end:
		found = "unexpected " + quote(string(text[start:min(end, start+200)]))
	case size == 0:
		found, start = "unexpected end of input", len(bytes.TrimRight(text, "\n"))
	case r == utf8.RuneError && size == 1:
		found = fmt.Sprintf("the byte 0x%02X is not UTF-8 (save the file as UTF-8)", text[start])
	case string(text) == "ε" || string(text) == "λ":
		found = "unexpected " + quote(string(r)) + " (the empty input is '', or a blank line)"
	default:
		found = "unexpected " + quote(string(r)) + ", where no terminal matches"
	}
	choices := expectedNames(expected)
	if canEnd {
		choices = append(choices, "the end of input")
	}
	switch {
	case len(choices) > 0:
		return &Rejection{start, found + "; expected " + listOr(choices)}
	case len(bytes.TrimSpace(text[:start])) == 0:
		return &Rejection{start, found + "; the spec accepts no input at all"}
	}
	return &Rejection{start, found + "; nothing that starts this way is accepted"}
}

// expectedNames names terminals, with all classes as one, and only the first of very many.
func expectedNames(expected alphabet.Alphabet) []string {
	const most = 30
	var names []string
	var class alphabet.Class
	for _, t := range expected {
		switch {
		case t.IsClass():
			class = class.Union(t.Class)
		case t.IsToken():
			names = append(names, t.Name)
		default:
			names = append(names, quote(t.Name))
		}
	}
	if len(class) > 0 {
		names = append(names, shorten(class.String(), 60))
	}
	if len(names) > most+1 {
		names = append(names[:most], fmt.Sprintf("one of %d more", len(names)-most))
	}
	return names
}

// quote sets a piece of input off from the message around it.
func quote(text string) string {
	text = shorten(text, 40)
	if strings.ContainsFunc(text, func(r rune) bool { return r == '\'' || !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return "'" + text + "'"
}

func shorten(text string, most int) string {
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	return fmt.Sprintf("%.*s...", most-3, text)
}

// listOr writes a, b or c.
func listOr(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
