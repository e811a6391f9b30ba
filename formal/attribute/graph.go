package attribute

// Evaluation by the dependency graph, in topological order. It takes any tree
// without a cycle, in time O(n log n).

import (
	"slices"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/graph"
)

// A Cycle is the error of a tree whose attributes depend on themselves.
type Cycle struct {
	// Each link's variable is needed for the next one's, and the last for the first.
	Links []Link
}

// A Link is a variable on a cycle, with the equation that defines it.
type Link struct {
	Node     parse.NodeID
	Rule     int
	Equation Equation
	Variable Variable
}

func (c *Cycle) Error() string { return "the attributes depend on each other in a cycle" }

// Graph runs the equations in topological order. Its error is an equation's, or a [*Cycle].
func (c *Decoration[V]) Graph() error {
	order, cycle := c.sort()
	for _, i := range order {
		if err := c.run(i, 1); err != nil {
			return err
		}
	}
	if cycle != nil {
		return cycle
	}
	return nil
}

// A dependencies is the graph of a tree. Its vertices are the instances, numbered depth first.
type dependencies struct {
	*Layout
	vertices []Instance
	definer  []int32 // by slot: a vertex, or none
	waits    []int32 // by vertex: how many of its operands are still to come
	first    []int32 // by vertex: its first edge, or none
	edges    []edge
}

// An edge leads to a vertex that reads what another defines.
type edge struct{ to, next int32 }

const none = -1

func (l *Layout) dependencies() *dependencies {
	g := &dependencies{Layout: l, vertices: slices.Collect(l.instances()), definer: slices.Repeat([]int32{none}, l.Slots())}
	g.waits, g.first = make([]int32, len(g.vertices)), slices.Repeat([]int32{none}, len(g.vertices))
	define := func(vertex int, i Instance) {
		for _, v := range l.Equation(i).Defines {
			g.definer[l.Slot(i.Node, v)] = int32(vertex)
		}
	}
	if !l.definition.Sequential {
		for vertex, i := range g.vertices {
			define(vertex, i)
		}
	}
	for vertex, i := range g.vertices {
		for _, v := range l.Equation(i).Reads {
			if from := g.definer[l.Slot(i.Node, v)]; from != none {
				g.edges = append(g.edges, edge{int32(vertex), g.first[from]})
				g.first[from] = int32(len(g.edges) - 1)
				g.waits[vertex]++
			}
		}
		define(vertex, i) // in a scheme, an operand comes from the last assignment before it
	}
	return g
}

// sort returns the instances that can run, taking the earliest ready one each
// time, and a cycle if that is not all of them.
func (l *Layout) sort() ([]Instance, *Cycle) {
	g := l.dependencies()
	order := make([]Instance, 0, len(g.vertices))
	ready := graph.Heap[int32]{Less: func(a, b *int32) bool { return *a < *b }}
	for reached := range int32(len(g.vertices)) {
		if g.waits[reached] == 0 {
			ready.Push(reached)
		}
		for ready.Len() > 0 {
			vertex := ready.Pop()
			order = append(order, g.vertices[vertex])
			for e := g.first[vertex]; e != none; e = g.edges[e].next {
				to := g.edges[e].to
				if g.waits[to]--; g.waits[to] == 0 && to <= reached {
					ready.Push(to)
				}
			}
		}
	}
	if len(order) < len(g.vertices) {
		return order, g.cycle()
	}
	return order, nil
}

// cycle follows the operands that never came, until it meets one again.
func (g *dependencies) cycle() *Cycle {
	var links []Link
	seenAt := map[int32]int{}
	vertex := int32(slices.IndexFunc(g.waits, func(n int32) bool { return n > 0 }))
	for {
		if at, seen := seenAt[vertex]; seen {
			links = links[at:]
			slices.Reverse(links)
			return &Cycle{links}
		}
		seenAt[vertex] = len(links)
		reader := g.vertices[vertex]
		for _, operand := range g.Equation(reader).Reads {
			slot := g.Slot(reader.Node, operand)
			if vertex = g.definer[slot]; vertex != none && g.waits[vertex] > 0 {
				i := g.vertices[vertex]
				e := g.Equation(i)
				defined := slices.IndexFunc(e.Defines, func(v Variable) bool { return g.Slot(i.Node, v) == slot })
				links = append(links, Link{i.Node, g.Rule(i.Node), *e, e.Defines[defined]})
				break
			}
		}
	}
}
