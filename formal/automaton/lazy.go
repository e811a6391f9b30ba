package automaton

// A lazy DFA does the subset construction as its input calls for it. A step
// that was taken before is one look into a table, and a new one costs what a
// step of the NFA does. So it runs a pattern whose whole DFA is too large.

import "slices"

// unknown marks a step that has not been taken yet.
const unknown State = -2

// A Lazy runs an NFA for one goroutine. It starts in state 0.
type Lazy struct {
	sets   *subsets
	width  int
	next   []State // by state, then by symbol
	accept []int32
	budget int

	members, moved []State
}

// NewLazy returns a DFA for n that keeps about budget bytes of states. When it
// has more it forgets them all, so only state 0 and the result of the latest
// Step stay good.
func NewLazy(n *NFA, budget int) *Lazy {
	d := &Lazy{sets: newSubsets(n, false), width: len(n.Alphabet) + 1, budget: budget}
	d.state([]State{n.Start})
	return d
}

// Step returns the state after a symbol, or Dead. The symbol may be the
// length of the alphabet, for a character that is not in it.
func (d *Lazy) Step(from State, symbol int32) State {
	if to := d.next[int(from)*d.width+int(symbol)]; to != unknown {
		return to
	}
	return d.build(from, symbol)
}

// Accept returns the label of a state, or Reject.
func (d *Lazy) Accept(s State) int32 { return d.accept[s] }

// Members returns, in order, the NFA's states in s that read or accept. The
// result is good until the next call of a method.
func (d *Lazy) Members(s State) []State {
	d.members = d.sets.members(d.members[:0], s)
	return d.members
}

// Symbols returns, in order, the symbols on which s has a move.
func (d *Lazy) Symbols(s State) []int32 { return newMoveSets(d.sets.nfa).from(d.Members(s)) }

func (d *Lazy) build(from State, symbol int32) State {
	n := d.sets.nfa
	d.moved = d.moved[:0]
	for _, state := range d.Members(from) {
		for _, arc := range n.Arcs[state] {
			if arc.On == Epsilon {
				continue
			}
			if _, reads := slices.BinarySearch(n.Sets[arc.On], symbol); reads {
				d.moved = append(d.moved, arc.To)
			}
		}
	}
	to := d.state(d.moved)
	if to != Dead && d.size() > d.budget {
		d.sets.forget()
		d.next, d.accept = d.next[:0], d.accept[:0]
		d.state([]State{n.Start})
		return d.state(d.moved)
	}
	d.next[int(from)*d.width+int(symbol)] = to
	return to
}

func (d *Lazy) size() int {
	const perState = 40 // its label, its end and its slots
	return 4*len(d.next) + d.sets.size + perState*len(d.accept)
}

// state returns the state for the closure of the seeds, or Dead.
func (d *Lazy) state(seeds []State) State {
	s := d.sets.number(seeds)
	if int(s) == len(d.accept) {
		d.accept = append(d.accept, d.sets.nfa.label(d.Members(s)))
		for range d.width {
			d.next = append(d.next, unknown)
		}
	}
	return s
}
