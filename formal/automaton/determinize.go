package automaton

// The subset construction: a state of the DFA is the set of states that the
// NFA may be in. Only the sets that some input reaches are built, breadth
// first. Each costs the arcs out of its members, and there may be 2ⁿ of them.

import (
	"iter"
	"slices"

	"example.com/workbench/internal/limit"
)

// Subsets returns the DFA of the subset construction just as the books give
// it, and a function for the ε-closed set that each of its states stands for.
// The empty set is left out.
func (n *NFA) Subsets(maxStates int) (d *DFA, members func(State) []State, err error) {
	sets := newSubsets(n, true)
	d, err = sets.explore(maxStates)
	return d, func(s State) []State { return sets.members(nil, s) }, err
}

// Determinize returns a DFA for the same language. It is quicker than Subsets
// and may give fewer states, since it merges sets that differ only in states
// that neither read nor accept.
func (n *NFA) Determinize(maxStates int) (*DFA, error) {
	return newSubsets(n, false).explore(maxStates)
}

func (s *subsets) explore(maxStates int) (*DFA, error) {
	n := s.nfa
	d := &DFA{Alphabet: n.Alphabet}
	s.number([]State{n.Start})
	moves := newMoveSets(n)
	var members []State
	for from := 0; from < s.len(); from++ {
		members = s.importantMembers(members[:0], State(from))
		for _, symbol := range moves.from(members) {
			if to := s.number(moves.on[symbol]); to != Dead {
				d.arcs = append(d.arcs, Arc{symbol, to})
			}
		}
		if err := limit.Within("the DFA", s.len(), maxStates); err != nil {
			return nil, err
		}
		d.endState(n.label(members))
	}
	return d, nil
}

// moveSets finds the books' move(T, a) for every symbol a at once.
type moveSets struct {
	nfa     *NFA
	on      [][]State // by symbol
	symbols []int32   // those with a move
}

func newMoveSets(n *NFA) *moveSets { return &moveSets{nfa: n, on: make([][]State, len(n.Alphabet))} }

// from fills m.on, and returns in order the symbols that some state reads.
func (m *moveSets) from(states []State) []int32 {
	for _, symbol := range m.symbols {
		m.on[symbol] = m.on[symbol][:0]
	}
	m.symbols = m.symbols[:0]
	for _, state := range states {
		for _, arc := range m.nfa.Arcs[state] {
			if arc.On == Epsilon {
				continue
			}
			for _, symbol := range m.nfa.Sets[arc.On] {
				if len(m.on[symbol]) == 0 {
					m.symbols = append(m.symbols, symbol)
				}
				m.on[symbol] = append(m.on[symbol], arc.To)
			}
		}
	}
	slices.Sort(m.symbols)
	return m.symbols
}

// Simulate yields the ε-closed set of states that n is in at the start and
// after each symbol, until that is empty. Each is good until the next.
func (n *NFA) Simulate(symbols []int32) iter.Seq[[]State] {
	return func(yield func([]State) bool) {
		sets, moves := newSubsets(n, true), newMoveSets(n)
		states := sets.closure([]State{n.Start})
		for i := 0; len(states) > 0 && yield(states) && i < len(symbols); i++ {
			moves.from(states)
			states = sets.closure(moves.on[symbols[i]])
		}
	}
}
