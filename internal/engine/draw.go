package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/picture"
	"example.com/workbench/spec"
)

// The most nodes that a picture has unless more are asked for.
const (
	DefaultGraphNodes = 300
	DefaultTreeNodes  = 3000
	edgesPerNode      = 4
	linesPerNode      = 30
	statesPerNode     = 200 // that a construction may take on the way
)

// DrawOptions say what is to be drawn.
type DrawOptions struct {
	Method
	Picture  string  // one of Pictures; empty for the one that suits the spec and the input
	Input    *string // nil for none
	Parse    int     // which parse of an ambiguous input, from 1; 0 for the one that run uses
	MaxNodes int     // 0 for the defaults
}

// How a picture stands to an input.
type inputUse uint8

const (
	noInput inputUse = iota
	mayHaveInput
	needsInput
)

// A painter makes one of the named pictures.
type painter struct {
	name  string
	kinds []spec.Kind
	input inputUse
	paint func(*Model, DrawOptions) (*picture.Picture, error)
}

func painters() []painter {
	grammars := []spec.Kind{spec.Grammar, spec.SDTS, spec.SDD, spec.SDT}
	attributed, regular := []spec.Kind{spec.SDD, spec.SDT}, []spec.Kind{spec.Regex, spec.FA}
	return []painter{
		{"machine", []spec.Kind{spec.FA, spec.FST, spec.PDA, spec.PDT}, mayHaveInput, (*Model).drawMachine},
		{"nfa", []spec.Kind{spec.Regex}, mayHaveInput, (*Model).drawConverted},
		{"dfa", regular, mayHaveInput, (*Model).drawConverted},
		{"min-dfa", regular, mayHaveInput, (*Model).drawConverted},
		{"scanner", []spec.Kind{spec.Lexer}, noInput, (*Model).drawScanner},
		{"lr", grammars, noInput, (*Model).drawLR},
		{"items", grammars, noInput, (*Model).drawItems},
		{"diagrams", grammars, noInput, (*Model).drawDiagrams},
		{"annotated", attributed, needsInput, (*Model).drawAnnotated},
		{"trees", []spec.Kind{spec.SDTS}, needsInput, (*Model).drawTrees},
		{"tree", grammars, needsInput, (*Model).drawTrees},
		{"built", attributed, needsInput, (*Model).drawAnnotated},
	}
}

// Pictures returns the names that Draw takes.
func Pictures() []string { return lists.Map(painters(), func(p painter) string { return p.name }) }

// Draw returns a picture of the spec, or of what it makes of an input. Its error may be a *Rejection.
func (m *Model) Draw(options DrawOptions) (*picture.Picture, error) {
	if options.Parse < 0 || options.MaxNodes < 0 {
		return nil, errors.New("--parse and --max-nodes count from 1")
	}
	if err := m.checkMethod(options.Method); err != nil {
		return nil, err
	}
	if options.Picture != "" {
		if err := oneOf("picture", options.Picture, Pictures()); err != nil {
			return nil, err
		}
	} else if options.Parser == "ll1" && options.Input == nil && m.Spec.Grammar != nil {
		options.Picture = "diagrams"
	}
	p, err := m.painterFor(options)
	if err != nil {
		return nil, err
	}
	if options.Parse != 0 && p.name != "tree" && p.name != "trees" {
		return nil, m.refuse("--parse chooses among parse trees, which the picture %s does not show; add --picture tree", p.name)
	}
	if p.name != "annotated" { // which, unless it is asked for by name, gives way to what actions built
		options.Picture = p.name
	}
	// An automaton that is far too large to draw is not built to the end.
	states := min(cmp.Or(options.MaxNodes, DefaultGraphNodes), m.Limits.States) * statesPerNode
	painted := m
	if p.input != needsInput && p.name != "machine" {
		painted = m.limitedTo(states, m.Limits.Memory)
	}
	drawn, err := p.paint(painted, options)
	if reached, ok := errors.AsType[*limit.Error](err); ok && painted != m && reached.Flag == "--max-states" {
		return nil, &limit.Error{Message: reached.Message + ", which are far too many to draw", Flag: "--max-nodes"}
	} else if err != nil {
		return nil, err
	}
	return drawn, options.allows(drawn.Arrangement, countNodes(drawn), len(drawn.Edges))
}

// limitedTo returns the model with limits that are no higher than those given.
func (m *Model) limitedTo(states int, memory int64) *Model {
	limits := m.Limits
	limits.States, limits.Memory = min(limits.States, states), min(limits.Memory, memory)
	if limits != m.Limits {
		if small, err := New(m.Spec, limits); err == nil {
			return small
		}
	}
	return m
}

// painterFor returns the painter that is named, or else the first that applies.
func (m *Model) painterFor(options DrawOptions) (painter, error) {
	own := slices.DeleteFunc(painters(), func(p painter) bool { return !slices.Contains(p.kinds, m.Spec.Kind) })
	for _, p := range own {
		suits := p.input == mayHaveInput || (p.input == needsInput) == (options.Input != nil)
		switch {
		case suits && (options.Picture == p.name || options.Picture == ""):
			return p, nil
		case options.Picture == p.name && p.input == needsInput:
			return p, m.refuse("the picture %s is of an input; give one after the spec", p.name)
		case options.Picture == p.name || options.Picture == "" && len(own) == 1:
			return p, m.refuse("the picture %s is of the spec alone; leave the input out", p.name)
		}
	}
	names := strings.Join(lists.Map(own, func(p painter) string { return p.name }), ", ")
	return painter{}, m.refuse("a spec of kind %s has no picture %s; choose from %s", m.Spec.Kind, options.Picture, names)
}

func countNodes(p *picture.Picture) (n int) {
	for _, node := range p.Nodes {
		if node.Shape != picture.Start && node.Shape != picture.Caption {
			n++
		}
	}
	return n
}

// allows refuses a picture that would be too large to read. Painters ask before they build one.
func (o DrawOptions) allows(arrangement picture.Arrangement, nodes, edges int) error {
	most := cmp.Or(o.MaxNodes, DefaultGraphNodes)
	if arrangement == picture.Forest {
		most = cmp.Or(o.MaxNodes, DefaultTreeNodes)
	}
	return cmp.Or(readable(nodes, "nodes", 1, most), readable(edges, "edges", edgesPerNode, most))
}

// allowsLines is allows for the moves, rules or items that a graph spells out.
func (o DrawOptions) allowsLines(count int, what string) error {
	return readable(count, what, linesPerNode, cmp.Or(o.MaxNodes, DefaultGraphNodes))
}

func readable(count int, what string, perNode, nodes int) error {
	if (count+perNode-1)/perNode <= nodes {
		return nil
	}
	message := fmt.Sprintf("the picture would have at least %d %s, and more than %d are too many to read", count, what, perNode*nodes)
	return &limit.Error{Message: message, Flag: "--max-nodes"}
}

// A stateDiagram is a picture in which all moves between two nodes share one arrow.
type stateDiagram struct {
	*picture.Picture
	arrows map[[2]int]int
}

func newStateDiagram(title string) stateDiagram {
	return stateDiagram{&picture.Picture{Title: title}, map[[2]int]int{}}
}

func (d stateDiagram) addState(name string, final bool) int {
	node := picture.Node{Shape: picture.Circle, Lines: []string{name}, State: name}
	if final {
		node.Shape = picture.Ring
	}
	return d.Add(node)
}

func (d stateDiagram) startAt(node int) {
	d.Join(d.Add(picture.Node{Shape: picture.Start}), node, picture.Arrow)
}

// arrow returns the arrow between two nodes, which is valid until another is added.
func (d stateDiagram) arrow(from, to int) *picture.Edge {
	i, known := d.arrows[[2]int{from, to}]
	if !known {
		i, d.arrows[[2]int{from, to}] = len(d.Edges), len(d.Edges)
		d.Join(from, to, picture.Arrow)
	}
	return &d.Edges[i]
}

// listed adds a symbol to the lines of a label, with commas between and a break where a line grows long.
func listed(lines []string, symbol string) []string {
	if symbol == "," {
		symbol = "','"
	}
	last := len(lines) - 1
	switch {
	case last < 0:
		return []string{symbol}
	case len(lines[last])+len(symbol) > 20+len(lines):
		lines[last] += ","
		return append(lines, symbol)
	}
	lines[last] += ", " + symbol
	return lines
}
