package lr

import (
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// A Conflict is an entry with several actions.
type Conflict struct {
	State State
	On    grammar.Symbol
}

func (t *Table) findConflicts() {
	taken, twice, both := t.Grammar.NewSet(), t.Grammar.NewSet(), t.Grammar.NewSet()
	for q, s := range t.states {
		if len(s.reductions) == 0 {
			continue
		}
		clear(taken)
		clear(twice)
		t.shiftable(taken, State(q))
		for _, r := range s.reductions {
			copy(both, r.On)
			both.Keep(taken)
			twice.AddAll(both)
			taken.AddAll(r.On)
		}
		for a := range twice.All() {
			t.Conflicts = append(t.Conflicts, Conflict{State(q), a})
		}
	}
}

// Counts counts the conflicts as Bison does. An entry has one shift/reduce
// conflict if it shifts or accepts and also reduces, and a reduce/reduce
// conflict for each reduction after its first.
func (t *Table) Counts() (shiftReduce, reduceReduce int) {
	var actions []Action
	for _, c := range t.Conflicts {
		actions = t.Actions(actions[:0], c.State, c.On)
		reduceReduce += len(actions) - 1
		if actions[0].Kind != Reduce {
			shiftReduce++
			reduceReduce--
		}
	}
	return shiftReduce, reduceReduce
}

// Rivals returns the items that call for the actions of a conflict, without their lookaheads.
func (t *Table) Rivals(c Conflict) []Item {
	t.closing.Lock()
	defer t.closing.Unlock()
	if t.bare == nil {
		t.bare = newClosure(t.items, false)
	}
	_, shifts := t.Goto(c.State, c.On)
	var rivals []Item
	for _, e := range t.bare.of(t.states[c.State].kernel) {
		rule, next := t.items.rule[e.item], t.items.next[e.item]
		accepts := rule == t.items.startRule && c.On == t.Grammar.End()
		if shifts && next == c.On || next == complete && (accepts || t.Reduces(c.State, rule, c.On)) {
			rivals = append(rivals, Item{Rule: rule, Dot: int32(t.items.dot(e.item))})
		}
	}
	return rivals
}

// InLR1 reports which of the given conflicts of an LALR(1) table the canonical
// LR(1) table has too, in a state with the same items.
//
// It seldom needs all of that table. One lookahead has no effect on another,
// so it follows only those in doubt, and only through the nonterminals that
// can hand them down to a rule in conflict.
func (t *Table) InLR1(conflicts []Conflict, maxStates int) ([]bool, error) {
	it := newItems(t.Grammar)
	it.focus = it.NewSets(len(it.Nonterminals))
	answers := make([]bool, len(conflicts))
	for i, c := range conflicts {
		// Merging states makes no shift/reduce conflict. But precedence may cut off the state that had it.
		answers[i] = t.Settled == 0 && t.Action(c.State, c.On).Kind != Reduce
		for _, r := range t.states[c.State].reductions {
			if r.On.Has(c.On) && !answers[i] {
				it.focus[it.Rules[r.Rule].Left.Index()].Add(c.On)
			}
		}
	}
	if !slices.Contains(answers, false) {
		return answers, nil
	}
	endsWith := make(graph.Lists, len(it.Nonterminals))
	for _, rule := range it.Rules {
		for _, x := range slices.Backward(rule.Right) {
			if x.IsTerminal() {
				break
			}
			if endsWith.Add(rule.Left.Index(), x.Index()); !it.nullable[x.Index()] {
				break
			}
		}
	}
	graph.Close(endsWith, it.focus)

	partial, err := build(it, true, maxStates)
	if err != nil {
		return nil, err
	}
	remains := map[Conflict]bool{}
	for _, c := range partial.Conflicts {
		remains[Conflict{partial.states[c.State].core, c.On}] = true
	}
	for i, c := range conflicts {
		answers[i] = answers[i] || remains[Conflict{t.states[c.State].core, c.On}]
	}
	return answers, nil
}
