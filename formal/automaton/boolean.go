package automaton

import (
	"slices"

	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// Product runs two DFAs over one alphabet side by side, and accepts where
// accepts says so of their verdicts. It returns the pair that each state
// stands for, in which one side may be Dead. Pairs that can never accept
// because a side is dead are left out.
func Product(a, b *DFA, accepts func(inA, inB bool) bool, maxStates int) (d *DFA, pairs [][2]State, err error) {
	d = &DFA{Alphabet: a.Alphabet}
	var states graph.Numbering[[2]State]
	states.Number([2]State{0, 0})
	var symbols []int32
	for i := 0; i < len(states.Keys); i++ {
		p, q := states.Keys[i][0], states.Keys[i][1]
		symbols = b.appendSymbols(a.appendSymbols(symbols[:0], p), q)
		slices.Sort(symbols)
		for _, symbol := range slices.Compact(symbols) {
			to := [2]State{a.Step(p, symbol), b.Step(q, symbol)}
			if to[0] != Dead && to[1] != Dead || accepts(to[0] != Dead, to[1] != Dead) {
				d.arcs = append(d.arcs, Arc{symbol, State(states.Number(to))})
			}
		}
		d.endState(labelIf(accepts(a.IsFinal(p), b.IsFinal(q))))
		if err := limit.Within("the product", len(states.Keys), maxStates); err != nil {
			return nil, nil, err
		}
	}
	return d, states.Keys, nil
}

func (d *DFA) appendSymbols(dst []int32, s State) []int32 {
	if s != Dead {
		for _, arc := range d.Arcs(s) {
			dst = append(dst, arc.On)
		}
	}
	return dst
}

func labelIf(final bool) int32 {
	if final {
		return 0
	}
	return Reject
}

// Complete returns d with a move on every symbol from every state. The moves
// that were missing lead to a trap, which is a new last state unless d has one.
func (d *DFA) Complete() *DFA {
	if len(d.arcs) == d.Len()*len(d.Alphabet) {
		return d
	}
	trap := State(0)
	for int(trap) < d.Len() && (d.IsFinal(trap) || slices.ContainsFunc(d.Arcs(trap), func(arc Arc) bool { return arc.To != trap })) {
		trap++
	}
	// Only a state that is a trap as it stands, or is all there is, serves as one.
	if int(trap) < d.Len() && d.Len() > 1 && len(d.Arcs(trap)) < len(d.Alphabet) {
		trap = State(d.Len())
	}
	c := &DFA{Alphabet: d.Alphabet}
	for s := range State(max(d.Len(), int(trap)+1)) {
		row, label := len(c.arcs), Reject
		for symbol := range d.Alphabet {
			c.arcs = append(c.arcs, Arc{int32(symbol), trap})
		}
		if int(s) < d.Len() {
			label = d.Accept[s]
			for _, arc := range d.Arcs(s) {
				c.arcs[row+int(arc.On)] = arc
			}
		}
		c.endState(label)
	}
	return c
}

// Complement returns a complete DFA for the strings over d's alphabet that d rejects.
func (d *DFA) Complement() *DFA {
	c := *d.Complete()
	c.Accept = slices.Clone(c.Accept)
	for s, label := range c.Accept {
		c.Accept[s] = labelIf(label == Reject)
	}
	return &c
}
