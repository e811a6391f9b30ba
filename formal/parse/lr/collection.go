package lr

// The canonical collection of sets of LR(0) or LR(1) items. A state is known
// by its kernel, and is closed once to find its transitions, so the cost is
// the total size of the closures. The number of states can be exponential.

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/limit"
)

type state struct {
	kernel      []entry      // in the order in which the books list it
	transitions []Transition // by symbol, so the gotos come first
	reductions  []Reduction  // by rule
	core        State        // the LR(0) state with the same items, before precedence drops any
}

// find returns the index of the transition on a symbol, or where it would be.
// It is written out because building an LALR(1) table spends much of its time here.
func (s *state) find(on grammar.Symbol) (int, bool) {
	lo, hi := 0, len(s.transitions)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); s.transitions[mid].On < on {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(s.transitions) && s.transitions[lo].On == on
}

// after returns the state that a transition leads to, which must exist.
func (s *state) after(on grammar.Symbol) State {
	i, _ := s.find(on)
	return s.transitions[i].To
}

func (s *state) gotos() []Transition {
	n, _ := s.find(0)
	return s.transitions[:n]
}

func (s *state) shifts() []Transition { return s.transitions[len(s.gotos()):] }

type collector struct {
	*closure
	states []state
	cores  []state // the LR(0) collection, if this is the LR(1) one

	byKernel map[string]State
	byItem   []State // a short cut for kernels of one item and no lookaheads, which most are
	sorted   []entry
	key      []byte

	// These are by slot.
	moved   [][]entry // the kernel that the symbol leads to
	target  []State
	present []uint64 // a bit for each slot in use
	slots   []int    // those in use, in the order in which they follow the dot
}

// itemsPerState is the average size of a state that the limit on states allows
// for. Time and memory go by items, and large states would use up both long before that limit.
const itemsPerState = 20

// collect returns the sets of LR(0) items, or given those as cores, the sets of LR(1) items.
func collect(it *items, cores []state, maxStates int) ([]state, error) {
	symbols := len(it.Nonterminals) + len(it.Terminals)
	c := &collector{
		closure: newClosure(it, cores != nil), cores: cores,
		byKernel: map[string]State{}, byItem: make([]State, len(it.next)),
		moved: make([][]entry, symbols), target: make([]State, symbols), present: make([]uint64, symbols/64+1),
	}
	start, name := entry{item: it.first[it.startRule]}, "the LR(0) automaton"
	if cores != nil {
		end := it.NewSet()
		end.Add(it.End())
		start.lookaheads, name = it.number(end), "the canonical LR(1) automaton"
	}
	c.states = []state{{kernel: []entry{start}}}
	items, mostStates := 0, max(maxStates, limit.DefaultStates)
	for s := State(0); int(s) < len(c.states); s++ {
		if len(c.states) > maxStates {
			return nil, limit.States(name, maxStates)
		}
		if err := limit.Check(); err != nil {
			return nil, err
		}
		c.expand(s)
		if items += len(c.entries); items/itemsPerState > mostStates {
			return nil, &limit.Error{Message: fmt.Sprintf("the states of %s have more than %d items in all", name, itemsPerState*mostStates), Flag: "--max-states"}
		}
	}
	return c.states, nil
}

// expand finds the reductions and transitions of a state, and adds the states that are new.
func (c *collector) expand(s State) {
	var reductions []Reduction
	offset := len(c.Nonterminals)
	c.slots = c.slots[:0]
	for _, e := range c.of(c.states[s].kernel) {
		if c.next[e.item] == complete {
			if rule := c.rule[e.item]; rule != c.startRule {
				reductions = append(reductions, Reduction{rule, c.lookaheads[e.lookaheads]})
			}
			continue
		}
		slot := c.slot(c.next[e.item])
		if len(c.moved[slot]) == 0 {
			c.slots = append(c.slots, slot)
			c.present[slot>>6] |= 1 << (slot & 63)
		}
		c.moved[slot] = append(c.moved[slot], entry{e.item + 1, e.lookaheads})
	}
	for _, slot := range c.slots {
		c.target[slot] = c.stateOf(c.moved[slot], s, grammar.Symbol(slot-offset))
		c.moved[slot] = c.moved[slot][:0]
	}
	transitions := make([]Transition, 0, len(c.slots))
	for i, word := range c.present {
		for ; word != 0; word &= word - 1 {
			slot := i<<6 + bits.TrailingZeros64(word)
			transitions = append(transitions, Transition{grammar.Symbol(slot - offset), c.target[slot]})
		}
	}
	clear(c.present)
	slices.SortFunc(reductions, func(a, b Reduction) int { return cmp.Compare(a.Rule, b.Rule) })
	c.states[s].transitions, c.states[s].reductions = transitions, reductions
}

// stateOf returns the state with a kernel, which another reaches on a symbol.
func (c *collector) stateOf(kernel []entry, from State, on grammar.Symbol) State {
	if len(kernel) == 1 && kernel[0].lookaheads == 0 {
		known := &c.byItem[kernel[0].item]
		if *known == 0 {
			*known = c.add(kernel, from, on)
		}
		return *known
	}
	c.sorted = append(c.sorted[:0], kernel...)
	slices.SortFunc(c.sorted, func(a, b entry) int { return cmp.Compare(a.item, b.item) })
	c.key = c.key[:0]
	for _, e := range c.sorted {
		c.key = binary.AppendUvarint(binary.AppendUvarint(c.key, uint64(e.item)), uint64(e.lookaheads))
	}
	s, known := c.byKernel[string(c.key)]
	if !known {
		s = c.add(kernel, from, on)
		c.byKernel[string(c.key)] = s
	}
	return s
}

func (c *collector) add(kernel []entry, from State, on grammar.Symbol) State {
	s := State(len(c.states))
	core := s
	if c.cores != nil {
		core = c.cores[c.states[from].core].after(on)
	}
	if len(c.states) == cap(c.states) {
		c.states = slices.Grow(c.states, len(c.states)) // append would grow it in many small steps
	}
	c.states = append(c.states, state{kernel: slices.Clone(kernel), core: core})
	return s
}
