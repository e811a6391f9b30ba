package sdts

import (
	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
)

// The outputs of a forest form a context-free language. An outputGraph is its
// grammar: a vertex for each node of the forest, and for each way to write the
// node's output a recipe, with at most two vertices in it.
//
// The forest cuts a rule into prefixes of its input side. A prefix has an output
// of its own if the items that it accounts for stand together on the output
// side, as they do in every simple rule and in one that reverses. Any other
// prefix is multiplied out into the recipes of the next one that has.
type outputGraph struct {
	*Scheme
	forest  *parse.Forest
	ropes   *ropes
	recipes []recipe
	starts  []int32   // by vertex, where its recipes start; the forest's nodes come first
	extra   []recipe  // the vertices after those have one each
	blocks  [][]block // by rule and dot; nil until the rule is met
	items   map[*alphabet.Item]ropeID
	spell   func(Piece) string
	chosen  []parse.Pack // by position, while a rule is multiplied out
}

// A recipe is text[0], of[0], text[1], of[1], text[2]. Any part may be missing.
type recipe struct {
	text [3]ropeID
	of   [2]int32
	rule int32 // the rule that it completes, or None
}

// A block is the stretch of an output side that a prefix accounts for.
type block struct {
	from, to int
	alone    bool // no item in it needs a later position
}

func (s *Scheme) outputGraph(f *parse.Forest, spell func(Piece) string) (*outputGraph, error) {
	g := &outputGraph{
		Scheme: s, forest: f, ropes: newRopes(), spell: spell, items: map[*alphabet.Item]ropeID{},
		recipes: make([]recipe, 0, len(f.Packs)), starts: make([]int32, 1, f.Len()+1),
		blocks: make([][]block, len(s.Rules)),
	}
	for node := range int32(f.Len()) {
		for _, pack := range f.PacksOf(node) {
			if b := g.blocksOf(pack.Rule)[pack.Dot]; !b.alone || b.from == b.to && !f.Completes(pack) {
				continue
			}
			if err := g.addRecipes(pack); err != nil {
				return nil, err
			}
		}
		g.starts = append(g.starts, int32(len(g.recipes)))
	}
	return g, nil
}

func (g *outputGraph) vertices() int { return g.forest.Len() + len(g.extra) }

func (g *outputGraph) recipesOf(vertex int32) []recipe {
	if i := int(vertex) - g.forest.Len(); i >= 0 {
		return g.extra[i : i+1]
	}
	return g.recipes[g.starts[vertex]:g.starts[vertex+1]]
}

func (g *outputGraph) blocksOf(rule int32) []block {
	if g.blocks[rule] != nil {
		return g.blocks[rule]
	}
	output, length := g.Outputs[rule], len(g.Rules[rule].Right)
	users := make([][]int, length) // by position, the items that use it
	for i := range output {
		for _, at := range output[i].Positions() {
			users[at] = append(users[at], i)
		}
	}
	blocks := make([]block, length+1)
	var b block
	latest := -1 // the last position that an item in b uses
	take := func(i int) {
		for _, at := range output[i].Positions() {
			latest = max(latest, at)
		}
	}
	for dot := range length {
		b.alone = latest < dot
		blocks[dot] = b
		for _, i := range users[dot] {
			if b.from == b.to {
				b.from, b.to = i, i
			}
			for ; b.to <= i; b.to++ {
				take(b.to)
			}
			for ; b.from > i; b.from-- {
				take(b.from - 1)
			}
		}
	}
	blocks[length] = block{0, len(output), true}
	g.blocks[rule] = blocks
	if len(g.chosen) < length {
		g.chosen = make([]parse.Pack, length)
	}
	return blocks
}

// addRecipes adds a recipe for each way down from a pack to a prefix with an output of its own.
func (g *outputGraph) addRecipes(top parse.Pack) error {
	blocks := g.blocks[top.Rule]
	for pending := append(make([]parse.Pack, 0, 8), top); len(pending) > 0; {
		pack := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		inner := block{alone: true}
		if pack.Dot > 0 {
			g.chosen[pack.Dot-1], inner = pack, blocks[pack.Dot-1]
		}
		if inner.alone {
			g.recipes = append(g.recipes, g.recipe(top, inner, pack.Prefix))
		} else {
			pending = append(pending, g.forest.PacksOf(pack.Prefix)...)
		}
		if err := limit.Check(); err != nil {
			return err
		}
	}
	return nil
}

// recipe writes the block of top. Its inner block is the output of the node prefix.
func (g *outputGraph) recipe(top parse.Pack, inner block, prefix int32) recipe {
	blank := recipe{of: [2]int32{parse.None, parse.None}, rule: parse.None}
	r, vertices := blank, 0
	addVertex := func(v int32) {
		if vertices == len(r.of) { // the recipe so far becomes a vertex of its own
			g.extra = append(g.extra, r)
			r, vertices = blank, 1
			r.of[0] = int32(g.vertices() - 1)
		}
		r.of[vertices] = v
		vertices++
	}
	outer := g.blocks[top.Rule][top.Dot]
	for i := outer.from; i < outer.to; i++ {
		switch item := &g.Outputs[top.Rule][i]; {
		case inner.from == i && i < inner.to:
			addVertex(prefix)
			i = inner.to - 1
		case g.isNonterminal(top.Rule, item):
			addVertex(g.chosen[item.At].Last)
		default:
			r.text[vertices] = g.ropes.join(r.text[vertices], g.leaf(item))
		}
	}
	if g.forest.Completes(top) {
		r.rule = top.Rule
	}
	return r
}

func (g *outputGraph) leaf(item *alphabet.Item) ropeID {
	id, known := g.items[item]
	if !known {
		piece := NewPiece(item, func(at int) int32 { return g.chosen[at].Token })
		id = g.ropes.leaf(piece, g.spell(piece))
		if len(piece.Tokens) == 0 {
			g.items[item] = id
		}
	}
	return id
}
