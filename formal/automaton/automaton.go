// Package automaton holds regular expressions and finite automata, and the
// constructions between them.
//
// An automaton reads symbols, which are the indices of an alphabet whose
// terminals do not overlap. A class is one symbol however many characters it
// has, so all of Unicode costs no more than a and b.
package automaton

import "example.com/workbench/formal/alphabet"

// A State is an index into an automaton's Accept.
type State int32

const (
	// Dead is where a deterministic automaton goes when it has no move.
	Dead State = -1
	// Epsilon is what an ε-move of an NFA reads.
	Epsilon int32 = -1
	// Reject marks a state that is not final. A final state has a label from
	// 0 up, by which a scanner tells its tokens apart; the lowest wins.
	Reject int32 = -1
)

// An Arc is a move out of some state. In a DFA it is on a symbol, and in an
// NFA on Epsilon or on an index into Sets.
type Arc struct {
	On int32
	To State
}

// An NFA is a nondeterministic finite automaton with ε-moves.
type NFA struct {
	Alphabet alphabet.Alphabet
	Sets     [][]int32 // the sets of symbols that arcs read, each in order
	Start    State
	Arcs     [][]Arc // by state
	Accept   []int32 // by state: its label, or Reject
}

// NewNFA returns an automaton with no states yet, in which set i is just the symbol i.
func NewNFA(a alphabet.Alphabet) *NFA {
	n := &NFA{Alphabet: a, Sets: make([][]int32, len(a))}
	for i := range n.Sets {
		n.Sets[i] = []int32{int32(i)}
	}
	return n
}

// AddState adds a state that is not final.
func (n *NFA) AddState() State {
	n.Arcs = append(n.Arcs, nil)
	n.Accept = append(n.Accept, Reject)
	return State(len(n.Arcs) - 1)
}

// AddArc adds a move.
func (n *NFA) AddArc(from State, on int32, to State) {
	n.Arcs[from] = append(n.Arcs[from], Arc{on, to})
}

// A DFA is a deterministic finite automaton, which may be partial. It starts in state 0.
type DFA struct {
	Alphabet alphabet.Alphabet
	Accept   []int32 // by state: its label, or Reject
	arcs     []Arc   // by state, then by symbol
	ends     []int   // by state: where its arcs end
}

// Len returns the number of states.
func (d *DFA) Len() int { return len(d.Accept) }

// Arcs returns the moves out of a state, in the order of their symbols.
func (d *DFA) Arcs(s State) []Arc {
	if s == 0 {
		return d.arcs[:d.ends[0]]
	}
	return d.arcs[d.ends[s-1]:d.ends[s]]
}

// Step returns the state after a symbol, or Dead.
func (d *DFA) Step(s State, symbol int32) State {
	if s == Dead {
		return Dead
	}
	for arcs := d.Arcs(s); len(arcs) > 0; {
		switch middle := len(arcs) / 2; {
		case arcs[middle].On < symbol:
			arcs = arcs[middle+1:]
		case arcs[middle].On > symbol:
			arcs = arcs[:middle]
		default:
			return arcs[middle].To
		}
	}
	return Dead
}

// IsFinal reports whether s, which may be Dead, accepts.
func (d *DFA) IsFinal(s State) bool { return s != Dead && d.Accept[s] != Reject }

// endState adds a state, whose moves are the arcs appended since the last one.
func (d *DFA) endState(accept int32) {
	d.Accept = append(d.Accept, accept)
	d.ends = append(d.ends, len(d.arcs))
}
