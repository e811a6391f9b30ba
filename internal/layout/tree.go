package layout

// Tidy trees, after Kennedy's "Drawing Trees". Each subtree is a rigid shape,
// known by its left and right edge at every level. Siblings are packed from
// the left and from the right, and stand at the mean of the two, which spaces
// small subtrees evenly among large ones. A parent takes over its tallest
// child's outline, so a deep, thin tree costs linear time.

// A TreeNode reaches Left and Right of the point where its edges meet it.
type TreeNode struct {
	Left, Right float64
	Children    []int // each stands after its parent in the list of nodes
}

// Tree returns the x of each node of a tree whose root is nodes[0], at 0.
// Neighbours on a level are at least gap apart.
func Tree(nodes []TreeNode, gap float64) []float64 {
	x := make([]float64, len(nodes)) // at first from the parent
	outlines := make([]outline, len(nodes))
	for v := len(nodes) - 1; v >= 0; v-- {
		var children []outline
		for _, child := range nodes[v].Children {
			children, outlines[child] = append(children, outlines[child]), outline{}
		}
		offsets := spread(children, gap)
		for i, child := range nodes[v].Children {
			x[child] = offsets[i]
			children[i].shift += offsets[i]
		}
		o := merge(children)
		o.levels = append(o.levels, extent{-nodes[v].Left - o.shift, nodes[v].Right - o.shift})
		outlines[v] = o
	}
	for v, node := range nodes {
		for _, child := range node.Children {
			x[child] += x[v]
		}
	}
	return x
}

// An outline is the extent of a subtree at each level, deepest first, all moved by shift.
type outline struct {
	levels []extent
	shift  float64
}

func (o outline) at(depth int) extent {
	e := o.levels[len(o.levels)-1-depth]
	return extent{e.left + o.shift, e.right + o.shift}
}

func tallest(outlines []outline) (index int) {
	for i, o := range outlines {
		if len(o.levels) > len(outlines[index].levels) {
			index = i
		}
	}
	return index
}

// spread returns where siblings stand, with their parent at 0.
func spread(siblings []outline, gap float64) []float64 {
	n, shared := len(siblings), 0 // the levels at which two of them can meet
	top := tallest(siblings)
	for i, o := range siblings {
		if i != top {
			shared = max(shared, len(o.levels))
		}
	}
	offsets := make([]float64, n)
	for _, side := range []float64{1, -1} {
		var frontier []float64 // how far those packed so far reach, by level
		place := 0.0
		for k := range n {
			i := k
			if side < 0 {
				i = n - 1 - k
			}
			o := siblings[i]
			for depth := range min(len(frontier), len(o.levels)) {
				place = max(place, frontier[depth]+gap-min(side*o.at(depth).left, side*o.at(depth).right))
			}
			for depth := range min(shared, len(o.levels)) {
				if depth == len(frontier) {
					frontier = append(frontier, 0)
				}
				frontier[depth] = place + max(side*o.at(depth).left, side*o.at(depth).right)
			}
			offsets[i] += side * place / 2
		}
	}
	return offsets // each packing starts at 0 and both are as wide, so the mean is centred
}

// merge returns the outline of siblings that are in their places.
func merge(siblings []outline) outline {
	if len(siblings) == 0 {
		return outline{}
	}
	top := tallest(siblings)
	whole := siblings[top]
	for i, o := range siblings {
		for depth := 0; i != top && depth < len(o.levels); depth++ {
			e := &whole.levels[len(whole.levels)-1-depth]
			e.left, e.right = min(e.left, o.at(depth).left-whole.shift), max(e.right, o.at(depth).right-whole.shift)
		}
	}
	return whole
}
