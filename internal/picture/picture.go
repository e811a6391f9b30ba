// Package picture holds diagrams, and writes them as SVG, TikZ, DOT, PNG and PDF.
// A Picture says what is shown; package layout decides where.
package picture

import (
	"bufio"
	"fmt"
	"io"
)

// A Picture is nodes joined by edges.
type Picture struct {
	Title       string
	Arrangement Arrangement
	Nodes       []Node
	Edges       []Edge
	Notes       []string // what a reader should be told, beside the picture
}

// An Arrangement says how a picture is laid out.
type Arrangement uint8

// The arrangements. In the last two, a node's edges leave it in the order given.
const (
	Across Arrangement = iota // any graph, from left to right
	Down                      // a graph without cycles, from top to bottom
	Forest                    // trees, side by side
)

// A Node is some lines of text in a shape.
type Node struct {
	Shape   Shape
	Tone    Tone
	Heading string // in bold: a Panel's first line, or the start of a Tag
	Lines   []string
	Kernel  int // if not 0, the lines of a Panel after this many are faint
	// Before and After are the Tags that stand beside a node of a Forest.
	Before, After []int
	State         string // the name by which a trace knows it
}

// A Shape is the outline of a node.
type Shape uint8

// The shapes.
const (
	Bare    Shape = iota // no outline
	Caption              // the same, in bold; a diagram or a tree starts from it
	Start                // nothing but the tail of the arrow into a start state
	Circle               // a capsule if the text is long
	Ring                 // a Circle with a double line
	Panel                // a box of lines set flush left
	Tag                  // a small box of one line
)

// A Tone is a colour with a meaning.
type Tone uint8

// The tones.
const (
	Ink    Tone = iota
	Accent      // terminals, synthesized attributes, and the way that a run took
	Second      // inherited attributes
	Alarm       // conflicts
	Faint
)

// An Edge joins two nodes, by their indices. In the arrangement Across, two
// edges do not have the same ends: they are one, with both labels.
type Edge struct {
	From, To int
	Label    []string // its lines
	Stroke   Stroke
	Tone     Tone
	Moves    []int // the rules or moves by which a trace knows it
}

// A Stroke is a kind of line.
type Stroke uint8

// The strokes.
const (
	Arrow  Stroke = iota // in a Forest, it joins Tags on the same or the next level
	Branch               // a plain line
	Dotted
	Hidden // it only places a tree under its Caption
)

// Add appends a node, and returns its index.
func (p *Picture) Add(node Node) int {
	p.Nodes = append(p.Nodes, node)
	return len(p.Nodes) - 1
}

// Join appends an edge.
func (p *Picture) Join(from, to int, stroke Stroke, label ...string) {
	p.Edges = append(p.Edges, Edge{From: from, To: to, Stroke: stroke, Label: label})
}

// Formats returns the names that Write takes.
func Formats() []string { return []string{"svg", "tikz", "dot", "png", "pdf"} }

// Write writes the picture. PNG and PDF need Graphviz.
func (p *Picture) Write(w io.Writer, format string) error {
	writers := map[string]func(*scene, *bufio.Writer) error{
		"svg": (*scene).svg, "tikz": (*scene).tikz,
		"png": func(s *scene, w *bufio.Writer) error { return s.graphviz(w, "png") },
		"pdf": func(s *scene, w *bufio.Writer) error { return s.graphviz(w, "pdf") },
	}
	out := bufio.NewWriter(w)
	if format == "dot" {
		newScene(p).dot(out)
		return out.Flush()
	}
	write, ok := writers[format]
	if !ok {
		return fmt.Errorf("a picture has no format %q; choose from svg, tikz, dot, png, pdf", format)
	}
	s := newScene(p)
	if err := s.arrange(); err != nil {
		return err
	}
	if err := write(s, out); err != nil {
		return err
	}
	return out.Flush()
}
