package attribute

import (
	"iter"

	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
)

// AboveRoot is the node at which the root rule is used.
const AboveRoot parse.NodeID = -1

// An Instance is an equation at one node of a tree.
type Instance struct {
	Node     parse.NodeID
	Equation int32 // its index in the node's rule
}

// A Layout gives a slot to each attribute of each node of a tree, and to each local.
type Layout struct {
	Tree       *parse.Tree
	definition *Definition
	starts     []int32 // by node: its attributes, then its rule's locals. The root rule's locals come first.
}

// layoutOf makes the layout of a tree.
func (d *Definition) layoutOf(t *parse.Tree) *Layout {
	l := &Layout{Tree: t, definition: d, starts: make([]int32, len(t.Nodes)+1)}
	l.starts[0] = int32(len(d.Rules[d.Root()].Locals))
	for i, node := range t.Nodes {
		size := len(d.Attributes(node.Symbol))
		if !node.Symbol.IsTerminal() {
			size += len(d.Rules[node.Rule].Locals)
		}
		l.starts[i+1] = l.starts[i] + int32(size)
	}
	return l
}

// Slots returns the number of slots.
func (l *Layout) Slots() int { return int(l.starts[len(l.starts)-1]) }

// Rule returns the rule that is used at a node.
func (l *Layout) Rule(node parse.NodeID) int {
	if node == AboveRoot {
		return l.definition.Root()
	}
	return int(l.Tree.Nodes[node].Rule)
}

// Equation returns the equation of an instance.
func (l *Layout) Equation(i Instance) *Equation {
	return &l.definition.Rules[l.Rule(i.Node)].Equations[i.Equation]
}

// owner returns the node that a variable of the rule at a node belongs to.
func (l *Layout) owner(node parse.NodeID, v Variable) parse.NodeID {
	switch {
	case v.At <= 0:
		return node
	case node == AboveRoot:
		return parse.Root
	}
	return l.Tree.Nodes[node].Child(v.At - 1)
}

// Slot returns the slot of a variable of the rule at a node.
func (l *Layout) Slot(node parse.NodeID, v Variable) int32 {
	switch {
	case v.At != Local:
		return l.starts[l.owner(node, v)] + int32(v.Index)
	case node == AboveRoot:
		return int32(v.Index)
	}
	return l.starts[node] + int32(len(l.definition.Attributes(l.Tree.Nodes[node].Symbol))+v.Index)
}

// instances yields the equations of the tree in the order of their places, depth first.
func (l *Layout) instances() iter.Seq[Instance] {
	return func(yield func(Instance) bool) {
		type visit struct {
			node      parse.NodeID
			done, ran int32 // children and equations
		}
		for path := []visit{{node: AboveRoot}}; len(path) > 0; {
			v := &path[len(path)-1]
			rule := &l.definition.Rules[l.Rule(v.node)]
			for ; int(v.ran) < len(rule.Equations) && rule.Equations[v.ran].Place == int(v.done); v.ran++ {
				if !yield(Instance{v.node, v.ran}) {
					return
				}
			}
			if v.done++; int(v.done) == len(rule.starts)-1 {
				path = path[:len(path)-1]
			} else if child := l.owner(v.node, Variable{At: int(v.done)}); !l.Tree.Nodes[child].Symbol.IsTerminal() {
				path = append(path, visit{node: child})
			}
		}
	}
}

// A Decoration holds the values on a tree. [Decoration.Graph] or [Decoration.Walk] fills it in.
type Decoration[V any] struct {
	*Layout
	Values []V // by slot
	// Observe, if set, is told of each equation that has run. Pass counts from 1, and goes
	// up whenever an equation runs that the walk had to leave behind.
	Observe func(i Instance, pass int)

	caller[V]
	readers []int32  // by slot: the reads still to come; nil if all values are kept
	last    Instance // the equation that ran last
}

// NewDecoration returns the tree with only the attributes of its tokens set.
func NewDecoration[V any](d *Definition, s Semantics[V], t *parse.Tree, tokens []lex.Token) *Decoration[V] {
	c := &Decoration[V]{Layout: d.layoutOf(t), caller: caller[V]{semantics: s}}
	c.Values = make([]V, c.Slots())
	for i, node := range t.Nodes {
		if node.Symbol.IsTerminal() {
			c.scan(c.Values[c.starts[i]:], d.Terminals[node.Symbol], tokens[node.Token])
		}
	}
	return c
}

// Transient makes the evaluation let go of each value after its last reader. Code
// that is built up by concatenation would otherwise take quadratic memory.
func (c *Decoration[V]) Transient() *Decoration[V] {
	c.readers = make([]int32, c.Slots())
	for node := AboveRoot; int(node) < len(c.Tree.Nodes); node++ {
		if node != AboveRoot && c.Tree.Nodes[node].Symbol.IsTerminal() {
			continue
		}
		for _, e := range c.definition.Rules[c.Rule(node)].Equations {
			for _, v := range e.Reads {
				c.readers[c.Slot(node, v)]++
			}
		}
	}
	return c
}

func (c *Decoration[V]) release(i Instance) {
	var unset V
	for _, v := range c.Equation(i).Reads {
		slot := c.Slot(i.Node, v)
		if c.readers[slot]--; c.readers[slot] == 0 {
			c.Values[slot] = unset
		}
	}
}

func (c *Decoration[V]) run(i Instance, pass int) error {
	c.last = i
	err := c.call(c.Equation(i), func(v Variable) *V { return &c.Values[c.Slot(i.Node, v)] })
	if err == nil && c.Observe != nil {
		c.Observe(i, pass)
	}
	if c.readers != nil {
		c.release(i)
	}
	return err
}

// Subject returns the index of the token that the last equation to run was
// about: the first that it reads, or else the first from its node on. If there
// is no such token, it returns their number.
func (c *Decoration[V]) Subject() (token int) {
	node := max(c.last.Node, parse.Root)
	for _, v := range c.Equation(c.last).Reads {
		if v.At > 0 && c.definition.Symbol(c.Rule(c.last.Node), v.At).IsTerminal() {
			return int(c.Tree.Nodes[c.owner(node, v)].Token)
		}
	}
	for v := range c.Tree.Walk() {
		if v.Node == node {
			break
		}
		if c.Tree.Nodes[v.Node].Symbol.IsTerminal() {
			token++
		}
	}
	return token
}
