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
	drawing := &Drawing{Curves: make([]Curve, len(d.Edges))}
	for _, s := range d.slots[:len(d.Nodes)] {
		drawing.Nodes = append(drawing.Nodes, Box{s.Point, s.node.Size, s.node.Round})
	}
	for i, e := range d.Edges {
		s := d.holder(i)
		offset := labelOffset + e.Label.H/2
		if s.node != nil {
			offset += s.node.H/2 + loopHeight
		}
		if !s.under {
			offset = -offset
		}
		drawing.Labels = append(drawing.Labels, Box{Centre: Point{d.rooms[s.column].middle(), s.Y + offset}, Size: e.Label})
	}
	ports, obstacles := d.ports(), d.obstacles(drawing)
	for i, e := range d.Edges {
		curve := loop(drawing.Nodes[e.From])
		if path := d.paths[i]; path != nil {
			if curve = d.routeEdge(path, ports, obstacles); path[0] != d.slots[e.From] {
				curve = curve.reversed()
			}
		}
		drawing.Curves[i] = curve.Between(drawing.Nodes[e.From], drawing.Nodes[e.To])
	}
	return drawing
}

// holder returns the slot that has room for an edge's label.
func (d *grid) holder(edge int) *slot {
	if d.paths[edge] == nil {
		return d.slots[d.Edges[edge].From]
	}
	return labelSlot(d.paths[edge])
}

// obstacles returns those of each column.
func (d *grid) obstacles(drawing *Drawing) [][]obstacle {
	obstacles := make([][]obstacle, len(d.columns))
	block := func(s *slot, b Box, owner *slot) {
		obstacles[s.column] = append(obstacles[s.column], obstacle{b, owner})
	}
	for i, s := range d.slots {
		if s.node != nil {
			for _, part := range rectangles(drawing.Nodes[i].Grown(clearance)) {
				block(s, part, s)
			}
		}
		if s.looped {
			block(s, Box{Centre: Point{s.X, s.Y - (s.node.H+loopHeight)/2}, Size: Size{loopWidth, loopHeight}}, nil)
		}
		if s.level != (extent{}) { // what one edge had to go round, those beside it go round too
			middle := Point{s.X + s.level.middle(), s.Y}
			block(s, Box{Centre: middle, Size: Size{s.level.right - s.level.left + 1, edgeMargin}}, s)
		}
	}
	for i, label := range drawing.Labels {
		if s := d.holder(i); label.W > 0 {
			block(s, label, nil)
			block(s, label.Grown(clearance), s)
		}
	}
	return obstacles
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
	return Curve{{x - 2, top + 9}, {x - 38, top - 38}, {x + 38, top - 38}, {x + 2, top + 9}}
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
	loose       bool // it may yet move sideways, where otherwise it could only grow
}

func (d *grid) routeEdge(path []*slot, ports map[joint]float64, obstacles [][]obstacle) Curve {
	last := len(path) - 1
	gates := make([]gate, len(path))
	for k, s := range path {
		gates[k] = gate{s.X + s.level.left, s.X + s.level.right, s.Y, s.label.W > 0 || s.level != extent{}, s.label.W == 0 && s.level == extent{}}
	}
	for _, ends := range [...][2]int{{0, 1}, {last, last - 1}} {
		s, next := path[ends[0]], path[ends[1]]
		x := s.X
		if !s.node.Round {
			x += math.Copysign(s.node.W/2, next.X-s.X)
		}
		gates[ends[0]] = gate{x, x, ports[joint{s, next}], true, false}
	}
	if d.Down { // the way that an edge sets out shows which operand it is
		gates[1].used, gates[1].loose = true, false
		if s := path[0]; s.node.Round && len(s.right) > 1 {
			gates[0].to += s.node.W / 3
		}
	}
	useBends(gates)
	for {
		curve := spline(knots(path, gates))
		free := true
		for k, s := range path {
			for _, o := range obstacles[s.column] {
				if o.owner != s && gates[k].avoid(curve, o.Box, d.rooms[s.column]) {
					free = false
					break
				}
			}
		}
		if free {
			remember(path, gates)
			return curve
		}
	}
}

// remember tells the slots of a path how its gates were tightened.
func remember(path []*slot, gates []gate) {
	for k, s := range path {
		switch g := gates[k]; {
		case s.node == nil:
			s.level = extent{g.from - s.X, g.to - s.X}
		case g.from < g.to && k == 0:
			s.pins[path[1]] = Point{g.to, g.y}
		case g.from < g.to:
			s.pins[path[k-1]] = Point{g.from, g.y}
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

// avoid tightens the gate, within its column's room, if the curve meets the box, and reports whether it has.
func (g *gate) avoid(curve Curve, b Box, room extent) bool {
	left, right := max(b.Min().X, curve[0].X, room.left), min(b.Max().X, curve[len(curve)-1].X, room.right)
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
	switch {
	case !g.used:
		g.used = true
	case g.loose && strays(atLeft):
		g.from, g.to, g.loose = left, left, false
	case g.loose && strays(atRight):
		g.from, g.to, g.loose = right, right, false
	case strays(atLeft) && left < g.from:
		g.from = left
	case strays(atRight) && right > g.to:
		g.to = right
	default:
		g.from, g.to = min(g.from, left), max(g.to, right)
	}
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
	// The ends aim nearly at the next knot, so that the edges of a node leave it in the order of their slots.
	slopes[0], slopes[last] = (5*secant(0)-slopes[1])/4, (5*secant(last-1)-slopes[last-1])/4
	curve := Curve{knots[0]}
	for k := range last {
		third := (knots[k+1].X - knots[k].X) / 3
		curve = append(curve, knots[k].Add(Point{third, third * slopes[k]}), knots[k+1].Add(Point{-third, -third * slopes[k+1]}), knots[k+1])
	}
	return curve
}
