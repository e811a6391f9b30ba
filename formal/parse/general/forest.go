package general

import (
	"cmp"
	"slices"

	"example.com/workbench/formal/parse"
)

// A forestMaker copies out the part of a chart that the root reaches. Spans
// become the nodes of nonterminals, and items the nodes of prefixes.
type forestMaker struct {
	*Chart
	packs          []parse.Pack
	nodes          []int32 // by node: its item, or the complement of its span
	ofItem, ofSpan []int32 // the node of each, plus 1; 0 if it has none yet
}

// forest returns the forest below an item, or below the complement of a span.
func (c *Chart) forest(root int32) *parse.Forest {
	m := forestMaker{Chart: c, ofItem: make([]int32, len(c.items)), ofSpan: make([]int32, len(c.spans))}
	if root < 0 {
		m.packs = make([]parse.Pack, 0, len(c.links))
		m.spanNode(^root)
	} else {
		m.node(m.ofItem, root, root)
	}
	starts := []int32{0}
	for node := 0; node < len(m.nodes); node++ {
		severalItems := false
		if id := m.nodes[node]; id >= 0 {
			m.addPacks(id)
		} else {
			m.addSpanPacks(^id)
			severalItems = m.items[m.spans[^id].items].next != none
		}
		// Earlier rules come first, and within a rule the shorter last symbol,
		// so that the first tree groups to the left and takes the nearest else.
		packs := m.packs[starts[node]:]
		slices.Reverse(packs)
		if severalItems {
			slices.SortStableFunc(packs, func(a, b parse.Pack) int { return cmp.Compare(a.Rule, b.Rule) })
		}
		starts = push(starts, int32(len(m.packs)))
	}
	return &parse.Forest{Grammar: c.grammar, Packs: m.packs, Starts: starts}
}

func (m *forestMaker) addSpanPacks(span int32) {
	if m.spans[span].bottoms != none {
		m.restoreChains(span)
		m.spans[span].bottoms = none
		m.ofSpan = append(m.ofSpan, make([]int32, len(m.spans)-len(m.ofSpan))...)
	}
	for id := m.spans[span].items; id != none; id = m.items[id].next {
		m.addPacks(id)
	}
}

func (m *forestMaker) addPacks(id int32) {
	at := m.items[id].slot
	pack := parse.Pack{Rule: m.slots[at].rule, Dot: m.slots[at].dot, Prefix: none, Last: none}
	if pack.Dot == 0 {
		m.packs = push(m.packs, pack)
	}
	for l := m.items[id].links; l != none; l = m.links[l].next {
		m.packs = push(m.packs, pack)
		link, added := &m.links[l], &m.packs[len(m.packs)-1]
		if pack.Dot > 1 {
			added.Prefix = m.node(m.ofItem, link.prev, link.prev)
		}
		if m.slots[at-1].next.IsTerminal() {
			added.Token = link.child
		} else {
			added.Last = m.spanNode(link.child)
		}
	}
}

func (m *forestMaker) spanNode(span int32) int32 { return m.node(m.ofSpan, span, ^span) }

func (m *forestMaker) node(known []int32, id, source int32) int32 {
	if known[id] == 0 {
		m.nodes = push(m.nodes, source)
		known[id] = int32(len(m.nodes))
	}
	return known[id] - 1
}
