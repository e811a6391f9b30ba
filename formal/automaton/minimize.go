package automaton

// Hopcroft's minimisation. The states are cut into blocks, at first by their
// labels. Each block in turn is a splitter: for each symbol, it cuts every
// block into the states that move into it and the rest. Of the two halves only
// the smaller has to be a splitter again, so m arcs cost O(m log n). As the
// automaton may be partial, all the first blocks must be splitters.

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
	standIn := make([]State, d.Len())
	for block := range blocks.parts {
		if members := blocks.members(block); len(members) > 0 {
			first := State(slices.Min(members))
			for _, s := range members {
				standIn[s] = first
			}
		}
	}
	return d.quotient(back.live, func(s State) State { return standIn[s] })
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
	starts []int32 // the arcs into s are those from starts[s] up to starts[s+1]
	arcs   []Arc   // each turned round, to the state that it left
	live   []bool  // by state: whether it can reach a final one
}

func (b *backArcs) into(s int32) []Arc { return b.arcs[b.starts[s]:b.starts[s+1]] }

func (d *DFA) reversed() *backArcs {
	b := &backArcs{starts: make([]int32, d.Len()+1), arcs: make([]Arc, len(d.arcs))}
	for _, arc := range d.arcs {
		b.starts[arc.To]++
	}
	for s := range d.Len() {
		b.starts[s+1] += b.starts[s]
	}
	b.live = make([]bool, d.Len())
	found := make([]int32, 0, d.Len())
	for s := range State(d.Len()) {
		for _, arc := range d.Arcs(s) {
			b.starts[arc.To]--
			b.arcs[b.starts[arc.To]] = Arc{arc.On, s}
		}
		if b.live[s] = d.IsFinal(s); b.live[s] {
			found = append(found, int32(s))
		}
	}
	for i := 0; i < len(found); i++ {
		for _, arc := range b.into(found[i]) {
			if !b.live[arc.To] {
				b.live[arc.To], found = true, append(found, int32(arc.To))
			}
		}
	}
	return b
}

// equivalentStates returns the coarsest blocks that no input tells apart. The
// dead states make block 0, which is no splitter, so a move to one counts as missing.
func (d *DFA) equivalentStates(back *backArcs) *partition {
	kinds := make([]int32, d.Len())
	for s, live := range back.live {
		if live {
			kinds[s] = 1 + d.Accept[s] - Reject
		}
	}
	blocks := newPartition(kinds)
	sources := make([][]State, len(d.Alphabet)) // by symbol: the states that move into the splitter
	var symbols []int32                         // those with a source
	var waiting []int                           // the newest goes first, which in practice saves much
	for listed := 1; ; {
		for ; listed < len(blocks.parts); listed++ {
			waiting = append(waiting, listed)
		}
		if len(waiting) == 0 {
			return blocks
		}
		splitter := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		for _, s := range blocks.members(splitter) {
			for _, arc := range back.into(s) {
				if len(sources[arc.On]) == 0 {
					symbols = append(symbols, arc.On)
				}
				sources[arc.On] = append(sources[arc.On], arc.To)
			}
		}
		for _, symbol := range symbols {
			for _, s := range sources[symbol] {
				blocks.mark(int32(s))
			}
			blocks.split()
			sources[symbol] = sources[symbol][:0]
		}
		symbols = symbols[:0]
	}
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
