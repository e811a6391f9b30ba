package layout

// Layered drawing, after Sugiyama. Nodes are put in columns so that most edges
// point forwards (rank.go). Between every two of those comes a column for
// labels, and an edge takes a slot in each column that it crosses, so that
// nothing can lie on anything else. The slots of each column are ordered for
// few crossings (order.go) and given heights (position.go), and each edge
// becomes a curve through its slots (route.go).

import "example.com/workbench/internal/limit"

// A Graph is what Layered draws.
type Graph struct {
	Nodes []Node
	Edges []Edge
	// Down makes it run from top to bottom, and not from left to right. The
	// edges of a node then leave it in the order given, as operands must.
	Down bool
}

// A Node is a shape of some size.
type Node struct {
	Size
	Round bool
	Root  bool // the drawing starts from it
}

// An Edge joins two nodes, by their indices. Loops on one node share one place.
type Edge struct {
	From, To int
	Label    Size
}

// A Drawing has a place for each node and edge of a graph. Coordinates may be negative.
type Drawing struct {
	Nodes  []Box
	Curves []Curve // from the rim of one node to the rim of the other
	Labels []Box
}

// mostSlots bounds the time and memory of a layout.
const mostSlots = 100_000

// Layered lays a graph out. No node or label overlaps another, and no edge runs
// through one. It fails only with a limit, on a graph of very many long edges.
func Layered(g Graph) (*Drawing, error) {
	if g.Down {
		g = g.transposed()
	}
	var best *grid
	least := 0
	try := func(strict bool) {
		for _, ranks := range rankings(g, strict) {
			cost := countSlots(g, ranks)
			if cost > mostSlots || best != nil && cost >= least {
				continue
			}
			candidate := newGrid(g, ranks)
			if cost += backwardCost*backwardLength(g, ranks) + columnCost(g)*len(candidate.columns) + crossingCost*candidate.order(); best == nil || cost < least {
				best, least = candidate, cost
			}
		}
	}
	if try(true); !g.Down && (best == nil || best.crossings() > 0) {
		try(false)
	}
	if best == nil {
		return nil, &limit.Error{Message: "the graph has too many long edges to be laid out"}
	}
	best.position()
	d := best.route()
	for pass := range 3 { // routing shows where edges are in the way, and their slots then move
		best.loosen(pass == 0)
		d = best.route()
	}
	if g.Down {
		d.transpose()
	}
	return d, nil
}

// How many slots of longer edges it is worth to save a crossing, or one rank of an edge that points backwards.
const crossingCost, backwardCost = 10, 2

// columnCost is the same for a column. It is higher for a graph that would be far wider than a page.
func columnCost(g Graph) int {
	width := 0.0
	for _, node := range g.Nodes {
		width += node.W
	}
	return 2 + int(width/150)
}

func backwardLength(g Graph, ranks []int) (n int) {
	for _, e := range g.Edges {
		n += max(ranks[e.From]-ranks[e.To], 0)
	}
	return n
}

func (g Graph) transposed() Graph {
	t := Graph{Down: g.Down}
	for _, node := range g.Nodes {
		node.W, node.H = node.H, node.W
		t.Nodes = append(t.Nodes, node)
	}
	for _, e := range g.Edges {
		t.Edges = append(t.Edges, Edge{e.From, e.To, Size{e.Label.H, e.Label.W}})
	}
	return t
}

func (d *Drawing) transpose() {
	for _, boxes := range [][]Box{d.Nodes, d.Labels} {
		for i, b := range boxes {
			boxes[i] = Box{Point{b.Centre.Y, b.Centre.X}, Size{b.H, b.W}, b.Round}
		}
	}
	for _, curve := range d.Curves {
		for i, p := range curve {
			curve[i] = Point{p.Y, p.X}
		}
	}
}

// A slot is the room in one column for a node, or for an edge that crosses it.
type slot struct {
	Point                         // the centre of a node, or where the edge passes
	node          *Node           // nil for an edge
	label         Size            // of the edge, or of the node's loop
	looped        bool            // the node has a loop
	under         bool            // the label is under the edge, and not over it
	level         extent          // how far to either side the edge has to run level
	pins          map[*slot]Point // of a node, by an edge's next slot: where that edge has to pass on its way in
	left, right   []*slot         // its neighbours along edges
	column, index int
	key           float64 // what it is being sorted by
}

// A grid is a graph cut into slots.
type grid struct {
	Graph
	slots   []*slot   // those of the nodes come first, in order
	columns [][]*slot // each from top to bottom
	paths   [][]*slot // by edge, from left to right; nil for a loop
	rooms   []extent  // by column
}

func countSlots(g Graph, ranks []int) int {
	n := len(g.Nodes)
	for _, e := range g.Edges {
		n += 2 * max(ranks[e.To]-ranks[e.From], ranks[e.From]-ranks[e.To])
	}
	return n
}

func newGrid(g Graph, ranks []int) *grid {
	d := &grid{Graph: g, paths: make([][]*slot, len(g.Edges))}
	for v := range g.Nodes {
		d.add(2 * ranks[v]).node = &g.Nodes[v]
		d.slots[v].pins = map[*slot]Point{}
	}
	for i, e := range g.Edges {
		first, last := d.slots[e.From], d.slots[e.To]
		if first == last {
			first.looped, first.label = true, Size{max(first.label.W, e.Label.W), max(first.label.H, e.Label.H)}
			continue
		}
		if first.column > last.column {
			first, last = last, first
		}
		path := []*slot{first}
		for column := first.column + 1; column < last.column; column++ {
			path = append(path, d.add(column))
		}
		path = append(path, last)
		for k, s := range path[1:] {
			path[k].right, s.left = append(path[k].right, s), append(s.left, path[k])
		}
		labelSlot(path).label = e.Label
		d.paths[i] = path
	}
	return d
}

// labelSlot returns the slot of a path that is nearest its middle and in a column for labels.
func labelSlot(path []*slot) *slot { return path[(len(path)/2-1)|1] }

func (d *grid) add(column int) *slot {
	for len(d.columns) <= column {
		d.columns = append(d.columns, nil)
	}
	s := &slot{column: column, index: len(d.columns[column])}
	d.slots, d.columns[column] = append(d.slots, s), append(d.columns[column], s)
	return s
}
