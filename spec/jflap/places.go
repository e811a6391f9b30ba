package jflap

import (
	"math"
	"unicode/utf8"

	"example.com/workbench/internal/layout"
)

// Lengths on JFLAP's canvas.
const (
	stateSize      = 60 // the circle is 40 wide, and needs room around it
	characterWidth = 8
	lineHeight     = 16
	margin         = 70
	gridStep       = 140
)

// Past these sizes a layered drawing is slow to find, and no easier to read than a grid.
const (
	mostLayeredStates = 200
	mostLayeredEdges  = 600
)

// places returns the centre of each state.
func (d *diagram) places() []layout.Point {
	places := make([]layout.Point, len(d.states))
	drawing := d.layered()
	if drawing == nil {
		columns := int(math.Ceil(math.Sqrt(float64(len(places)))))
		for i := range places {
			places[i] = layout.Point{X: float64(margin + i%columns*gridStep), Y: float64(margin + i/columns*gridStep)}
		}
		return places
	}
	corner := drawing.Nodes[0].Centre
	for _, boxes := range [][]layout.Box{drawing.Nodes, drawing.Labels} {
		for _, box := range boxes {
			corner = layout.Point{X: min(corner.X, box.Centre.X), Y: min(corner.Y, box.Centre.Y)}
		}
	}
	for i, node := range drawing.Nodes {
		places[i] = layout.Point{X: math.Round(margin + node.Centre.X - corner.X), Y: math.Round(margin + node.Centre.Y - corner.Y)}
	}
	return places
}

// layered returns nil if the diagram is too large.
func (d *diagram) layered() *layout.Drawing {
	if len(d.states) > mostLayeredStates {
		return nil
	}
	var g layout.Graph
	for i := range d.states {
		g.Nodes = append(g.Nodes, layout.Node{Size: layout.Size{W: stateSize, H: stateSize}, Round: true, Root: i == d.initial})
	}
	edgeOf := map[[2]int]int{}
	for _, t := range d.transitions {
		i, known := edgeOf[[2]int{t.from, t.to}]
		if !known {
			i = len(g.Edges)
			edgeOf[[2]int{t.from, t.to}] = i
			g.Edges = append(g.Edges, layout.Edge{From: t.from, To: t.to})
		}
		const punctuation = 5 // as in a , Z ; AZ
		width := punctuation + utf8.RuneCountInString(t.read+t.pop+t.push+t.output)
		label := &g.Edges[i].Label
		label.W, label.H = max(label.W, float64(width*characterWidth)), label.H+lineHeight
	}
	if len(g.Edges) > mostLayeredEdges {
		return nil
	}
	drawing, err := layout.Layered(g)
	if err != nil {
		return nil
	}
	return drawing
}
