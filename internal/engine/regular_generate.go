package engine

import (
	"cmp"
	"fmt"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/goscanner"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
)

// mostGeneratedMoves is about what Go's compiler takes in good time.
const mostGeneratedMoves = 1 << 20

// generateScanner returns a Go program for a regex, an fa or a lexer, in the style switch or table.
func (m *Model) generateScanner(style string) ([]byte, error) {
	title := m.shortTitle()
	written, err := scannerStyle(style)
	if err != nil {
		return nil, err
	}
	if m.Spec.Kind == spec.Lexer {
		scanner, err := m.scannerToGenerate()
		if err != nil {
			return nil, err
		}
		return goscanner.Lexer(title, written, scanner, m.Spec.JoinedBy())
	}
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	d, err := m.dfaToGenerate(n.NFA)
	if err != nil {
		return nil, err
	}
	if skip := m.skip(); automaton.ReadsCharacters(d.Alphabet) && skipsOnlySpace(skip) {
		return goscanner.Characters(title, written, d, skip == nil)
	}
	scanner, err := m.scannerToGenerate()
	if err != nil {
		return nil, err
	}
	return goscanner.Terminals(title, written, scanner, d)
}

func scannerStyle(name string) (goscanner.Style, error) {
	name = cmp.Or(name, string(goscanner.Switch))
	return goscanner.Style(name), oneOf("style", name, []string{string(goscanner.Switch), string(goscanner.Table)})
}

func (m *Model) scannerToGenerate() (goscanner.Scanner, error) {
	lexicon, err := m.lexicon()
	if err != nil {
		return goscanner.Scanner{}, err
	}
	terminals := m.Spec.Input
	if m.Spec.Grammar != nil {
		terminals = m.Spec.Grammar.Terminals
	} else if n, err := m.nfa(); err == nil && m.Spec.Kind != spec.Lexer {
		terminals = n.Alphabet
	}
	d, err := m.dfaToGenerate(lexicon.NFA())
	return goscanner.Scanner{DFA: d, Matched: lexicon.Matched, Terminals: terminals.Names(), HasSkipPattern: !skipsOnlySpace(m.Spec.Skip)}, err
}

func (m *Model) dfaToGenerate(n *automaton.NFA) (*automaton.DFA, error) {
	d, err := n.LeastDFA(m.Limits.States)
	if err == nil && d.Len()*len(d.Alphabet) >= mostGeneratedMoves {
		return nil, &limit.Error{Message: fmt.Sprintf("the DFA has %d states and %d columns, and a generated scanner must have fewer than %d entries", d.Len(), len(d.Alphabet), mostGeneratedMoves)}
	}
	return d, err
}
