// Package fst holds the algebra of finite transducers: whether one is a
// function, whether two are equivalent, determinisation and composition.
package fst

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
)

// A word is a string of output symbols, each a number from 0 up. A negative
// number is a copy of an input symbol: ^0 of the one just read, ^1 of the one
// before that, and so on.
type word []int32

func isCopy(symbol int32) bool { return symbol < 0 }

// commonPrefix returns how many symbols two words share at their start.
func commonPrefix(u, v word) (n int) {
	for n < len(u) && n < len(v) && u[n] == v[n] {
		n++
	}
	return n
}

// A letterwise transducer reads at most one symbol in each move, and has only
// moves that lie on the way to a final state.
type letterwise struct {
	start int32
	arcs  [][]arc // by state, in the order of what they read
	final []bool
	// holding marks the states inside a move that has yet to copy something that it has read.
	holding []bool
	owner   []machine.State // by state: the machine's state that it is, or whose move it is inside
}

type arc struct {
	on, to int32 // on is a terminal or automaton.Epsilon
	out    word
}

// newLetterwise cuts up the moves of m, which has disjoint classes and no
// actions. Its output symbols are numbered by symbols.
func newLetterwise(m *machine.Machine, symbols *graph.Numbering[string]) *letterwise {
	t := &letterwise{start: int32(m.Start)}
	for s, final := range m.Final {
		t.final[t.addState(machine.State(s), false)] = final
	}
	useful := usefulStates(m)
	for i := range m.Moves {
		if move := &m.Moves[i]; useful[move.From] && useful[move.To] {
			t.addMove(move, symbols)
		}
	}
	for _, arcs := range t.arcs {
		slices.SortStableFunc(arcs, func(a, b arc) int { return int(a.on - b.on) })
	}
	return t
}

func (t *letterwise) addState(owner machine.State, holding bool) int32 {
	t.arcs, t.final = append(t.arcs, nil), append(t.final, false)
	t.holding, t.owner = append(t.holding, holding), append(t.owner, owner)
	return int32(len(t.arcs) - 1)
}

// addMove writes each output item as soon as it can.
func (t *letterwise) addMove(move *machine.Move, symbols *graph.Numbering[string]) {
	from, pending, read := int32(move.From), move.Output, move.Read
	if len(read) == 0 {
		read = []int32{automaton.Epsilon}
	}
	for at, on := range read {
		a := arc{on: on, to: int32(move.To)}
		for ; len(pending) > 0 && (pending[0].Kind != alphabet.CopyItem || pending[0].At <= at); pending = pending[1:] {
			if item := pending[0]; item.Kind == alphabet.CopyItem {
				a.out = append(a.out, ^int32(at-item.At))
			} else {
				a.out = append(a.out, symbols.Number(item.Text))
			}
		}
		if at < len(read)-1 {
			a.to = t.addState(move.From, slices.ContainsFunc(pending, func(item alphabet.Item) bool { return item.Kind == alphabet.CopyItem && item.At <= at }))
		}
		t.arcs[from], from = append(t.arcs[from], a), a.to
	}
}

// on returns the arcs out of a state that read a terminal, or automaton.Epsilon.
func (t *letterwise) on(state, terminal int32) []arc {
	arcs := t.arcs[state]
	start, _ := slices.BinarySearchFunc(arcs, terminal, func(a arc, terminal int32) int { return int(a.on - terminal) })
	end := start
	for end < len(arcs) && arcs[end].on == terminal {
		end++
	}
	return arcs[start:end]
}

// usefulStates returns which states lie on a path from the start to a final
// state. It does not look at the stack.
func usefulStates(m *machine.Machine) []bool {
	n := automaton.NewNFA(nil)
	n.Start = automaton.State(m.Start)
	for _, final := range m.Final {
		if s := n.AddState(); final {
			n.Accept[s] = 0
		}
	}
	for i := range m.Moves {
		n.AddArc(automaton.State(m.Moves[i].From), automaton.Epsilon, automaton.State(m.Moves[i].To))
	}
	return n.Useful()
}
