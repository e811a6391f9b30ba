// Package graph holds the algorithms on directed graphs that several chapters need.
package graph

import "iter"

// Components yields the strongly connected components of the graph on the
// vertices 0 to n-1, each after all that it can reach. successors appends a
// vertex's successors to dst. A yielded slice is valid only until the next.
//
// This is Tarjan's algorithm with a stack of its own, linear in the graph.
func Components(n int, successors func(dst []int32, v int32) []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		const unseen, finished = 0, 1<<31 - 1
		type frame struct{ vertex, place, edges int32 }
		var (
			low   = make([]int32, n) // the lowest place on open that the vertex reaches, plus 1
			open  []int32            // the vertices whose component is not yet known
			path  []frame
			edges []int32 // those that the vertices on the path have yet to follow
		)
		enter := func(v int32) {
			open = append(open, v)
			low[v] = int32(len(open))
			path = append(path, frame{v, low[v], int32(len(edges))})
			edges = successors(edges, v)
		}
		for root := range int32(n) {
			if low[root] == unseen {
				enter(root)
			}
			for len(path) > 0 {
				top := path[len(path)-1]
				if int(top.edges) < len(edges) {
					// An edge is dropped only once its target has been seen.
					if next := edges[len(edges)-1]; low[next] == unseen {
						enter(next)
					} else {
						low[top.vertex] = min(low[top.vertex], low[next])
						edges = edges[:len(edges)-1]
					}
					continue
				}
				path = path[:len(path)-1]
				if low[top.vertex] < top.place {
					continue
				}
				component := open[top.place-1:]
				open = open[:top.place-1]
				for _, v := range component {
					low[v] = finished
				}
				if !yield(component) {
					return
				}
			}
		}
	}
}
