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

// recursion returns the rules of a cycle in the graph that leads from each
// left side to its targets. The first rule's target is not among its first skip.
func (g *Grammar) recursion(targets func(Rule) []Symbol, skip int) []int {
	// Rules are nodes too, after the nonterminals, so that a path names them.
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
