package picture

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"example.com/workbench/internal/layout"
	"example.com/workbench/internal/markup/latextest"
)

var awkward = []string{"<script>", `"a\`, "&amp;", `$x#_{}%^~`, "[*", `\N`, "ε → δ", "a, b", "]]>", "|"}

// everyShape returns pictures in which each awkward text stands in each place.
func everyShape() []*Picture {
	graph := &Picture{Title: "<t>\n\\end{x}\""}
	for i, text := range awkward {
		graph.Add(Node{Shape: Shape(i) % (Tag + 1), Tone: Tone(i) % (Faint + 1), Heading: text, Lines: []string{text, text}[:1+i%2], Kernel: 1, State: text})
		graph.Join(i, i/2, Arrow, text, "\x00")
	}
	return []*Picture{graph, randomForest(rand.New(rand.NewPCG(1, 1)), awkward), {}}
}

func randomForest(r *rand.Rand, texts []string) *Picture {
	p := &Picture{Arrangement: Forest}
	text := func() []string { return []string{texts[r.IntN(len(texts))]} }
	size := 2 + r.IntN(20)
	for v := range size {
		if p.Add(Node{Lines: text()}); v > 0 && r.IntN(10) > 0 {
			p.Join(r.IntN(v), v, Branch)
		}
	}
	for v := range size {
		for range r.IntN(3) {
			tag := p.Add(Node{Shape: Tag, Heading: "12", Lines: text()})
			if host := &p.Nodes[v]; r.IntN(2) == 0 {
				host.Before = append(host.Before, tag)
			} else {
				host.After = append(host.After, tag)
			}
		}
	}
	branches := slices.Clone(p.Edges)
	for v := range size { // attributes depend on each other within a rule
		tags := slices.Concat(p.Nodes[v].Before, p.Nodes[v].After)
		for _, e := range branches {
			if e.From == v {
				tags = slices.Concat(tags, p.Nodes[e.To].Before, p.Nodes[e.To].After)
			}
		}
		for i := 1; i < len(tags); i++ {
			p.Join(tags[i], tags[r.IntN(i)], Arrow)
		}
	}
	return p
}

func written(t *testing.T, p *Picture, format string) string {
	t.Helper()
	var b strings.Builder
	if err := p.Write(&b, format); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// textsOf returns all the character data of an SVG file, which must be well formed.
func textsOf(t *testing.T, svg string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		if data, ok := token.(xml.CharData); ok {
			texts = append(texts, string(data))
		}
	}
}

func hasAllTexts(t *testing.T, svg string) {
	t.Helper()
	texts := textsOf(t, svg)
	for _, want := range append([]string{`\x00`}, awkward...) {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	hasAllTexts(t, written(t, everyShape()[0], "svg"))
	for _, p := range everyShape() {
		textsOf(t, written(t, p, "svg"))
	}
}

func TestTikZCompiles(t *testing.T) {
	var page strings.Builder
	for _, p := range everyShape() {
		page.WriteString(written(t, p, "tikz") + "\n")
	}
	if log := latextest.Compile(t, page.String()); strings.Contains(log, "Missing character") {
		t.Error(log)
	}
}

func TestGraphviz(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	for i, p := range everyShape() {
		dot := exec.Command("dot", "-Tsvg")
		var complaints bytes.Buffer
		dot.Stdin, dot.Stderr = strings.NewReader(written(t, p, "dot")), &complaints
		svg, err := dot.Output()
		if err != nil {
			t.Fatalf("%v: %s", err, &complaints)
		}
		if i == 0 {
			hasAllTexts(t, string(svg))
		}
		if !strings.HasPrefix(written(t, p, "png"), "\x89PNG") || !strings.HasPrefix(written(t, p, "pdf"), "%PDF") {
			t.Errorf("picture %d is not painted", i)
		}
	}
}

func TestMissingGraphvizIsExplained(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := everyShape()[0].Write(io.Discard, "png"); err == nil || !strings.Contains(err.Error(), "install the package graphviz") {
		t.Error(err)
	}
}

func TestNoTextIsCoveredInAForest(t *testing.T) {
	for seed := range uint64(200) {
		s := newScene(randomForest(rand.New(rand.NewPCG(seed, 0)), []string{"E", "名词短语", "val = 12345", "+"}))
		if err := s.arrange(); err != nil {
			t.Fatal(err)
		}
		page := layout.Box{Centre: layout.Point{X: s.size.W / 2, Y: s.size.H / 2}, Size: s.size}
		for i, a := range s.Drawing.Nodes {
			overlaps := func(b layout.Box) bool {
				return math.Abs(a.Centre.X-b.Centre.X) < (a.W+b.W)/2 && math.Abs(a.Centre.Y-b.Centre.Y) < (a.H+b.H)/2
			}
			if slices.ContainsFunc(s.Drawing.Nodes[:i], overlaps) || !page.Contains(a.Min()) || !page.Contains(a.Max()) {
				t.Fatalf("seed %d: node %d is on another, or off the page", seed, i)
			}
		}
		for i, curve := range s.Curves {
			for step := range 40 {
				p := curve.At(0, float64(step)/39)
				if slices.ContainsFunc(s.Drawing.Nodes, func(b layout.Box) bool { return b.Grown(-0.5).Contains(p) }) {
					t.Fatalf("seed %d: edge %d runs through a node", seed, i)
				}
			}
		}
	}
}
