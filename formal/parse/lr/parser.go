package lr

// The shift-reduce parser. It takes time linear in its input.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/internal/drive"
)

// A Parser runs a table that has no conflicts, a step at a time.
type Parser struct {
	Stack []State // the bottom first

	table *Table
	// Since the last shift, the state at height floor+i has made gotos[i] gotos.
	floor int
	gotos []int
}

// NewParser returns a parser at the start of an input.
func (t *Table) NewParser() *Parser { return &Parser{Stack: []State{0}, table: t} }

// Step takes the action for a lookahead, which may be the end marker, and
// returns it. Where reductions would never end, that action is Error.
func (p *Parser) Step(lookahead grammar.Symbol) Action {
	t := p.table
	action := t.Action(p.Stack[len(p.Stack)-1], lookahead)
	switch action.Kind {
	case Shift:
		p.Stack, p.gotos = append(p.Stack, action.To), p.gotos[:0]
	case Reduce:
		rule := t.Grammar.Rules[action.Rule]
		height := len(p.Stack) - len(rule.Right)
		if t.MayLoop && p.loops(height) {
			return Action{}
		}
		p.Stack = append(p.Stack[:height], t.states[p.Stack[height-1]].after(rule.Left))
	}
	return action
}

// loops notes a goto from the state at a height, and reports whether the parser
// has started to repeat itself. It has if that state goes on one nonterminal
// twice, or if a state has been pushed above itself, with no shift between.
func (p *Parser) loops(height int) bool {
	if len(p.gotos) == 0 || height < p.floor {
		p.floor, p.gotos = height, p.gotos[:0]
	}
	at := height - p.floor
	for len(p.gotos) <= at {
		p.gotos = append(p.gotos, 0)
	}
	p.gotos = p.gotos[:at+1]
	p.gotos[at]++
	return p.gotos[at] > len(p.table.Grammar.Nonterminals) || at > p.table.States()
}

// feed takes steps until a terminal is shifted or the end marker accepted, and
// appends the rules by which it reduced. It returns false at an error.
func (p *Parser) feed(rules []int32, a grammar.Symbol) ([]int32, bool) {
	for {
		action := p.Step(a)
		if action.Kind != Reduce {
			return rules, action.Kind != Error
		}
		rules = append(rules, action.Rule)
	}
}

// Parse returns the right parse of an input, as parse.FromRight takes it, or a
// *parse.SyntaxError. The table must have no conflicts.
func (t *Table) Parse(input []grammar.Symbol) ([]int32, error) {
	method := drive.Method[*Parser]{Start: t.NewParser, Feed: (*Parser).feed, Expected: (*Parser).expected}
	rules, err := method.Parse(input, t.Grammar.End())
	if err == nil && t.Grammar.Augmented {
		rules = append(rules, 0)
	}
	return rules, err
}

// expected tries each terminal, since the state's row may list some that only lead to more reductions.
func (p *Parser) expected() (terminals []grammar.Symbol, canEnd bool) {
	before := slices.Clone(p.Stack)
	for a := range p.table.Grammar.End() + 1 {
		p.gotos = p.gotos[:0]
		action, intact := Action{Kind: Reduce}, len(before)
		for action.Kind == Reduce {
			if action = p.Step(a); action.Kind == Reduce {
				intact = min(intact, len(p.Stack)-1)
			}
		}
		p.Stack = append(p.Stack[:intact], before[intact:]...)
		switch action.Kind {
		case Shift:
			terminals = append(terminals, a)
		case Accept:
			canEnd = true
		}
	}
	return terminals, canEnd
}
