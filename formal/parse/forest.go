package parse

import (
	"iter"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// A Forest holds all the parse trees of one input, shared and packed.
//
// A node stands for all the ways in which a nonterminal, or the first few
// symbols of a rule, derive one stretch of the input. Each way is a pack with
// at most two children, so the forest is at most cubic in the input, however
// many trees there are. If there is no end to them, it has a cycle. Node 0 is
// the root, and every node is part of some tree.
type Forest struct {
	Grammar *grammar.Grammar
	Packs   []Pack
	Starts  []int32 // node n has the packs from Starts[n] up to Starts[n+1]
}

// None is the child that a pack does not have.
const None = -1

// A Pack derives the first Dot symbols of a rule. If that is all of them, its
// node is the rule's nonterminal.
type Pack struct {
	Rule, Dot int32
	Prefix    int32 // the node of all those symbols but the last, or None
	Last      int32 // the last symbol's node, or None if it is a terminal or the rule is empty
	Token     int32 // if it is a terminal, its index in the input
}

// Len returns the number of nodes.
func (f *Forest) Len() int { return len(f.Starts) - 1 }

// PacksOf returns the packs of a node.
func (f *Forest) PacksOf(node int32) []Pack { return f.Packs[f.Starts[node]:f.Starts[node+1]] }

// Completes reports whether a pack covers its whole rule.
func (f *Forest) Completes(p Pack) bool { return int(p.Dot) == len(f.Grammar.Rules[p.Rule].Right) }

// Ambiguous reports whether the forest has more than one tree.
func (f *Forest) Ambiguous() bool { return len(f.Packs) > f.Len() }

// components yields the nodes that lie on common cycles, children first.
func (f *Forest) components() iter.Seq[[]int32] {
	return graph.Components(f.Len(), func(children []int32, node int32) []int32 {
		for i := f.Starts[node]; i < f.Starts[node+1]; i++ {
			p := &f.Packs[i]
			if p.Prefix != None {
				children = append(children, p.Prefix)
			}
			if p.Last != None {
				children = append(children, p.Last)
			}
		}
		return children
	})
}
