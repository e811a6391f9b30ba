// Package general parses with any context-free grammar: ambiguous,
// left-recursive, cyclic or full of empty rules.
//
// It is Earley's algorithm, with one terminal of lookahead and Leo's
// improvement for right recursion. That is linear on LR grammars, at worst
// quadratic on unambiguous ones and cubic on any.
package general

import (
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
)

// A Parser is a grammar prepared for parsing. It is safe for use by several
// goroutines, each with a [Chart] of its own.
type Parser struct {
	grammar    *grammar.Grammar // the one that forests refer to
	start, end grammar.Symbol
	slots      []slot
	starts     [][]int32 // by nonterminal, the first slot of each of its rules
}

// A slot is a rule with a dot in it. The slots of one rule are consecutive.
type slot struct {
	rule, dot int32
	next      grammar.Symbol // after the dot, unless the slot is complete
	complete  bool
	// lookaheads holds each terminal with which the slot can be of use. It is
	// nil if next is a terminal or nullable.
	lookaheads grammar.TerminalSet
	exact      bool // precedence forbids the other lookaheads, so the test cannot be skipped
}

func (s *slot) alwaysCompletes() bool { return s.complete && !s.exact }

// New prepares g. If it has precedence, lalr must be its LALR(1) table, and
// the parser finds just the trees that this table allows; otherwise it may be nil.
func New(g *grammar.Grammar, lalr *lr.Table) *Parser {
	rules, origin := g.Reduced()
	var allowed []grammar.TerminalSet
	if lalr != nil && lalr.Settled > 0 {
		rules, origin, allowed = splitByState(lalr)
	}
	sets := rules.Sets()
	p := &Parser{grammar: g, start: rules.Start, end: g.End(), starts: make([][]int32, len(rules.Nonterminals))}
	for i, rule := range rules.Rules {
		left := rule.Left.Index()
		p.starts[left] = append(p.starts[left], int32(len(p.slots)))
		for dot, next := range rule.Right {
			s := slot{rule: int32(origin[i]), dot: int32(dot), next: next}
			if !next.IsTerminal() && !sets.Nullable[next.Index()] {
				s.lookaheads = sets.First[next.Index()]
			}
			p.slots = append(p.slots, s)
		}
		last := slot{rule: int32(origin[i]), dot: int32(len(rule.Right)), complete: true, lookaheads: sets.Follow[left]}
		if allowed != nil && !contains(allowed[i], last.lookaheads) {
			last.lookaheads, last.exact = allowed[i], true
		}
		p.slots = append(p.slots, last)
	}
	return p
}

func contains(set, subset grammar.TerminalSet) bool {
	for i, word := range subset {
		if word&^set[i] != 0 {
			return false
		}
	}
	return true
}

// viable reports whether an item at a slot may lead anywhere with the lookahead.
func (p *Parser) viable(at int32, lookahead grammar.Symbol) bool {
	s := &p.slots[at]
	if s.lookaheads != nil {
		return s.lookaheads.Has(lookahead)
	}
	return s.next == lookahead || !s.next.IsTerminal()
}

// rightSide returns the slots of a rule, from its first, that have a symbol after the dot.
func (p *Parser) rightSide(first int32) []slot {
	return p.slots[first:][:len(p.grammar.Rules[p.slots[first].rule].Right)]
}
