package automaton

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
)

// FromMachine returns the NFA of the inputs that a finite machine accepts.
// The machine's classes must be disjoint. Its states keep their numbers, and
// after them come those inside the moves that read several symbols.
func FromMachine(m *machine.Machine) *NFA {
	n := NewNFA(m.Input)
	n.Start = State(m.Start)
	for _, final := range m.Final {
		if s := n.AddState(); final {
			n.Accept[s] = 0
		}
	}
	for i := range m.Moves {
		n.addPath(State(m.Moves[i].From), m.Moves[i].Read, State(m.Moves[i].To))
	}
	return n
}

// addPath adds moves that read a string of symbols.
func (n *NFA) addPath(from State, symbols []int32, to State) {
	if len(symbols) == 0 {
		n.AddArc(from, Epsilon, to)
	}
	for i, symbol := range symbols {
		next := to
		if i < len(symbols)-1 {
			next = n.AddState()
		}
		n.AddArc(from, symbol, next)
		from = next
	}
}

// Machine returns n as a machine whose states have the given names.
func (n *NFA) Machine(names []string) *machine.Machine {
	w := newMachineWriter(n.Alphabet, names, n.Accept)
	w.Start = machine.State(n.Start)
	for from, arcs := range n.Arcs {
		for _, arc := range arcs {
			if arc.On == Epsilon {
				w.Moves = append(w.Moves, machine.Move{From: machine.State(from), To: machine.State(arc.To)})
			} else {
				w.add(State(from), n.Sets[arc.On], arc.To)
			}
		}
	}
	return w.finish()
}

// Machine returns d as a machine whose states have the given names. A class
// that was cut into several symbols is joined again where they go one way.
func (d *DFA) Machine(names []string) *machine.Machine {
	w := newMachineWriter(d.Alphabet, names, d.Accept)
	w.Moves = make([]machine.Move, 0, len(d.arcs))
	// A class loses a tie with a token that a literal would win.
	canJoin := slices.ContainsFunc(d.Alphabet, alphabet.Terminal.IsClass) && !slices.ContainsFunc(d.Alphabet, alphabet.Terminal.IsToken)
	joined := map[State][]int32{} // by target that some class leads to: all the characters that do
	for from := range State(d.Len()) {
		if !canJoin {
			for _, arc := range d.Arcs(from) {
				w.addOn(from, arc.On, arc.To)
			}
			continue
		}
		clear(joined)
		for _, arc := range d.Arcs(from) {
			if d.Alphabet[arc.On].IsClass() {
				joined[arc.To] = nil
			}
		}
		for _, arc := range d.Arcs(from) {
			if symbols, ok := joined[arc.To]; ok && ClassOf(d.Alphabet[arc.On]) != nil {
				joined[arc.To] = append(symbols, arc.On)
			}
		}
		for _, arc := range d.Arcs(from) {
			if symbols := joined[arc.To]; symbols == nil || ClassOf(d.Alphabet[arc.On]) == nil {
				w.addOn(from, arc.On, arc.To)
			} else if arc.On == symbols[0] {
				w.add(from, symbols, arc.To)
			}
		}
	}
	return w.finish()
}

// A machineWriter starts with the automaton's alphabet, and adds the unions that moves read.
type machineWriter struct {
	*machine.Machine
	unions  graph.Numbering[string]
	reads   [][]int32 // by terminal: the Read that all its moves share
	inUnion []bool    // by symbol
}

func newMachineWriter(a alphabet.Alphabet, names []string, accept []int32) *machineWriter {
	m := &machine.Machine{States: names, Input: slices.Clone(a), Final: make([]bool, len(accept))}
	for s, label := range accept {
		m.Final[s] = label != Reject
	}
	return &machineWriter{Machine: m, reads: NewNFA(a).Sets, inUnion: make([]bool, len(a))}
}

func (w *machineWriter) addOn(from State, terminal int32, to State) {
	w.Moves = append(w.Moves, machine.Move{From: machine.State(from), To: machine.State(to), Read: w.reads[terminal]})
}

// add adds one move that reads any of the symbols.
func (w *machineWriter) add(from State, symbols []int32, to State) {
	if len(symbols) == 1 {
		w.addOn(from, symbols[0], to)
		return
	}
	for _, symbol := range symbols {
		w.inUnion[symbol] = true
	}
	union := alphabet.OfClass(unionOf(w.Input, symbols))
	terminal := int32(len(w.inUnion)) + w.unions.Number(union.Name)
	if int(terminal) == len(w.Input) {
		w.Input, w.reads = append(w.Input, union), append(w.reads, []int32{terminal})
	}
	w.addOn(from, terminal, to)
}

// finish drops the symbols that only unions read. Those that nothing reads
// stay, since they take part in cutting the input.
func (w *machineWriter) finish() *machine.Machine {
	if !slices.ContainsFunc(w.Input, alphabet.Terminal.IsClass) {
		return w.Machine
	}
	// In the order of their first use, the terminals need not be declared when the machine is written.
	var kept graph.Numbering[int32]
	for i := range w.Moves {
		for _, t := range w.Moves[i].Read {
			kept.Number(t)
		}
	}
	for t, covered := range w.inUnion {
		if !covered {
			kept.Number(int32(t))
		}
	}
	all := w.Input
	w.Input = nil
	for i, t := range kept.Keys {
		w.Input, w.reads[t][0] = append(w.Input, all[t]), int32(i)
	}
	return w.Machine
}

// unionOf returns the characters of some symbols.
func unionOf(a alphabet.Alphabet, symbols []int32) alphabet.Class {
	var ranges []alphabet.Range
	for _, symbol := range symbols {
		ranges = append(ranges, ClassOf(a[symbol])...)
	}
	return alphabet.NewClass(ranges...)
}

// NFA returns d as a nondeterministic automaton with the same states.
func (d *DFA) NFA() *NFA {
	n := NewNFA(d.Alphabet)
	n.Accept, n.Arcs = slices.Clip(d.Accept), make([][]Arc, d.Len())
	for s := range n.Arcs {
		n.Arcs[s] = slices.Clip(d.Arcs(State(s)))
	}
	return n
}

// Reversed returns an automaton for the mirror images of what n accepts. Its
// states are those of n, and a new start if n has not just one final state.
func (n *NFA) Reversed() *NFA {
	r := &NFA{Alphabet: n.Alphabet, Sets: n.Sets}
	var finals []State
	for _, label := range n.Accept {
		if s := r.AddState(); label != Reject {
			finals = append(finals, s)
		}
	}
	for from, arcs := range n.Arcs {
		for _, arc := range arcs {
			r.AddArc(arc.To, arc.On, State(from))
		}
	}
	if r.Accept[n.Start] = 0; len(finals) == 1 {
		r.Start = finals[0]
		return r
	}
	r.Start = r.AddState()
	for _, s := range finals {
		r.AddArc(r.Start, Epsilon, s)
	}
	return r
}

// Trimmed returns n without the arcs that lie on no path from the start to a
// final state. The states keep their numbers.
func (n *NFA) Trimmed() *NFA {
	useful := n.Useful()
	t := *n
	t.Arcs = make([][]Arc, len(n.Arcs))
	useless := func(arc Arc) bool { return !useful[arc.To] }
	for s, arcs := range n.Arcs {
		if !useful[s] {
			continue
		}
		if t.Arcs[s] = arcs; slices.ContainsFunc(arcs, useless) {
			t.Arcs[s] = slices.DeleteFunc(slices.Clone(arcs), useless)
		}
	}
	return &t
}

// Useful returns which states lie on a path from the start to a final state.
func (n *NFA) Useful() []bool {
	into := make([][]int32, len(n.Arcs))
	var finals []int32
	graph.Reach(len(n.Arcs), []int32{int32(n.Start)}, func(dst []int32, s int32) []int32 {
		if n.Accept[s] != Reject {
			finals = append(finals, s)
		}
		for _, arc := range n.Arcs[s] {
			into[arc.To] = append(into[arc.To], s)
			dst = append(dst, int32(arc.To))
		}
		return dst
	})
	return graph.Reach(len(n.Arcs), finals, func(dst []int32, s int32) []int32 { return append(dst, into[s]...) })
}
