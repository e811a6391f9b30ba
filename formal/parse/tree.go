// Package parse holds parse trees, which the parsers in its subpackages make.
//
// A parser's input is a list of terminals, and its result a left or a right
// parse: the indices of the rules in preorder or in postorder. Either one
// fixes the tree.
package parse

import (
	"fmt"
	"iter"
	"slices"

	"example.com/workbench/formal/grammar"
)

// A SyntaxError says where a parser had to stop.
type SyntaxError struct {
	At       int              // the index of the terminal; the input's length at its end
	Expected []grammar.Symbol // the terminals that could have come instead, in order
	CanEnd   bool             // whether the input could have ended there
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("syntax error at symbol %d", e.At+1) }

// A NodeID is an index into Tree.Nodes.
type NodeID int32

// A Node is a nonterminal with the rule that expands it, or a terminal.
type Node struct {
	Symbol grammar.Symbol
	Rule   int32 // the index of a nonterminal's rule; None at a leaf
	Token  int32 // a terminal's index in the input
	// First is a nonterminal's first child. The others follow it in Tree.Nodes.
	First NodeID
}

// Child returns the child at a position of the node's rule.
func (n Node) Child(at int) NodeID { return n.First + NodeID(at) }

// Root is the root of every tree.
const Root NodeID = 0

// A Tree is a parse tree, stored flat since it may be millions of levels deep.
// A node stands after its parent in Nodes.
type Tree struct {
	Grammar *grammar.Grammar
	Nodes   []Node
}

// FromLeft returns the tree with the given left parse. If that is only the
// start of one, the nonterminals that it does not reach are leaves.
func FromLeft(g *grammar.Grammar, rules []int32) *Tree {
	return grow(g, rules, false)
}

// FromRight returns the tree with the given right parse.
func FromRight(g *grammar.Grammar, rules []int32) *Tree {
	return grow(g, rules, true)
}

// grow follows a derivation. A right parse, read backwards, is the rightmost one.
func grow(g *grammar.Grammar, rules []int32, rightmost bool) *Tree {
	size, leaves := 1, 0
	for _, rule := range rules {
		size += len(g.Rules[rule].Right)
	}
	t := &Tree{Grammar: g, Nodes: append(make([]Node, 0, size), Node{Symbol: g.Start})}
	pending, used := []NodeID{Root}, 0
	for len(pending) > 0 {
		node := &t.Nodes[pending[len(pending)-1]]
		pending = pending[:len(pending)-1]
		if node.Symbol.IsTerminal() || used == len(rules) {
			node.Rule = None
			node.Token = int32(along(leaves, size-len(rules), rightmost))
			leaves++
			continue
		}
		node.Rule, node.First = rules[along(used, len(rules), rightmost)], NodeID(len(t.Nodes))
		used++
		right := g.Rules[node.Rule].Right
		for i, symbol := range right {
			pending = append(pending, node.Child(along(i, len(right), !rightmost)))
			t.Nodes = append(t.Nodes, Node{Symbol: symbol})
		}
	}
	return t
}

// along returns the index of the i-th of n things, counted from either end.
func along(i, n int, backwards bool) int {
	if backwards {
		return n - 1 - i
	}
	return i
}

// Arity returns the number of a node's children.
func (t *Tree) Arity(id NodeID) int {
	if node := t.Nodes[id]; node.Rule != None {
		return len(t.Grammar.Rules[node.Rule].Right)
	}
	return 0
}

// A Visit is one moment of a depth-first walk: the walk is at Node, and has
// finished Done of its children. So a node with n children is visited n+1 times.
type Visit struct {
	Node        NodeID
	Done, Depth int
}

// Walk goes over the tree depth first, from left to right.
func (t *Tree) Walk() iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		type frame struct {
			node NodeID
			done int32
		}
		path := []frame{{Root, 0}}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if !yield(Visit{top.node, int(top.done), len(path) - 1}) {
				return
			}
			if int(top.done) == t.Arity(top.node) {
				path = path[:len(path)-1]
				continue
			}
			top.done++
			path = append(path, frame{t.Nodes[top.node].Child(int(top.done) - 1), 0})
		}
	}
}

// Left returns the left parse: the rules' indices in preorder.
func (t *Tree) Left() []int32 {
	return t.rules(func(v Visit) bool { return v.Done == 0 })
}

// Right returns the right parse: the rules' indices in postorder.
func (t *Tree) Right() []int32 {
	return t.rules(func(v Visit) bool { return v.Done == t.Arity(v.Node) })
}

func (t *Tree) rules(when func(Visit) bool) []int32 {
	var rules []int32
	for v := range t.Walk() {
		if node := t.Nodes[v.Node]; node.Rule != None && when(v) {
			rules = append(rules, node.Rule)
		}
	}
	return rules
}

// Derivation yields the steps of the leftmost or rightmost derivation: the
// node that is expanded, and the sentential form that results. The form is
// valid only until the next step.
func (t *Tree) Derivation(rightmost bool) iter.Seq2[NodeID, []NodeID] {
	return func(yield func(NodeID, []NodeID) bool) {
		form := []NodeID{Root}
		for done := 0; done < len(form); {
			at := along(done, len(form), rightmost)
			id := form[at]
			if t.Nodes[id].Rule == None {
				done++
				continue
			}
			children := make([]NodeID, t.Arity(id))
			for i := range children {
				children[i] = t.Nodes[id].Child(i)
			}
			if form = slices.Replace(form, at, at+1, children...); !yield(id, form) {
				return
			}
		}
	}
}
