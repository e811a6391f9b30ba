package automaton

// Finite automata and linear grammars are two ways to write one thing. In a
// right-linear grammar a state's nonterminal derives what the state still has
// to read, and in a left-linear one what was read on the way there.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
)

// A Side is where the nonterminal stands in the rules of a linear grammar.
type Side uint8

// The two sides.
const (
	RightLinear Side = iota // A -> w B
	LeftLinear              // A -> B w
)

// split returns a rule's terminals, and the index of its nonterminal or -1.
// It fails if there is a nonterminal anywhere but at the side.
func (side Side) split(right []grammar.Symbol) (terminals []int32, nonterminal int, ok bool) {
	nonterminal = -1
	for i, symbol := range right {
		switch {
		case symbol.IsTerminal():
			terminals = append(terminals, int32(symbol))
		case side == RightLinear && i == len(right)-1 || side == LeftLinear && i == 0:
			nonterminal = symbol.Index()
		default:
			return nil, 0, false
		}
	}
	return terminals, nonterminal, true
}

// Offender returns the first rule of g that is not linear on this side, or -1.
func (side Side) Offender(g *grammar.Grammar) int {
	return slices.IndexFunc(g.Rules, func(rule grammar.Rule) bool {
		_, _, ok := side.split(rule.Right)
		return !ok
	})
}

// Machine returns the automaton of a grammar that is linear on this side. It
// has a state for each nonterminal, one more with the given name if it needs
// it, and for each rule its move, or -1 where the rule makes a state final.
func (side Side) Machine(g *grammar.Grammar, extraName string) (m *machine.Machine, moveOf []int) {
	extra := machine.State(len(g.Nonterminals))
	m = &machine.Machine{States: append(slices.Clone(g.Nonterminals), extraName), Input: g.Terminals, Final: make([]bool, extra+1)}
	m.Start, m.Final[extra] = machine.State(g.Start.Index()), true
	if side == LeftLinear {
		m.Start, m.Final[extra], m.Final[g.Start.Index()] = extra, false, true
	}
	needed := side == LeftLinear
	for _, rule := range g.Rules {
		terminals, nonterminal, _ := side.split(rule.Right)
		move := machine.Move{From: machine.State(rule.Left.Index()), Read: terminals, To: machine.State(nonterminal)}
		if len(rule.Right) == 0 && side == RightLinear {
			m.Final[move.From], moveOf = true, append(moveOf, -1)
			continue
		}
		if nonterminal < 0 {
			move.To, needed = extra, true
		}
		if side == LeftLinear {
			move.From, move.To = move.To, move.From
		}
		m.Moves, moveOf = append(m.Moves, move), append(moveOf, len(m.Moves))
	}
	if !needed {
		m.States, m.Final = m.States[:extra], m.Final[:extra]
	}
	return m, moveOf
}

// Grammar returns a grammar, linear on this side, for a finite acceptor whose
// classes are disjoint. It has a nonterminal for each useful state, and one
// more with the given name if it needs it. For each rule it also returns the
// move that gave it, or -1 if the rule marks the start or a final state.
func (side Side) Grammar(m *machine.Machine, extraName string) (g *grammar.Grammar, moveOf []int) {
	b := linearBuilder{Grammar: &grammar.Grammar{Terminals: m.Input}, symbolOf: map[machine.State]grammar.Symbol{}, states: m.States}
	useful := FromMachine(m).Useful()
	var finals []machine.State
	for s, final := range m.Final {
		if final && useful[s] {
			finals = append(finals, machine.State(s))
		}
	}
	roots, leaves := []machine.State{m.Start}, finals
	if side == LeftLinear {
		roots, leaves = finals, roots[:min(len(finals), 1)]
	}
	if b.Start = grammar.N(0); len(roots) == 1 {
		b.nonterminal(roots[0])
	} else {
		b.Nonterminals = []string{extraName}
		for _, root := range roots {
			b.add(b.Start, []grammar.Symbol{b.nonterminal(root)}, -1)
		}
	}
	for i, move := range m.Moves {
		if !useful[move.From] || !useful[move.To] {
			continue
		}
		var right []grammar.Symbol
		for _, t := range move.Read {
			right = append(right, grammar.Symbol(t))
		}
		if from, to := b.nonterminal(move.From), b.nonterminal(move.To); side == RightLinear {
			b.add(from, append(right, to), i)
		} else {
			b.add(to, slices.Insert(right, 0, from), i)
		}
	}
	for _, leaf := range leaves {
		b.add(b.nonterminal(leaf), nil, -1)
	}
	return b.grouped()
}

type linearBuilder struct {
	*grammar.Grammar
	states   []string
	symbolOf map[machine.State]grammar.Symbol
	moveOf   []int
}

func (b *linearBuilder) nonterminal(s machine.State) grammar.Symbol {
	if _, known := b.symbolOf[s]; !known {
		b.symbolOf[s] = grammar.N(len(b.Nonterminals))
		b.Nonterminals = append(b.Nonterminals, b.states[s])
	}
	return b.symbolOf[s]
}

func (b *linearBuilder) add(left grammar.Symbol, right []grammar.Symbol, move int) {
	b.Rules, b.moveOf = append(b.Rules, grammar.Rule{Left: left, Right: right}), append(b.moveOf, move)
}

// grouped puts the rules of each nonterminal together.
func (b *linearBuilder) grouped() (g *grammar.Grammar, moveOf []int) {
	var rules []grammar.Rule
	for _, i := range slices.Concat(b.RulesOf()...) {
		rules, moveOf = append(rules, b.Rules[i]), append(moveOf, b.moveOf[i])
	}
	b.Rules = rules
	return b.Grammar, moveOf
}
