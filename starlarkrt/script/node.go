package script

import (
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
)

// A shownTree is a parse tree with the text under each node. Nothing here recurses: it may be a million deep.
type shownTree struct {
	*parse.Tree
	annotation *engine.Annotation // or nil
	text       string
	spans      []span // by node
}

// A span is a stretch of the input, in bytes. That of ε is the zero span.
type span struct{ start, end int }

func newShownTree(tree *parse.Tree, parses *engine.Parses, annotation *engine.Annotation) *shownTree {
	t := &shownTree{tree, annotation, string(parses.Text), make([]span, len(tree.Nodes))}
	for id, n := range slices.Backward(tree.Nodes) { // children before their parents
		if n.Symbol.IsTerminal() {
			t.spans[id] = span{int(parses.Tokens[n.Token].Start), int(parses.Tokens[n.Token].End)}
		}
		for at := range tree.Arity(parse.NodeID(id)) {
			if child := t.spans[n.Child(at)]; t.spans[id].end == 0 {
				t.spans[id] = child
			} else if child.end > 0 {
				t.spans[id].end = child.end
			}
		}
	}
	return t
}

// root leaves out the augmentation, as a printed tree does, unless that has attributes.
func (t *shownTree) root() node {
	if t.Grammar.Augmented && (t.annotation == nil || t.annotation.Label(parse.Root) == "") {
		return node{tree: t, id: t.Nodes[parse.Root].Child(0)}
	}
	return node{tree: t, id: parse.Root}
}

// A node is a place in a tree. Scripts know it as a tree, since node is the type of what actions build.
type node struct {
	tree  *shownTree
	id    parse.NodeID
	depth int32
}

func (n node) value(s *session) *object { return s.object("tree", n) }
func (n node) at() parse.Node           { return n.tree.Nodes[n.id] }
func (n node) symbol() string           { return n.tree.Grammar.Name(n.at().Symbol) }
func (n node) text() string             { return n.tree.text[n.tree.spans[n.id].start:n.tree.spans[n.id].end] }
func (n node) child(at int) node        { return node{n.tree, n.at().Child(at), n.depth + 1} }

// visits yields each node below n twice: with true on the way down, and with false on the way up.
func (n node) visits() iter.Seq2[node, bool] {
	type visit struct {
		node
		down bool
	}
	return func(yield func(node, bool) bool) {
		for pending := []visit{{n, true}}; len(pending) > 0; {
			v := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; !yield(v.node, v.down) {
				return
			}
			if !v.down {
				continue
			}
			pending = append(pending, visit{v.node, false})
			for at := n.tree.Arity(v.id) - 1; at >= 0; at-- {
				pending = append(pending, visit{v.child(at), true})
			}
		}
	}
}

// String writes the subtree as E(E(a) + T(b)).
func (n node) String() string {
	var b strings.Builder
	gap := ""
	for below, down := range n.visits() {
		switch isTerminal := below.at().Symbol.IsTerminal(); {
		case down && isTerminal && strings.ContainsAny(below.text(), "() \t\n\""):
			b.WriteString(gap + strconv.Quote(below.text()))
		case down && isTerminal:
			b.WriteString(gap + below.text())
		case down:
			b.WriteString(gap + below.symbol() + "(")
			gap = ""
			continue
		case !isTerminal:
			b.WriteString(")")
		}
		gap = " "
	}
	return b.String()
}

func nodeMembers() []member {
	return []member{
		attribute("symbol", "the name of its terminal or nonterminal", func(n node) starlark.Value { return starlark.String(n.symbol()) }),
		attribute("rule", "the number of the rule that expands it; None for a terminal", func(n node) starlark.Value {
			return orNone(n.at().Rule != parse.None, starlark.MakeInt(n.tree.Grammar.Number(int(n.at().Rule))))
		}),
		attribute("text", "the part of the input that it covers", func(n node) starlark.Value { return starlark.String(n.text()) }),
		attribute("depth", "0 at the root", func(n node) starlark.Value { return starlark.MakeInt(int(n.depth)) }),
		attribute("attributes", "in an sdd or sdt, a dict of its attributes' values", nodeAttributes).unfrozen(),
		{name: "children", doc: "a list of nodes", evaluate: children},
		method("walk", "a list of it and all nodes below it, in order pre or post", walk, may("order", aWord)),
	}
}

func nodeAttributes(n node) starlark.Value {
	if n.tree.annotation == nil {
		return dictOf()
	}
	return dictOf(lists.Map(n.tree.annotation.Values[n.id], func(a engine.AttributeValue) field { return field{a.Name, a.Whole} })...)
}

func children(c *call) (starlark.Value, error) {
	n := c.self.(node)
	list := make([]starlark.Value, n.tree.Arity(n.id))
	for at := range list {
		list[at] = n.child(at).value(c.session)
	}
	return starlark.NewList(list), nil
}

func walk(c *call) (starlark.Value, error) {
	order := argOr(c, "order", "pre")
	if order != "pre" && order != "post" {
		return nil, errors.New(`order must be "pre" or "post"`)
	}
	var list []starlark.Value
	for below, down := range c.self.(node).visits() {
		if down != (order == "pre") {
			continue
		}
		if err := c.session.spend(); err != nil {
			return nil, err
		}
		list = append(list, below.value(c.session))
	}
	return starlark.NewList(list), nil
}
