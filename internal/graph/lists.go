package graph

import (
	"iter"
	"slices"
)

// Lists is a graph that lists the successors of each vertex.
type Lists [][]int32

// Add adds an edge.
func (g Lists) Add(from, to int) { g[from] = append(g[from], int32(to)) }

// Components is the function Components for this graph.
func (g Lists) Components() iter.Seq[[]int32] {
	return Components(len(g), func(dst []int32, v int32) []int32 { return append(dst, g[v]...) })
}

// ComponentOf numbers the strongly connected components, and returns each vertex's number.
func (g Lists) ComponentOf() []int {
	of, number := make([]int, len(g)), 0
	for component := range g.Components() {
		for _, v := range component {
			of[v] = number
		}
		number++
	}
	return of
}

// Close adds to each vertex's bit set those of all the vertices that it reaches.
// This is DeRemer and Pennello's "digraph": one union for each edge.
func Close[Set ~[]uint64](g Lists, sets []Set) {
	for component := range g.Components() {
		shared := sets[component[0]]
		for _, v := range component {
			for _, next := range g[v] {
				for i, word := range sets[next] {
					shared[i] |= word
				}
			}
		}
		for _, v := range component[1:] {
			copy(sets[v], shared)
		}
	}
}

// Path returns the vertices of a shortest path, both ends included, or nil if there is none.
func (g Lists) Path(from, to int) []int {
	before := map[int]int{from: from}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == to {
			path := []int{to}
			for v := to; v != from; v = before[v] {
				path = append(path, before[v])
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
