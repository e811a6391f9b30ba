package lr

// The closure of a set of items. All the items that it adds for one
// nonterminal have the same lookaheads, so those are found by nonterminal.

import "example.com/workbench/formal/grammar"

// An entry is an item with the number of its set of lookaheads.
type entry struct {
	item       item
	lookaheads int32
}

// A closure holds the memory that closing one set after another can share.
type closure struct {
	*items
	entries []entry
	added   []int  // the nonterminals whose rules were added
	isAdded []bool // by nonterminal

	follow []grammar.TerminalSet // by nonterminal; nil for LR(0) items
	passes [][2]int              // from a nonterminal to one that inherits its lookaheads
}

func newClosure(it *items, withLookaheads bool) *closure {
	c := &closure{items: it, isAdded: make([]bool, len(it.Nonterminals))}
	if withLookaheads {
		c.follow = it.NewSets(len(it.Nonterminals))
	}
	return c
}

// of returns the kernel followed by the items that it implies. The next call overwrites them.
func (c *closure) of(kernel []entry) []entry {
	for _, b := range c.added {
		c.isAdded[b] = false
	}
	c.entries, c.added = append(c.entries[:0], kernel...), c.added[:0]
	for i := 0; i < len(c.entries); i++ {
		// If A -> α · B β is in the set, so is B -> · γ.
		if b := c.next[c.entries[i].item]; !b.IsTerminal() && !c.isAdded[b.Index()] {
			c.isAdded[b.Index()] = true
			c.added = append(c.added, b.Index())
			for _, rule := range c.rulesOf[b.Index()] {
				c.entries = append(c.entries, entry{item: c.first[rule]})
			}
		}
	}
	if c.follow != nil {
		c.spread(len(kernel))
	}
	return c.entries
}

// spread gives lookaheads to the entries after the kernel: if [A -> α · B β, a]
// is in the set, the items of B have FIRST(β a).
func (c *closure) spread(kernelSize int) {
	for _, b := range c.added {
		clear(c.follow[b])
	}
	c.passes = c.passes[:0]
	sets := c.sets()
	for i, e := range c.entries {
		b := c.next[e.item]
		if b.IsTerminal() || !sets.FirstOf(c.follow[b.Index()], c.rest(e.item+1)) {
			continue
		}
		if i < kernelSize {
			c.follow[b.Index()].AddAll(c.lookaheads[e.lookaheads])
		} else {
			c.passes = append(c.passes, [2]int{c.left(e.item).Index(), b.Index()})
		}
	}
	for changed := true; changed; {
		changed = false
		for _, pass := range c.passes {
			changed = c.follow[pass[1]].AddAll(c.follow[pass[0]]) || changed
		}
	}
	at := kernelSize
	for _, b := range c.added {
		if c.focus != nil {
			c.follow[b].Keep(c.focus[b])
		}
		number := c.number(c.follow[b])
		for range c.rulesOf[b] {
			c.entries[at].lookaheads = number
			at++
		}
	}
}
