package engine

import (
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/picture"
	"example.com/workbench/spec"
)

// drawAnnotated draws the annotated tree, or what its actions built. If neither is named, it prefers the latter.
func (m *Model) drawAnnotated(options DrawOptions) (*picture.Picture, error) {
	a, err := m.Annotate(*options.Input, options.Method)
	var p *picture.Picture
	switch {
	case err != nil:
	case options.Picture != "annotated" && len(a.Built) > 0:
		p, err = drawBuilt(a.Built, options)
	case options.Picture == "built":
		err = m.refuse("the actions built no tree for this input; they do so by calling node or dag")
	default:
		p, err = m.drawDependencies(a, options)
	}
	if err != nil {
		return nil, err
	}
	if parses, err := m.Parse(*options.Input, Method{}); err == nil && parses.Ambiguous() {
		p.Notes = []string{"The input has several parses. This one gives the output that run prints."}
	}
	return p, nil
}

func (m *Model) drawDependencies(a *Annotation, options DrawOptions) (*picture.Picture, error) {
	if err := options.allows(picture.Forest, len(a.Tree.Nodes), 0); err != nil {
		return nil, err
	}
	p := &picture.Picture{Title: "Annotated tree and dependency graph", Arrangement: picture.Forest}
	tree := drawnTree{Tree: a.Tree, parses: &Parses{Text: a.Text, Tokens: a.Tokens}, values: a.Values}
	if m.Spec.Kind == spec.SDT && len(a.Dependencies) == 0 { // beside arrows, actions would only be clutter
		tree.code = m.Spec.Code
	}
	nodes := tree.addTo(p)
	for i := range p.Edges {
		p.Edges[i].Tone = picture.Faint
	}
	tags := map[Instance]int{}
	for id, values := range a.Values {
		for index, value := range values {
			text := value.Name + " = " + shorten(value.Value, longestLabel)
			tags[Instance{Node: parse.NodeID(id), Index: index}] = addTag(p, nodes[id], text, value.Order, value.Inherited)
		}
	}
	for _, d := range a.Dependencies {
		p.Edges = append(p.Edges, picture.Edge{From: tags[d.From], To: tags[d.To], Tone: p.Nodes[tags[d.To]].Tone})
	}
	if tree.code == nil {
		for _, effect := range a.Effects {
			tag := addTag(p, nodes[effect.Node], calledIn(effect.Statement), effect.Order, false)
			for _, operand := range effect.Operands {
				p.Edges = append(p.Edges, picture.Edge{From: tags[operand], To: tag, Tone: p.Nodes[tag].Tone})
			}
		}
	}
	return p, nil
}

// calledIn shortens addtype(id.entry, L.in) to addtype(…), since arrows show the operands.
func calledIn(statement string) string {
	text := oneLine(statement)
	if name, _, isCall := strings.Cut(text, "("); isCall && !strings.Contains(name, " ") {
		text = name + "(…)"
	}
	return shorten(text, longestLabel)
}

// addTag puts an attribute beside its node as the books do: inherited on the left, synthesized on the right.
func addTag(p *picture.Picture, node int, text string, order int, inherited bool) int {
	tag := picture.Node{Shape: picture.Tag, Tone: picture.Accent, Lines: []string{text}}
	if order > 0 {
		tag.Heading = strconv.Itoa(order)
	}
	if host := &p.Nodes[node]; inherited {
		tag.Tone, host.Before = picture.Second, append(host.Before, len(p.Nodes))
	} else {
		host.After = append(host.After, len(p.Nodes))
	}
	return p.Add(tag)
}

func drawBuilt(built []BuiltNode, options DrawOptions) (*picture.Picture, error) {
	if err := options.allows(picture.Forest, len(built), 0); err != nil {
		return nil, err
	}
	p := &picture.Picture{Title: "The tree that the actions built", Arrangement: picture.Forest}
	parents := make([]int, len(built))
	for i, node := range built {
		p.Add(picture.Node{Shape: picture.Circle, Lines: []string{shorten(node.Label, longestLabel)}})
		if len(node.Children) == 0 {
			p.Nodes[i].Tone = picture.Accent
		}
		for _, child := range node.Children {
			parents[child]++
			p.Join(i, child, picture.Branch)
		}
	}
	if slices.Max(parents) > 1 {
		p.Title, p.Arrangement = "The DAG that the actions built", picture.Down
		for i := range p.Edges {
			p.Edges[i].Stroke = picture.Arrow
		}
	}
	return p, nil
}
