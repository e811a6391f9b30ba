package linear

// The shift-reduce parser as an automaton, whose stack symbols are LR states.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/formal/sdts"
)

type parser struct {
	table   *lr.Table
	shifts  [][]op // by terminal
	reduces [][]op // by rule
}

// ForScheme returns the program of a scheme. The table is that of its grammar
// and has no conflicts, and the lexicon is that of its terminals.
func ForScheme(scheme *sdts.Scheme, table *lr.Table, lexicon *lex.Lexicon, separator string) *Program {
	p := &parser{table, make([][]op, len(scheme.Terminals)), make([][]op, len(scheme.Rules))}
	// A symbol has a value if it is a nonterminal, or a terminal whose text some rule needs.
	for i, rule := range scheme.Rules {
		for at := range positionsUsed(scheme.Outputs[i]) {
			if symbol := rule.Right[at]; symbol.IsTerminal() {
				p.shifts[symbol] = []op{pushToken}
			}
		}
	}
	sides, reach, size := make([]side, len(scheme.Rules)), 1, table.States()
	for i, rule := range scheme.Rules {
		var values []value
		for at, symbol := range rule.Right {
			if !symbol.IsTerminal() {
				values = append(values, value{at, lex.None})
			} else if p.shifts[symbol] != nil {
				values = append(values, value{at, int32(symbol)})
			}
		}
		sides[i] = newSide(values, scheme.Outputs[i])
		reach, size = max(reach, len(rule.Right)+1), size+len(rule.Right)+1
	}
	o := newOutputs(separator, styleOf(sides))
	o.copies = slices.ContainsFunc(p.shifts, func(ops []op) bool { return ops != nil })
	for i, s := range sides {
		p.reduces[i] = o.combine(s)
	}
	return newProgram(p, o, lexicon, len(scheme.Terminals), reach, size)
}

func (p *parser) start(window []int32) configuration { return configuration{window: append(window, 0)} }

func (p *parser) move(c *configuration, lookahead int32, ops []op) (outcome, []op) {
	state, a := top(c), grammar.Symbol(lookahead)
	for _, r := range p.table.Reductions(state) {
		if r.On.Has(a) {
			if !p.reduce(c, r.Rule) {
				return needsStack, ops
			}
			return moved, append(ops, p.reduces[r.Rule]...)
		}
	}
	if next, shifts := p.table.Goto(state, a); shifts {
		c.window = append(c.window, int32(next))
		p.reduceSilently(c)
		return readToken, append(ops, p.shifts[a]...)
	}
	if c.accepted = p.table.Action(state, a).Kind == lr.Accept; c.accepted && p.table.Grammar.Augmented {
		ops = append(ops, p.reduces[0]...)
	}
	return halted, ops
}

func top(c *configuration) lr.State { return lr.State(c.window[len(c.window)-1]) }

// reduce reports false if the window is too short for the rule.
func (p *parser) reduce(c *configuration, number int32) bool {
	rule := &p.table.Grammar.Rules[number]
	height := len(c.window) - len(rule.Right)
	if height < 1 {
		return false
	}
	next, _ := p.table.Goto(lr.State(c.window[height-1]), rule.Left)
	c.window = append(c.window[:height], int32(next))
	return true
}

// reduceSilently makes the reductions that need no lookahead and put nothing
// out, such as by F -> id and F -> ( E ). The windows that they leave are
// shorter and more alike, so the table has fewer rows. Where precedence has
// taken actions away, a state with one reduction may still have to refuse.
func (p *parser) reduceSilently(c *configuration) {
	for p.table.Settled == 0 && len(p.table.Transitions(top(c))) == 0 && top(c) != p.table.Accepting() {
		choices := p.table.Reductions(top(c))
		if len(choices) != 1 {
			return
		}
		if rule := choices[0].Rule; p.reduces[rule] != nil || !p.reduce(c, rule) {
			return
		}
	}
}
