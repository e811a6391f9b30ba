package engine

import (
	"fmt"
	"math"
	"slices"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/limit"
)

func (r *conflictReport) fillLL() error {
	t, err := r.model.llTable()
	if err != nil {
		return err
	}
	r.Columns = []string{"nonterminal", "on", "rules", "input", "sentence", "cause"}
	if len(t.Conflicts) == 0 {
		return nil
	}
	examples, elsewhere := r.ambiguitiesByCell()
	explainer, sets := t.NewExplainer(), t.Sets
	recursive := t.Grammar.LeftRecursiveRules()
	for _, c := range t.Conflicts {
		rules := t.Rules(c.Nonterminal, c.On)
		sentence, cause := "", ""
		starters := slices.DeleteFunc(slices.Clone(rules), func(rule int32) bool {
			first := t.Grammar.NewSet()
			sets.FirstOf(first, t.Grammar.Rules[rule].Right)
			return !first.Has(c.On)
		})
		example, ambiguous := examples[c]
		switch on := r.names.inProse(c.On); {
		case ambiguous:
			sentence, cause = r.describe(example)
		case slices.ContainsFunc(rules, func(rule int32) bool { return recursive[rule] }):
			cause, r.Hint = "left recursion", "convert --to no-left-recursion removes left recursion"
		case len(starters) > 1:
			cause = "several rules can begin with " + on
		default:
			cause = fmt.Sprintf("a rule derives ε, and\n%s is in FOLLOW(%s)", on, r.names.symbol(c.Nonterminal))
		}
		r.add(r.names.symbol(c.Nonterminal), c.On, r.names.rules(rules), r.text(explainer.Reach(c)), sentence, cause)
		if err := limit.Check(); err != nil {
			return err
		}
	}
	r.Notes = elsewhere
	return nil
}

// ambiguitiesByCell looks for ambiguous sentences where they must show, in the
// conflicts of the LALR(1) table. It returns them by the cell of the LL(1)
// table at which their trees part, or else a note on how far it looked.
func (r *conflictReport) ambiguitiesByCell() (examples map[ll.Conflict]lr.Ambiguity, notes []string) {
	t, err := r.model.lrTable("lalr")
	if err != nil || len(t.Conflicts) == 0 {
		return nil, nil // the conclusion says which it is
	}
	examples = map[ll.Conflict]lr.Ambiguity{}
	remedies, open := r.remedies(t)
	search, bound := ambiguitySearch(t.NewExplainer(), open), int64(math.MaxInt64)
	for i, c := range t.Conflicts {
		if remedies[i] != "" {
			continue
		}
		a := search(c)
		if !a.Found {
			bound = min(bound, a.Bound)
			continue
		}
		cell := partingCell(t.Grammar, a)
		if known, found := examples[cell]; !found || len(a.Sentence) < len(known.Sentence) {
			examples[cell] = a
		}
	}
	switch {
	case len(examples) > 0 || open == 0:
		return examples, nil
	case bound == math.MaxInt64:
		return nil, []string{"No sentence of any length has two trees."}
	}
	return nil, []string{fmt.Sprintf("No sentence up to length %d has two trees.", max(bound-1, 0))}
}

// partingCell returns where the leftmost derivations of an ambiguous sentence first differ.
func partingCell(g *grammar.Grammar, a lr.Ambiguity) ll.Conflict {
	tree, other := parse.FromRight(g, a.Parses[0]), parse.FromRight(g, a.Parses[1]).Left()
	rest := append(slices.Clip(a.Sentence), g.End())
	for v := range tree.Walk() {
		switch node := tree.Nodes[v.Node]; {
		case node.Symbol.IsTerminal():
			rest = rest[1:]
		case v.Done > 0:
		case node.Rule != other[0]:
			return ll.Conflict{Nonterminal: node.Symbol, On: rest[0]}
		default:
			other = other[1:]
		}
	}
	return ll.Conflict{}
}
