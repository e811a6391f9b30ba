package equiv

// Inputs too long for the complete search. A difference lies in some rule, or in
// how a few work together, so these are built around rules: the shortest sentence
// through each rule and each pair of rules, recursion repeated, and random ones.

import (
	"cmp"
	"iter"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// longestInput bounds the sentences that are built: the shortest may be exponentially long.
const longestInput = 1 << 17

type sentences = iter.Seq[[]grammar.Symbol]

func (c *comparison) tryEachRule() {
	c.tryFrom(eachRuleGrant, func(s *side, b *budget) sentences { return newBuilder(s, b).throughRules(c.letters) })
}

func (c *comparison) tryLongInputs() {
	c.tryFrom(longGrant, func(s *side, b *budget) sentences { return newBuilder(s, b).throughPairs })
	c.tryFrom(longGrant, func(s *side, b *budget) sentences { return newBuilder(s, b).pumped })
	c.tryFrom(longGrant, c.random)
}

// tryFrom gives each side half of a grant. Both have their turn, since the second may have the shorter witness.
func (c *comparison) tryFrom(g grant, source func(*side, *budget) sentences) {
	if c.result.Verdict != Unknown || !c.haveSchemes() {
		return
	}
	for _, s := range c.sides {
		b := c.budget(g)
		b.left /= 2
		for sentence := range source(s, b) {
			known := len(sentence) <= c.result.Sampled || c.witness != nil && len(sentence) >= len(c.witness.sentence)
			if !known && c.try(sentence, s, b) == Stuck || !b.spend(1+len(sentence)) {
				break
			}
		}
	}
}

func (c *comparison) random(s *side, b *budget) sentences {
	return func(yield func([]grammar.Symbol) bool) {
		const each = 4 // of one kind before the next, so that all get some of the budget
		var samplers []func() ([]grammar.Symbol, bool)
		for _, length := range []int{12, 24, 48} {
			samplers = append(samplers, s.parser().Sampler(uint64(s.index), length).Next)
		}
		for i := 0; c.witness == nil && b.spend(100); i++ {
			sentence, found := samplers[i/each%len(samplers)]()
			if found && (!b.spend(4*listingCost(len(sentence), c.size)) || !yield(sentence)) {
				return
			}
		}
	}
}

// A builder makes sentences of a trimmed grammar.
type builder struct {
	*grammar.Grammar
	budget   *budget
	rulesOf  [][]int
	shortest grammar.Shortest
}

func newBuilder(s *side, b *budget) *builder {
	g := s.scheme().Grammar()
	return &builder{g, b, g.RulesOf(), g.Shortest()}
}

// A place is a position in a rule, with the fewest terminals that stand around it.
type place struct {
	rule, at int
	around   int64
}

// places finds, by Dijkstra's algorithm, the cheapest place for each nonterminal below a root.
func (m *builder) places(root grammar.Symbol) map[grammar.Symbol]place {
	best := map[grammar.Symbol]place{}
	queue := graph.Heap[place]{Less: func(a, b *place) bool {
		return cmp.Or(cmp.Compare(a.around, b.around), a.rule-b.rule, a.at-b.at) < 0
	}}
	for queue.Push(place{rule: -1}); queue.Len() > 0; {
		p, symbol := queue.Pop(), root
		if p.rule >= 0 {
			symbol = m.Rules[p.rule].Right[p.at]
		}
		if _, settled := best[symbol]; settled {
			continue
		}
		best[symbol] = p
		for _, rule := range m.rulesOf[symbol.Index()] {
			whole := m.length(m.Rules[rule].Right...)
			for at, part := range m.Rules[rule].Right {
				if !part.IsTerminal() && whole <= longestInput {
					queue.Push(place{rule, at, p.around + whole - m.length(part)})
				}
			}
		}
	}
	return best
}

func (m *builder) length(form ...grammar.Symbol) int64 {
	length, _ := m.shortest.Length(form...)
	return length
}

// around returns the forms that stand before and after a nonterminal, up to the root of places.
func (m *builder) around(symbol grammar.Symbol, places map[grammar.Symbol]place) (before, after []grammar.Symbol, ok bool) {
	p, ok := places[symbol]
	for ; ok && p.rule >= 0; p = places[m.Rules[p.rule].Left] {
		right := m.Rules[p.rule].Right
		for _, part := range slices.Backward(right[:p.at]) {
			before = append(before, part)
		}
		after = append(after, right[p.at+1:]...)
		m.budget.spend(len(right))
	}
	slices.Reverse(before)
	return before, after, ok
}

// offer yields the shortest sentence in which a nonterminal derives a form. It reports whether to go on.
func (m *builder) offer(yield func([]grammar.Symbol) bool, places map[grammar.Symbol]place, left grammar.Symbol, form ...[]grammar.Symbol) bool {
	before, after, ok := m.around(left, places)
	whole := slices.Concat(before, slices.Concat(form...), after)
	if !ok || m.length(whole...) > longestInput {
		return m.budget.spend(len(whole))
	}
	return yield(m.shortest.Append(nil, whole...))
}

// throughRules begins with the rules that read a letter which the other side lacks, and otherwise goes by length.
func (m *builder) throughRules(l *letters) sentences {
	places, rules := m.places(m.Start), slices.Clone(m.Rules)
	rank := func(rule grammar.Rule) int64 {
		length := places[rule.Left].around + m.length(rule.Right...)
		if slices.ContainsFunc(rule.Right, func(x grammar.Symbol) bool { return x.IsTerminal() && !l.all[x].isShared() }) {
			return length - grammar.Huge
		}
		return length
	}
	slices.SortStableFunc(rules, func(a, b grammar.Rule) int { return cmp.Compare(rank(a), rank(b)) })
	return func(yield func([]grammar.Symbol) bool) {
		for _, rule := range rules {
			if !m.offer(yield, places, rule.Left, rule.Right) {
				return
			}
		}
	}
}

// throughPairs puts each rule in each place of another, and then each two in two places.
func (m *builder) throughPairs(yield func([]grammar.Symbol) bool) {
	places := m.places(m.Start)
	for _, rule := range m.Rules {
		for at, inner := range m.expansions(rule.Right, 0) {
			if !m.offer(yield, places, rule.Left, rule.Right[:at], inner, rule.Right[at+1:]) {
				return
			}
		}
	}
	for _, rule := range m.Rules {
		for i, first := range m.expansions(rule.Right, 0) {
			for j, second := range m.expansions(rule.Right, i+1) {
				if !m.offer(yield, places, rule.Left, rule.Right[:i], first, rule.Right[i+1:j], second, rule.Right[j+1:]) {
					return
				}
			}
		}
	}
}

// expansions yields each position of a nonterminal, from some position on, with each of its right sides.
func (m *builder) expansions(form []grammar.Symbol, from int) iter.Seq2[int, []grammar.Symbol] {
	return func(yield func(int, []grammar.Symbol) bool) {
		for at := from; at < len(form); at++ {
			if form[at].IsTerminal() {
				continue
			}
			for _, rule := range m.rulesOf[form[at].Index()] {
				if !yield(at, m.Rules[rule].Right) {
					return
				}
			}
		}
	}
}

// pumped yields u vⁿ w xⁿ y for each place through which a nonterminal derives v itself x.
func (m *builder) pumped(yield func([]grammar.Symbol) bool) {
	places := m.places(m.Start)
	below := map[grammar.Symbol]map[grammar.Symbol]place{}
	counts := []int{3, 7, 16, 33, 70} // first a few for what goes wrong beyond some depth, then all for what does at just one
	for times := 4; times < 70; times++ {
		if !slices.Contains(counts, times) {
			counts = append(counts, times)
		}
	}
	for _, times := range counts {
		for _, rule := range m.Rules {
			for at, symbol := range rule.Right {
				if symbol.IsTerminal() {
					continue
				}
				if below[symbol] == nil {
					if !m.budget.spend(5 * len(m.Rules)) {
						return
					}
					below[symbol] = m.places(symbol)
				}
				before, after, recursive := m.around(rule.Left, below[symbol])
				v, x := slices.Concat(rule.Right[:at], before), slices.Concat(after, rule.Right[at+1:])
				if recursive && !m.offer(yield, places, rule.Left, slices.Repeat(v, times), []grammar.Symbol{rule.Left}, slices.Repeat(x, times)) {
					return
				}
			}
		}
	}
}
