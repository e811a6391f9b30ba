package picture

import (
	"bufio"
	"fmt"
	"html"
	"strings"

	"example.com/workbench/internal/layout"
)

// svg uses no ids, markers or stylesheet, so that several pictures can share a
// page and office programs can import them.
func (s *scene) svg(w *bufio.Writer) error {
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="Verdana, DejaVu Sans, sans-serif" font-size="%[3]d" text-anchor="middle" stroke-width="1.2">`+"\n", s.size.W, s.size.H, fontSize)
	fmt.Fprintf(w, "<title>%s</title>\n<rect width=\"%g\" height=\"%g\" fill=\"#fff\"/>\n", html.EscapeString(s.Title), s.size.W, s.size.H)
	for i, e := range s.Edges {
		if e.Stroke != Hidden {
			svgEdge(w, e, s.Curves[i], s.Labels[i])
		}
	}
	for i, node := range s.Picture.Nodes {
		if node.Shape != Start {
			svgNode(w, node, s.Drawing.Nodes[i])
		}
	}
	fmt.Fprintln(w, "</svg>")
	return nil
}

func svgPoints(points ...layout.Point) string {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = number(p.X) + "," + number(p.Y)
	}
	return strings.Join(pairs, " ")
}

func svgEdge(w *bufio.Writer, e Edge, curve layout.Curve, label layout.Box) {
	colour, _ := e.Tone.colours()
	moves, style, tip := "", "", curve[len(curve)-1]
	if len(e.Moves) > 0 {
		moves = fmt.Sprintf(` data-moves="%s"`, strings.Trim(fmt.Sprint(e.Moves), "[]"))
	}
	switch e.Stroke {
	case Dotted:
		style = ` stroke-dasharray="2 3"`
	case Arrow:
		curve = curve.Shortened(headLength)
	}
	fmt.Fprintf(w, `<g%s><path d="M%s C%s" fill="none" stroke="%s"%s/>`, moves, svgPoints(curve[0]), svgPoints(curve[1:]...), colour, style)
	if base := curve[len(curve)-1]; e.Stroke == Arrow {
		dx, dy := 0.38*(tip.Y-base.Y), 0.38*(base.X-tip.X)
		fmt.Fprintf(w, `<polygon points="%s" fill="%s"/>`, svgPoints(tip, base.Add(layout.Point{X: dx, Y: dy}), base.Add(layout.Point{X: -dx, Y: -dy})), colour)
	}
	for k, line := range e.Label {
		move := ""
		if len(e.Moves) == len(e.Label) {
			move = fmt.Sprintf(` data-moves="%d"`, e.Moves[k])
		}
		svgText(w, label.Centre.X, baseline(label, k, len(e.Label)), e.Tone, move, html.EscapeString(line))
	}
	fmt.Fprintln(w, "</g>")
}

// baseline returns where the k-th of n lines sits, if they are centred in a box.
func baseline(b layout.Box, k, n int) float64 {
	return b.Centre.Y + (float64(k)-float64(n-1)/2)*lineHeight + 0.35*fontSize
}

func svgText(w *bufio.Writer, x, y float64, tone Tone, attributes, content string) {
	colour, _ := tone.colours()
	fmt.Fprintf(w, `<text x="%s" y="%s" fill="%s"%s>%s</text>`, number(x), number(y), colour, attributes, content)
}

func svgNode(w *bufio.Writer, node Node, b layout.Box) {
	state := ""
	if node.State != "" {
		state = fmt.Sprintf(` data-state="%s"`, html.EscapeString(node.State))
	}
	fmt.Fprintf(w, "<g%s>", state)
	outline := func(b layout.Box, radius float64) {
		colour, fill := node.Tone.colours()
		fmt.Fprintf(w, `<rect x="%s" y="%s" width="%s" height="%s" rx="%s" fill="%s" stroke="%s"/>`,
			number(b.Min().X), number(b.Min().Y), number(b.W), number(b.H), number(radius), fill, colour)
	}
	switch node.Shape {
	case Circle:
		outline(b, b.H/2)
	case Ring:
		outline(b, b.H/2)
		outline(b.Grown(-ringGap), b.H/2-ringGap)
	case Panel, Tag:
		outline(b, 4)
	}
	lines := node.text()
	for k, line := range lines {
		x, attributes, content := b.Centre.X, "", html.EscapeString(line)
		bold, tone := node.look(k)
		if bold {
			attributes = ` font-weight="bold"`
		}
		if node.Shape == Panel {
			x, attributes = b.Min().X+panelMargin, attributes+` text-anchor="start"`
		} else if node.Heading != "" {
			content = `<tspan font-weight="bold">` + html.EscapeString(node.Heading) + "</tspan>\u00a0" + content
		}
		svgText(w, x, baseline(b, k, len(lines)), tone, attributes, content)
	}
	fmt.Fprintln(w, "</g>")
}
