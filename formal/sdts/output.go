package sdts

import (
	"iter"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/parse"
)

// A Piece is one symbol of a translation: an output item that is not a
// nonterminal, with the places in the input of the terminals that it uses.
type Piece struct {
	*alphabet.Item
	Tokens []int32 // the one that a CopyItem copies, or an ActionItem's arguments
}

// NewPiece returns the piece for an item, given the token at each position of its rule.
func NewPiece(item *alphabet.Item, token func(at int) int32) Piece {
	piece := Piece{Item: item}
	for _, at := range item.Positions() {
		piece.Tokens = append(piece.Tokens, token(at))
	}
	return piece
}

// Output yields the translation of one tree, in order.
func (s *Scheme) Output(tree *parse.Tree) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for _, piece := range s.OutputByNode(tree) {
			if !yield(piece) {
				return
			}
		}
	}
}

// OutputByNode is Output, with the node whose rule writes each piece.
func (s *Scheme) OutputByNode(tree *parse.Tree) iter.Seq2[parse.NodeID, Piece] {
	return func(yield func(parse.NodeID, Piece) bool) {
		type frame struct {
			node parse.NodeID
			done int32
		}
		for path := []frame{{parse.Root, 0}}; len(path) > 0; {
			top := &path[len(path)-1]
			node := tree.Nodes[top.node]
			if int(top.done) == len(s.Outputs[node.Rule]) {
				path = path[:len(path)-1]
				continue
			}
			item := &s.Outputs[node.Rule][top.done]
			top.done++
			if s.isNonterminal(node.Rule, item) {
				path = append(path, frame{node.Child(item.At), 0})
			} else if !yield(top.node, NewPiece(item, func(at int) int32 { return tree.Nodes[node.Child(at)].Token })) {
				return
			}
		}
	}
}

// isNonterminal reports whether an item of a rule's output side stands for a nonterminal.
func (s *Scheme) isNonterminal(rule int32, item *alphabet.Item) bool {
	return item.Kind == alphabet.CopyItem && !s.Rules[rule].Right[item.At].IsTerminal()
}
