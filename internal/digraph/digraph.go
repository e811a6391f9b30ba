// Package digraph holds the algorithms on directed graphs that the analyses
// of grammars share. None of them recurses, and each is linear in the graph.
package digraph

import "slices"

// A Graph lists, for each node, the nodes that its edges lead to.
type Graph [][]int32

// Add adds an edge.
func (g Graph) Add(from, to int) { g[from] = append(g[from], int32(to)) }

// Components returns the strongly connected components by Tarjan's algorithm,
// each after all those that it leads to, and for each node the index of its own.
func (g Graph) Components() (components [][]int32, of []int32) {
	type frame struct{ node, edge, depth int32 }
	const done = int32(1<<31 - 1)
	var path []frame
	var open []int32             // the nodes whose component is not yet complete
	low := make([]int32, len(g)) // the least depth in open that a node reaches; 0 until it is seen
	order := make([]int32, 0, len(g))
	of = make([]int32, len(g))
	enter := func(node int32) {
		open = append(open, node)
		low[node] = int32(len(open))
		path = append(path, frame{node, 0, low[node]})
	}
	for root := range g {
		if low[root] == 0 {
			enter(int32(root))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if int(top.edge) < len(g[top.node]) {
				if next := g[top.node][top.edge]; low[next] == 0 {
					enter(next)
				} else {
					low[top.node] = min(low[top.node], low[next])
					top.edge++
				}
				continue
			}
			path = path[:len(path)-1]
			if low[top.node] == top.depth {
				members := open[top.depth-1:]
				for _, node := range members {
					low[node], of[node] = done, int32(len(components))
				}
				order = append(order, members...)
				components = append(components, slices.Clip(order[len(order)-len(members):]))
				open = open[:top.depth-1]
			}
		}
	}
	return components, of
}

// Close adds to each node's bit set those of all the nodes that it reaches.
// This is DeRemer and Pennello's "digraph": one union for each edge.
func Close[Set ~[]uint64](g Graph, sets []Set) {
	components, _ := g.Components()
	for _, members := range components {
		shared := sets[members[0]]
		for _, node := range members {
			for _, next := range g[node] {
				for i, word := range sets[next] {
					shared[i] |= word
				}
			}
		}
		for _, node := range members[1:] {
			copy(sets[node], shared)
		}
	}
}

// Path returns the nodes of a shortest path, both ends included, or nil if there is none.
func (g Graph) Path(from, to int) []int {
	before := map[int]int{from: from}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == to {
			path := []int{to}
			for node := to; node != from; node = before[node] {
				path = append(path, before[node])
			}
			slices.Reverse(path)
			return path
		}
		for _, next := range g[queue[0]] {
			if _, seen := before[int(next)]; !seen {
				before[int(next)] = queue[0]
				queue = append(queue, int(next))
			}
		}
	}
	return nil
}
