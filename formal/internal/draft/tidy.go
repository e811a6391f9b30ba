package draft

// Tidying removes what a construction leaves behind. No step depends on names
// or on the order of rules, and a tidy scheme is left as it is. So a machine
// and the scheme that was made from it come to the same tidy form.

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// Tidied returns s without useless symbols, without nonterminals that have just
// one short rule, and with nonterminals merged where their rules are alike.
func (s *Scheme) Tidied() *Scheme {
	const mostRounds = 50 // each is linear, and few schemes need more than three
	s = s.Trimmed()
	for range mostRounds {
		next := s.withoutSingles(func(Rule) bool { return true }).merged()
		if len(next.Names) == len(s.Names) && next.Size() == s.Size() {
			return next
		}
		s = next
	}
	return s
}

// Trimmed returns s without useless symbols, repeated rules, or rules A -> A
// that write nothing. The nonterminals are numbered as they are first met from the start.
func (s *Scheme) Trimmed() *Scheme {
	productive := s.Grammar().Productive()
	barren := func(symbol grammar.Symbol) bool { return !symbol.IsTerminal() && !productive[symbol.Index()] }
	d := &Scheme{Terminals: s.Terminals}
	renamed, order := make([]grammar.Symbol, len(s.Names)), []int{s.Start}
	renamed[s.Start] = d.Add(s.Names[s.Start])
	for left := 0; left < len(order); left++ {
		seen := map[string]bool{Unit(grammar.N(order[left])).Key(nil): true}
		for _, rule := range s.Rules[order[left]] {
			key := rule.Key(nil)
			if seen[key] || slices.ContainsFunc(rule.Right, barren) {
				continue
			}
			seen[key], rule.Right = true, slices.Clone(rule.Right)
			for at, symbol := range rule.Right {
				if symbol.IsTerminal() {
					continue
				}
				if n := symbol.Index(); renamed[n] == 0 {
					renamed[n], order = d.Add(s.Names[n]), append(order, n)
				}
				rule.Right[at] = renamed[symbol.Index()]
			}
			d.Rules[left] = append(d.Rules[left], rule)
		}
	}
	return d
}

// WithoutConstants returns s trimmed, and without the nonterminals that only
// stand for a short string of terminals and output symbols.
func (s *Scheme) WithoutConstants() *Scheme {
	return s.Trimmed().withoutSingles(func(rule Rule) bool {
		return !slices.ContainsFunc(rule.Right, func(symbol grammar.Symbol) bool { return !symbol.IsTerminal() })
	})
}

// withoutSingles writes each nonterminal that has only one rule out where it is
// used, if that rule suits and is not long: n such rules can stand for 2ⁿ
// symbols. s must be trimmed, so that these nonterminals form no cycle.
func (s *Scheme) withoutSingles(suits func(Rule) bool) *Scheme {
	const longest = 100
	d, single := s.Blank(), make([]*Rule, len(s.Names))
	expand := func(rule Rule) Rule {
		return rule.Expand(func(at int) *Rule { return single[rule.Right[at].Index()] })
	}
	usedBySingle := func(used []int32, n int32) []int32 {
		if len(s.Rules[n]) == 1 {
			return s.AppendUsed(used, n)
		}
		return used
	}
	for component := range graph.Components(len(s.Names), usedBySingle) {
		if n := component[0]; len(s.Rules[n]) == 1 {
			if d.Rules[n] = []Rule{expand(s.Rules[n][0])}; d.Rules[n][0].Size() <= longest && suits(d.Rules[n][0]) {
				single[n] = &d.Rules[n][0]
			}
		}
	}
	for n, rules := range s.Rules {
		if len(rules) != 1 {
			for _, rule := range rules {
				d.Rules[n] = append(d.Rules[n], expand(rule))
			}
		}
	}
	if start := d.Rules[s.Start]; len(start) == 1 && start[0].IsUnit() {
		d.Start = start[0].Right[0].Index()
	}
	return d.Trimmed()
}

// AppendUsed appends the nonterminals in the rules of one, once for each use.
func (s *Scheme) AppendUsed(used []int32, nonterminal int32) []int32 {
	for _, rule := range s.Rules[nonterminal] {
		for _, symbol := range rule.Right {
			if !symbol.IsTerminal() {
				used = append(used, int32(symbol.Index()))
			}
		}
	}
	return used
}

// merged returns s with only the first nonterminal of each of its Classes, trimmed.
func (s *Scheme) merged() *Scheme {
	classes, first := s.Classes(), map[int32]int{}
	for n, class := range slices.Backward(classes) {
		first[class] = n
	}
	return s.Renumbered(func(n int) int { return first[classes[n]] }).Trimmed()
}

// Renumbered returns s with other nonterminals on the right of its rules.
func (s *Scheme) Renumbered(number func(nonterminal int) int) *Scheme {
	return s.Map(func(rule Rule) Rule {
		rule.Right = slices.Clone(rule.Right)
		for at, symbol := range rule.Right {
			if !symbol.IsTerminal() {
				rule.Right[at] = grammar.N(number(symbol.Index()))
			}
		}
		return rule
	})
}
