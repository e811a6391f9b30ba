package layout

import (
	"math/rand/v2"
	"slices"

	"example.com/workbench/internal/graph"
)

// rankings returns some ways to put the nodes in columns. Each comes of an
// order of the nodes, against which an edge counts as pointing backwards.
// Depth first suits loops within loops, and breadth first a dense automaton.
// In the strict ones, only an edge that lies on a cycle points backwards.
func rankings(g Graph, strict bool) [][]int {
	successors := make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		successors[e.From] = append(successors[e.From], e.To)
	}
	var roots, others []int
	for v, node := range g.Nodes {
		if node.Root {
			roots = append(roots, v)
		} else {
			others = append(others, v)
		}
	}
	roots = append(roots, others...)
	var all [][]int
	cycles, random := cyclesOf(successors), rand.New(rand.NewPCG(1, 1))
	for range min(1+rankWork/(len(g.Edges)+1), mostShuffles) {
		for _, order := range [][]int{depthFirst(successors, roots), breadthFirst(successors, roots)} {
			if strict {
				slices.SortStableFunc(order, func(u, v int) int { return cycles[v] - cycles[u] })
			}
			ranks := rank(g, order)
			if !slices.ContainsFunc(all, func(other []int) bool { return slices.Equal(other, ranks) }) {
				all = append(all, ranks)
			}
		}
		for _, list := range successors {
			random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
		}
	}
	return all
}

const rankWork, mostShuffles = 200, 5

// depthFirst returns the nodes in reverse postorder.
func depthFirst(successors [][]int, roots []int) []int {
	type frame struct{ node, next int }
	var order []int
	seen := make([]bool, len(successors))
	for _, root := range roots {
		if seen[root] {
			continue
		}
		seen[root] = true
		for path := []frame{{root, 0}}; len(path) > 0; {
			top := &path[len(path)-1]
			if top.next == len(successors[top.node]) {
				order, path = append(order, top.node), path[:len(path)-1]
				continue
			}
			top.next++
			if v := successors[top.node][top.next-1]; !seen[v] {
				seen[v], path = true, append(path, frame{v, 0})
			}
		}
	}
	slices.Reverse(order)
	return order
}

func breadthFirst(successors [][]int, roots []int) []int {
	var order []int
	seen := make([]bool, len(successors))
	visit := func(v int) {
		if !seen[v] {
			seen[v], order = true, append(order, v)
		}
	}
	next := 0
	for _, root := range roots {
		for visit(root); next < len(order); next++ {
			for _, v := range successors[order[next]] {
				visit(v)
			}
		}
	}
	return order
}

// rank makes edges as short as they can be, with each node left of its neighbours that come later in order.
func rank(g Graph, order []int) []int {
	n := len(g.Nodes)
	place := make([]int, n)
	var constraints []constraint
	for i, v := range order {
		if place[v] = i; g.Nodes[v].Root {
			constraints = append(constraints, constraint{n, v, 0, 1})
		}
	}
	for _, e := range g.Edges {
		if a, b := min(place[e.From], place[e.To]), max(place[e.From], place[e.To]); a != b {
			constraints = append(constraints, constraint{order[a], order[b], 1, 2})
		}
	}
	ranks, _ := solve(n, constraints, false)
	return ranks
}

// cyclesOf numbers the nodes so that those on one cycle are equal, and every other edge leads to a lower number.
func cyclesOf(successors [][]int) []int {
	numbers, next := make([]int, len(successors)), 0
	for component := range graph.Components(len(successors), func(dst []int32, v int32) []int32 {
		for _, w := range successors[v] {
			dst = append(dst, int32(w))
		}
		return dst
	}) {
		for _, v := range component {
			numbers[v] = next
		}
		next++
	}
	return numbers
}
