package document

import (
	"iter"
	"strings"

	"gopkg.in/yaml.v3"
)

// A Node is a scalar, a list or a mapping. The zero Node is one that is absent.
type Node struct {
	doc  *Document
	node *yaml.Node
}

const quoteHint = "put the whole value in single quotes"

func (n Node) child(c *yaml.Node) Node {
	if c.Kind == yaml.AliasNode {
		c = c.Alias
	}
	return Node{n.doc, c}
}

// Exists reports whether the node is there at all.
func (n Node) Exists() bool { return n.node != nil }

// IsScalar reports whether the node is text.
func (n Node) IsScalar() bool { return n.Exists() && n.node.Kind == yaml.ScalarNode }

// IsList reports whether the node is a list.
func (n Node) IsList() bool { return n.Exists() && n.node.Kind == yaml.SequenceNode }

// IsMapping reports whether the node is a mapping.
func (n Node) IsMapping() bool { return n.Exists() && n.node.Kind == yaml.MappingNode }

// InBrackets reports whether a list or mapping is written between brackets.
func (n Node) InBrackets() bool { return n.node.Style&yaml.FlowStyle != 0 }

// IsPlain reports whether the node is text that is neither quoted nor a block.
func (n Node) IsPlain() bool { return n.IsScalar() && n.node.Style&^yaml.TaggedStyle == 0 }

// IsBlock reports whether the node is text under | or >.
func (n Node) IsBlock() bool {
	return n.IsScalar() && n.node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0
}

// IsEmpty reports whether the node is absent, or nothing was typed for it.
func (n Node) IsEmpty() bool { return !n.Exists() || n.IsPlain() && n.node.Value == "" }

// At returns the node's place.
func (n Node) At() int { return n.doc.index.offset(n.node.Line, n.node.Column) }

// Items yields the members of a list.
func (n Node) Items() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for _, item := range n.node.Content {
			if n.doc.log.Full() || !yield(n.child(item)) {
				return
			}
		}
	}
}

// Entries yields the keys and values of a mapping.
func (n Node) Entries() iter.Seq2[Node, Node] {
	return func(yield func(key, value Node) bool) {
		for i := 0; i+1 < len(n.node.Content); i += 2 {
			if n.doc.log.Full() || !yield(n.child(n.node.Content[i]), n.child(n.node.Content[i+1])) {
				return
			}
		}
	}
}

// Scalar returns the text of a node, which is empty if the node is absent. If
// it is a list or mapping, a fault says so of what, and ok is false.
func (n Node) Scalar(what string) (text Text, ok bool) {
	if !n.Exists() {
		return Text{}, true
	}
	switch log := n.doc.log; {
	case n.IsScalar():
		if typed := n.doc.text[n.At():]; !strings.HasPrefix(typed, "!") || standardTag(typed) {
			return n.text(), true
		}
		log.Fault(n.At(), quoteHint, "YAML takes a value that starts with ! for a tag")
	case n.IsList() && n.InBrackets():
		log.Fault(n.At(), quoteHint, "%s must be text, and YAML takes what starts with [ for a list", what)
	case n.IsList():
		log.Fault(n.At(), "if the - is part of it, "+quoteHint, "%s must be text, and YAML takes what starts with - for a list", what)
	case n.InBrackets():
		log.Fault(n.At(), quoteHint, "%s must be text, and YAML takes what starts with { for a mapping", what)
	default:
		log.Fault(n.At(), quoteHint+", or write it as a block of lines under |", "%s must be text, and YAML takes this for a mapping because of its colon", what)
	}
	return Text{}, false
}

func standardTag(text string) bool {
	for _, tag := range []string{"str", "int", "float", "bool", "null"} {
		if strings.HasPrefix(text, "!!"+tag+" ") {
			return true
		}
	}
	return false
}

// Comment returns the comment that ends a plain scalar, from its # on, and its place.
func (n Node) Comment() (comment string, at int) {
	if !n.IsPlain() {
		return "", 0
	}
	at = n.At()
	if size := len(n.node.Value); size > 0 {
		at = n.text().InFile(size-1) + 1
	}
	rest := strings.TrimLeft(n.doc.text[min(at, len(n.doc.text)):], " \t")
	if !strings.HasPrefix(rest, "#") {
		return "", 0
	}
	return strings.TrimSpace(lineAt(rest, 0)), len(n.doc.text) - len(rest)
}
