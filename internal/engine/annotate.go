package engine

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/lists"
	"example.com/workbench/starlarkrt/action"
)

// An Annotation is the parse tree behind the output that run prints, with its attributes.
type Annotation struct {
	Text         []byte
	Tokens       []lex.Token
	Tree         *parse.Tree
	Values       [][]AttributeValue // by node
	Dependencies []Dependency
	Effects      []Effect
	Built        []BuiltNode // what node and dag built; children stand before their parents
	Output       string
}

// An AttributeValue is an attribute of a node, as it is when all equations have run.
type AttributeValue struct {
	Name, Value string // the value as it is shown, perhaps cut short
	Whole       action.Value
	Inherited   bool
	Order       int // from 1, in the order of evaluation; 0 if it came with a token
}

// An Instance is an attribute of one node.
type Instance struct {
	Node  parse.NodeID
	Index int // into the node's values
}

// A Dependency says that one attribute was used to compute another, perhaps by way of locals.
type Dependency struct{ From, To Instance }

// An Effect is an equation that defines nothing, such as addtype(id.entry, L.in).
// The books give it a dummy attribute of its rule's left side.
type Effect struct {
	Node      parse.NodeID
	Statement string
	Order     int
	Operands  []Instance
}

// A BuiltNode is a node of a syntax tree or DAG.
type BuiltNode = action.Vertex

// Label writes the attributes of a node, as in val = 19, in = 2.
func (a *Annotation) Label(node parse.NodeID) string {
	return strings.Join(lists.Map(a.Values[node], func(v AttributeValue) string { return v.Name + " = " + v.Value }), ", ")
}

// A chosenTree is the parse behind the output that run prints, and an evaluator for it.
type chosenTree struct {
	*evaluator
	*Parses
	tree  *parse.Tree
	notes []string
}

// chooseTree parses a text and finds that tree. If require discards all trees, it is the first.
// The actions are then ready to run on it.
func (m *Model) chooseTree(text string, e *evaluation) (*chosenTree, error) {
	newParser, err := m.parserFor(e.parser)
	if err != nil {
		return nil, err
	}
	lexicon, _ := m.lexicon() // the parser was made from it
	c := &chosenTree{evaluator: m.newEvaluator(e, RunOptions{}, lexicon)}
	if c.Parses, err = newParser()([]byte(text)); err != nil {
		return nil, err
	}
	if c.tree = c.First(); c.Ambiguous() {
		switch outputs, _, err := c.outputs(c.Parses); {
		case err == nil:
			c.tree = outputs[0].tree()
			c.notes = []string{"The input has several parses. This one gives the output that run prints."}
		case asRejection(err) == nil:
			return nil, err
		}
	}
	return c, discardedAsRejection(c.actions.Begin(c.Text))
}

func asRejection(err error) *Rejection {
	rejection, _ := errors.AsType[*Rejection](err)
	return rejection
}

// Annotate evaluates an sdd or sdt on a text. Its error may be a *Rejection.
func (m *Model) Annotate(text string, method Method) (*Annotation, error) {
	if !m.Spec.Kind.IsAttributed() {
		return nil, m.refuse("a spec of kind %s has no attributes", m.Spec.Kind)
	}
	if err := m.checkMethod(method); err != nil {
		return nil, err
	}
	e, err := m.chooseEvaluation(method)
	if err != nil {
		return nil, err
	}
	// All methods give the same values, but only the tree keeps them.
	chosen, err := m.chooseTree(text, &evaluation{eval: "walk", parser: e.parser})
	if err != nil {
		return nil, err
	}
	c := attribute.NewDecoration(m.definition(), chosen.actions, chosen.tree, chosen.Tokens)
	h := &history{Layout: c.Layout, program: m.code.program, order: make([]int, c.Slots()), sources: make([][]int32, c.Slots())}
	c.Observe = h.observe
	if err := chosen.decorate(c, chosen.Parses); err != nil {
		return nil, discardedAsRejection(err)
	}
	a := &Annotation{Text: chosen.Text, Tokens: chosen.Tokens, Tree: chosen.tree, Built: action.Vertices(c.Values), Output: string(chosen.actions.Output())}
	h.annotate(a, m.definition(), c.Values)
	return a, nil
}

// A history says, for each slot of a tree, when it was set and from which attributes.
type history struct {
	*attribute.Layout
	program *action.Program
	effects []Effect
	reads   [][]int32 // by effect
	order   []int
	sources [][]int32
	count   int
}

func (h *history) observe(i attribute.Instance, _ int) {
	e := h.Equation(i)
	var sources []int32
	for _, v := range e.Reads {
		if slot := h.Slot(i.Node, v); v.At == attribute.Local {
			sources = append(sources, h.sources[slot]...)
		} else {
			sources = append(sources, slot)
		}
	}
	if len(e.Defines) == 0 && i.Node != attribute.AboveRoot {
		h.count++
		h.effects = append(h.effects, Effect{Node: i.Node, Statement: h.program.Statement(*e).Text, Order: h.count})
		h.reads = append(h.reads, slices.Compact(slices.Sorted(slices.Values(sources))))
	}
	for _, v := range e.Defines {
		slot := h.Slot(i.Node, v)
		h.sources[slot] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(h.sources[slot], sources))))
		if v.At != attribute.Local {
			h.count++
			h.order[slot] = h.count
		}
	}
}

func (h *history) annotate(a *Annotation, d *attribute.Definition, values []action.Value) {
	const longest = 100
	a.Values = make([][]AttributeValue, len(a.Tree.Nodes))
	shown := map[int32]Instance{}
	var slots []int32
	for id, node := range a.Tree.Nodes {
		for index, at := range d.Attributes(node.Symbol) {
			slot := h.Slot(parse.NodeID(id), attribute.Variable{Index: index})
			if values[slot] != nil {
				shown[slot], slots = Instance{parse.NodeID(id), len(a.Values[id])}, append(slots, slot)
				a.Values[id] = append(a.Values[id], AttributeValue{cmp.Or(at.Name, "token"), action.Show(values[slot], longest), values[slot], at.Inherited, h.order[slot]})
			}
		}
	}
	a.Effects = h.effects
	for i, sources := range h.reads {
		for _, source := range sources {
			if from, isShown := shown[source]; isShown {
				a.Effects[i].Operands = append(a.Effects[i].Operands, from)
			}
		}
	}
	for _, slot := range slots {
		for _, source := range h.sources[slot] {
			if from, isShown := shown[source]; isShown && source != slot {
				a.Dependencies = append(a.Dependencies, Dependency{from, shown[slot]})
			}
		}
	}
}
