package recast

// Markers as the books write them. An action in the middle of a rule moves to
// the end of a new rule M -> ε. M inherits what the action reads and synthesizes
// what it defines, so that only copy rules stay in the middle, and those leave
// each value at a known place on the stack.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

// Markers returns the spec with the markers of a marking written out.
func Markers(s *spec.Spec, program *action.Program, marking *attribute.Marking) (*Result, error) {
	d := fromDefinition(s, program)
	d.grammar.Nonterminals = marking.Grammar.Nonterminals
	inserted := map[int]int{} // by rule
	for i, marker := range marking.Markers() {
		r, m := d.rules[marker.Rule], newRule(marking.Grammar.Rules[len(s.Grammar.Rules)+i])
		d.mark(r, marker.Place+inserted[marker.Rule], m)
		d.rules = append(d.rules, m)
		inserted[marker.Rule]++
	}
	for _, r := range d.rules[:len(s.Grammar.Rules)] {
		n := d.name(r)
		for place, o := range r.right {
			afterMarker := place > 0 && d.isNew(r.right[place-1])
			if d.isNew(o) {
				d.note(d.form(r), "the marker "+n.names[o]+" stands before "+n.names[r.right[place+1]])
			} else if len(r.code[place]) > 0 && !afterMarker {
				d.note(d.form(r), "no marker is needed for "+strings.Join(lists.Map(r.code[place], n.spell), "; "))
			}
		}
	}
	return d.finish()
}

// isNew reports whether an occurrence is of a nonterminal that the source lacks.
func (d *draft) isNew(o *owner) bool {
	return !o.symbol.IsTerminal() && o.symbol.Index() >= len(d.source.Grammar.Nonterminals)
}

// attributeOf returns what the source says of a variable that is an attribute of one of its symbols.
func (d *draft) attributeOf(v variable) attribute.Attribute {
	if v.local == "" && !d.isNew(v.owner) {
		for _, a := range d.program.Definition().Attributes(v.symbol) {
			if a.Name == v.name {
				return a
			}
		}
	}
	return attribute.Attribute{}
}

// mark moves the code at a place of r into the rule of a marker.
func (d *draft) mark(r *rule, place int, marker *rule) {
	inputs, outputs := d.crossing(r, place)
	use := &owner{symbol: marker.left.symbol}
	inside := map[variable]variable{}
	var before, after, first, last []line
	for i, v := range outputs {
		result := numbered("s", i, len(outputs))
		after = append(after, copyLine(v, variable{use, result}))
		if inside[v] = (variable{marker.left, result}); v.local != "" { // for and def need a plain name
			inside[v], last = v, append(last, copyLine(inside[v], v))
		}
	}
	defined := definedBy(r.code[place])
	for i, v := range inputs {
		operand := numbered("i", i, len(inputs))
		before = append(before, copyLine(variable{use, operand}, v))
		if own, isOutput := inside[v]; isOutput {
			first = append(first, copyLine(own, variable{marker.left, operand}))
		} else if slices.Contains(defined, v) {
			first = append(first, copyLine(v, variable{marker.left, operand}))
		} else {
			inside[v] = variable{marker.left, operand}
		}
	}
	marker.code[0] = slices.Concat(first, renamed(r.code[place], func(v variable) variable {
		if v.local != "" {
			return cmp.Or(inside[v], v)
		}
		return cmp.Or(inside[v], variable{marker.left, v.name}) // it is as unset there as it was here
	}), last)
	r.right = slices.Insert(r.right, place, use)
	r.code = slices.Replace(r.code, place, place+1, before, after)
}

func numbered(stem string, i, count int) string {
	if count == 1 {
		return stem
	}
	return stem + strconv.Itoa(i+1)
}

func definedBy(lines []line) (variables []variable) {
	for _, l := range lines {
		for _, v := range l.defines {
			if !slices.Contains(variables, v) {
				variables = append(variables, v)
			}
		}
	}
	return variables
}

// crossing returns the variables that go into the code at a place, and those
// that come out of it: first what the next symbol inherits, in the order of its home.
func (d *draft) crossing(r *rule, place int) (inputs, outputs []variable) {
	earlier, here := definedBy(slices.Concat(r.code[:place]...)), definedBy(r.code[place])
	exists := func(v variable) bool {
		a := d.attributeOf(v)
		return slices.Contains(earlier, v) || v.owner == r.left && a.Inherited || slices.Contains(r.right[:place], v.owner) && (a.Synthesized || a.Lexical)
	}
	for i, l := range r.code[place] {
		for _, v := range l.reads {
			if exists(v) && !slices.Contains(inputs, v) && !slices.Contains(definedBy(r.code[place][:i]), v) {
				inputs = append(inputs, v)
			}
		}
	}
	next := r.right[place]
	for _, a := range d.program.Definition().Attributes(next.symbol) {
		v := variable{next, a.Name}
		if passed := slices.Contains(earlier, v) && !slices.Contains(here, v); passed && !slices.Contains(inputs, v) {
			inputs = append(inputs, v)
		}
		if slices.Contains(earlier, v) || slices.Contains(here, v) {
			outputs = append(outputs, v)
		}
	}
	later := slices.Concat(r.code[place+1:]...)
	for _, v := range here {
		isRead := slices.ContainsFunc(later, func(l line) bool { return slices.Contains(l.reads, v) })
		if v.owner != next && (v.local == "" || isRead) {
			outputs = append(outputs, v)
		}
	}
	return inputs, outputs
}
