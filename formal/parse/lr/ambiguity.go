package lr

// The search for a sentence whose two trees part at a given conflict. Two
// parsers start in the conflict's state, take different actions, and then read
// the same symbols. What lies below on their stacks is chosen only when a
// reduction needs it. If the stacks become equal again, any way to finish the
// sentence gives two trees.
//
// Pairs are tried in the order of a lower bound on the sentence's length (A*).
// So when the effort allowed runs out, no shorter sentence has been missed.

import (
	"encoding/binary"
	"math"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// An Ambiguity is the outcome of that search.
type Ambiguity struct {
	Found    bool
	Sentence []grammar.Symbol
	Parses   [2][]int32 // right parses of the sentence; the table has been seen to allow both
	// If nothing was found, there is no such sentence of fewer than Bound
	// terminals. Never says that there is none at all.
	Bound int64
	Never bool
	Spent int // of the effort
}

// A pair is the two parsers. Between shifts, the first makes all its reductions and then the second.
type pair struct {
	stacks     [2][]State // they start from the same state
	turn       int
	due        [2]int32            // a rule by which each must reduce next, or noRule
	lookaheads grammar.TerminalSet // what may come next, given the reductions since the last shift
	started    bool                // the conflict's terminal has been shifted
	sources    []State             // if any, one of these has yet to be put under the stacks

	length, need int64 // of the input that the stacks span, and the least that must follow
	bound        int64 // the least length of a whole sentence
	depth        int

	// How the pair came from the one before it.
	before *pair
	by     party
	move   move
}

// A party says who made a move. The first two are the parsers.
type party int

const (
	both   party = 2 + iota // shifted the symbol
	below                   // both had shifted the symbol before all else
	nobody                  // the turn passed
)

type search struct {
	*Explainer
	queue    graph.Heap[*pair]
	best     map[string]int64 // the least length of each pair
	needs    map[string]int64 // by stack: the least input that finishes it
	anything grammar.TerminalSet
	effort   int
	skipped  int64 // the least bound of the pairs that were not followed up
}

// Ambiguity looks for a sentence with two trees that part at a conflict. It
// tries about as many pairs of parsers as effort says.
func (e *Explainer) Ambiguity(c Conflict, effort int) Ambiguity {
	byLength := e.search(c, effort/2, func(a, b **pair) bool {
		return (*a).bound < (*b).bound || (*a).bound == (*b).bound && (*a).depth < (*b).depth
	})
	if byLength.Found || byLength.Never {
		return byLength
	}
	// Empty rules may allow endless moves at one length. If moves count too, the search gets past them.
	const movesPerTerminal = 4
	byMoves := e.search(c, effort/2, func(a, b **pair) bool {
		return movesPerTerminal*((*a).bound-(*b).bound) < int64((*b).depth-(*a).depth)
	})
	if byLength.Spent += byMoves.Spent; byMoves.Found {
		byMoves.Spent = byLength.Spent
		return byMoves
	}
	return byLength
}

// search tries pairs in a given order. The bound that it returns holds if that is the order of their bounds.
func (e *Explainer) search(c Conflict, effort int, before func(a, b **pair) bool) Ambiguity {
	s := &search{Explainer: e, best: map[string]int64{}, needs: map[string]int64{}, effort: effort, skipped: math.MaxInt64}
	s.queue.Less = before
	s.anything = slices.Repeat(grammar.TerminalSet{math.MaxUint64}, len(e.table.Grammar.NewSet()))
	s.start(c)
	// Finishing a sentence may take more than its pair's bound, so the search goes on a little for a shorter one.
	const afterwards = 1000
	var shortest Ambiguity
	enough := 0 // of the effort that is left
	for s.queue.Len() > 0 {
		p := s.queue.Pop()
		if shortest.Found && (p.bound >= int64(len(shortest.Sentence)) || s.effort <= enough) {
			break
		}
		switch {
		case s.effort <= 0:
			return Ambiguity{Bound: min(s.skipped, p.bound), Spent: effort}
		case p.sources != nil:
			s.deepen(p)
			continue
		case p.turn == 0 || p.due[1] != noRule || !slices.Equal(p.stacks[0], p.stacks[1]):
			s.advance(p)
			continue
		}
		switch found := s.conclude(p); {
		case !found.Found:
			s.skipped = min(s.skipped, p.bound) // precedence forbids this sentence, but perhaps not one like it
		case !shortest.Found || len(found.Sentence) < len(shortest.Sentence):
			shortest, enough = found, max(0, s.effort-afterwards)
		}
	}
	if shortest.Spent = effort - s.effort; shortest.Found {
		return shortest
	}
	return Ambiguity{Bound: s.skipped, Never: s.skipped == math.MaxInt64, Spent: effort - s.effort}
}

// start queues a pair for each two actions of the conflict.
func (s *search) start(c Conflict) {
	on := s.table.Grammar.NewSet()
	on.Add(c.On)
	actions := s.table.Actions(nil, c.State, c.On)
	for i, first := range actions {
		for _, second := range actions[i+1:] {
			p := pair{stacks: [2][]State{{c.State}, {c.State}}, due: [2]int32{first.Rule, second.Rule}, lookaheads: on, by: nobody, bound: s.distance[c.State]}
			if first.Kind != Reduce {
				p.turn, p.due[0] = 1, noRule
			}
			s.push(p)
		}
	}
}

// next returns a copy of p that comes of it by a move.
func (p *pair) next(by party, m move) pair {
	q := *p
	q.before, q.by, q.move, q.depth = p, by, m, p.depth+1
	return q
}

func (p *pair) top(parser int) State { return p.stacks[parser][len(p.stacks[parser])-1] }

// advance queues all that may come of a pair in one move.
func (s *search) advance(p *pair) {
	due := p.due[p.turn]
	for _, r := range s.table.Reductions(p.top(p.turn)) {
		if due == noRule || due == r.Rule {
			s.reduce(p, r)
		}
	}
	switch {
	case due != noRule:
	case p.turn == 1:
		s.shift(p)
	default:
		q := p.next(nobody, move{})
		q.turn, q.lookaheads = 1, s.table.shiftable(s.table.Grammar.NewSet(), p.top(0))
		if q.lookaheads.Keep(p.lookaheads) {
			s.push(q)
		}
	}
}

func (s *search) reduce(p *pair, r Reduction) {
	lookaheads := slices.Clone(p.lookaheads)
	if !lookaheads.Keep(r.On) {
		return
	}
	rule, stack := s.table.Grammar.Rules[r.Rule], p.stacks[p.turn]
	if height := len(stack) - len(rule.Right); height > 0 {
		q := p.next(party(p.turn), move{rule: r.Rule})
		q.stacks[p.turn] = append(stack[:height:height], s.table.states[stack[height-1]].after(rule.Left))
		q.due[p.turn], q.lookaheads = noRule, lookaheads
		s.push(q)
		return
	}
	q := *p
	q.due[p.turn], q.sources = r.Rule, s.sources[stack[0]]
	s.deepen(&q)
}

// deepen serves a handle that reaches below what is known of the stacks. It puts
// the nearest of p's sources under them. There may be hundreds, so the others wait their turn.
func (s *search) deepen(p *pair) {
	symbol := s.table.Symbol(p.stacks[0][0])
	q := p.next(below, move{symbol, noRule})
	for i := range q.stacks {
		q.stacks[i] = append([]State{p.sources[0]}, p.stacks[i]...)
	}
	q.sources, q.length = nil, p.length+s.length(symbol)
	s.push(q)
	if others := *p; len(p.sources) > 1 {
		others.sources, others.depth = p.sources[1:], p.depth+1
		others.bound = max(p.bound, s.distance[others.sources[0]]+q.length+p.need)
		s.queue.Push(&others)
	}
}

// shift has both parsers read a terminal, or as a short cut, the shortest string of a nonterminal.
func (s *search) shift(p *pair) {
	for _, first := range s.table.Transitions(p.top(0)) {
		x := first.On
		second, found := s.table.Goto(p.top(1), x)
		if !found || !x.IsTerminal() && (!p.started || s.length(x) == 0) || !p.lookaheads.Has(s.leading(x)) {
			continue
		}
		q := p.next(both, move{x, noRule})
		q.stacks = [2][]State{append(slices.Clip(p.stacks[0]), first.To), append(slices.Clip(p.stacks[1]), second)}
		q.turn, q.lookaheads, q.started, q.length = 0, s.anything, true, p.length+s.length(x)
		s.push(q)
	}
}

// leading returns the first terminal of a symbol's shortest string, which must not be empty.
func (e *Explainer) leading(x grammar.Symbol) grammar.Symbol {
	for !x.IsTerminal() {
		right := e.table.items.Rules[e.shortest.Of[x.Index()].Rule].Right
		x = right[slices.IndexFunc(right, func(y grammar.Symbol) bool { return e.length(y) > 0 })]
	}
	return x
}

// push queues a pair, unless it has been reached with no more input before.
func (s *search) push(p pair) {
	if s.effort <= 0 {
		s.skipped = min(s.skipped, p.bound)
		return
	}
	s.effort -= 1 + (len(p.stacks[0])+len(p.stacks[1]))/16
	stacks := [2][]byte{stackKey(p.stacks[0]), stackKey(p.stacks[1])}
	key := append(append(make([]byte, 0, 64), stacks[0]...), stacks[1]...)
	for _, n := range append([]uint64{uint64(p.turn), uint64(p.due[0] + 1), uint64(p.due[1] + 1)}, p.lookaheads...) {
		key = binary.AppendUvarint(key, n)
	}
	if p.started {
		key = append(key, 1)
	}
	if best, seen := s.best[string(key)]; seen && best <= p.length {
		return
	}
	s.best[string(key)] = p.length
	p.need = 0
	for i, stack := range stacks {
		need, known := s.needs[string(stack)]
		if !known {
			need = s.finish(p.stacks[i]).length
			s.needs[string(stack)] = need
		}
		p.need = max(p.need, need)
	}
	p.bound = max(p.bound, s.distance[p.stacks[0][0]]+p.length+p.need)
	s.queue.Push(&p)
}

func stackKey(stack []State) []byte {
	key := binary.AppendUvarint(nil, uint64(len(stack)))
	for _, s := range stack {
		key = binary.AppendUvarint(key, uint64(s))
	}
	return key
}
