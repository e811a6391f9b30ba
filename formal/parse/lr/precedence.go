package lr

// Precedence. It judges the shift/reduce conflicts of the LALR(1) automaton
// just as yacc does. The table of any method then loses the actions that lost
// there, and no others, so that all the tables allow the same trees.

import (
	"slices"

	"example.com/workbench/formal/grammar"
)

// A verdict names the actions that an entry of a state loses.
type verdict struct {
	on    grammar.Symbol
	shift bool
	rules []int32
	all   bool // nonassoc has made the entry an error
}

// verdicts are kept by LR(0) state.
type verdicts map[State][]verdict

// levels returns the level of each terminal and of each rule, counted from 1, or 0 for none.
func levels(g *grammar.Grammar) (ofTerminal, ofRule []int) {
	byName := map[string]int{}
	for i, level := range g.Precedence {
		for _, name := range level.Names {
			byName[name] = i + 1
		}
	}
	ofTerminal, ofRule = make([]int, len(g.Terminals)), make([]int, len(g.Rules))
	for i, terminal := range g.Terminals {
		ofTerminal[i] = byName[terminal.Name]
	}
	for i, rule := range g.Rules {
		for _, s := range rule.Right {
			if s.IsTerminal() {
				ofRule[i] = ofTerminal[s] // the last terminal decides, even if it has no level
			}
		}
		if rule.Prec != "" {
			ofRule[i] = byName[rule.Prec]
		}
	}
	return ofTerminal, ofRule
}

// judge decides the conflicts of states that have their LALR(1) lookaheads.
func judge(it *items, states []state) verdicts {
	if len(it.Precedence) == 0 {
		return nil
	}
	ofTerminal, ofRule := levels(it.Grammar)
	found := verdicts{}
	for q, s := range states {
		for _, shift := range s.shifts() {
			if level := ofTerminal[shift.On]; level > 0 {
				v := judgeEntry(shift.On, level, it.Precedence[level-1].Associativity, s.reductions, ofRule)
				if v.shift || len(v.rules) > 0 {
					found[State(q)] = append(found[State(q)], v)
				}
			}
		}
	}
	return found
}

// judgeEntry sets the shift of a against each reduction in turn, for as long as it stands.
func judgeEntry(a grammar.Symbol, level int, associativity grammar.Associativity, reductions []Reduction, ofRule []int) verdict {
	v, left := verdict{on: a}, 0
	for _, r := range reductions {
		if !r.On.Has(a) {
			continue
		}
		tie := ofRule[r.Rule] == level
		switch {
		case v.shift || ofRule[r.Rule] == 0 || tie && associativity == grammar.PrecedenceOnly:
			left++
		case ofRule[r.Rule] > level || tie && associativity == grammar.Left:
			v.shift = true
			left++
		case tie && associativity == grammar.NonAssoc:
			v.shift, v.all, v.rules = true, true, append(v.rules, r.Rule)
		default:
			v.rules = append(v.rules, r.Rule)
		}
	}
	// The error overrules one other reduction. Two of them are a conflict that precedence has left.
	v.all = v.all && left < 2
	return v
}

// enforce takes the actions that lost out of the table, and then the states that only they led to.
func (t *Table) enforce() {
	if len(t.lost) == 0 {
		return
	}
	t.states = slices.Clone(t.states) // the automaton as it was still serves to list items
	for q := range t.states {
		s := &t.states[q]
		s.transitions = slices.Clone(s.transitions)
		for _, v := range t.lost[s.core] {
			if s.obey(v) {
				t.Settled++
			}
		}
	}
	t.dropUnreachable()
}

// obey reports whether the state had any of the actions that it is to lose.
func (s *state) obey(v verdict) (changed bool) {
	if i, found := s.find(v.on); found && v.shift {
		s.transitions, changed = slices.Delete(s.transitions, i, i+1), true
	}
	for i, r := range s.reductions {
		if r.On.Has(v.on) && (v.all || slices.Contains(v.rules, r.Rule)) {
			s.reductions[i].On, changed = slices.Clone(r.On), true // states share their sets
			s.reductions[i].On.Remove(v.on)
		}
	}
	return changed
}

func (t *Table) dropUnreachable() {
	reached := make([]bool, len(t.states))
	reached[0] = true
	for queue := []State{0}; len(queue) > 0; queue = queue[1:] {
		for _, transition := range t.states[queue[0]].transitions {
			if !reached[transition.To] {
				reached[transition.To] = true
				queue = append(queue, transition.To)
			}
		}
	}
	renamed, kept := make([]State, len(t.states)), t.states[:0]
	for q, s := range t.states {
		if reached[q] {
			renamed[q], kept = State(len(kept)), append(kept, s)
		}
	}
	for _, s := range kept {
		for i := range s.transitions {
			s.transitions[i].To = renamed[s.transitions[i].To]
		}
	}
	t.states = kept
}
