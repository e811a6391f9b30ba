package general

import (
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
)

const none = parse.None

// An item is Earley's: a dotted rule, and the call that predicted it.
type item struct {
	slot, call int32
	links      int32 // the first of the ways in which the dot got here
	next       int32 // the next item that waits on the same call, or that completes the same span
}

// A link says that an item came from prev, by moving the dot over child: a
// span, or the index of a terminal in the input.
type link struct{ prev, child, next int32 }

// A call is a nonterminal predicted at one place of the input.
type call struct {
	symbol  grammar.Symbol
	waiting int32 // the first item with its dot before the nonterminal
	span    int32 // its latest span
	top     int32 // see topOf; none until that is known
}

// A span is a call completed at one place of the input.
type span struct {
	call  int32
	items int32 // the first item that completes it
	// The spans whose chains of completions were skipped up to this one; see leo.go.
	bottoms, nextBottom, top int32
}

// A mark is where one Earley set starts in each of the chart's lists.
type mark struct {
	place                                     int32 // in the input
	items, links, calls, spans, kernel, scans int32
}

// A Chart holds the Earley sets of one input. It keeps its memory from one
// input to the next, so it serves one goroutine.
type Chart struct {
	*Parser
	items []item
	links []link
	calls []call
	spans []span
	scans []int32 // the items with their dot before the next terminal, set after set

	keepLinks bool           // only a forest needs them
	set       mark           // the set being built; its kernel is scans[set.kernel:set.scans]
	lookahead grammar.Symbol // the terminal after it, or the end
	callOf    []int32        // by nonterminal, its latest call
	advanced  itemTable      // the set's items whose dot has just passed a nonterminal
	chain     []int32
}

// NewChart returns an empty chart.
func (p *Parser) NewChart() *Chart {
	return &Chart{Parser: p, callOf: make([]int32, len(p.starts))}
}

// Recognise returns nil if the input is a sentence. Otherwise the error is a
// [*parse.SyntaxError], or a limit.
func (c *Chart) Recognise(input []grammar.Symbol) error {
	c.keepLinks = false
	return c.read(input)
}

// Parse is Recognise, and also returns all parse trees.
func (c *Chart) Parse(input []grammar.Symbol) (*parse.Forest, error) {
	c.keepLinks = true
	if err := c.read(input); err != nil {
		return nil, err
	}
	forest := c.forest(^c.spanOf(rootCall))
	if len(c.items)+len(c.links) > 1<<20 { // the forest's user needs the room more than the next input does
		c.release()
	}
	return forest, nil
}

func (c *Chart) release() { c.items, c.links, c.calls, c.spans, c.scans = nil, nil, nil, nil, nil }

func (c *Chart) read(input []grammar.Symbol) error {
	c.set = mark{}
	for _, terminal := range input {
		if err := c.checkMemory(); err != nil {
			return err
		}
		if !c.build(terminal) {
			return c.syntaxError()
		}
		c.nextSet()
	}
	if !c.build(c.end) {
		return c.syntaxError()
	}
	return nil
}

func (c *Chart) checkMemory() error {
	err := limit.Check()
	if err == nil && max(len(c.items), len(c.links)) > 1<<30 {
		err = &limit.Error{Message: "the parse has more than 2³⁰ items"}
	}
	if err != nil {
		c.release()
	}
	return err
}

// syntaxError builds the current set again for each terminal, to see which can come next.
func (c *Chart) syntaxError() error {
	err := &parse.SyntaxError{At: int(c.set.place), CanEnd: c.build(c.end)}
	for terminal := range c.end {
		if c.build(terminal) {
			err.Expected = append(err.Expected, terminal)
		}
	}
	return err
}

func (c *Chart) nextSet() {
	c.set = mark{
		place: c.set.place + 1, kernel: c.set.scans, scans: int32(len(c.scans)),
		items: int32(len(c.items)), links: int32(len(c.links)), calls: int32(len(c.calls)), spans: int32(len(c.spans)),
	}
}

// build makes the current set afresh, with only the items that can go on with
// the lookahead, and reports whether the input can.
func (c *Chart) build(lookahead grammar.Symbol) bool {
	c.items, c.links, c.scans = c.items[:c.set.items], c.links[:c.set.links], c.scans[:c.set.scans]
	c.calls, c.spans = c.calls[:c.set.calls], c.spans[:c.set.spans]
	c.lookahead = lookahead
	c.advanced.clear()
	if lookahead > c.end {
		return false
	}
	if c.set.place == 0 {
		c.predict(c.start)
	}
	for _, scanned := range c.scans[c.set.kernel:] {
		if prev := c.items[scanned]; c.viable(prev.slot+1, lookahead) {
			c.addLink(c.addItem(prev.slot+1, prev.call), scanned, c.set.place-1)
		}
	}
	for id := c.set.items; int(id) < len(c.items); id++ {
		switch s := &c.slots[c.items[id].slot]; {
		case s.complete:
			span := c.complete(c.items[id].call)
			c.items[id].next, c.spans[span].items = c.spans[span].items, id
		case s.next.IsTerminal():
			c.scans = append(c.scans, id)
		default:
			c.wait(id, c.predict(s.next))
		}
	}
	if lookahead == c.end {
		return c.spanOf(rootCall) != none
	}
	return len(c.scans) > int(c.set.scans)
}

// rootCall is the start symbol's call in the first set.
const rootCall = 0

// predict returns the set's call of a nonterminal. A new one brings in its rules.
func (c *Chart) predict(nonterminal grammar.Symbol) int32 {
	id := c.callOf[nonterminal.Index()]
	if id >= c.set.calls && int(id) < len(c.calls) && c.calls[id].symbol == nonterminal {
		return id
	}
	id = int32(len(c.calls))
	c.callOf[nonterminal.Index()] = id
	c.calls = push(c.calls, call{symbol: nonterminal, waiting: none, span: none, top: none})
	for _, slot := range c.starts[nonterminal.Index()] {
		if c.viable(slot, c.lookahead) {
			c.addItem(slot, id)
		}
	}
	return id
}

// wait lets an item wait on a call, which may have derived ε already.
func (c *Chart) wait(id, call int32) {
	c.items[id].next, c.calls[call].waiting = c.calls[call].waiting, id
	if span := c.spanOf(call); span != none {
		c.advance(id, span)
	}
}

// spanOf returns the span of a call that ends in this set, or none.
func (c *Chart) spanOf(call int32) int32 {
	if id := c.calls[call].span; id >= c.set.spans && int(id) < len(c.spans) && c.spans[id].call == call {
		return id
	}
	return none
}

// complete returns the span of a call that ends in this set. A new one moves
// on the items that wait for it.
func (c *Chart) complete(call int32) int32 {
	if id := c.spanOf(call); id != none {
		return id
	}
	id := c.addSpan(call)
	if top := c.topOf(call); top != call {
		c.skipChain(id, c.complete(top)) // recurs once: top is its own top
		return id
	}
	for waiting := c.calls[call].waiting; waiting != none; waiting = c.items[waiting].next {
		c.advance(waiting, id)
	}
	return id
}

// advance moves an item's dot over a span.
func (c *Chart) advance(from, span int32) {
	slot, call := c.items[from].slot+1, c.items[from].call
	if !c.viable(slot, c.lookahead) {
		return
	}
	id := c.advanced.findOrAdd(slot, call, int32(len(c.items)))
	if int(id) == len(c.items) {
		c.addItem(slot, call)
	}
	c.addLink(id, from, span)
}

// push is append that doubles a long list too, and so leaves less garbage behind.
func push[T any](list []T, x T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, 2*len(list)+16), list...)
	}
	return append(list, x)
}

func (c *Chart) addItem(slot, call int32) int32 {
	c.items = push(c.items, item{slot: slot, call: call, links: none, next: none})
	return int32(len(c.items) - 1)
}

func (c *Chart) addLink(id, prev, child int32) {
	if c.keepLinks {
		c.links = push(c.links, link{prev, child, c.items[id].links})
		c.items[id].links = int32(len(c.links) - 1)
	}
}

func (c *Chart) addSpan(call int32) int32 {
	c.spans = push(c.spans, span{call: call, items: none, bottoms: none, nextBottom: none, top: none})
	c.calls[call].span = int32(len(c.spans) - 1)
	return c.calls[call].span
}
