// Package sdts holds syntax-directed translation schemes, and finds the
// outputs that a scheme gives for a parse tree or a forest of them.
package sdts

import (
	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
)

// A Scheme is a grammar with an output side for each rule. That side copies
// each nonterminal of the input side exactly once. It may copy a token any
// number of times.
type Scheme struct {
	*grammar.Grammar
	Outputs []alphabet.Output // by rule
}

// Silent returns the scheme that translates every sentence of g to ε.
func Silent(g *grammar.Grammar) *Scheme {
	s := &Scheme{Grammar: g, Outputs: make([]alphabet.Output, len(g.Rules))}
	for i, rule := range g.Rules {
		for at, symbol := range rule.Right {
			if !symbol.IsTerminal() {
				s.Outputs[i] = append(s.Outputs[i], alphabet.Copy(at))
			}
		}
	}
	return s
}

// NotSimple returns the first rule whose nonterminals and copied tokens do
// not keep their order, each appearing at most once. If there is none, found
// is false and the scheme is simple.
func (s *Scheme) NotSimple() (rule int, found bool) {
	for i, output := range s.Outputs {
		if !output.CopiesInOrder() {
			return i, true
		}
	}
	return 0, false
}
