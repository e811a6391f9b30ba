package ll

// The predictive parser. It takes time linear in its input. It cannot expand
// for ever, since left recursion among useful rules always shows as a conflict.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/internal/drive"
)

// Kind tells the kinds of step apart.
type Kind uint8

// The kinds of step.
const (
	Error Kind = iota
	Expand
	Match
	Accept
)

// A Parser runs a table that has no conflicts, a step at a time.
type Parser struct {
	Stack []grammar.Symbol // the bottom first, without the end marker
	table *Table
}

// NewParser returns a parser at the start of an input.
func (t *Table) NewParser() *Parser {
	return &Parser{Stack: []grammar.Symbol{t.Grammar.Start}, table: t}
}

// Step takes the step for a lookahead, which may be the end marker. If that is
// to expand, it also returns the rule.
func (p *Parser) Step(lookahead grammar.Symbol) (kind Kind, rule int32) {
	last := len(p.Stack) - 1
	switch {
	case last < 0 && lookahead == p.table.Grammar.End():
		return Accept, 0
	case last >= 0 && p.Stack[last] == lookahead:
		p.Stack = p.Stack[:last]
		return Match, 0
	case last < 0 || p.Stack[last].IsTerminal():
		return Error, 0
	}
	rule, found := p.table.Rule(p.Stack[last], lookahead)
	if !found {
		return Error, 0
	}
	p.Stack = append(p.Stack[:last], p.table.Grammar.Rules[rule].Right...)
	slices.Reverse(p.Stack[last:])
	return Expand, rule
}

// feed takes steps until a terminal is matched or the end marker accepted, and
// appends the rules by which it expanded. It returns false at an error.
func (p *Parser) feed(rules []int32, a grammar.Symbol) ([]int32, bool) {
	for {
		kind, rule := p.Step(a)
		if kind != Expand {
			return rules, kind != Error
		}
		rules = append(rules, rule)
	}
}

// Parse returns the left parse of an input, or a *parse.SyntaxError. The table
// must have no conflicts.
func (t *Table) Parse(input []grammar.Symbol) ([]int32, error) {
	method := drive.Method[*Parser]{Start: t.NewParser, Feed: (*Parser).feed, Expected: (*Parser).expected}
	return method.Parse(input, t.Grammar.End())
}

// expected returns FIRST of the stack, which it leaves upside down.
func (p *Parser) expected() (terminals []grammar.Symbol, canEnd bool) {
	slices.Reverse(p.Stack)
	first := p.table.Grammar.NewSet()
	canEnd = p.table.Sets.FirstOf(first, p.Stack)
	return slices.Collect(first.All()), canEnd
}
