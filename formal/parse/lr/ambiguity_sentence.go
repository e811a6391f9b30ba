package lr

// From two parsers whose stacks have become equal to a whole sentence.

import (
	"cmp"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// An ending is a way to finish a parse: items to read to their ends and reduce by, the last first.
type ending struct {
	length int64 // of the input that they need
	item   item
	before *ending

	// The stack after that: a state, on as many states of the original as height says.
	height int
	top    State
}

// finish returns the ending that needs the least input, by Dijkstra's algorithm.
// If the stack does not start from state 0, it ends where the stack runs out.
func (s *search) finish(stack []State) *ending {
	const done = -1
	it, seen := s.table.items, map[[2]int]bool{}
	queue := graph.Heap[*ending]{Less: func(a, b **ending) bool {
		return cmp.Or(cmp.Compare((*a).length, (*b).length), (*a).height-(*b).height) < 0
	}}
	queue.Push(&ending{height: len(stack) - 1, top: stack[len(stack)-1]})
	for tried := 0; ; {
		from := queue.Pop()
		if from.height == done {
			s.effort -= tried / 16
			return from
		}
		if seen[[2]int{from.height, int(from.top)}] {
			continue
		}
		seen[[2]int{from.height, int(from.top)}] = true
		tried += len(s.table.states[from.top].kernel)
		for _, k := range s.table.states[from.top].kernel {
			to := &ending{length: from.length + s.length(it.rest(k.item)...), item: k.item, before: from, height: done}
			if exposed := from.height - it.dot(k.item); exposed >= 0 && it.rule[k.item] != it.startRule {
				to.height, to.top = exposed+1, s.table.states[stack[exposed]].after(it.left(k.item))
			}
			queue.Push(to)
		}
	}
}

// conclude finishes the sentence of a pair with equal stacks, in the shortest
// way for which the table allows both parses.
func (s *search) conclude(p *pair) Ambiguity {
	way := s.wayTo(p.stacks[0][0])
	stack := slices.Concat(way, p.stacks[0][1:])
	type candidate struct {
		length int64
		moves  []move
	}
	var candidates []candidate
	for a := range p.lookaheads.All() {
		s.effort -= len(stack)
		if a == s.table.Grammar.End() {
			candidates = append(candidates, candidate{})
			continue
		}
		end := s.finish(append(slices.Clip(stack), s.table.states[p.top(0)].after(a)))
		candidates = append(candidates, candidate{1 + end.length, append([]move{{a, noRule}}, s.movesOf(end)...)})
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.length, b.length) })
	for _, c := range candidates {
		found := Ambiguity{Found: true}
		for parser := range found.Parses {
			moves, ok := s.spellOut(s.symbols(way), append(p.movesOf(party(parser)), c.moves...))
			s.effort -= len(moves) / 16
			found.Found = found.Found && ok && s.table.allows(moves, s.table.Grammar.End())
			if found.Sentence, found.Parses[parser] = split(moves); s.table.Grammar.Augmented {
				found.Parses[parser] = append(found.Parses[parser], 0)
			}
		}
		if found.Found {
			return found
		}
	}
	return Ambiguity{}
}

// movesOf lists the moves of an ending, which may shift nonterminals.
func (e *Explainer) movesOf(end *ending) []move {
	it := e.table.items
	var moves []move
	for ; end.before != nil; end = end.before {
		if rule := it.rule[end.item]; rule != it.startRule {
			moves = append(moves, move{rule: rule})
		}
		for _, x := range slices.Backward(it.rest(end.item)) {
			moves = append(moves, move{x, noRule})
		}
	}
	slices.Reverse(moves)
	return moves
}

// movesOf lists the moves of one parser from the bottom of the pair's stacks.
func (p *pair) movesOf(parser party) []move {
	var earlier, later []move
	for ; p != nil; p = p.before {
		switch p.by {
		case below:
			earlier = append(earlier, p.move)
		case both, parser:
			later = append(later, p.move)
		}
	}
	slices.Reverse(later)
	return append(earlier, later...)
}

// spellOut returns the moves that read a prefix and then make some moves, with
// each nonterminal that is shifted replaced by the parse of its shortest string.
func (e *Explainer) spellOut(prefix []grammar.Symbol, moves []move) ([]move, bool) {
	spelt, ok := e.derive(nil, prefix...)
	for i := 0; i < len(moves) && ok; i++ {
		if moves[i].rule == noRule {
			spelt, ok = e.derive(spelt, moves[i].symbol)
		} else {
			spelt = append(spelt, moves[i])
		}
	}
	return spelt, ok
}
