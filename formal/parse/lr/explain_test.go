package lr_test

import (
	"fmt"
	"slices"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/formal/parse/lr"
)

// A choice is an action that a parser takes on the way to a tree, and where.
type choice struct {
	at   lr.Conflict
	rule int32 // -1 to shift or accept
}

func choices(table *lr.Table, tree *parse.Tree, input []grammar.Symbol) []choice {
	var list []choice
	input = append(slices.Clip(input), table.Grammar.End())
	stack := []lr.State{0}
	for v := range tree.Walk() {
		node := tree.Nodes[v.Node]
		if v.Done < tree.Arity(v.Node) {
			continue
		}
		c := choice{lr.Conflict{State: stack[len(stack)-1], On: input[0]}, node.Rule}
		if node.Symbol.IsTerminal() {
			c.rule, input = -1, input[1:]
		}
		stack = stack[:len(stack)-v.Done]
		to, _ := table.Goto(stack[len(stack)-1], node.Symbol)
		list, stack = append(list, c), append(stack, to)
	}
	return append(list, choice{lr.Conflict{State: stack[1], On: input[0]}, -1})
}

func parting(a, b []choice) lr.Conflict {
	for i := range a {
		if a[i] != b[i] {
			return a[i].at
		}
	}
	return lr.Conflict{State: -1}
}

func TestAmbiguitiesAgreeWithEnumeration(t *testing.T) {
	found, missed := 0, 0
	for g := range grammars(6, 200) {
		table := build(t, g, lr.LALR)
		chart, shortest := general.New(g, table).NewChart(), map[lr.Conflict]int{}
		for _, input := range slices.Backward(inputs(g)) {
			forest, err := chart.Parse(input)
			if err != nil {
				continue
			}
			var seen [][]choice
			for left := range forest.LeftParses() {
				next := choices(table, parse.FromLeft(g, left), input)
				for _, other := range seen {
					shortest[parting(next, other)] = len(input)
				}
				if seen = append(seen, next); len(seen) == 8 {
					break
				}
			}
		}
		explainer := table.NewExplainer()
		for _, c := range table.Conflicts {
			a := explainer.Ambiguity(c, 2000)
			length, ambiguous := shortest[c]
			switch {
			case a.Found:
				found++
				var both [2][]choice
				for i, rules := range a.Parses {
					both[i] = choices(table, parse.FromRight(g, rules), a.Sentence)
				}
				if forest, err := chart.Parse(a.Sentence); err != nil || !forest.Ambiguous() || parting(both[0], both[1]) != c {
					t.Fatalf("%s, %v: %+v", show(g), c, a)
				}
			case ambiguous && (a.Never || a.Bound > int64(length)):
				t.Fatalf("%s, %v: %+v, but there is one of length %d", show(g), c, a, length)
			case ambiguous:
				missed++
			}
		}
	}
	if t.Log(found, "found,", missed, "missed"); found < 100 || missed > found/10 {
		t.Fail()
	}
}

// reaches reports whether a parser that tries every action can be in a conflict just after an input.
func reaches(table *lr.Table, input []grammar.Symbol, c lr.Conflict) bool {
	type configuration struct {
		stack []lr.State
		at    int
	}
	input, seen := append(slices.Clip(input), c.On), map[string]bool{}
	for queue := []configuration{{[]lr.State{0}, 0}}; len(queue) > 0 && len(seen) < 20_000; queue = queue[1:] {
		stack, at := queue[0].stack, queue[0].at
		if at == len(input) || len(stack) > 12+len(input) || seen[fmt.Sprint(stack, at)] {
			continue
		}
		seen[fmt.Sprint(stack, at)] = true
		if at == len(input)-1 && stack[len(stack)-1] == c.State {
			return true
		}
		for _, action := range table.Actions(nil, stack[len(stack)-1], input[at]) {
			switch action.Kind {
			case lr.Shift:
				queue = append(queue, configuration{append(slices.Clip(stack), action.To), at + 1})
			case lr.Reduce:
				rule := table.Grammar.Rules[action.Rule]
				below := slices.Clip(stack[:len(stack)-len(rule.Right)])
				to, _ := table.Goto(below[len(below)-1], rule.Left)
				queue = append(queue, configuration{append(below, to), at})
			}
		}
	}
	return false
}

func TestTheInputOfAConflictGetsThere(t *testing.T) {
	for g := range grammars(7, 120) {
		g.Precedence = nil
		for _, method := range []lr.Method{lr.LR0, lr.LALR, lr.LR1} {
			table := build(t, g, method)
			explainer := table.NewExplainer()
			for _, c := range table.Conflicts[:min(3, len(table.Conflicts))] {
				input, ok := explainer.Reach(c)
				if !ok || len(input) < 6 && !reaches(table, input, c) {
					t.Fatalf("%s, %v, %v: %s", show(g), method, c, g.Form(input))
				}
			}
		}
	}
}

func TestConflictsThatAreNotAmbiguity(t *testing.T) {
	table := build(t, read("S:Axy S:Bxz A:a B:a"), lr.LALR)
	if a := table.NewExplainer().Ambiguity(table.Conflicts[0], 1000); !a.Never {
		t.Errorf("an LR(2) grammar: %+v", a)
	}
	table = build(t, read("S:aSa S:bSb S:"), lr.LALR)
	if a := table.NewExplainer().Ambiguity(table.Conflicts[0], 5000); a.Found || a.Never || a.Bound < 8 {
		t.Errorf("palindromes: %+v", a)
	}
}
