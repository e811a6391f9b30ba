package action

import (
	"errors"
	"math/bits"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/starlarkrt"
)

// A tree is what node and dag build. It never changes. Two nodes are equal if
// their labels and children are.
type tree struct {
	parts []starlark.Value  // the label, then the children
	hash  uint64            // wide enough that the nodes of a long chain all differ
	few   [3]starlark.Value // holds the parts if they fit, which halves the collector's work
}

// set makes n the node with a label and children.
func (n *tree) set(args starlark.Tuple) *tree {
	n.parts, n.hash = append(n.few[:0], args...), 0
	for i, part := range n.parts {
		if t, isToken := part.(*token); isToken {
			part = starlark.String(t.text)
			n.parts[i] = part
		}
		n.hash = (bits.RotateLeft64(n.hash, 29) + hashOf(part, 2) + 1) * 0x9E3779B97F4A7C15
	}
	return n
}

// hashOf hashes a label or child. It looks only so far into tuples, and not into what can change.
func hashOf(part starlark.Value, depth int) (hash uint64) {
	switch part := part.(type) {
	case *tree:
		return part.hash
	case starlark.String, starlark.Int, starlark.Float, starlark.Bool:
		hash, _ := part.Hash()
		return uint64(hash)
	case starlark.Tuple:
		for i := 0; depth > 0 && i < min(len(part), 8); i++ {
			hash = hash*31 + hashOf(part[i], depth-1)
		}
	}
	return hash
}

// share returns the first node made by dag that has a label and children.
func (e *effects) share(args starlark.Tuple) (*tree, error) {
	if e.spare == nil {
		e.spare = new(tree)
	}
	n := e.spare.set(args)
	key := n.hash
	for ; e.shared[key] != 0; key++ {
		old := e.nodes[e.shared[key]-1]
		if same, err := old.equal(n, starlark.CompareLimit); same || err != nil {
			return old, err
		}
	}
	if e.shared == nil {
		e.shared = map[uint64]int{}
	}
	e.nodes, e.spare = append(e.nodes, n), nil
	e.shared[key] = len(e.nodes)
	return n, nil
}

func (n *tree) equal(other *tree, depth int) (bool, error) {
	var seen map[[2]*tree]bool
	for pending := [][2]*tree{{n, other}}; len(pending) > 0; {
		a, b := pending[len(pending)-1][0], pending[len(pending)-1][1]
		pending = pending[:len(pending)-1]
		if a.hash != b.hash || len(a.parts) != len(b.parts) {
			return false, nil
		}
		for i, x := range a.parts {
			y := b.parts[i]
			if x.Type() != y.Type() { // 1 and 1.0 are equal, but print differently
				return false, nil
			}
			if child, isNode := x.(*tree); isNode {
				if pair := [2]*tree{child, y.(*tree)}; pair[0] != pair[1] && !seen[pair] {
					if seen == nil {
						seen = map[[2]*tree]bool{}
					}
					seen[pair] = true
					pending = append(pending, pair)
				}
			} else if same, err := starlark.EqualDepth(x, y, depth-1); !same || err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

func (n *tree) label() starlark.Value { return n.parts[0] }

func (n *tree) children() []starlark.Value { return n.parts[1:] }

// Parts makes a node print as (+ a b), and a leaf as its label.
func (n *tree) Parts() (before string, parts []starlark.Value, after string) {
	if len(n.parts) == 1 {
		return "", n.parts, ""
	}
	return "(", n.parts, ")"
}

func (n *tree) String() string { return starlarkrt.String(n) }

func (n *tree) Type() string { return "node" }

func (n *tree) Freeze() {}

func (n *tree) Truth() starlark.Bool { return true }

func (n *tree) Hash() (uint32, error) { return uint32(n.hash >> 32), nil }

func (n *tree) CompareSameType(op syntax.Token, y starlark.Value, depth int) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, errors.New("nodes can be compared only with == and !=")
	}
	same, err := n.equal(y.(*tree), depth)
	return same == (op == syntax.EQL), err
}

func (n *tree) AttrNames() []string { return []string{"children", "label"} }

func (n *tree) Attr(name string) (starlark.Value, error) {
	switch name {
	case "label":
		return n.label(), nil
	case "children":
		return starlark.Tuple(n.children()), nil
	}
	return nil, nil
}
