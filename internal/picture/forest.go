package picture

// Every node of a Forest is one line high, and its tags stand beside it. So the
// band between two levels holds nothing but edges, and none can cross any text.

import (
	"cmp"
	"math"
	"slices"

	"example.com/workbench/internal/layout"
)

const siblingGap, treeGap, tagGap, levelGap = 18, 50, 3, 20

// trees returns each tree's nodes level by level, and each node's children.
func (s *scene) trees() (trees, children [][]int) {
	children = make([][]int, len(s.Picture.Nodes))
	attached := make([]bool, len(children))
	for _, e := range s.Edges {
		if e.Stroke != Arrow {
			children[e.From], attached[e.To] = append(children[e.From], e.To), true
		}
	}
	for root, node := range s.Picture.Nodes {
		if !attached[root] && node.Shape != Tag {
			tree := []int{root}
			for i := 0; i < len(tree); i++ {
				tree = append(tree, children[tree[i]]...)
			}
			trees = append(trees, tree)
		}
	}
	return trees, children
}

func (s *scene) plant(sizes []layout.Node) {
	boxes := make([]layout.Box, len(sizes))
	for v, size := range sizes {
		boxes[v] = layout.Box{Size: size.Size, Round: size.Round}
	}
	s.Drawing = layout.Drawing{Nodes: boxes, Curves: make([]layout.Curve, len(s.Edges)), Labels: make([]layout.Box, len(s.Edges))}
	trees, children := s.trees()
	levels, hosts := make([]int, len(boxes)), make([]int, len(boxes))
	left := 0.0
	for _, tree := range trees {
		left = s.spread(tree, children, left) + treeGap
		for _, v := range tree {
			for _, child := range children[v] {
				levels[child] = levels[v] + 1
			}
			for _, tag := range slices.Concat(s.Picture.Nodes[v].Before, s.Picture.Nodes[v].After) {
				levels[tag], hosts[tag] = levels[v], v
			}
		}
	}
	s.stack(levels)
	for i, e := range s.Edges {
		from, to := boxes[e.From], boxes[e.To]
		switch {
		case e.Stroke == Arrow:
		case from.Round:
			s.Curves[i] = layout.Line(from.Centre, to.Centre).Between(from, to)
		default:
			s.Curves[i] = layout.Line(layout.Point{X: from.Centre.X, Y: from.Max().Y}, layout.Point{X: to.Centre.X, Y: to.Min().Y})
		}
	}
	s.linkTags(levels, hosts)
}

// spread sets the x of a tree's nodes and tags, from left on, and returns where the tree ends.
func (s *scene) spread(tree []int, children [][]int, left float64) (right float64) {
	boxes := s.Drawing.Nodes
	nodes, next := make([]layout.TreeNode, len(tree)), 1
	for i, v := range tree {
		n := &nodes[i]
		n.Left, n.Right = boxes[v].W/2, boxes[v].W/2
		for _, tag := range slices.Backward(s.Picture.Nodes[v].Before) {
			n.Left += tagGap + boxes[tag].W
			boxes[tag].Centre.X = boxes[tag].W/2 - n.Left
		}
		for _, tag := range s.Picture.Nodes[v].After {
			n.Right += tagGap + boxes[tag].W
			boxes[tag].Centre.X = n.Right - boxes[tag].W/2
		}
		for range children[v] {
			n.Children, next = append(n.Children, next), next+1
		}
	}
	xs, low := layout.Tree(nodes, siblingGap), 0.0
	for i, x := range xs {
		low = min(low, x-nodes[i].Left)
	}
	for i, v := range tree {
		x := left + xs[i] - low
		for _, part := range slices.Concat([]int{v}, s.Picture.Nodes[v].Before, s.Picture.Nodes[v].After) {
			boxes[part].Centre.X += x
		}
		right = max(right, x+nodes[i].Right)
	}
	return right
}

// stack sets y, with more room under a level whose edges reach far sideways.
func (s *scene) stack(levels []int) {
	boxes := s.Drawing.Nodes
	heights, gaps := make([]float64, len(boxes)+1), make([]float64, len(boxes))
	for v, b := range boxes {
		heights[levels[v]] = max(heights[levels[v]], b.H)
	}
	for _, e := range s.Edges {
		gap := levelGap + min(math.Abs(boxes[e.From].Centre.X-boxes[e.To].Centre.X)/8, 3*levelGap)
		level := max(levels[e.From], levels[e.To], 1) - 1
		switch e.Stroke {
		case Arrow:
			gap += 10
		case Hidden:
			gap = 8
		case Dotted:
			gap -= 6
		}
		gaps[level] = max(gaps[level], gap)
	}
	ys := make([]float64, len(heights))
	for level, gap := range gaps {
		ys[level+1] = ys[level] + heights[level]/2 + max(gap, 8) + heights[level+1]/2
	}
	for v := range boxes {
		boxes[v].Centre.Y = ys[levels[v]]
	}
}

// linkTags draws arrows between tags: straight between levels, and arched within one.
func (s *scene) linkTags(levels, hosts []int) {
	type side struct {
		tag   int
		under bool
	}
	type end struct {
		edge, point int
		lean        float64 // orders the ends on one side so that they do not cross
	}
	boxes, ends := s.Drawing.Nodes, map[side][]end{}
	for i, e := range s.Edges {
		if e.Stroke != Arrow {
			continue
		}
		s.Curves[i] = make(layout.Curve, 4)
		own := hosts[e.From] == hosts[e.To] && slices.Contains(s.Picture.Nodes[hosts[e.To]].After, e.To)
		for k, pair := range [...][2]int{{e.From, e.To}, {e.To, e.From}} {
			lean := boxes[pair[1]].Centre.X - boxes[pair[0]].Centre.X
			if levels[e.From] == levels[e.To] {
				lean = 1e9 / lean
			}
			at := side{pair[0], own || levels[pair[1]] > levels[pair[0]]}
			ends[at] = append(ends[at], end{i, 3 * k, lean})
		}
	}
	for at, list := range ends {
		slices.SortStableFunc(list, func(a, b end) int { return cmp.Compare(a.lean, b.lean) })
		b := boxes[at.tag]
		for k, e := range list {
			p := layout.Point{X: b.Min().X + b.W*float64(k+1)/float64(len(list)+1), Y: b.Min().Y}
			if at.under {
				p.Y = b.Max().Y
			}
			s.Curves[e.edge][e.point] = p
		}
	}
	for i, e := range s.Edges {
		if c := s.Curves[i]; e.Stroke == Arrow {
			s.Curves[i] = layout.Line(c[0], c[3])
			if levels[e.From] == levels[e.To] {
				rise := math.Copysign(min(18+math.Abs(c[3].X-c[0].X)/12, 32), c[0].Y-boxes[e.From].Centre.Y)
				inwards := (c[3].X - c[0].X) / 8
				s.Curves[i][1], s.Curves[i][2] = c[0].Add(layout.Point{X: inwards, Y: rise}), c[3].Add(layout.Point{X: -inwards, Y: rise})
			}
		}
	}
}
