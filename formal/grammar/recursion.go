package grammar

// Left recursion and cycles. Each is a cycle in a graph with an edge from A
// to B for certain rules A -> α B β, so finding one is linear in the grammar.

import (
	"slices"

	"example.com/workbench/internal/graph"
)

// LeftRecursion returns rules, each applied to what the one before it brings
// to the front, by which some A derives A β. It returns nil if there are none.
func (g *Grammar) LeftRecursion() []int {
	nullable := g.Nullable()
	return g.recursion(func(r Rule) []Symbol { return r.corners(nullable) }, 0)
}

// LeftRecursiveRules reports which rules take part in left recursion.
func (g *Grammar) LeftRecursiveRules() []bool {
	nullable := g.Nullable()
	component := g.ruleGraph(func(r Rule) []Symbol { return r.corners(nullable) }).ComponentOf()
	recursive := make([]bool, len(g.Rules))
	for i, rule := range g.Rules {
		recursive[i] = component[len(g.Nonterminals)+i] == component[rule.Left.Index()]
	}
	return recursive
}

// HiddenLeftRecursion is LeftRecursion for A ⇒+ α A β, where α is nullable but not empty.
func (g *Grammar) HiddenLeftRecursion() []int {
	nullable := g.Nullable()
	return g.recursion(func(r Rule) []Symbol { return r.corners(nullable) }, 1)
}

// Cycle returns rules by which some A derives just A, or nil if there are none.
func (g *Grammar) Cycle() []int {
	nullable := g.Nullable()
	solid := func(s Symbol) bool { return s.IsTerminal() || !nullable[s.Index()] }
	return g.recursion(func(r Rule) []Symbol {
		at := slices.IndexFunc(r.Right, solid)
		switch {
		case at < 0:
			return r.Right
		case slices.ContainsFunc(r.Right[at+1:], solid):
			return nil
		}
		return r.Right[at : at+1]
	}, 0)
}

// ruleGraph leads from each nonterminal to its rules, and from those to their
// targets. The rules are numbered after the nonterminals.
func (g *Grammar) ruleGraph(targets func(Rule) []Symbol) graph.Lists {
	n := len(g.Nonterminals)
	edges := make(graph.Lists, n+len(g.Rules))
	for i, rule := range g.Rules {
		edges.Add(rule.Left.Index(), n+i)
		for _, s := range targets(rule) {
			if !s.IsTerminal() {
				edges.Add(n+i, s.Index())
			}
		}
	}
	return edges
}

// recursion returns the rules of a cycle in that graph. The first rule's target is not among its first skip.
func (g *Grammar) recursion(targets func(Rule) []Symbol, skip int) []int {
	edges, n := g.ruleGraph(targets), len(g.Nonterminals)
	component := edges.ComponentOf()
	for i, rule := range g.Rules {
		for at, next := range edges[n+i] {
			if at < skip || component[next] != component[n+i] {
				continue
			}
			rules := []int{i}
			for _, node := range edges.Path(int(next), rule.Left.Index()) {
				if node >= n {
					rules = append(rules, node-n)
				}
			}
			return rules
		}
	}
	return nil
}
