package attribute

// Markers let a bottom-up parser run equations in the middle of a rule: a new
// nonterminal that derives ε stands there, and they run when it is reduced.
//
// A nonterminal's inherited attributes must be at the same places under it on
// the stack, wherever it is used. Those places are its home. A copy rule needs
// no marker if the value is at home already. The first use of a nonterminal sets
// its home; if a later one cannot match that, the home moves into a marker and
// the plan starts again, at most once for each nonterminal.

import (
	"slices"
	"strconv"

	"example.com/workbench/formal/grammar"
)

// A Location is a field of a cell of the value stack.
type Location struct {
	Depth int    // 0 for the top cell, or NewCell
	Field int    // or Nowhere
	Name  string // of the field, unless it is the only one; for display
}

func (l Location) same(other Location) bool { return l.Depth == other.Depth && l.Field == other.Field }

const (
	// NewCell is the depth of the cell that a reduction is making.
	NewCell = -1
	// Nowhere is the field of a variable that has not been set.
	Nowhere = -1
)

// An Instruction is an equation on the value stack.
type Instruction struct {
	Equation       *Equation // nil for a copy that only brings a value to its place
	Reads, Defines []Location
}

// A Reduction is what the value stack does for one rule of the grammar with markers.
type Reduction struct {
	Rule, Place int // of the definition: where its equations stand
	Code        []Instruction
	Fields      int // of the new cell
	scratch     int // the fields while the code runs, locals and all
	pops        int
	idle        bool // the new cell is the one that it replaces
}

// A Marking is a definition made ready for bottom-up parsing.
type Marking struct {
	// Grammar has the definition's rules with markers in them, and then a rule for each marker.
	Grammar    *grammar.Grammar
	Reductions []Reduction // by rule of Grammar
	// Initial makes the bottom cell, and Final runs when the input has been accepted.
	Initial, Final Reduction

	definition *Definition
}

// Markers returns the reductions of the markers.
func (m *Marking) Markers() []Reduction { return m.Reductions[m.definition.Root():] }

// reach returns the most cells, from the top down, that the code of a reduction looks at.
func (m *Marking) reach() (cells int) {
	for _, r := range m.Reductions {
		for _, in := range r.Code {
			for _, l := range slices.Concat(in.Reads, in.Defines) {
				cells = max(cells, l.Depth+1)
			}
		}
	}
	return cells
}

// Fields returns which of a symbol's attributes its cell holds, by field.
func (d *Definition) Fields(s grammar.Symbol) (attributes []int) {
	for i, a := range d.Attributes(s) {
		if a.Lexical || a.Synthesized && !a.Inherited {
			attributes = append(attributes, i)
		}
	}
	return attributes
}

// passedDown returns which of a symbol's attributes need a home.
func (d *Definition) passedDown(s grammar.Symbol) (attributes []int) {
	for i, a := range d.Attributes(s) {
		if a.Inherited && a.UsedWithin {
			attributes = append(attributes, i)
		}
	}
	return attributes
}

// Mark inserts the markers that a definition needs. It must need one pass.
func (d *Definition) Mark() *Marking {
	p := &planner{Definition: d, pinned: map[grammar.Symbol][]Location{}}
	for done := false; !done; {
		done = p.plan()
	}
	g := *d.Grammar
	g.Nonterminals, g.Rules = slices.Clone(g.Nonterminals), slices.Clone(g.Rules)
	root := p.plans[d.Root()]
	m := &Marking{Grammar: &g, Initial: root[0], Final: root[1], definition: d}
	var markers []Reduction
	for r, rule := range d.Grammar.Rules {
		inside, last := p.plans[r][:len(p.plans[r])-1], p.plans[r][len(p.plans[r])-1]
		right := slices.Clone(rule.Right)
		for i, marker := range inside {
			symbol := grammar.N(len(d.Grammar.Nonterminals) + len(markers) + i)
			right = slices.Insert(right, marker.Place+i, symbol)
			g.Rules = append(g.Rules, grammar.Rule{Left: symbol})
		}
		g.Rules[r].Right = right
		markers, m.Reductions = append(markers, inside...), append(m.Reductions, last)
	}
	m.Reductions = append(m.Reductions, markers...)
	g.Nonterminals = append(g.Nonterminals, markerNames(d.Grammar, len(markers))...)
	g.Augmented = g.Augmented && len(g.Rules[0].Right) == 1
	return m
}

// markerNames returns M, or M1, M2 and so on, with another stem if the grammar has such a name.
func markerNames(g *grammar.Grammar, count int) []string {
	taken := map[string]bool{}
	for _, name := range slices.Concat(g.Nonterminals, g.Terminals.Names()) {
		taken[name] = true
	}
	for stem := "M"; ; stem += "M" {
		var names []string
		for i := range count {
			names = append(names, stem+strconv.Itoa(i+1))
		}
		if count == 1 {
			names[0] = stem
		}
		if !taken[stem] && !slices.ContainsFunc(names, func(name string) bool { return taken[name] }) {
			return names
		}
	}
}

type planner struct {
	*Definition
	// A home has a location for each attribute that is passed down, as seen
	// just before the nonterminal is parsed.
	homes, pinned map[grammar.Symbol][]Location
	found         []grammar.Symbol // the nonterminals that have a home, in order
	plans         [][]Reduction    // by rule: its markers, then its own reduction
}

// plan lays out every rule, or pins one more home and returns false.
func (p *planner) plan() bool {
	p.homes, p.found, p.plans = map[grammar.Symbol][]Location{}, nil, make([][]Reduction, len(p.Rules))
	if !p.lay(p.Root()) {
		return false
	}
	rulesOf := p.Grammar.RulesOf()
	for next, unreached := 0, 0; next < len(rulesOf); next++ {
		for ; next == len(p.found); unreached++ {
			p.settle(grammar.N(unreached), p.markerHome(grammar.N(unreached)))
		}
		for _, r := range rulesOf[p.found[next].Index()] {
			if !p.lay(r) {
				return false
			}
		}
	}
	return true
}

// settle returns the home of a nonterminal, which is the one offered if it has none yet.
func (p *planner) settle(s grammar.Symbol, offered []Location) []Location {
	if home, known := p.homes[s]; known || s.IsTerminal() {
		return home
	}
	if home, isPinned := p.pinned[s]; isPinned {
		offered = home
	}
	p.homes[s], p.found = offered, append(p.found, s)
	return offered
}

// markerHome returns the first fields of the top cell.
func (p *planner) markerHome(s grammar.Symbol) []Location {
	var home []Location
	for field, name := range p.fieldNames(s, p.passedDown(s)) {
		home = append(home, Location{0, field, name})
	}
	return home
}

// fieldNames names the fields of a cell that holds some attributes of a symbol.
func (d *Definition) fieldNames(s grammar.Symbol, attributes []int) []string {
	names := make([]string, len(attributes))
	for field := 0; len(names) > 1 && field < len(names); field++ {
		names[field] = d.Attributes(s)[attributes[field]].Name
	}
	return names
}

// fitsMarker reports whether a marker could hold a home: all of it is in the top cell.
func fitsMarker(home []Location) bool {
	for i, l := range home {
		if l.Depth != 0 || slices.ContainsFunc(home[:i], l.same) {
			return false
		}
	}
	return true
}

func (p *planner) lay(r int) bool {
	l := &ruleLayout{planner: p, r: r, cells: map[Variable]cell{}}
	if r != p.Root() {
		left := p.Symbol(r, 0)
		for i, attribute := range p.passedDown(left) {
			home := p.homes[left][i]
			l.cells[Variable{0, attribute}] = cell{-home.Depth, home.Field, home.Name}
		}
	}
	for place, symbol := range p.Right(r) {
		if !l.prepare(place, symbol) {
			return false
		}
		l.height++
		fields := p.Fields(symbol)
		for field, name := range p.fieldNames(symbol, fields) {
			l.cells[Variable{place + 1, fields[field]}] = cell{l.height, field, name}
		}
	}
	l.reduce()
	return true
}
