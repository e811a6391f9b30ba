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
	for _, ranks := range rankings(g) {
		if slots := countSlots(g, ranks); slots <= mostSlots {
			candidate := newGrid(g, ranks)
			candidate.clutter = slots + crossingCost*candidate.order()
			if best == nil || candidate.clutter < best.clutter {
				best = candidate
			}
		}
	}
	if best == nil {
		return nil, &limit.Error{Message: "the graph has too many long edges to be laid out"}
	}
	best.position()
	d := best.route()
	if g.Down {
		d.transpose()
	}
	return d, nil
}

// crossingCost is how many slots of longer edges it is worth to save one crossing.
const crossingCost = 6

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
	Point                 // the centre of a node, or where the edge passes
	node          *Node   // nil for an edge
	label         Size    // of the edge, or of the node's loop
	looped        bool    // the node has a loop
	under         bool    // the label is under the edge, and not over it
	left, right   []*slot // its neighbours along edges
	column, index int
	key           float64 // what it is being sorted by
}

// A grid is a graph cut into slots.
type grid struct {
	Graph
	slots   []*slot   // those of the nodes come first, in order
	columns [][]*slot // each from top to bottom
	paths   [][]*slot // by edge, from left to right; nil for a loop
	middles []float64 // by column: its x
	clutter int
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
