// Package document reads YAML as text: every scalar as it was typed, with the
// place of each of its characters. It is the only user of the YAML library,
// and explains the ways in which YAML surprises someone who is writing symbols.
//
// A place is a byte offset in the file's text, as repair has left it.
package document

import (
	"errors"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec/internal/problem"
)

// A Document is the text of a file.
type Document struct {
	text  string
	index *index
	log   problem.Log
}

// Plain returns a file that is no YAML, and all of its text.
func Plain(source string) (*Document, Text) {
	source = withoutFence(source)
	return &Document{text: source, index: newIndex(source, nil)}, Text{Value: source}
}

// Parse reads a file of YAML. If that fails, the log says why and ok is false.
func Parse(source string, log problem.Log) (d *Document, root Node, ok bool) {
	text, inserted := repair(source)
	d = &Document{text, newIndex(text, inserted), log}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var first *yaml.Node
	for {
		var next yaml.Node
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF) && first == nil:
			log.Fault(0, "start with a line such as kind: grammar", "the file holds no spec")
			return d, Node{}, false
		case errors.Is(err, io.EOF):
			return d, Node{d, first}, d.checkAliases(first)
		case err != nil:
			d.explain(err)
			return d, Node{}, false
		case len(next.Content) == 0 || (Node{d, next.Content[0]}).IsEmpty():
		case first == nil:
			first = next.Content[0]
		default:
			log.Fault(Node{d, &next}.At(), "put each spec in a file of its own", "a second YAML document starts here")
			return d, Node{}, false
		}
	}
}

// Position returns the line and column of a place, counted from 1, the column in characters.
func (d *Document) Position(at int) (line, col int) { return d.index.position(at) }

// checkAliases reports whether the tree, with its aliases expanded, is finite
// and within the size limit. It measures each node once.
func (d *Document) checkAliases(root *yaml.Node) bool {
	e := expansion{d: d, sizes: map[*yaml.Node]int{}, used: map[*yaml.Node]bool{}, total: len(d.text)}
	if e.measure(root); e.failed {
		return false
	}
	for _, n := range e.anchored {
		if !e.used[n] && n.Kind == yaml.ScalarNode {
			d.log.Warn(Node{d, n}.At(), quoteHint, "YAML takes &%s for an anchor, and leaves it out of the value", problem.Show(n.Anchor))
		}
	}
	return true
}

type expansion struct {
	d        *Document
	sizes    map[*yaml.Node]int // of the anchored nodes that have ended
	used     map[*yaml.Node]bool
	anchored []*yaml.Node
	total    int
	failed   bool
}

// measure recurses only as deep as the YAML library lets a file nest.
func (e *expansion) measure(n *yaml.Node) int {
	if e.failed {
		return 0
	}
	if n.Kind == yaml.AliasNode {
		size, ended := e.sizes[n.Alias]
		e.used[n.Alias] = true
		switch e.total += size; {
		case !ended:
			e.d.log.Fault(Node{e.d, n}.At(), "move it out of the value that it names", "the alias *%s stands inside its own anchor", problem.Show(n.Value))
			e.failed = true
		case e.total > limit.SpecBytes:
			e.d.log.Refuse(Node{e.d, n}.At(), "with its aliases expanded, the spec is over the limit of %d MB", limit.SpecBytes>>20)
			e.failed = true
		}
		return size
	}
	size := len(n.Value) + 1
	for _, child := range n.Content {
		size += e.measure(child)
	}
	if n.Anchor != "" {
		e.sizes[n] = size
		e.anchored = append(e.anchored, n)
	}
	return size
}
