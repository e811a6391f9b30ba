// Package drive takes a table-driven parser through an input.
package drive

import (
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
)

// A Method is what a kind of parser, P, has to be able to do.
type Method[P any] struct {
	Start func() P
	// Feed takes steps until a terminal is read or the end marker accepted,
	// and appends the rules that it used. It returns false at an error.
	Feed func(p P, rules []int32, a grammar.Symbol) ([]int32, bool)
	// Expected returns what the parser can read next. It may spoil the parser.
	Expected func(P) (terminals []grammar.Symbol, canEnd bool)
}

// Parse returns the rules that the parser uses on an input, or a *parse.SyntaxError.
func (m Method[P]) Parse(input []grammar.Symbol, end grammar.Symbol) ([]int32, error) {
	p, rules, ok := m.Start(), make([]int32, 0, len(input)+1), false
	for at, a := range input {
		if rules, ok = m.Feed(p, rules, a); !ok {
			return nil, m.errorAfter(input[:at])
		}
	}
	if rules, ok = m.Feed(p, rules, end); !ok {
		return nil, m.errorAfter(input)
	}
	return rules, nil
}

// errorAfter finds what could have followed the part of an input that was read. The parser
// that stopped does not tell, since it may have used rules on seeing the wrong terminal.
func (m Method[P]) errorAfter(read []grammar.Symbol) *parse.SyntaxError {
	p := m.Start()
	var scratch []int32
	for _, a := range read {
		scratch, _ = m.Feed(p, scratch[:0], a)
	}
	expected, canEnd := m.Expected(p)
	return &parse.SyntaxError{At: len(read), Expected: expected, CanEnd: canEnd}
}
