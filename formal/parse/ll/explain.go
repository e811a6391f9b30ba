package ll

// The way to a conflict: the shortest w for which the start symbol derives
// w A γ leftmost, found by Dijkstra's algorithm on the nonterminals.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// longestExample bounds an example's length. A grammar's shortest may be exponentially long.
const longestExample = 100_000

// An Explainer finds examples for the conflicts of a table. It serves one goroutine.
type Explainer struct {
	table    *Table
	shortest grammar.Shortest
	ways     map[grammar.Symbol]map[place]way // by lookahead
}

// A place is a nonterminal on top of the stack, and whether the lookahead can begin what is under it.
type place struct {
	nonterminal grammar.Symbol
	followed    bool
}

// A way leads to a place by a rule, past the symbols of that rule that come before.
type way struct {
	to, from place
	past     []grammar.Symbol
	length   int64
}

// NewExplainer prepares to explain the table's conflicts.
func (t *Table) NewExplainer() *Explainer {
	return &Explainer{t, t.Grammar.Shortest(), map[grammar.Symbol]map[place]way{}}
}

// Reach returns a shortest input that brings the parser to a conflict when the
// conflict's terminal comes next. It fails only if that input is too long to be of use.
func (e *Explainer) Reach(c Conflict) (input []grammar.Symbol, ok bool) {
	// A terminal that can begin the nonterminal can come wherever that does.
	// Any other needs a stack that lets it follow.
	begins, lookahead := e.table.Sets.First[c.Nonterminal.Index()].Has(c.On), c.On
	if begins {
		lookahead = e.table.Grammar.End() // any will do, so share the search
	}
	if e.ways[lookahead] == nil {
		e.ways[lookahead] = e.search(lookahead)
	}
	ways := e.ways[lookahead]
	best, found := ways[place{c.Nonterminal, true}]
	if other, also := ways[place{c.Nonterminal, false}]; begins && also && (!found || other.length < best.length) {
		best = other
	}
	if best.length > longestExample {
		return nil, false
	}
	var parts [][]grammar.Symbol
	for ; best.to != best.from; best = ways[best.from] {
		parts = append(parts, best.past)
	}
	slices.Reverse(parts)
	return e.shortest.Append(nil, slices.Concat(parts...)...), true
}

func (e *Explainer) search(a grammar.Symbol) map[place]way {
	t, ways := e.table, map[place]way{}
	queue := graph.Heap[way]{Less: func(a, b *way) bool { return a.length < b.length }}
	start := place{t.Grammar.Start, a == t.Grammar.End()}
	for queue.Push(way{to: start, from: start}); queue.Len() > 0; {
		w := queue.Pop()
		if _, seen := ways[w.to]; seen {
			continue
		}
		ways[w.to] = w
		for _, rule := range t.rulesOf[w.to.nonterminal.Index()] {
			right := t.Grammar.Rules[rule].Right
			lengths := []int64{w.length}
			for i := range right {
				length, _ := e.shortest.Length(right[i])
				lengths = append(lengths, min(lengths[i]+length, grammar.Huge))
			}
			followed := w.to.followed
			for i, x := range slices.Backward(right) {
				if x.IsTerminal() {
					followed = x == a
					continue
				}
				queue.Push(way{place{x, followed}, w.to, right[:i], lengths[i]})
				followed = t.Sets.First[x.Index()].Has(a) || followed && t.Sets.Nullable[x.Index()]
			}
		}
	}
	return ways
}
