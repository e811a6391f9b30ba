package grammar

import "example.com/workbench/internal/graph"

// Huge is where the measures of a derivation stop counting: a grammar of n
// rules may have no sentence shorter than 2ⁿ.
const Huge = 1 << 40

// A Derivation is the best way for one nonterminal to derive terminals: the
// fewest of them, and then by the fewest steps.
type Derivation struct {
	Rule          int // to start with; -1 if the nonterminal derives nothing
	Length, Steps int64
}

// Shortest holds the best derivation of each nonterminal.
type Shortest struct {
	Of      []Derivation // by nonterminal
	grammar *Grammar
}

// Shortest finds a shortest string that each nonterminal derives, by Knuth's
// generalisation of Dijkstra's algorithm: a rule enters the queue once all its
// nonterminals are settled.
func (g *Grammar) Shortest() Shortest {
	best := make([]Derivation, len(g.Nonterminals))
	for i := range best {
		best[i].Rule = -1
	}
	queue := graph.Heap[Derivation]{Less: func(a, b *Derivation) bool {
		if a.Length != b.Length {
			return a.Length < b.Length
		}
		return a.Steps < b.Steps || a.Steps == b.Steps && a.Rule < b.Rule
	}}
	sums := make([]Derivation, len(g.Rules))
	unsettled := make([]int, len(g.Rules))
	uses := make([][]int, len(g.Nonterminals))
	for i, rule := range g.Rules {
		sums[i] = Derivation{Rule: i, Steps: 1}
		for _, s := range rule.Right {
			if s.IsTerminal() {
				sums[i].Length++
			} else {
				unsettled[i]++
				uses[s.Index()] = append(uses[s.Index()], i)
			}
		}
		if unsettled[i] == 0 {
			queue.Push(sums[i])
		}
	}
	for queue.Len() > 0 {
		d := queue.Pop()
		left := g.Rules[d.Rule].Left.Index()
		if best[left].Rule >= 0 {
			continue
		}
		best[left] = d
		for _, i := range uses[left] {
			sums[i].Length, sums[i].Steps = min(sums[i].Length+d.Length, Huge), min(sums[i].Steps+d.Steps, Huge)
			if unsettled[i]--; unsettled[i] == 0 {
				queue.Push(sums[i])
			}
		}
	}
	return Shortest{best, g}
}

// Length returns the length of the shortest string that form derives, or
// false if it derives none.
func (s Shortest) Length(form ...Symbol) (length int64, ok bool) {
	for _, symbol := range form {
		switch {
		case symbol.IsTerminal():
			length++
		case s.Of[symbol.Index()].Rule < 0:
			return 0, false
		default:
			length = min(length+s.Of[symbol.Index()].Length, Huge)
		}
	}
	return length, true
}

// Append appends that string to dst. Ask Length first whether there is one of a sensible size.
func (s Shortest) Append(dst []Symbol, form ...Symbol) []Symbol {
	pending := [][]Symbol{form}
	for len(pending) > 0 {
		top := &pending[len(pending)-1]
		if len(*top) == 0 {
			pending = pending[:len(pending)-1]
			continue
		}
		symbol := (*top)[0]
		*top = (*top)[1:]
		if symbol.IsTerminal() {
			dst = append(dst, symbol)
		} else if d := s.Of[symbol.Index()]; d.Length > 0 {
			pending = append(pending, s.grammar.Rules[d.Rule].Right)
		}
	}
	return dst
}
