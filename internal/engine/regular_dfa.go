package engine

import (
	"slices"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
)

// A namedDFA is a DFA whose states have names.
type namedDFA struct {
	*automaton.DFA
	states []string
	tokens []string // of a lexer, by label
}

// A subsetDFA is the subset construction, with its sets named A, B and so on.
type subsetDFA struct {
	namedDFA
	from    *namedNFA
	members func(automaton.State) []automaton.State
}

func (n *namedNFA) subsets(maxStates int) (*subsetDFA, error) {
	d, members, err := n.Subsets(maxStates)
	if err != nil {
		return nil, err
	}
	return &subsetDFA{namedDFA{d, stateLetters(d.Len()), n.tokens}, n, members}, nil
}

func (m *Model) subsets() (*subsetDFA, error) {
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	return n.subsets(m.Limits.States)
}

// withOwnNames returns the DFA that is to be minimised. If the spec was
// deterministic already, its states keep their names, and own is true.
func (d *subsetDFA) withOwnNames() (named namedDFA, own bool) {
	names := make([]string, d.Len())
	for s := range names {
		members := d.members(automaton.State(s))
		if len(members) > 1 || d.from.states == nil {
			return d.namedDFA, false
		}
		names[s] = d.from.name(members[0])
	}
	return namedDFA{d.DFA, names, d.tokens}, true
}

// followable is the most states that anyone would follow in the tables: A to ZZ.
const followable = 26 + 26*26

// leastDFA returns the minimal DFA. Each state is named after the first of
// its group in the partition table, unless that is too large to be read.
func (m *Model) leastDFA() (namedDFA, error) {
	n, err := m.nfa()
	if err != nil {
		return namedDFA{}, err
	}
	if subsets, err := n.subsets(min(followable, m.Limits.States)); err == nil {
		d, _ := subsets.withOwnNames()
		return d.keeping(d.Minimize()), nil
	}
	d, err := n.LeastDFA(m.Limits.States)
	if err != nil {
		return namedDFA{}, err
	}
	return namedDFA{d, stateLetters(d.Len()), n.tokens}, nil
}

// keeping names a DFA whose states are the given ones of d.
func (d namedDFA) keeping(smaller *automaton.DFA, origin []automaton.State) namedDFA {
	return namedDFA{smaller, lists.Map(origin, func(s automaton.State) string { return d.states[s] }), d.tokens}
}

// withTrap names a DFA that has the states of d, and perhaps a trap after them.
func (d namedDFA) withTrap(complete *automaton.DFA, trap string) namedDFA {
	if complete.Len() > d.Len() {
		for slices.Contains(d.states, trap) {
			trap += "'"
		}
		d.states = append(slices.Clip(d.states), trap)
	}
	d.DFA = complete
	return d
}

// roomToComplete refuses a DFA whose missing moves would not fit.
func (m *Model) roomToComplete(d namedDFA) error {
	const moveBytes = 128
	if int64(d.Len())*int64(len(d.Alphabet))*moveBytes > m.Limits.Memory {
		return limit.Memory("the complete DFA", m.Limits.Memory)
	}
	return nil
}
