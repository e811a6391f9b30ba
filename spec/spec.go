// Package spec turns spec files into values and back.
package spec

import (
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/sdts"
)

// Kind is the value of a spec's kind key.
type Kind string

// The kinds of spec.
const (
	Grammar Kind = "grammar"
	SDTS    Kind = "sdts"
	SDD     Kind = "sdd"
	SDT     Kind = "sdt"
	Regex   Kind = "regex"
	FA      Kind = "fa"
	FST     Kind = "fst"
	PDA     Kind = "pda"
	PDT     Kind = "pdt"
	Lexer   Kind = "lexer"
)

// IsAcceptor reports whether specs of this kind only accept or reject.
func (k Kind) IsAcceptor() bool { return k == Grammar || k == Regex || k == FA || k == PDA }

// IsAttributed reports whether specs of this kind have attributes.
func (k Kind) IsAttributed() bool { return k == SDD || k == SDT }

// A Spec is what a spec file says. It is not changed once it has been built.
type Spec struct {
	Kind              Kind
	Name, Description string

	// Which of these is set depends on the kind.
	Grammar *grammar.Grammar  // grammar, sdts, sdd, sdt
	Outputs []alphabet.Output // sdts: by rule
	Code    []RuleCode        // sdd, sdt: by rule
	Machine *machine.Machine  // fa, fst, pda, pdt
	Pattern Pattern           // regex
	Input   alphabet.Alphabet // lexer: its tokens in order; regex: its declared input, if any

	OutputAlphabet []string // as declared; nil if it is to be inferred
	Skip           *string  // a pattern; nil skips white space, and "" nothing
	Separator      *string  // nil for the default; see JoinedBy

	Prelude         Code
	Initial, Result Code     // sdd, sdt
	Actions         []Action // sdts, fst, pdt: by the number in an alphabet.Item

	Tests []Test

	// Where things were written. A spec that was computed has none of these.
	Source   Source
	Places   Places
	Warnings []Diagnostic
}

// A Pattern is a regular expression in textbook syntax, not yet parsed.
type Pattern struct {
	Text        string
	PlusIsUnion bool
	At          Position // of the text's first character
}

// Code is a piece of Starlark, without the braces around it and without the
// indentation that its lines share.
type Code struct {
	Text string
	// Lines holds, for each line of Text, the place of its first character in the source.
	Lines []Position
}

// Locate turns a place in the code's text into a place in the source.
func (c Code) Locate(at Position) Position {
	if len(c.Lines) == 0 {
		return Position{}
	}
	start := c.Lines[min(max(at.Line, 1), len(c.Lines))-1]
	return Position{start.Line, start.Col + max(at.Col, 1) - 1}
}

// An Action is an expression on an output side: a function of the tokens it names.
type Action struct {
	Code
	Params []string // the names by which it reads the terminals in alphabet.Item.Args
}

// RuleCode is the Starlark of one rule of an sdd or sdt.
type RuleCode struct {
	// Names are the occurrences as written (E, E1, T): the left side, then
	// each symbol of the right side.
	Names  []string
	Blocks []Block
}

// A Block is the code in one pair of braces.
type Block struct {
	Code
	After int // how many symbols of the right side stand before it
}

// A Test is one entry of tests. With no outputs and no Reject, it only asks
// that the input be accepted.
type Test struct {
	Input   string
	Output  *string  // what run prints
	Outputs []string // the whole set, if not nil
	Reject  bool
	At      Position
}

// Places says where the parts of a spec stand in its source.
type Places struct {
	Rules  []Position          // by rule or move
	Keys   map[string]Position // by top-level key, in lower case
	Tokens map[string]Position // by the token's name
}

// Rule returns the place of a rule or move, or no place.
func (p Places) Rule(i int) Position {
	if i < len(p.Rules) {
		return p.Rules[i]
	}
	return Position{}
}

// Scheme returns the scheme of an sdts, and for any other kind with a
// grammar the scheme that writes nothing. It is nil if there is no grammar.
func (s *Spec) Scheme() *sdts.Scheme {
	switch {
	case s.Grammar == nil:
		return nil
	case s.Kind == SDTS:
		return &sdts.Scheme{Grammar: s.Grammar, Outputs: s.Outputs}
	}
	return sdts.Silent(s.Grammar)
}

// Terminals returns the input alphabet.
func (s *Spec) Terminals() alphabet.Alphabet {
	switch {
	case s.Grammar != nil:
		return s.Grammar.Terminals
	case s.Machine != nil:
		return s.Machine.Input
	}
	return s.Input
}

// HasStarlark reports whether the spec's results can depend on code.
func (s *Spec) HasStarlark() bool { return len(s.Actions) > 0 || s.Kind.IsAttributed() }

// JoinedBy returns what stands between output symbols: the separator key, or
// else nothing if each symbol is one fixed character, and otherwise a space.
// For an sdd or sdt the default is nothing.
func (s *Spec) JoinedBy() string {
	if s.Separator != nil {
		return *s.Separator
	}
	if s.Kind == Lexer {
		return " "
	}
	for i, output := range s.Outputs {
		for _, item := range output {
			if isNonterminal := item.Kind == alphabet.CopyItem && !s.Grammar.Rules[i].Right[item.At].IsTerminal(); !isNonterminal && !isOneCharacter(item) {
				return " "
			}
		}
	}
	if s.Machine != nil {
		for _, move := range s.Machine.Moves {
			for _, item := range move.Output {
				if !isOneCharacter(item) {
					return " "
				}
			}
		}
	}
	return ""
}

func isOneCharacter(item alphabet.Item) bool {
	return item.Kind == alphabet.TextItem && utf8.RuneCountInString(item.Text) == 1
}

// Derive starts a spec that is computed from s and behaves as s does: it has
// the name, skip, separator and Starlark of s, and as yet no rules or moves.
func (s *Spec) Derive(kind Kind) *Spec {
	d := &Spec{Kind: kind, Name: s.Name, Skip: s.Skip}
	if s.Kind == Regex && s.Skip == nil {
		d.Skip = new("")
	}
	if !kind.IsAcceptor() {
		d.Prelude, d.Actions = s.Prelude, s.Actions
		if !s.Kind.IsAcceptor() {
			d.Separator = new(s.JoinedBy())
		}
	}
	return d
}
