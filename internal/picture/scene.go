package picture

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/internal/layout"
	"example.com/workbench/internal/markup"
)

const (
	fontSize    = 13
	lineHeight  = 17
	panelMargin = 8
	ringGap     = 3.5 // between the two lines of a Ring
	headLength  = 9   // of an arrow
	pageMargin  = 10
)

// A scene is a picture whose text is printable, and once arranged has a place for everything.
type scene struct {
	Picture
	layout.Drawing
	size layout.Size
}

func newScene(p *Picture) *scene {
	s := &scene{Picture: Picture{Title: markup.Printable(p.Title), Arrangement: p.Arrangement}}
	for _, node := range p.Nodes {
		node.Heading, node.Lines = markup.Visible(node.Heading), visible(node.Lines)
		s.Add(node)
	}
	for _, e := range p.Edges {
		e.Label = visible(e.Label)
		s.Edges = append(s.Edges, e)
	}
	return s
}

func visible(lines []string) []string {
	lines = slices.Clone(lines)
	for i, line := range lines {
		lines[i] = markup.Visible(line)
	}
	return lines
}

// textWidth estimates a line's width, a little on the wide side for both
// Verdana and Computer Modern, since the reader's program chooses the font.
func textWidth(line string) float64 {
	ems := 0.0
	for _, r := range line {
		switch {
		case strings.ContainsRune("iljI.,:;'!|[] ·", r):
			ems += 0.32
		case strings.ContainsRune("ftr()-", r):
			ems += 0.38
		case strings.ContainsRune("mwMW@%", r):
			ems += 0.94
		case 'A' <= r && r <= 'Z' || strings.ContainsRune("+=<>#~&", r):
			ems += 0.73
		case r < 0x100 || r == '•' || 'α' <= r && r <= 'ω':
			ems += 0.57
		default:
			ems += min(float64(markup.Width(string(r))), 1.05)
		}
	}
	return 1.11 * ems * fontSize
}

func textSize(lines []string) layout.Size {
	size := layout.Size{H: float64(len(lines) * lineHeight)}
	for _, line := range lines {
		size.W = max(size.W, textWidth(line))
	}
	return size
}

// sizes measures the nodes. Circles of one line are all as high, so that a diagram looks even.
func (s *scene) sizes() []layout.Node {
	const smallest, largest = 34, 48
	diameter := float64(smallest)
	for _, node := range s.Picture.Nodes {
		if needs := textSize(node.Lines).W + 14; node.isRound() && needs <= largest {
			diameter = max(diameter, needs)
		}
	}
	nodes := make([]layout.Node, len(s.Picture.Nodes))
	for i, node := range s.Picture.Nodes {
		size, heading := textSize(node.Lines), 1.1*textWidth(node.Heading)
		switch node.Shape {
		case Bare, Caption:
			size = layout.Size{W: 1.1*size.W + 4, H: size.H + 3}
		case Start:
			size = layout.Size{W: 1, H: 1}
		case Circle, Ring:
			height := max(diameter, size.H+14)
			if size.W+14 <= diameter && len(node.Lines) < 2 {
				size.W = height
			} else {
				size.W = max(size.W+height/2+6, height)
			}
			if size.H = height; node.Shape == Ring {
				size.W, size.H = size.W+2*ringGap, size.H+2*ringGap
			}
		case Panel:
			size = layout.Size{W: max(size.W, heading) + 2*panelMargin, H: float64(len(node.text())*lineHeight) + panelMargin}
		case Tag:
			size = layout.Size{W: size.W + heading + 14, H: size.H + 3}
		}
		nodes[i] = layout.Node{Size: size, Round: node.isRound(), Root: node.Shape == Start || node.Shape == Caption}
	}
	return nodes
}

func (n Node) isRound() bool { return n.Shape == Circle || n.Shape == Ring }

// text returns the node's lines, after a Panel's heading.
func (n Node) text() []string {
	if n.Shape == Panel && n.Heading != "" {
		return append([]string{n.Heading}, n.Lines...)
	}
	return n.Lines
}

// look returns how a line of the node's text is set.
func (n Node) look(line int) (bold bool, tone Tone) {
	line -= len(n.text()) - len(n.Lines)
	switch {
	case n.Shape != Panel:
		return n.Shape == Caption, n.Tone
	case line < 0:
		return true, n.Tone
	case n.Kernel > 0 && line >= n.Kernel:
		return false, Faint
	}
	return false, Ink
}

// colours returns the tone's colour for lines and text, and a pale one for filling.
func (t Tone) colours() (line, fill string) {
	pair := [...][2]string{
		Ink: {"#1f2328", "#f6f8fa"}, Accent: {"#0b5cad", "#e7f1fc"}, Second: {"#9a4a00", "#fff3e3"},
		Alarm: {"#b3170b", "#fdecea"}, Faint: {"#606975", "#ffffff"},
	}[t]
	return pair[0], pair[1]
}

func (s *scene) arrange() error {
	nodes := s.sizes()
	if s.Arrangement == Forest {
		s.plant(nodes)
	} else {
		g := layout.Graph{Nodes: nodes, Down: s.Arrangement == Down}
		for _, e := range s.Edges {
			label := textSize(e.Label)
			if label.W > 0 {
				label.W += 4
			}
			g.Edges = append(g.Edges, layout.Edge{From: e.From, To: e.To, Label: label})
		}
		drawing, err := layout.Layered(g)
		if err != nil {
			return err
		}
		s.Drawing = *drawing
	}
	s.frame()
	return nil
}

// frame moves everything onto a page that starts at 0, 0.
func (s *scene) frame() {
	low, high := layout.Point{X: math.Inf(1), Y: math.Inf(1)}, layout.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	cover := func(p layout.Point) {
		low, high = layout.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, layout.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	for _, b := range slices.Concat(s.Drawing.Nodes, s.Labels) {
		if b.W > 0 {
			cover(b.Min())
			cover(b.Max())
		}
	}
	for _, curve := range s.Curves {
		for step := range 4 * curve.Arcs() {
			cover(curve.At(step/4, float64(step%4)/4))
		}
	}
	if len(s.Drawing.Nodes) == 0 {
		cover(layout.Point{})
	}
	shift := layout.Point{X: pageMargin - low.X, Y: pageMargin - low.Y}
	s.size = layout.Size{W: math.Ceil(high.X - low.X + 2*pageMargin), H: math.Ceil(high.Y - low.Y + 2*pageMargin)}
	for _, boxes := range [][]layout.Box{s.Drawing.Nodes, s.Labels} {
		for i := range boxes {
			boxes[i].Centre = boxes[i].Centre.Add(shift)
		}
	}
	for _, curve := range s.Curves {
		for i := range curve {
			curve[i] = curve[i].Add(shift)
		}
	}
}

// number writes a length to a tenth of a unit.
func number(x float64) string {
	return strconv.FormatFloat(float64(int64(math.Round(x*10+1e-6)))/10, 'f', -1, 64)
}
