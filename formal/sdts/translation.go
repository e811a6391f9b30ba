package sdts

import (
	"iter"

	"example.com/workbench/formal/parse"
)

// A Translation is one output of a forest.
type Translation struct {
	scheme *Scheme
	ropes  *ropes
	id     ropeID
}

// Length returns the number of characters in the pieces' texts, up to
// 2⁴⁰. Empty rules can make it exponential in the size of the scheme.
func (t Translation) Length() int64 { return t.ropes.at(t.id).length }

// Pieces yields the output, in order.
func (t Translation) Pieces() iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for c := (cursor{pending: []ropeID{t.id}}); len(c.pending) > 0; {
			x := t.ropes.at(c.top())
			if c.pop(); x.flat != parse.None && t.ropes.flats[x.flat].piece != nil && !yield(*t.ropes.flats[x.flat].piece) {
				return
			}
			t.ropes.open(&c, x)
		}
	}
}

// Tree returns a parse tree that has this output, or nil if that has more than most rules.
func (t Translation) Tree(most int) *parse.Tree {
	// The ropes hold the rules in the preorder of the output tree. From that,
	// number the nonterminals' nodes, and note the children of each by position.
	type node struct{ rule, children int32 }
	var nodes []node
	children := []int32{0}
	slots := []int32{0} // the places in children of the nodes to come, last first
	for pending := []ropeID{t.id}; len(pending) > 0; {
		x := t.ropes.at(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		for i := len(x.parts) - 1; i >= 0; i-- {
			if t.ropes.at(x.parts[i]).vertex != parse.None {
				pending = append(pending, x.parts[i])
			}
		}
		if x.rule == parse.None {
			continue
		}
		if len(nodes) == most {
			return nil
		}
		children[slots[len(slots)-1]] = int32(len(nodes))
		slots = slots[:len(slots)-1]
		nodes = append(nodes, node{x.rule, int32(len(children))})
		output := t.scheme.Outputs[x.rule]
		for i := len(output) - 1; i >= 0; i-- {
			if t.scheme.isNonterminal(x.rule, &output[i]) {
				slots = append(slots, int32(len(children)+output[i].At))
			}
		}
		children = append(children, make([]int32, len(t.scheme.Rules[x.rule].Right))...)
	}

	left := make([]int32, 0, len(nodes))
	for pending := []int32{0}; len(pending) > 0; {
		n := nodes[pending[len(pending)-1]]
		pending = pending[:len(pending)-1]
		left = append(left, n.rule)
		right := t.scheme.Rules[n.rule].Right
		for at := len(right) - 1; at >= 0; at-- {
			if !right[at].IsTerminal() {
				pending = append(pending, children[int(n.children)+at])
			}
		}
	}
	return parse.FromLeft(t.scheme.Grammar, left)
}
