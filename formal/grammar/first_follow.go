package grammar

// FIRST and FOLLOW. The book's rules say which sets hold a terminal outright
// and which include one another. The inclusions form a graph, and closing over
// it takes one union of bit sets for each edge, whatever cycles it has.

import (
	"slices"

	"example.com/workbench/internal/graph"
)

// Sets holds what is known of each nonterminal, by index.
type Sets struct {
	Nullable []bool
	First    []TerminalSet // the terminals that begin a form that it derives
	Follow   []TerminalSet // those that follow it in a sentential form, and the end marker
}

// Sets computes FIRST and FOLLOW.
func (g *Grammar) Sets() *Sets {
	s := &Sets{Nullable: g.Nullable()}
	s.findFirst(g)
	s.findFollow(g)
	return s
}

// FirstOf adds to dst the terminals that can begin a string of symbols, and
// reports whether that string is nullable.
func (s *Sets) FirstOf(dst TerminalSet, symbols []Symbol) (nullable bool) {
	for _, x := range symbols {
		if x.IsTerminal() {
			dst.Add(x)
			return false
		}
		dst.AddAll(s.First[x.Index()])
		if !s.Nullable[x.Index()] {
			return false
		}
	}
	return true
}

func (s *Sets) findFirst(g *Grammar) {
	s.First = g.NewSets(len(g.Nonterminals))
	includes := make(graph.Lists, len(g.Nonterminals))
	for _, rule := range g.Rules {
		// If A -> α X β and α is nullable, FIRST(A) includes FIRST(X).
		for _, x := range rule.corners(s.Nullable) {
			if x.IsTerminal() {
				s.First[rule.Left.Index()].Add(x)
			} else {
				includes.Add(rule.Left.Index(), x.Index())
			}
		}
	}
	graph.Close(includes, s.First)
}

// corners returns the symbols of the right side that have only nullable ones before them.
func (r Rule) corners(nullable []bool) []Symbol {
	for i, x := range r.Right {
		if x.IsTerminal() || !nullable[x.Index()] {
			return r.Right[:i+1]
		}
	}
	return r.Right
}

func (s *Sets) findFollow(g *Grammar) {
	s.Follow = g.NewSets(len(g.Nonterminals))
	s.Follow[g.Start.Index()].Add(g.End())
	includes := make(graph.Lists, len(g.Nonterminals))
	reachable, after := g.Reachable(), g.NewSet()
	for _, rule := range g.Rules {
		if !reachable[rule.Left.Index()] {
			continue // it makes no sentential form
		}
		clear(after)
		atEnd := true
		for i, x := range slices.Backward(rule.Right) {
			if !x.IsTerminal() {
				// If A -> α B β, FOLLOW(B) includes FIRST(β), and FOLLOW(A) if β is nullable.
				s.Follow[x.Index()].AddAll(after)
				if atEnd {
					includes.Add(x.Index(), rule.Left.Index())
				}
			}
			if x.IsTerminal() || !s.Nullable[x.Index()] {
				clear(after)
				atEnd = false
			}
			s.FirstOf(after, rule.Right[i:i+1])
		}
	}
	graph.Close(includes, s.Follow)
}
