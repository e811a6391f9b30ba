package automaton

// Hopcroft's minimisation, in Valmari and Lehtinen's form for partial automata.
// The states are cut into blocks and the arcs into cords, which hold the arcs
// on one symbol into one block. A cord splits a block into the states that have
// such an arc and those that do not; a new block splits the cords. Since the
// new part is always the smaller, m arcs cost O(m log n).

import (
	"slices"

	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// Minimize returns the DFA with the fewest states for the same language and
// labels, numbered breadth first. It has no dead state, unless the language
// is empty. For each of its states it also returns the first of d's that
// was merged into it.
func (d *DFA) Minimize() (least *DFA, first []State) {
	back := d.reversed()
	blocks := d.equivalentStates(back)
	firstOf := make([]State, len(blocks.parts))
	for s := int32(d.Len() - 1); s >= 0; s-- {
		firstOf[blocks.of(s)] = State(s)
	}
	return d.quotient(back.live, func(s State) State { return firstOf[blocks.of(int32(s))] })
}

// LeastDFA returns the minimal DFA for the language and labels of n.
func (n *NFA) LeastDFA(maxStates int) (*DFA, error) {
	d, err := n.Determinize(maxStates)
	if err != nil {
		return nil, err
	}
	d, _ = d.Minimize()
	return d, limit.Check()
}

// Trim returns d without its dead states, unless the start is one, and the
// state of d that each remaining one was.
func (d *DFA) Trim() (trimmed *DFA, origin []State) {
	return d.quotient(d.reversed().live, func(s State) State { return s })
}

// quotient keeps the live states that stand for themselves, numbered breadth first.
func (d *DFA) quotient(live []bool, standIn func(State) State) (q *DFA, origin []State) {
	q = &DFA{Alphabet: d.Alphabet, arcs: make([]Arc, 0, len(d.arcs))}
	number := slices.Repeat([]State{Dead}, d.Len())
	origin, number[0] = append(make([]State, 0, d.Len()), 0), 0
	for i := 0; i < len(origin); i++ {
		for _, arc := range d.Arcs(origin[i]) {
			if !live[arc.To] {
				continue
			}
			to := standIn(arc.To)
			if number[to] == Dead {
				number[to], origin = State(len(origin)), append(origin, to)
			}
			q.arcs = append(q.arcs, Arc{arc.On, number[to]})
		}
		q.endState(d.Accept[origin[i]])
	}
	return q, origin
}

// backArcs lists a DFA's arcs by the state that they enter.
type backArcs struct {
	starts   []int32 // the arcs into s are those from starts[s] up to starts[s+1]
	from, on []int32 // by arc
	live     []bool  // by state: whether it can reach a final one
}

func (d *DFA) reversed() *backArcs {
	b := &backArcs{starts: make([]int32, d.Len()+1), from: make([]int32, len(d.arcs)), on: make([]int32, len(d.arcs))}
	for _, arc := range d.arcs {
		b.starts[arc.To]++
	}
	for s := range d.Len() {
		b.starts[s+1] += b.starts[s]
	}
	var finals []int32
	for s := range State(d.Len()) {
		for _, arc := range d.Arcs(s) {
			b.starts[arc.To]--
			b.from[b.starts[arc.To]], b.on[b.starts[arc.To]] = int32(s), arc.On
		}
		if d.IsFinal(s) {
			finals = append(finals, int32(s))
		}
	}
	b.live = graph.Reach(d.Len(), finals, func(dst []int32, s int32) []int32 {
		return append(dst, b.from[b.starts[s]:b.starts[s+1]]...)
	})
	return b
}

// equivalentStates returns the coarsest blocks that no input tells apart. An
// arc into a dead state counts as missing: those arcs are kept in cord 0,
// which splits nothing.
func (d *DFA) equivalentStates(back *backArcs) *partition {
	kinds := make([]int32, d.Len())
	cordKinds := make([]int32, len(back.on))
	for s, live := range back.live {
		if live {
			kinds[s] = d.Accept[s] + 2
			for arc := back.starts[s]; arc < back.starts[s+1]; arc++ {
				cordKinds[arc] = back.on[arc] + 1
			}
		}
	}
	blocks, cords := newPartition(kinds), newPartition(cordKinds)
	for block, cord := 1, 1; cord < len(cords.parts); cord++ {
		for _, arc := range cords.members(cord) {
			blocks.mark(back.from[arc])
		}
		for blocks.split(); block < len(blocks.parts); block++ {
			for _, s := range blocks.members(block) {
				for arc := back.starts[s]; arc < back.starts[s+1]; arc++ {
					cords.mark(arc)
				}
			}
			cords.split()
		}
	}
	return blocks
}

// Rounds returns the partitions of Moore's algorithm, which is the one that
// the books work by hand. Each gives the number of every state's group: the
// first goes by label, each next one also by the groups that the moves lead
// to, and the last splits no further. d must be complete. There may be as many
// rounds as states, so it gives up, with ok false, after most of them.
func (d *DFA) Rounds(most int) (rounds [][]int32, ok bool) {
	var labels graph.Numbering[int32]
	groups := make([]int32, d.Len())
	for s, label := range d.Accept {
		groups[s] = labels.Number(label)
	}
	for count := len(labels.Keys); len(rounds) < most; {
		rounds = append(rounds, groups)
		finer, finerCount := append([]int32(nil), groups...), count
		for symbol := range d.Alphabet {
			var pairs graph.Numbering[[2]int32]
			for s := range finer {
				finer[s] = pairs.Number([2]int32{finer[s], groups[d.Arcs(State(s))[symbol].To]})
			}
			finerCount = len(pairs.Keys)
		}
		if finerCount == count {
			return rounds, true
		}
		groups, count = finer, finerCount
	}
	return nil, false
}
