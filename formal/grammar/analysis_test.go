package grammar_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/randomspec"
)

type relation map[[2]grammar.Symbol]bool

// untilStable applies a rule to every position of every rule until it adds nothing to a relation.
func untilStable(g *grammar.Grammar, r relation, apply func(rule grammar.Rule, at int)) {
	for size := -1; size < len(r); {
		size = len(r)
		for _, rule := range g.Rules {
			for at := range len(rule.Right) + 1 {
				apply(rule, at)
			}
		}
	}
}

// include adds (to, x) for each (from, x).
func (r relation) include(to grammar.Symbol, source relation, from grammar.Symbol) {
	for pair := range maps.Clone(source) {
		if pair[0] == from {
			r[[2]grammar.Symbol{to, pair[1]}] = true
		}
	}
}

// naive holds what the book's fixed-point rules give.
type naive struct{ nullable, begins, follow, derives relation }

func (n naive) vanish(symbols []grammar.Symbol) bool {
	return !slices.ContainsFunc(symbols, func(x grammar.Symbol) bool { return !n.nullable[[2]grammar.Symbol{x}] })
}

func analyse(g *grammar.Grammar) naive {
	n := naive{relation{}, relation{}, relation{{g.Start, g.End()}: true}, relation{}}
	untilStable(g, n.nullable, func(rule grammar.Rule, _ int) {
		if n.vanish(rule.Right) {
			n.nullable[[2]grammar.Symbol{rule.Left}] = true
		}
	})
	untilStable(g, n.begins, func(rule grammar.Rule, at int) {
		if at < len(rule.Right) && n.vanish(rule.Right[:at]) {
			n.begins[[2]grammar.Symbol{rule.Left, rule.Right[at]}] = true
			n.begins.include(rule.Left, n.begins, rule.Right[at])
		}
	})
	untilStable(g, n.derives, func(rule grammar.Rule, at int) {
		if at < len(rule.Right) && n.vanish(rule.Right[:at]) && n.vanish(rule.Right[at+1:]) {
			n.derives[[2]grammar.Symbol{rule.Left, rule.Right[at]}] = true
			n.derives.include(rule.Left, n.derives, rule.Right[at])
		}
	})
	reachable := g.Reachable()
	untilStable(g, n.follow, func(rule grammar.Rule, at int) {
		for i := 0; i < at && reachable[rule.Left.Index()]; i++ {
			switch {
			case !n.vanish(rule.Right[i+1 : at]):
			case at == len(rule.Right):
				n.follow.include(rule.Right[i], n.follow, rule.Left)
			default:
				n.follow[[2]grammar.Symbol{rule.Right[i], rule.Right[at]}] = true
				n.follow.include(rule.Right[i], n.begins, rule.Right[at])
			}
		}
	})
	return n
}

func TestAnalysesAgreeWithTheBooksRules(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for range 600 {
		g := randomspec.LargerGrammar(random)
		want, got := analyse(g), g.Sets()
		recursive, cyclic := false, false
		for i := range g.Nonterminals {
			a := grammar.N(i)
			if got.Nullable[i] != want.nullable[[2]grammar.Symbol{a}] {
				t.Fatalf("%v: nullable %v", g.Rules, got.Nullable)
			}
			for x := range g.End() + 1 {
				if pair := [2]grammar.Symbol{a, x}; got.First[i].Has(x) != want.begins[pair] || got.Follow[i].Has(x) != want.follow[pair] {
					t.Fatalf("%v: FIRST or FOLLOW of %s is wrong about terminal %d", g.Rules, g.Name(a), x)
				}
			}
			recursive, cyclic = recursive || want.begins[[2]grammar.Symbol{a, a}], cyclic || want.derives[[2]grammar.Symbol{a, a}]
		}
		if (g.LeftRecursion() != nil) != recursive || slices.Contains(g.LeftRecursiveRules(), true) != recursive || (g.Cycle() != nil) != cyclic {
			t.Fatalf("%v: left recursion %v, cycle %v", g.Rules, g.LeftRecursion(), g.Cycle())
		}
	}
}

func TestUselessRulesGoInTheRightOrder(t *testing.T) {
	// S -> a | A B, A -> a: A is productive and reachable, but only beside B, which derives nothing.
	s, a, b := grammar.N(0), grammar.N(1), grammar.N(2)
	g := randomspec.Grammar(rand.New(rand.NewPCG(1, 1)))
	g.Nonterminals = []string{"S", "A", "B"}
	g.Rules = []grammar.Rule{{Left: s, Right: []grammar.Symbol{0}}, {Left: s, Right: []grammar.Symbol{a, b}}, {Left: a, Right: []grammar.Symbol{0}}}
	if got := g.Useful(); !slices.Equal(got, []bool{true, false, false}) || !g.Productive()[1] || !g.Reachable()[1] {
		t.Errorf("useful %v, productive %v, reachable %v", got, g.Productive(), g.Reachable())
	}
}
