package picture

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"time"

	"example.com/workbench/internal/layout"
	"example.com/workbench/internal/limit"
)

// dot writes the graph for Graphviz. If the scene is arranged, that says where everything goes.
func (s *scene) dot(w *bufio.Writer) {
	order := "ordering=out, nodesep=0.2, ranksep=0.35"
	if s.Arrangement == Across {
		order = "rankdir=LR"
	}
	fmt.Fprintf(w, "digraph %s {\n  graph [%s];\n", dotText(`\n`, s.Title), order)
	fmt.Fprintf(w, "  node [fontname=Helvetica, fontsize=%[1]d];\n  edge [fontname=Helvetica, fontsize=%[1]d, arrowsize=0.9];\n", fontSize)
	for i, node := range s.Picture.Nodes {
		attributes := dotNode(node)
		if s.Drawing.Nodes != nil {
			attributes = append(attributes, s.placedNode(node, s.Drawing.Nodes[i])...)
		}
		fmt.Fprintf(w, "  n%d [%s];\n", i, strings.Join(attributes, ", "))
	}
	if s.Arrangement == Forest && s.Drawing.Nodes == nil {
		s.dotRows(w)
	}
	for i, e := range s.Edges {
		attributes := s.dotEdge(e)
		if s.Curves != nil {
			attributes = append(attributes, s.placedEdge(e, s.Curves[i], s.Labels[i])...)
		}
		fmt.Fprintf(w, "  n%d -> n%d [%s];\n", e.From, e.To, strings.Join(attributes, ", "))
	}
	fmt.Fprintln(w, "}")
}

// dotRows keeps tags beside their nodes, by chaining siblings and their tags with unseen edges.
func (s *scene) dotRows(w *bufio.Writer) {
	trees, families := s.trees()
	for _, tree := range trees {
		families = append(families, tree[:1])
	}
	for _, siblings := range families {
		var row []int
		for _, v := range siblings {
			row = append(append(append(row, s.Picture.Nodes[v].Before...), v), s.Picture.Nodes[v].After...)
		}
		if len(row) > len(siblings) {
			chain := strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", " -> n")
			fmt.Fprintf(w, "  {rank=same; n%s [style=invis, weight=10]}\n", chain)
		}
	}
}

// dotText quotes lines, with a break after each but the last.
func dotText(lineBreak string, lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(line, `\`, `\\`), `"`, `\"`), "&", "&amp;")
	}
	return `"` + strings.Join(escaped, lineBreak) + `"`
}

func dotColours(tone Tone) []string {
	if colour, _ := tone.colours(); tone != Ink {
		return []string{`color="` + colour + `"`, `fontcolor="` + colour + `"`}
	}
	return nil
}

func dotNode(node Node) []string {
	label, shape := dotText(`\n`, node.Lines...), "shape=circle"
	switch node.Shape {
	case Bare:
		shape = "shape=plaintext, width=0, height=0, margin=0.03"
	case Caption:
		shape = `shape=plaintext, width=0, height=0, fontname="Helvetica-Bold"`
	case Start:
		shape = "shape=none, width=0, height=0"
	case Panel:
		label, shape = dotText(`\l`, slices.Concat(node.text(), []string{""})...), "shape=box"
	case Tag:
		label, shape = dotText(`\n`, strings.TrimSpace(node.Heading+" "+strings.Join(node.Lines, " "))), "shape=box, height=0, margin=0.04"
	default:
		if textSize(node.Lines).W > 40 || len(node.Lines) > 1 {
			shape = "shape=ellipse"
		}
		if node.Shape == Ring {
			shape += ", peripheries=2"
		}
	}
	return append([]string{"label=" + label, shape}, dotColours(node.Tone)...)
}

func (s *scene) dotEdge(e Edge) []string {
	var attributes []string
	if len(e.Label) > 0 {
		attributes = append(attributes, "label="+dotText(`\n`, e.Label...))
	}
	switch {
	case e.Stroke != Arrow:
		attributes = append(attributes, "dir=none"+map[Stroke]string{Dotted: ", style=dotted", Hidden: ", style=invis"}[e.Stroke])
	case s.Arrangement == Forest:
		attributes = append(attributes, "constraint=false")
	}
	return append(attributes, dotColours(e.Tone)...)
}

func (s *scene) dotPoint(p layout.Point) string { return number(p.X) + "," + number(s.size.H-p.Y) }

func (s *scene) placedNode(node Node, b layout.Box) []string {
	if node.Shape == Ring {
		b = b.Grown(-4) // Graphviz adds the outer line
	}
	place := []string{fmt.Sprintf(`pos="%s", fixedsize=true, width=%.3f, height=%.3f`, s.dotPoint(b.Centre), b.W/72, b.H/72)}
	if node.isRound() && b.W == b.H {
		return append(place, "shape=circle")
	} else if node.isRound() {
		return append(place, "shape=box, style=rounded")
	}
	return place
}

func (s *scene) placedEdge(e Edge, curve layout.Curve, label layout.Box) []string {
	rim := func(node int) layout.Box {
		if b := s.Drawing.Nodes[node]; b.Round && b.W != b.H {
			return b.Grown(2) // Graphviz rounds the corners of a capsule less
		}
		return layout.Box{}
	}
	curve = curve.Between(rim(e.From), rim(e.To))
	var points []string
	if e.Stroke == Arrow {
		points, curve = []string{"e," + s.dotPoint(curve[len(curve)-1])}, curve.Shortened(headLength)
	}
	for _, p := range curve {
		points = append(points, s.dotPoint(p))
	}
	place := []string{`pos="` + strings.Join(points, " ") + `"`}
	if len(e.Label) > 0 {
		place = append(place, `lp="`+s.dotPoint(label.Centre)+`"`)
	}
	return place
}

const (
	graphvizTime = time.Minute
	mostPixels   = 40e6
)

// graphviz has dot paint the scene as it is arranged. Some installations lack
// the engine that keeps given positions, and there dot lays the graph out itself.
func (s *scene) graphviz(w *bufio.Writer, format string) error {
	program, err := exec.LookPath("dot")
	if err != nil {
		return fmt.Errorf("%s pictures need Graphviz's dot, which is not on the PATH; install the package graphviz, or write svg, tikz or dot", strings.ToUpper(format))
	}
	options := []string{"-T" + format, "-Gpad=0.14"}
	if format == "png" {
		options = append(options, fmt.Sprintf("-Gdpi=%.0f", 72*min(2, math.Sqrt(mostPixels/(s.size.W*s.size.H)), 30000/max(s.size.W, s.size.H))))
	}
	image, err := s.paint(program, append(options, "-Kneato", "-n2"))
	if err != nil && !limit.Reached(err) {
		image, err = (&scene{Picture: s.Picture}).paint(program, options)
	}
	if err == nil {
		_, err = w.Write(image)
	}
	return err
}

func (s *scene) paint(program string, options []string) ([]byte, error) {
	var source bytes.Buffer
	w := bufio.NewWriter(&source)
	s.dot(w)
	_ = w.Flush() // a Buffer does not fail
	ctx, cancel := context.WithTimeout(context.Background(), graphvizTime)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, options...)
	cmd.Stdin = &source
	image, err := cmd.Output()
	if ctx.Err() != nil {
		return nil, &limit.Error{Message: "Graphviz's dot did not finish within a minute; write the picture as svg"}
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("dot failed: %s", strings.TrimSpace(string(exit.Stderr)))
	}
	return image, err
}
