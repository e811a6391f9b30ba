package layout

import "slices"

// rankings returns some ways to put the nodes in columns. Each comes of an
// order of the nodes, against which an edge counts as pointing backwards.
// Depth first suits loops within loops, and breadth first a dense automaton.
func rankings(g Graph) [][]int {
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
	orders := [][]int{depthFirst(successors, roots)}
	if !g.Down {
		orders = append(orders, breadthFirst(successors, roots))
		for _, list := range successors {
			slices.Reverse(list)
		}
		orders = append(orders, depthFirst(successors, roots), breadthFirst(successors, roots))
	}
	var all [][]int
	for _, order := range orders {
		ranks := rank(g, order)
		if !slices.ContainsFunc(all, func(other []int) bool { return slices.Equal(other, ranks) }) {
			all = append(all, ranks)
		}
	}
	return all
}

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
