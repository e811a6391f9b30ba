package attribute

// The code of one rule on the value stack.

import (
	"maps"
	"slices"
	"strconv"

	"example.com/workbench/formal/grammar"
)

// A cell is a field of the stack. The rule's first cell has height 1.
type cell struct {
	height, field int
	name          string
}

// A ruleLayout follows a rule from left to right, and knows where its variables are.
type ruleLayout struct {
	*planner
	r      int
	height int
	cells  map[Variable]cell
}

func (l *ruleLayout) locate(v Variable) Location {
	c, isSet := l.cells[v]
	if !isSet {
		return Location{Field: Nowhere}
	}
	return Location{l.height - c.height, c.field, c.name}
}

// changesInPlace reports whether a variable is inherited and also assigned by its symbol's own rules.
func (l *ruleLayout) changesInPlace(v Variable) bool {
	a := l.Attribute(l.r, v)
	return a != nil && a.Inherited && a.Synthesized
}

// prepare deals with the equations before a symbol, and brings what the symbol
// inherits to its home. It returns false if that home has had to move.
func (l *ruleLayout) prepare(place int, symbol grammar.Symbol) bool {
	var inherited []Variable
	for _, attribute := range l.passedDown(symbol) {
		inherited = append(inherited, Variable{place + 1, attribute})
	}
	if len(inherited) == 0 && len(l.Rules[l.r].at(place)) == 0 && l.r != l.Root() {
		l.settle(symbol, nil)
		return true
	}
	before := maps.Clone(l.cells)
	offered, needsNoMarker := l.alias(place, inherited)
	if !needsNoMarker {
		offered = l.markerHome(symbol)
	}
	home := l.settle(symbol, offered)
	switch {
	case needsNoMarker && slices.EqualFunc(home, offered, Location.same):
		return true
	case !fitsMarker(home):
		if !fitsMarker(offered) {
			offered = l.markerHome(symbol)
		}
		l.pinned[symbol] = offered
		return false
	}
	l.cells = before
	marker := l.compile(place, inherited, home)
	marker.Fields = marker.scratch
	l.plans[l.r] = append(l.plans[l.r], marker)
	l.height++
	return true
}

// alias tries to do without a marker, by leaving each copied value where it
// is. If it can, it returns where the inherited variables then are.
func (l *ruleLayout) alias(place int, inherited []Variable) (locations []Location, ok bool) {
	if l.r == l.Root() {
		return nil, false // the bottom cell is there anyway
	}
	for _, e := range l.Rules[l.r].at(place) {
		if !e.Copy || l.changesInPlace(e.Reads[0]) || l.changesInPlace(e.Defines[0]) {
			return nil, false
		}
		if source, isSet := l.cells[e.Reads[0]]; isSet {
			l.cells[e.Defines[0]] = source
		} else {
			delete(l.cells, e.Defines[0])
		}
	}
	for _, v := range inherited {
		if l.locate(v).Field == Nowhere || l.changesInPlace(v) {
			return nil, false
		}
		locations = append(locations, l.locate(v))
	}
	return locations, true
}

// reduce compiles the end of the rule.
func (l *ruleLayout) reduce() {
	var synthesized []Variable
	var fields []Location
	if left := l.Symbol(l.r, 0); l.r != l.Root() {
		attributes := l.Fields(left)
		for field, name := range l.fieldNames(left, attributes) {
			synthesized, fields = append(synthesized, Variable{0, attributes[field]}), append(fields, Location{0, field, name})
		}
	}
	reduction := l.compile(len(l.Right(l.r)), synthesized, fields)
	reduction.Fields, reduction.pops = len(synthesized), l.height
	reduction.idle = l.height == 1 && len(l.Right(l.r)) == 1 && len(l.Fields(l.Right(l.r)[0])) == len(synthesized) && keepsTop(reduction)
	l.plans[l.r] = append(l.plans[l.r], reduction)
}

// keepsTop reports whether a reduction only copies each field of the top cell to the same field of the new one.
func keepsTop(r Reduction) bool {
	copied := map[int]bool{}
	for _, in := range r.Code {
		if in.Equation != nil && !in.Equation.Copy || in.Defines[0].Depth != NewCell || !in.Reads[0].same(Location{Field: in.Defines[0].Field}) {
			return false
		}
		copied[in.Defines[0].Field] = true
	}
	return len(copied) == r.Fields && r.scratch == r.Fields
}

func (l *ruleLayout) scratchName(v Variable) string {
	if v.At == Local {
		return l.Rules[l.r].Locals[v.Index]
	}
	return l.Attribute(l.r, v).Name + strconv.Itoa(v.At)
}

// compile returns the code of the equations at a place. Their results go into a
// new cell, in which the wanted variables must end up at the given fields.
func (l *ruleLayout) compile(place int, wanted []Variable, at []Location) Reduction {
	reduction := Reduction{Rule: l.r, Place: place}
	fields := map[Variable]Location{}
	for i, v := range wanted {
		fields[v], reduction.scratch = at[i], max(reduction.scratch, at[i].Field+1)
	}
	define := func(v Variable) Location {
		if v.At != 0 || !l.changesInPlace(v) {
			if _, has := fields[v]; !has {
				fields[v] = Location{0, reduction.scratch, l.scratchName(v)}
				reduction.scratch++
			}
			l.cells[v] = cell{l.height + 1, fields[v].Field, fields[v].Name}
		}
		return l.locate(v)
	}
	equations := l.Rules[l.r].at(place)
	for i, e := range equations {
		in := Instruction{Equation: &equations[i]}
		for _, v := range e.Reads {
			in.Reads = append(in.Reads, l.locate(v))
		}
		for _, v := range e.Defines {
			in.Defines = append(in.Defines, define(v))
		}
		reduction.Code = append(reduction.Code, in)
	}
	for _, v := range wanted {
		if from, to := l.locate(v), define(v); !from.same(to) && from.Field != Nowhere {
			reduction.Code = append(reduction.Code, Instruction{Reads: []Location{from}, Defines: []Location{to}})
		}
	}
	return reduction
}
