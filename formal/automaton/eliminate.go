package automaton

// State elimination. The arcs carry expressions, between a new start and a new
// final state. To remove a state k, each path p → k → q becomes an arc
// R(p,k) R(k,k)* R(k,q). The order decides how long the result is, so the state
// that adds least goes first, and with few states every order is tried. At worst
// the result is exponential in the states.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// The two states that elimination adds.
const (
	NewStart State = -2
	NewFinal State = -3
)

// longestExpr bounds the result, which is of no use to anyone at that length.
const longestExpr = 1 << 20

// An Elimination is one arc that changed when a state was removed.
type Elimination struct {
	Removed  State // Dead for the arcs at the beginning
	From, To State
	Expr     *Expr
}

// Expr returns a regular expression for an automaton that reads characters.
// With steps it also returns how that was found.
func (n *NFA) Expr(steps bool) (*Expr, []Elimination, error) {
	shared := newSimplifier()
	best, states := newExprGraph(n, shared, steps)
	if err := best.eliminateCheapestFirst(states); err != nil {
		return nil, nil, err
	}
	for _, order := range allOrders(states) {
		g, _ := newExprGraph(n, shared, steps)
		for _, k := range order {
			if _, err := g.eliminate(k); err != nil {
				return nil, nil, err
			}
		}
		if g.size(g.arc(NewStart, NewFinal)) < g.size(best.arc(NewStart, NewFinal)) {
			best = g
		}
	}
	return best.counted(best.arc(NewStart, NewFinal)), best.changes, nil
}

// allOrders returns the permutations of a few states, and none of more.
func allOrders(states []State) (orders [][]State) {
	const few = 5
	if len(states) > few {
		return nil
	} else if len(states) == 1 {
		return [][]State{states}
	}
	for i, first := range states {
		for _, rest := range allOrders(slices.Concat(states[:i], states[i+1:])) {
			orders = append(orders, append([]State{first}, rest...))
		}
	}
	return orders
}

type exprGraph struct {
	*simplifier
	out, in map[State]map[State]*Expr
	record  bool
	changes []Elimination
}

func (g *exprGraph) arc(from, to State) *Expr { return cmp.Or(g.out[from][to], g.emptySet) }

// add lets the arc from one state to another match e too.
func (g *exprGraph) add(from, to State, e *Expr) {
	if g.out[from] == nil {
		g.out[from] = map[State]*Expr{}
	}
	if g.in[to] == nil {
		g.in[to] = map[State]*Expr{}
	}
	e = g.union(g.arc(from, to), e)
	g.out[from][to], g.in[to][from] = e, e
}

func (g *exprGraph) note(removed, from, to State) {
	if g.record {
		g.changes = append(g.changes, Elimination{removed, from, to, g.arc(from, to)})
	}
}

func inOrder(arcs map[State]*Expr) []State { return slices.Sorted(maps.Keys(arcs)) }

// newExprGraph copies the useful states of n, and returns them too.
func newExprGraph(n *NFA, s *simplifier, record bool) (g *exprGraph, states []State) {
	g = &exprGraph{simplifier: s, out: map[State]map[State]*Expr{}, in: map[State]map[State]*Expr{}, record: record}
	g.add(NewStart, n.Start, g.epsilon)
	g.note(Dead, NewStart, n.Start)
	useful := n.Useful()
	for from := range State(len(n.Arcs)) {
		if !useful[from] {
			continue
		}
		states = append(states, from)
		for _, arc := range n.Arcs[from] {
			if useful[arc.To] && arc.On == Epsilon {
				g.add(from, arc.To, g.epsilon)
			} else if useful[arc.To] {
				g.add(from, arc.To, g.characters(unionOf(n.Alphabet, n.Sets[arc.On])))
			}
		}
		if n.Accept[from] != Reject {
			g.add(from, NewFinal, g.epsilon)
		}
		for _, to := range inOrder(g.out[from]) {
			g.note(Dead, from, to)
		}
	}
	return g, states
}

// A price is what removing a state adds to the arcs' total size, and then the size of its own arcs.
type price struct {
	added, own int
	state      State
}

func (g *exprGraph) price(k State) price {
	var size, count [2]int
	for side, arcs := range []map[State]*Expr{g.in[k], g.out[k]} {
		for other, e := range arcs {
			if other != k {
				size[side], count[side] = size[side]+g.size(e), count[side]+1
			}
		}
	}
	loop := 0
	if e := g.out[k][k]; e != nil {
		loop = g.size(e) + 1
	}
	paths := count[0] * count[1]
	return price{size[0]*(count[1]-1) + size[1]*(count[0]-1) + loop*(paths-1) + max(paths-count[0]-count[1]+1, 0), size[0] + size[1] + loop, k}
}

func (g *exprGraph) eliminateCheapestFirst(states []State) error {
	cheapest := graph.Heap[price]{Less: func(a, b *price) bool {
		return cmp.Or(a.added-b.added, a.own-b.own, int(b.state-a.state)) < 0
	}}
	prices := map[State]price{}
	for _, k := range states {
		prices[k] = g.price(k)
		cheapest.Push(prices[k])
	}
	for cheapest.Len() > 0 {
		next := cheapest.Pop()
		if current, remains := prices[next.state]; !remains || current != next {
			continue
		}
		delete(prices, next.state)
		neighbours, err := g.eliminate(next.state)
		if err != nil {
			return err
		}
		for _, k := range neighbours {
			if _, remains := prices[k]; remains {
				prices[k] = g.price(k)
				cheapest.Push(prices[k])
			}
		}
	}
	return nil
}

func (g *exprGraph) eliminate(k State) (neighbours []State, err error) {
	loop := g.star(g.arc(k, k))
	delete(g.in[k], k)
	delete(g.out[k], k)
	sources, targets := inOrder(g.in[k]), inOrder(g.out[k])
	for _, p := range sources {
		for _, q := range targets {
			g.add(p, q, g.concat(g.arc(p, k), loop, g.arc(k, q)))
			g.note(k, p, q)
			if f := g.facts[g.arc(p, q)]; f.size > longestExpr || len(g.known) > 2*longestExpr {
				return nil, &limit.Error{Message: fmt.Sprintf("the regular expression has more than %d symbols", longestExpr)}
			} else if f.depth > limit.Nesting {
				return nil, &limit.Error{Message: fmt.Sprintf("the regular expression nests more than %d deep", limit.Nesting)}
			}
		}
		delete(g.out[p], k)
	}
	for _, q := range targets {
		delete(g.in[q], k)
	}
	return append(sources, targets...), limit.Check()
}
