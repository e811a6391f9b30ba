package layout

// Coordinates. Heights first minimise the sum of the edges' rises, which lines
// nodes up in rows. With the nodes fixed, the edges are then smoothed.

import "math"

const (
	nodeMargin  = 9  // kept free over and under a node
	edgeMargin  = 8  // and an edge
	labelOffset = 1  // between an edge and its label
	labelMargin = 7  // on the far side of a label, so that it is not taken for the next edge's
	loopHeight  = 27 // over its node
	loopWidth   = 30
	columnGap   = 18
)

// reach returns how far a slot extends over and under its y.
func (s *slot) reach() (over, under float64) {
	switch {
	case s.looped:
		return s.node.H/2 + loopHeight + labelOffset + s.label.H + nodeMargin/2, s.node.H/2 + nodeMargin
	case s.node != nil:
		return s.node.H/2 + nodeMargin, s.node.H/2 + nodeMargin
	case s.under:
		return edgeMargin, labelOffset + s.label.H + labelMargin
	}
	return labelOffset + s.label.H + labelMargin, edgeMargin
}

func (s *slot) width() float64 {
	switch {
	case s.looped:
		return max(s.node.W, s.label.W, loopWidth)
	case s.node != nil:
		return s.node.W
	}
	return s.label.W
}

// separation is the least distance between two slots that are neighbours in a column.
func separation(upper, lower *slot) float64 {
	_, under := upper.reach()
	over, _ := lower.reach()
	return under + over
}

func (d *grid) position() {
	d.settle()
	d.chooseSides()
	d.settle()
	d.loosen(true)
}

// loosen smooths the edges. With afresh set, it forgets where they had to run level past labels.
func (d *grid) loosen(afresh bool) {
	for _, s := range d.slots {
		if afresh && s.column%2 == 1 {
			s.level = extent{}
		}
	}
	d.relax(false)
	if afresh {
		d.slideLabels()
		d.relax(false)
	}
}

func (d *grid) settle() {
	aligned := d.align()
	d.spaceColumns()
	d.relax(!aligned)
}

// align sets the heights. A rise |a - b| is the distance to both from a new variable that lies under both.
func (d *grid) align() (best bool) {
	first := make([]int, len(d.columns)) // the variable of each column's top slot
	n := 0
	var constraints []constraint
	for k, column := range d.columns {
		first[k] = n
		for i := 1; i < len(column); i++ {
			constraints = append(constraints, constraint{n + i - 1, n + i, int(math.Ceil(separation(column[i-1], column[i]))), 0})
		}
		n += len(column)
	}
	for _, path := range d.paths {
		for k := 1; k < len(path); k++ {
			a, b, weight := path[k-1], path[k], 1
			if len(path) == 3 || a.node == nil && b.node == nil {
				weight = 3 // short edges, and the middles of long ones, are kept level
			}
			constraints = append(constraints, constraint{n, first[a.column] + a.index, 0, weight}, constraint{n, first[b.column] + b.index, 0, weight})
			n++
		}
	}
	heights, best := solve(n, constraints, true)
	for _, s := range d.slots {
		s.Y = float64(heights[first[s.column]+s.index])
	}
	return best
}

// spaceColumns sets x, leaving more room where edges have far to climb.
func (d *grid) spaceColumns() {
	x := 0.0
	d.rooms = d.rooms[:0]
	for _, column := range d.columns {
		width, climb := 0.0, 0.0
		for _, s := range column {
			width = max(width, s.width())
			for _, next := range s.right {
				climb = max(climb, math.Abs(next.Y-s.Y))
			}
		}
		for _, s := range column {
			s.X = x + width/2
		}
		d.rooms = append(d.rooms, extent{x - clearance, x + width + clearance})
		if d.Down {
			x += width + columnGap/2 + min(climb/8, columnGap)
		} else {
			x += width + columnGap + min(climb/5, 4*columnGap)
		}
	}
}

// anchor returns where an edge aims, that joins a slot to its neighbour.
func (s *slot) anchor(neighbour *slot) Point {
	if pin, ok := s.pins[neighbour]; ok {
		return pin
	}
	switch {
	case s.node == nil && neighbour.column < s.column:
		return Point{s.X + s.level.left, s.Y}
	case s.node == nil:
		return Point{s.X + s.level.right, s.Y}
	case s.node.Round:
		return s.Point
	}
	reach := max(s.node.H/2-portMargin, 0) / 2
	return Point{s.X + math.Copysign(s.node.W/2, neighbour.X-s.X), min(max(neighbour.Y, s.Y-reach), s.Y+reach)}
}

// taut returns the height at which a slot would put no bend in its edges.
func (s *slot) taut() float64 {
	sum, weight := 0.0, 0.0
	for _, side := range [...][]*slot{s.left, s.right} {
		for _, neighbour := range side {
			p := neighbour.anchor(s)
			run := math.Abs(p.X - s.anchor(neighbour).X)
			sum, weight = sum+p.Y/run, weight+1/run
		}
	}
	if weight == 0 {
		return s.Y
	}
	return sum / weight
}

// firmness is the weight of a short edge's slot. It stays straight, and longer
// edges go round, unless it has to bow to a twin between the same two nodes.
func (s *slot) firmness() float64 {
	for _, other := range s.left[0].right {
		if other != s && other.right[0] == s.right[0] {
			return 30
		}
	}
	return 1000
}

// supple returns a better height for a slot: like a steel rule, an edge shares a bend among its slots.
func (s *slot) supple() float64 {
	const tension = 0.25
	isStiff := func(s *slot) bool { return s.node != nil || s.level.left < s.level.right }
	if isStiff(s) {
		return s.taut()
	}
	bend := func(s *slot) float64 {
		if isStiff(s) {
			return 0
		}
		return s.Y - s.taut()
	}
	return s.Y - ((1+tension)*bend(s)-(bend(s.left[0])+bend(s.right[0]))/2)/(1.5+tension)
}

// relax moves the slots of edges, and perhaps of nodes, towards where edges bend least.
func (d *grid) relax(nodesToo bool) {
	for range 60 {
		for _, column := range d.columns {
			beads := make([]bead, len(column))
			for i, s := range column {
				beads[i] = bead{at: s.supple(), weight: 1}
				if s.node != nil && !nodesToo {
					beads[i] = bead{at: s.Y, weight: 1e9}
				} else if s.node == nil && s.left[0].node != nil && s.right[0].node != nil {
					beads[i].weight = s.firmness()
				}
				if i > 0 {
					beads[i].gap = separation(column[i-1], s)
				}
			}
			for i, y := range thread(beads) {
				column[i].Y = y
			}
		}
	}
}

// A bead wants to be at a place on a line, but must keep a gap from the one before.
type bead struct{ at, weight, gap float64 }

// thread returns the places that are nearest to what the beads want, by least
// squares: beads that press on each other are pooled, and move as one.
func thread(beads []bead) []float64 {
	type pool struct {
		first      int
		at, weight float64
	}
	var pools []pool
	places := make([]float64, len(beads))
	packed := 0.0
	for i, b := range beads {
		packed += b.gap
		places[i] = packed
		p := pool{i, b.at - packed, b.weight}
		for len(pools) > 0 && pools[len(pools)-1].at > p.at {
			q := pools[len(pools)-1]
			pools, p = pools[:len(pools)-1], pool{q.first, (p.at*p.weight + q.at*q.weight) / (p.weight + q.weight), p.weight + q.weight}
		}
		pools = append(pools, p)
	}
	for i := range places {
		if len(pools) > 1 && pools[1].first == i {
			pools = pools[1:]
		}
		places[i] += pools[0].at
	}
	return places
}

// chooseSides puts the label of an edge that sags under it, on the outside of the bend.
func (d *grid) chooseSides() {
	for _, path := range d.paths {
		if path != nil {
			s := labelSlot(path)
			from, to := path[0].anchor(path[1]), path[len(path)-1].anchor(path[len(path)-2])
			s.under = s.Y > from.towards(to, (s.X-from.X)/(to.X-from.X)).Y+2
		}
	}
}

// slideLabels makes a sloping edge pass its label at the corner from which it falls away.
func (d *grid) slideLabels() {
	for _, path := range d.paths {
		if path == nil {
			continue
		}
		s := labelSlot(path)
		before, after := s.left[0].anchor(s).Y, s.right[0].anchor(s).Y
		if s.X = d.rooms[s.column].middle(); (s.Y-before)*(after-s.Y) > 0 {
			if after > before != s.under {
				s.X -= s.label.W / 2
			} else {
				s.X += s.label.W / 2
			}
		}
	}
}
