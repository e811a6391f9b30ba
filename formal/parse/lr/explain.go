package lr

// The way to a conflict. The shortest input that leads to each state is found
// by Dijkstra's algorithm, where a symbol weighs as much as the shortest string
// that it derives.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// longestExample bounds the steps of an example. A grammar's shortest may be exponentially long.
const longestExample = 100_000

// An Explainer finds examples for the conflicts of a table. It serves one goroutine.
type Explainer struct {
	table    *Table
	shortest grammar.Shortest
	closure  *closure
	distance []int64   // by state: the length of the shortest input that leads to it
	parent   []State   // the state before it on that way
	sources  [][]State // all the states with a transition to it, the nearest first
}

// NewExplainer prepares to explain the table's conflicts.
func (t *Table) NewExplainer() *Explainer {
	n := t.States()
	e := &Explainer{
		table: t, shortest: t.items.Shortest(), closure: newClosure(t.items, false),
		distance: slices.Repeat([]int64{-1}, n), parent: make([]State, n), sources: make([][]State, n),
	}
	type arrival struct {
		length, hops int64
		at, from     State
	}
	queue := graph.Heap[arrival]{Less: func(a, b *arrival) bool {
		return a.length < b.length || a.length == b.length && (a.hops < b.hops || a.hops == b.hops && a.from < b.from)
	}}
	for queue.Push(arrival{}); queue.Len() > 0; {
		a := queue.Pop()
		if e.distance[a.at] >= 0 {
			continue
		}
		e.distance[a.at], e.parent[a.at] = a.length, a.from
		for _, next := range t.Transitions(a.at) {
			e.sources[next.To] = append(e.sources[next.To], a.at)
			if e.distance[next.To] < 0 {
				queue.Push(arrival{min(a.length+e.length(next.On), grammar.Huge), a.hops + 1, next.To, a.at})
			}
		}
	}
	return e
}

// length returns the length of the shortest string that some symbols derive.
func (e *Explainer) length(symbols ...grammar.Symbol) int64 {
	length, _ := e.shortest.Length(symbols...)
	return length
}

// wayTo returns the stack on the shortest way to a state.
func (e *Explainer) wayTo(s State) []State {
	stack := []State{s}
	for ; s != 0; s = e.parent[s] {
		stack = append(stack, e.parent[s])
	}
	slices.Reverse(stack)
	return stack
}

// symbols returns the viable prefix that a stack stands for.
func (e *Explainer) symbols(stack []State) []grammar.Symbol {
	prefix := make([]grammar.Symbol, len(stack)-1)
	for i, s := range stack[1:] {
		prefix[i] = e.table.Symbol(s)
	}
	return prefix
}

// Reach returns a shortest input that brings the parser to a conflict when the
// conflict's terminal comes next. It fails only if that input is too long to be of use.
func (e *Explainer) Reach(c Conflict) (input []grammar.Symbol, ok bool) {
	moves, ok := e.derive(nil, e.symbols(e.wayTo(c.State))...)
	if ok && !e.table.allows(moves, c.On) {
		// On the shortest way, this lookahead stops the parser before it gets there.
		if stack := e.wayWithLookahead(c); stack != nil {
			moves, ok = e.derive(nil, e.symbols(stack)...)
		}
	}
	input, _ = split(moves)
	return input, ok
}

// wayWithLookahead returns the shortest stack on which the conflict's terminal
// can really follow one of its reductions. It searches backwards, from item to item.
func (e *Explainer) wayWithLookahead(c Conflict) []State {
	type place struct {
		state State
		item  item
	}
	type visit struct {
		place
		length int64   // from here to the conflict
		above  []State // the stack from here to there, top first
	}
	it, seen := e.table.items, map[place]bool{}
	queue := graph.Heap[visit]{Less: func(a, b *visit) bool { return a.length+e.distance[a.state] < b.length+e.distance[b.state] }}
	for _, r := range e.table.Reductions(c.State) {
		if r.On.Has(c.On) {
			queue.Push(visit{place: place{c.State, it.first[r.Rule] + item(len(it.Rules[r.Rule].Right))}})
		}
	}
	for queue.Len() > 0 {
		v := queue.Pop()
		if seen[v.place] {
			continue
		}
		seen[v.place] = true
		if it.dot(v.item) > 0 {
			above := append(slices.Clip(v.above), v.state)
			for _, source := range e.sources[v.state] {
				queue.Push(visit{place{source, v.item - 1}, v.length + e.length(it.next[v.item-1]), above})
			}
			continue
		}
		found := it.rule[v.item] == it.startRule && c.On == it.End()
		for _, caller := range e.closure.of(e.table.states[v.state].kernel) {
			if it.next[caller.item] == it.left(v.item) {
				after := it.NewSet()
				if it.sets().FirstOf(after, it.rest(caller.item+1)) {
					queue.Push(visit{place{v.state, caller.item}, v.length, v.above})
				}
				found = found || after.Has(c.On)
			}
		}
		if found {
			stack := e.wayTo(v.state)
			for _, s := range slices.Backward(v.above) {
				stack = append(stack, s)
			}
			return stack
		}
	}
	return nil
}

// A move reduces by a rule, or if that is noRule, shifts a symbol.
type move struct {
	symbol grammar.Symbol
	rule   int32
}

const noRule = -1

// derive appends the moves that parse the shortest string of some symbols, unless they are too many.
func (e *Explainer) derive(moves []move, symbols ...grammar.Symbol) ([]move, bool) {
	size := int64(len(moves))
	for _, x := range symbols {
		if size++; !x.IsTerminal() {
			size += e.shortest.Of[x.Index()].Steps + e.length(x)
		}
		if size > longestExample {
			return nil, false
		}
	}
	var pending []move
	postpone := func(symbols []grammar.Symbol) {
		for _, x := range slices.Backward(symbols) {
			pending = append(pending, move{x, noRule})
		}
	}
	for postpone(symbols); len(pending) > 0; {
		m := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if m.rule != noRule || m.symbol.IsTerminal() {
			moves = append(moves, m)
			continue
		}
		rule := e.shortest.Of[m.symbol.Index()].Rule
		pending = append(pending, move{rule: int32(rule)})
		postpone(e.table.items.Rules[rule].Right)
	}
	return moves, true
}

// split returns the terminals that some moves shift, and the rules that they reduce by.
func split(moves []move) (input []grammar.Symbol, rules []int32) {
	for _, m := range moves {
		if m.rule == noRule {
			input = append(input, m.symbol)
		} else {
			rules = append(rules, m.rule)
		}
	}
	return input, rules
}

// allows reports whether the table has an action for each of some moves, when next follows their input.
func (t *Table) allows(moves []move, next grammar.Symbol) bool {
	input, _ := split(moves)
	input = append(input, next)
	stack := []State{0}
	for _, m := range moves {
		if m.rule == noRule {
			input = input[1:]
		} else {
			if !t.Reduces(stack[len(stack)-1], m.rule, input[0]) {
				return false
			}
			rule := t.Grammar.Rules[m.rule]
			stack, m.symbol = stack[:len(stack)-len(rule.Right)], rule.Left
		}
		to, found := t.Goto(stack[len(stack)-1], m.symbol)
		if !found {
			return false
		}
		stack = append(stack, to)
	}
	return true
}
