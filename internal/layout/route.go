package layout

// Edges. Each is a smooth curve through the few slots where it bends. Where
// that would touch a node or a label, it is made to run level past it, in its own
// slot, which is always free.

import (
	"cmp"
	"math"
	"slices"
)

const (
	portMargin = 7 // between a corner of a node and an edge that meets it
	portGap    = 11
	clearance  = 3 // between an edge and a node that it passes
)

// An obstacle is a rectangle that edges avoid, but for those of its owner.
type obstacle struct {
	Box
	owner *slot
}

func (d *grid) route() *Drawing {
	drawing := &Drawing{Curves: make([]Curve, len(d.Edges)), Labels: make([]Box, len(d.Edges))}
	obstacles := make([][]obstacle, len(d.columns))
	block := func(s *slot, b Box, owner *slot) {
		obstacles[s.column] = append(obstacles[s.column], obstacle{b, owner})
	}
	for _, s := range d.slots[:len(d.Nodes)] {
		node := Box{s.Point, s.node.Size, s.node.Round}
		drawing.Nodes = append(drawing.Nodes, node)
		for _, part := range rectangles(node.Grown(clearance)) {
			block(s, part, s)
		}
	}
	for i, e := range d.Edges {
		s := d.slots[e.From]
		if d.paths[i] == nil {
			top := s.Y - s.node.H/2
			drawing.Curves[i] = loop(drawing.Nodes[e.From])
			drawing.Labels[i] = Box{Centre: Point{s.X, top - loopHeight - labelOffset - e.Label.H/2}, Size: e.Label}
			block(s, Box{Centre: Point{s.X, top - loopHeight/2}, Size: Size{loopWidth, loopHeight}}, nil)
		} else {
			s = labelSlot(d.paths[i])
			offset := labelOffset + e.Label.H/2
			if !s.under {
				offset = -offset
			}
			drawing.Labels[i] = Box{Centre: Point{d.middles[s.column], s.Y + offset}, Size: e.Label}
		}
		if e.Label.W > 0 {
			block(s, drawing.Labels[i], nil)
		}
	}
	ports := d.ports()
	for i, e := range d.Edges {
		if path := d.paths[i]; path != nil {
			curve := routeEdge(path, ports, obstacles)
			if path[0] != d.slots[e.From] {
				curve = curve.reversed()
			}
			drawing.Curves[i] = curve.Between(drawing.Nodes[e.From], drawing.Nodes[e.To])
		}
	}
	return drawing
}

// rectangles returns a few that cover a box closely.
func rectangles(b Box) []Box {
	if !b.Round {
		return []Box{b}
	}
	var parts []Box
	diameter := min(b.W, b.H)
	for _, cut := range [...]Size{{0, 0.5}, {0.13, 0.13}, {0.5, 0}} {
		parts = append(parts, Box{Centre: b.Centre, Size: Size{b.W - cut.W*diameter, b.H - cut.H*diameter}})
	}
	return parts
}

func loop(node Box) Curve {
	x, top := node.Centre.X, node.Min().Y
	return Curve{{x - 2, top + 9}, {x - 38, top - 38}, {x + 38, top - 38}, {x + 2, top + 9}}.Between(node, node)
}

// A joint is where an edge meets a node: the node's slot and the edge's next one.
type joint struct{ node, next *slot }

// ports spreads the edges over the sides of each node, and returns their heights.
func (d *grid) ports() map[joint]float64 {
	ports := map[joint]float64{}
	for _, s := range d.slots[:len(d.Nodes)] {
		for _, side := range [...][]*slot{s.left, s.right} {
			side = slices.SortedFunc(slices.Values(side), func(a, b *slot) int { return cmp.Compare(a.index, b.index) })
			reach := max(s.node.H/2-portMargin, 0)
			gap := min(portGap, 2*reach/float64(max(len(side)-1, 1)))
			beads := make([]bead, len(side))
			for i, next := range side {
				highest, lowest := s.Y-reach+float64(i)*gap, s.Y+reach-float64(len(side)-1-i)*gap
				beads[i] = bead{min(max((s.Y+next.Y)/2, highest), lowest), 1, gap}
			}
			for i, y := range thread(beads) {
				ports[joint{s, side[i]}] = y
			}
		}
	}
	return ports
}

// A gate is the level stretch, perhaps just a point, that an edge may be made to take in one column.
type gate struct {
	from, to, y float64
	used        bool
}

func routeEdge(path []*slot, ports map[joint]float64, obstacles [][]obstacle) Curve {
	last := len(path) - 1
	gates := make([]gate, len(path))
	for k, s := range path {
		gates[k] = gate{from: s.X, to: s.X, y: s.Y, used: s.node == nil && s.label.W > 0}
	}
	for _, ends := range [...][2]int{{0, 1}, {last, last - 1}} {
		s, next := path[ends[0]], path[ends[1]]
		x := s.anchor(next).X
		gates[ends[0]] = gate{x, x, ports[joint{s, next}], true}
	}
	useBends(gates)
	for {
		curve := spline(knots(path, gates))
		clear := true
		for k, s := range path {
			for _, o := range obstacles[s.column] {
				if o.owner != s && gates[k].avoid(curve, o.Box) {
					clear = false
					break
				}
			}
		}
		if clear {
			return curve
		}
	}
}

// useBends uses the gates at which the path turns.
func useBends(gates []gate) {
	for k := 1; k < len(gates)-1; k++ {
		before, g, after := gates[k-1], &gates[k], gates[k+1]
		straight := before.y + (after.y-before.y)*(g.from-before.from)/(after.from-before.from)
		g.used = g.used || math.Abs(g.y-straight) > 1
	}
}

func knots(path []*slot, gates []gate) []Point {
	var knots []Point
	for k, g := range gates {
		if !g.used {
			continue
		}
		from, to := Point{g.from, g.y}, Point{g.to, g.y}
		switch s := path[k]; {
		case s.node == nil || !s.node.Round:
		case k == 0:
			from = s.Point
		default:
			to = s.Point
		}
		switch {
		case g.from < g.to:
			knots = append(knots, from, to)
		case k == 0:
			knots = append(knots, from)
		default:
			knots = append(knots, to)
		}
	}
	return knots
}

// avoid tightens the gate if the curve meets the box, and reports whether it has.
func (g *gate) avoid(curve Curve, b Box) bool {
	left, right := max(b.Min().X, curve[0].X), min(b.Max().X, curve[len(curve)-1].X)
	if left >= right {
		return false
	}
	atLeft, atRight := curve.height(left), curve.height(right)
	top, bottom := min(atLeft, atRight), max(atLeft, atRight)
	for i := 0; i < len(curve); i += 3 {
		if knot := curve[i]; left < knot.X && knot.X < right {
			top, bottom = min(top, knot.Y), max(bottom, knot.Y)
		}
	}
	if bottom <= b.Min().Y || top >= b.Max().Y {
		return false
	}
	old := *g
	strays := func(y float64) bool { return g.y < b.Centre.Y && y > b.Min().Y || g.y > b.Centre.Y && y < b.Max().Y }
	if g.used && strays(atLeft) {
		g.from = min(g.from, left)
	}
	if g.used && strays(atRight) {
		g.to = max(g.to, right)
	}
	g.used = true
	return *g != old
}

// height returns y at x, on a curve that spline made.
func (c Curve) height(x float64) float64 {
	arc := 0
	for arc < c.Arcs()-1 && c[3*arc+3].X < x {
		arc++
	}
	return c.At(arc, (x-c[3*arc].X)/(c[3*arc+3].X-c[3*arc].X)).Y
}

// spline joins knots, which go from left to right, by a smooth curve that
// never overshoots them (Fritsch and Butland's monotone interpolation).
func spline(knots []Point) Curve {
	last := len(knots) - 1
	if last == 1 {
		return Line(knots[0], knots[1])
	}
	secant := func(k int) float64 { return (knots[k+1].Y - knots[k].Y) / (knots[k+1].X - knots[k].X) }
	slopes := make([]float64, len(knots))
	for k := 1; k < last; k++ {
		if a, b := secant(k-1), secant(k); a*b > 0 {
			slopes[k] = 2 * a * b / (a + b)
		}
	}
	slopes[0], slopes[last] = (3*secant(0)-slopes[1])/2, (3*secant(last-1)-slopes[last-1])/2
	curve := Curve{knots[0]}
	for k := range last {
		third := (knots[k+1].X - knots[k].X) / 3
		curve = append(curve, knots[k].Add(Point{third, third * slopes[k]}), knots[k+1].Add(Point{-third, -third * slopes[k+1]}), knots[k+1])
	}
	return curve
}
