package sdts

import (
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// Shortest returns the k first distinct translations of a forest: shortest
// first, and in dictionary order within a length. spell gives the text of a
// piece, which must not be empty; translations are told apart by those texts.
//
// Each vertex of the output graph keeps its own k first outputs, since a
// later one cannot be part of one of the root's. So a billion trees with one
// output cost no more than their forest, and neither does a cycle, whether it
// prints or not. Vertices on a common cycle are filled together from one queue,
// as in Dijkstra's algorithm: an output is never less than its parts.
func (s *Scheme) Shortest(f *parse.Forest, k int, spell func(Piece) string) ([]Translation, error) {
	g, err := s.outputGraph(f, spell)
	if err != nil {
		return nil, err
	}
	r := ranker{outputGraph: g, k: k, best: make([][]ropeID, g.vertices()), settled: make([]bool, g.vertices())}
	r.queue.Less = func(a, b *candidate) bool { return g.ropes.compare(&a.rope, &b.rope) < 0 }
	r.waiting = map[int32][]candidate{}
	for component := range graph.Components(g.vertices(), g.appendParts) {
		if err := r.fill(component); err != nil {
			return nil, err
		}
	}
	translations := make([]Translation, len(r.best[0]))
	for i, id := range r.best[0] {
		translations[i] = Translation{s, g.ropes, id}
	}
	return translations, nil
}

func (g *outputGraph) appendParts(parts []int32, vertex int32) []int32 {
	for _, r := range g.recipesOf(vertex) {
		for _, part := range r.of {
			if part != parse.None {
				parts = append(parts, part)
			}
		}
	}
	return parts
}

type ranker struct {
	*outputGraph
	k       int
	best    [][]ropeID // by vertex, in order
	settled []bool
	queue   graph.Heap[candidate]
	waiting map[int32][]candidate // by vertex, those that need its next output
}

// A candidate is a recipe with a choice of output for each of its vertices.
type candidate struct {
	rope
	recipe *recipe
	ranks  [2]int32
}

// fill finds the outputs of the vertices of one component.
func (r *ranker) fill(component []int32) error {
	r.queue.Clear()
	for _, vertex := range component {
		recipes := r.recipesOf(vertex)
		for i := range recipes {
			r.offer(candidate{rope: rope{vertex: vertex}, recipe: &recipes[i]})
		}
	}
	for unfilled := len(component); unfilled > 0 && r.queue.Len() > 0; {
		if err := limit.Check(); err != nil {
			return err
		}
		c := r.queue.Pop()
		found := r.best[c.vertex]
		if len(found) == r.k {
			continue
		}
		if len(found) == 0 || r.ropes.at(found[len(found)-1]).fingerprint != c.fingerprint {
			r.accept(c)
			if len(found)+1 == r.k {
				unfilled--
			}
		}
		r.offerSuccessors(c)
	}
	for _, vertex := range component {
		r.settled[vertex] = true
		delete(r.waiting, vertex)
	}
	return nil
}

func (r *ranker) accept(c candidate) {
	r.best[c.vertex] = append(r.best[c.vertex], r.ropes.add(c.rope))
	if woken := r.waiting[c.vertex]; len(woken) > 0 {
		delete(r.waiting, c.vertex)
		for _, w := range woken {
			r.offer(w)
		}
	}
}

// offerSuccessors reaches each pair of ranks once: along the first row, and down from there.
func (r *ranker) offerSuccessors(c candidate) {
	if c.recipe.of[1] != parse.None {
		next := c
		next.ranks[1]++
		r.offer(next)
	}
	if c.recipe.of[0] != parse.None && c.ranks[1] == 0 {
		c.ranks[0]++
		r.offer(c)
	}
}

// offer queues a candidate, or lets it wait for an output that is not yet known.
func (r *ranker) offer(c candidate) {
	parts := [5]ropeID{0: c.recipe.text[0], 2: c.recipe.text[1], 4: c.recipe.text[2]}
	for i, vertex := range c.recipe.of {
		switch {
		case vertex == parse.None:
		case int(c.ranks[i]) < len(r.best[vertex]):
			parts[2*i+1] = r.best[vertex][c.ranks[i]]
		case r.settled[vertex]:
			return
		default:
			r.waiting[vertex] = append(r.waiting[vertex], c)
			return
		}
	}
	vertex := c.vertex
	c.rope = r.ropes.joined(parts)
	c.vertex, c.rule = vertex, c.recipe.rule
	r.queue.Push(c)
}
