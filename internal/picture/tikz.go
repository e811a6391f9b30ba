package picture

import (
	"bufio"
	"fmt"
	"strings"

	"example.com/workbench/internal/layout"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/markup"
)

const (
	pointsPerUnit = 0.7
	longestInTeX  = 16000 // points
)

// tikz writes a picture that shrinks, where it must, to fit the line and the page.
func (s *scene) tikz(w *bufio.Writer) error {
	width, height := s.size.W*pointsPerUnit, s.size.H*pointsPerUnit
	if max(width, height) > longestInTeX {
		return &limit.Error{Message: "the picture is larger than TeX can measure; write it as svg or dot"}
	}
	fmt.Fprintf(w, "%% %s\n%% Needs \\usepackage{tikz} and \\usetikzlibrary{automata, arrows.meta}.\n", s.Title)
	fmt.Fprintf(w, "\\noindent\\begingroup\\pgfmathsetmacro{\\shrink}{min(1, \\linewidth/%.0f, 0.9*\\textheight/%.0f)}%%\n", width+1, height+1)
	fmt.Fprintf(w, "\\begin{tikzpicture}[x=%[1]gpt, y=-%[1]gpt, scale=\\shrink, transform shape, line width=\\shrink*0.5pt,\n", pointsPerUnit)
	fmt.Fprintf(w, "  >={Stealth[length=\\shrink*6pt]}, double distance=\\shrink*1.6pt, inner sep=0pt, font=\\fontsize{9}{%.1f}\\selectfont]\n", lineHeight*pointsPerUnit)
	for i, node := range s.Picture.Nodes {
		if node.Shape != Start {
			tikzNode(w, i, node, s.Drawing.Nodes[i])
		}
	}
	for i, e := range s.Edges {
		if e.Stroke != Hidden {
			tikzEdge(w, e, s.Curves[i], s.Labels[i])
		}
	}
	fmt.Fprintln(w, `\end{tikzpicture}\endgroup`)
	return nil
}

func (t Tone) tikz() string {
	return [...]string{Ink: "black", Accent: "blue!60!black", Second: "orange!60!black", Alarm: "red!70!black", Faint: "black!65"}[t]
}

// tikzOptions writes options in brackets, with the tone's colour unless that is the default.
func tikzOptions(tone Tone, options ...string) string {
	if tone != Ink {
		options = append(options, "color="+tone.tikz())
	}
	if len(options) == 0 {
		return ""
	}
	return "[" + strings.Join(options, ", ") + "]"
}

func tikzPoint(p layout.Point) string { return "(" + number(p.X) + "," + number(p.Y) + ")" }

func tikzNode(w *bufio.Writer, i int, node Node, b layout.Box) {
	var options, lines []string
	points := func(length float64) string { return number(length*pointsPerUnit) + "pt" }
	if node.Shape == Ring {
		b = b.Grown(-ringGap / 2) // TikZ draws a line on either side
	}
	switch {
	case node.isRound() && b.W == b.H:
		options = []string{"state", "minimum size=" + points(b.H)}
	case node.isRound():
		options = []string{"draw", `rounded corners=\shrink*` + points(b.H/2), "minimum width=" + points(b.W), "minimum height=" + points(b.H)}
	case node.Shape == Panel || node.Shape == Tag:
		options = []string{"draw", `rounded corners=\shrink*2pt`, "minimum width=" + points(b.W), "minimum height=" + points(b.H)}
	}
	if node.Shape == Ring {
		options = append(options, "accepting")
	}
	for k, line := range node.text() {
		line = markup.LaTeX(line)
		bold, tone := node.look(k)
		if bold {
			line = `\textbf{` + line + "}"
		} else if node.Shape == Tag && node.Heading != "" {
			line = `\textbf{` + markup.LaTeX(node.Heading) + "} " + line
		}
		if tone != node.Tone {
			line = `\textcolor{` + tone.tikz() + "}{" + line + "}"
		}
		lines = append(lines, line)
	}
	if node.Shape == Panel {
		options = append(options, "align=left", "text width="+points(b.W-2*panelMargin+3))
	} else if len(lines) > 1 {
		options = append(options, "align=center")
	}
	fmt.Fprintf(w, "  \\node%s (n%d) at %s {%s};\n", tikzOptions(node.Tone, options...), i, tikzPoint(b.Centre), tikzLines(lines))
}

// tikzLines gives each line a strut, so that all are as high and as deep.
func tikzLines(lines []string) string { return `\strut ` + strings.Join(lines, `\\\strut `) }

func tikzEdge(w *bufio.Writer, e Edge, curve layout.Curve, label layout.Box) {
	options := map[Stroke][]string{Arrow: {"->"}, Dotted: {"densely dotted"}}[e.Stroke]
	fmt.Fprintf(w, "  \\draw%s %s", tikzOptions(e.Tone, options...), tikzPoint(curve[0]))
	if line := layout.Line(curve[0], curve[3]); len(curve) == 4 && line[1].Distance(curve[1])+line[2].Distance(curve[2]) < 0.5 {
		fmt.Fprintf(w, " -- %s", tikzPoint(curve[3]))
	} else {
		for k := 1; k < len(curve); k += 3 {
			fmt.Fprintf(w, " .. controls %s and %s .. %s", tikzPoint(curve[k]), tikzPoint(curve[k+1]), tikzPoint(curve[k+2]))
		}
	}
	fmt.Fprintln(w, ";")
	if len(e.Label) > 0 {
		lines := make([]string, len(e.Label))
		for k, line := range e.Label {
			lines[k] = markup.LaTeX(line)
		}
		fmt.Fprintf(w, "  \\node%s at %s {%s};\n", tikzOptions(e.Tone, "align=center"), tikzPoint(label.Centre), tikzLines(lines))
	}
}
