package grammar

import "slices"

// Nullable reports, by index, which nonterminals derive ε.
func (g *Grammar) Nullable() []bool { return g.deriving(false) }

// Productive reports, by index, which nonterminals derive a string of terminals.
func (g *Grammar) Productive() []bool { return g.deriving(true) }

// deriving finds the nonterminals that derive a string of terminals, or if
// those are not allowed, ε. It is linear in the size of the grammar: each rule
// counts down the symbols that are not yet known to do so.
func (g *Grammar) deriving(terminalsAllowed bool) []bool {
	derives := make([]bool, len(g.Nonterminals))
	unknown := make([]int32, len(g.Rules))
	uses := make([][]int32, len(g.Nonterminals))
	var ready []int32
	for i, rule := range g.Rules {
		if !terminalsAllowed && slices.ContainsFunc(rule.Right, Symbol.IsTerminal) {
			continue
		}
		for _, s := range rule.Right {
			if !s.IsTerminal() {
				unknown[i]++
				uses[s.Index()] = append(uses[s.Index()], int32(i))
			}
		}
		if unknown[i] == 0 {
			ready = append(ready, int32(i))
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		left := g.Rules[ready[0]].Left.Index()
		if derives[left] {
			continue
		}
		derives[left] = true
		for _, rule := range uses[left] {
			if unknown[rule]--; unknown[rule] == 0 {
				ready = append(ready, rule)
			}
		}
	}
	return derives
}

// Reachable reports, by index, which nonterminals appear in a sentential form.
func (g *Grammar) Reachable() []bool {
	reached, _ := g.reach(func(Rule) bool { return true })
	return reached
}

// Useful reports, by index, which nonterminals appear in the derivation of a
// sentence. If the start symbol does not, the language is empty.
func (g *Grammar) Useful() []bool {
	useful := make([]bool, len(g.Nonterminals))
	for i, used := range g.UsefulRules() {
		if used {
			useful[g.Rules[i].Left.Index()] = true
		}
	}
	return useful
}

// UsefulRules reports which rules appear in the derivation of a sentence:
// those within reach once all that have an unproductive symbol are gone.
func (g *Grammar) UsefulRules() []bool {
	productive := g.Productive()
	_, used := g.reach(func(rule Rule) bool {
		return !slices.ContainsFunc(rule.Right, func(s Symbol) bool { return !s.IsTerminal() && !productive[s.Index()] })
	})
	return used
}

// reach goes from the start symbol through the rules that are allowed.
func (g *Grammar) reach(allowed func(Rule) bool) (nonterminals, rules []bool) {
	nonterminals, rules = make([]bool, len(g.Nonterminals)), make([]bool, len(g.Rules))
	rulesOf := g.RulesOf()
	nonterminals[g.Start.Index()] = true
	for queue := []Symbol{g.Start}; len(queue) > 0; queue = queue[1:] {
		for _, i := range rulesOf[queue[0].Index()] {
			if rules[i] = allowed(g.Rules[i]); !rules[i] {
				continue
			}
			for _, s := range g.Rules[i].Right {
				if !s.IsTerminal() && !nonterminals[s.Index()] {
					nonterminals[s.Index()] = true
					queue = append(queue, s)
				}
			}
		}
	}
	return nonterminals, rules
}

// Reduced returns g with only its useful rules, and the index in g of each.
// The symbols stay as they are.
func (g *Grammar) Reduced() (reduced *Grammar, from []int) {
	reduced = new(*g)
	reduced.Rules = make([]Rule, 0, len(g.Rules))
	for i, useful := range g.UsefulRules() {
		if useful {
			reduced.Rules, from = append(reduced.Rules, g.Rules[i]), append(from, i)
		}
	}
	reduced.Augmented = g.Augmented && len(from) > 0
	return reduced, from
}
