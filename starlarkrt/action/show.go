package action

import (
	"go.starlark.net/starlark"

	"example.com/workbench/starlarkrt"
)

// A Value is what an attribute holds. It is nil if the attribute is not set.
type Value = starlark.Value

// Show writes a value as code would, in about most bytes.
func Show(v Value, most int) string {
	if v == nil {
		return "?"
	}
	return starlarkrt.Brief(v, most)
}

// A Vertex is one of the nodes that node and dag built.
type Vertex struct {
	Label    string
	Children []int // indices of earlier vertices
}

// Vertices lists the nodes that the values are or have as elements, with all
// those below them, each once and after its children. A child that is no node is a leaf.
func Vertices(values []Value) []Vertex {
	l := lister{index: map[*tree]int{}}
	for _, v := range values {
		switch v := v.(type) {
		case *tree:
			l.add(v)
		case *starlark.List, starlark.Tuple:
			for element := range starlark.Elements(v.(starlark.Iterable)) {
				if n, isNode := element.(*tree); isNode {
					l.add(n)
				}
			}
		}
	}
	return l.vertices
}

type lister struct {
	vertices []Vertex
	index    map[*tree]int
}

func (l *lister) add(root *tree) {
	type visit struct {
		node     *tree
		children []int
	}
	if _, listed := l.index[root]; listed {
		return
	}
	for path := []visit{{node: root}}; len(path) > 0; {
		top := &path[len(path)-1]
		if len(top.children) == len(top.node.children()) {
			l.index[top.node] = l.vertex(top.node.label(), top.children)
			path = path[:len(path)-1]
			continue
		}
		child := top.node.children()[len(top.children)]
		n, isNode := child.(*tree)
		switch index, listed := l.index[n]; {
		case !isNode:
			top.children = append(top.children, l.vertex(child, nil))
		case listed:
			top.children = append(top.children, index)
		default:
			path = append(path, visit{node: n})
		}
	}
}

func (l *lister) vertex(label Value, children []int) int {
	text, isString := starlark.AsString(label)
	if !isString {
		text = Show(label, 60)
	}
	l.vertices = append(l.vertices, Vertex{text, children})
	return len(l.vertices) - 1
}
