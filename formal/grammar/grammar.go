// Package grammar holds context-free grammars and what can be computed from
// one alone: nullable and useless symbols, FIRST and FOLLOW, shortest derivations.
package grammar

import (
	"strings"

	"example.com/workbench/formal/alphabet"
)

// A Symbol is a terminal or a nonterminal of one grammar. Terminals count up
// from 0 and nonterminals down from -1, so either list can grow on its own.
type Symbol int32

// T returns the terminal with index i.
func T(i int) Symbol { return Symbol(i) }

// N returns the nonterminal with index i.
func N(i int) Symbol { return ^Symbol(i) }

// IsTerminal reports whether s is a terminal.
func (s Symbol) IsTerminal() bool { return s >= 0 }

// Index returns the place of s among the terminals, or among the nonterminals.
func (s Symbol) Index() int {
	if s < 0 {
		return int(^s)
	}
	return int(s)
}

// A Rule is one alternative, Left -> Right.
type Rule struct {
	Left  Symbol
	Right []Symbol
	Prec  string // the name after %prec, if any
}

// Associativity says how operators of one precedence level group.
type Associativity uint8

// The associativities, named as in yacc.
const (
	Left Associativity = iota
	Right
	NonAssoc
	PrecedenceOnly // settles conflicts with other levels, and none within its own
)

// A Level is one line of precedence. Its names are terminals, or names
// that only %prec uses.
type Level struct {
	Associativity Associativity
	Names         []string
}

// A Grammar is the four-tuple. It is not changed once it has been built.
// A nonterminal may have no rules, and then derives nothing.
type Grammar struct {
	Terminals    alphabet.Alphabet
	Nonterminals []string
	Start        Symbol
	Rules        []Rule
	Precedence   []Level // loosest first
	// Augmented says that Rules[0] is S' -> S, where S' is Start and appears
	// nowhere else. That rule has the number 0, and parses leave it out.
	Augmented bool
}

// Name returns the name of s.
func (g *Grammar) Name(s Symbol) string {
	if s.IsTerminal() {
		return g.Terminals[s].Name
	}
	return g.Nonterminals[s.Index()]
}

// Number returns the number that users know Rules[rule] by.
func (g *Grammar) Number(rule int) int {
	if g.Augmented {
		return rule
	}
	return rule + 1
}

// RulesOf returns, for each nonterminal, the indices of its rules in order.
func (g *Grammar) RulesOf() [][]int {
	rules := make([][]int, len(g.Nonterminals))
	for i, rule := range g.Rules {
		rules[rule.Left.Index()] = append(rules[rule.Left.Index()], i)
	}
	return rules
}

// Form writes a string of symbols with spaces between, and the empty one as ε.
func (g *Grammar) Form(symbols []Symbol) string {
	if len(symbols) == 0 {
		return "ε"
	}
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.Name(s)
	}
	return strings.Join(names, " ")
}

// RuleString writes Rules[rule] as A -> α.
func (g *Grammar) RuleString(rule int) string {
	return g.Name(g.Rules[rule].Left) + " -> " + g.Form(g.Rules[rule].Right)
}
