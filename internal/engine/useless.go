package engine

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/spec"
)

// uselessParts names what takes part in no accepted input.
func (m *Model) uselessParts() []string {
	switch {
	case m.Spec.Grammar != nil:
		return uselessInGrammar(m.Spec.Grammar)
	case m.Spec.Machine != nil:
		return m.uselessInMachine()
	}
	return nil
}

// appendRemark adds a remark about some names, if there are any.
func appendRemark(remarks []string, remark string, names []string) []string {
	if len(names) == 0 {
		return remarks
	}
	return append(remarks, remark+": "+setOf(names))
}

func uselessInGrammar(g *grammar.Grammar) []string {
	productive, reachable, useful := g.Productive(), g.Reachable(), g.Useful()
	var remarks []string
	if !productive[g.Start.Index()] {
		remarks = append(remarks, "the language is empty: the start symbol derives no sentence")
	}
	remarks = appendRemark(remarks, "useless, as they derive no string of terminals",
		namesWhere(g.Nonterminals, func(i int) bool { return !productive[i] }))
	remarks = appendRemark(remarks, "useless, as the start symbol does not reach them",
		namesWhere(g.Nonterminals, func(i int) bool { return productive[i] && !reachable[i] }))
	remarks = appendRemark(remarks, "useless, as only useless rules reach them",
		namesWhere(g.Nonterminals, func(i int) bool { return productive[i] && reachable[i] && !useful[i] }))
	read := make([]bool, len(g.Terminals))
	reduced, _ := g.Reduced()
	for _, rule := range reduced.Rules {
		for _, s := range rule.Right {
			if s.IsTerminal() {
				read[s] = true
			}
		}
	}
	return appendRemark(remarks, "useless terminals, which are in no sentence", namesWhere(g.Terminals.Names(), func(i int) bool { return !read[i] }))
}

// uselessInMachine is exact for a stack too: the triples keep just the moves of accepting runs.
func (m *Model) uselessInMachine() []string {
	form, err := m.generalForm()
	if err != nil {
		return []string{"useless states were not looked for: " + err.Error()}
	}
	if len(form.Rules) == 0 {
		return []string{"the machine accepts nothing"}
	}
	a := m.Spec.Machine
	_, origin := m.disjoint()
	made, visited := make([]bool, len(a.Moves)), make([]bool, len(a.States))
	visited[a.Start] = true
	for _, move := range form.moveOf {
		if move >= 0 {
			made[origin[move]], visited[a.Moves[origin[move]].To] = true, true
		}
	}
	var moves []string
	for i := range a.Moves {
		if !made[i] {
			moves = append(moves, "useless move, which is on no accepting run: "+m.numberedRule(i, true))
		}
	}
	remarks := appendRemark(nil, "useless states, which are on no accepting run", namesWhere(a.States, func(i int) bool { return !visited[i] }))
	return append(remarks, moves...)
}

// hintAtAcceptance warns where a pushdown machine does not say how it accepts, and the default looks wrong.
func (m *Model) hintAtAcceptance() {
	const mostTriples = 20_000 // a hint must not slow the start
	s := m.Spec
	if _, said := s.Places.Keys["accept"]; said || s.Places.Keys == nil || s.Kind != spec.PDA && s.Kind != spec.PDT || len(s.Machine.Moves) > mostTriples {
		return
	}
	acceptsNothing := func(a *machine.Machine) bool {
		scheme, _, err := pdt.Triples(a, mostTriples)
		return err == nil && len(scheme.Rules) == 0
	}
	other, at := *s.Machine, s.Places.Keys["final"]
	other.Accept = machine.EmptyStack
	switch {
	case s.Machine.Accept == machine.EmptyStack:
		if !slices.Contains(s.Machine.Final, true) && acceptsNothing(s.Machine) {
			m.warn(s.Places.Keys["transitions"], "name its final states under final, for accept: final-state; or add moves that empty the stack",
				"with no final state the machine accepts by empty stack, and it accepts nothing that way")
		}
	case acceptsNothing(s.Machine):
		hint := "no final state can be reached; check final, or say accept: final-state, if that is meant"
		if !acceptsNothing(&other) {
			hint = "by empty stack it accepts some inputs; if that is meant, add accept: empty-stack"
		}
		m.warn(at, hint, "the machine accepts by final state, and it accepts nothing that way")
	case !slices.Contains(s.Machine.Final, false):
		m.warn(at, "add accept: empty-stack; or accept: final-state, if that is meant",
			"every state is final, so the machine accepts whatever is left on its stack")
	}
}
