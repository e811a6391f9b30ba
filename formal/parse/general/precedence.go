package general

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/lr"
)

// splitByState returns a grammar whose trees are those that an LR table can
// build, conflicts and all. It has a copy of a nonterminal for each state in
// which the nonterminal can begin. From there a rule's symbols fix the states
// that follow, so a rule that needs a shift that precedence took away is left
// out. What remains of precedence is the lookaheads on which each rule may be
// reduced: allowed. origin gives the rule that each is a copy of.
func splitByState(t *lr.Table) (split *grammar.Grammar, origin []int, allowed []grammar.TerminalSet) {
	type copyOf struct {
		symbol grammar.Symbol
		state  lr.State
	}
	g := t.Grammar
	copies := []copyOf{{g.Start, 0}}
	symbols := map[copyOf]grammar.Symbol{copies[0]: grammar.N(0)}
	symbol := func(c copyOf) grammar.Symbol {
		if c.symbol.IsTerminal() {
			return c.symbol
		}
		if _, known := symbols[c]; !known {
			symbols[c] = grammar.N(len(copies))
			copies = append(copies, c)
		}
		return symbols[c]
	}

	all := &grammar.Grammar{Terminals: g.Terminals, Start: grammar.N(0)}
	rulesOf := g.RulesOf()
	for n := 0; n < len(copies); n++ {
		all.Nonterminals = append(all.Nonterminals, g.Name(copies[n].symbol))
		for _, rule := range rulesOf[copies[n].symbol.Index()] {
			states, on := follow(t, copies[n].state, rule)
			if on == nil {
				continue
			}
			right := slices.Clone(g.Rules[rule].Right)
			for i := range right {
				right[i] = symbol(copyOf{right[i], states[i]})
			}
			all.Rules = append(all.Rules, grammar.Rule{Left: grammar.N(n), Right: right})
			origin, allowed = append(origin, rule), append(allowed, on)
		}
	}

	split, kept := all.Reduced()
	for i, from := range kept {
		origin[i], allowed[i] = origin[from], allowed[from]
	}
	return split, origin[:len(kept)], allowed[:len(kept)]
}

// follow returns the state before each symbol of a rule that begins in a given
// state, and the lookaheads on which it is then reduced: nil if it never is.
func follow(t *lr.Table, state lr.State, rule int) (states []lr.State, on grammar.TerminalSet) {
	for _, symbol := range t.Grammar.Rules[rule].Right {
		next, ok := t.Goto(state, symbol)
		if !ok {
			return nil, nil
		}
		states, state = append(states, state), next
	}
	if t.Grammar.Augmented && rule == 0 {
		on = t.Grammar.NewSet()
		if slices.ContainsFunc(t.Actions(nil, state, t.Grammar.End()), func(a lr.Action) bool { return a.Kind == lr.Accept }) {
			on.Add(t.Grammar.End())
		}
	}
	for _, reduction := range t.Reductions(state) {
		if int(reduction.Rule) == rule {
			on = reduction.On
		}
	}
	return states, on
}
