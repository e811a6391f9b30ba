// Package recast rewrites specs that have actions, keeping their results and
// the order of their side effects. Each result is an sdt, since there code runs
// just where it stands.
package recast

import (
	"slices"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

// A Result is a new spec, with the steps that led to it.
type Result struct {
	Spec  *spec.Spec
	Steps []Step
}

// A Step says what was done to one rule or nonterminal.
type Step struct{ Subject, Change string }

// A Refusal says why a spec cannot be rewritten.
type Refusal struct {
	At           spec.Position
	Reason, Hint string
}

func (r *Refusal) Error() string { return r.Reason }

// A draft is an sdt whose occurrences and locals have no final names yet.
type draft struct {
	source  *spec.Spec
	program *action.Program // nil if the source has no Starlark
	grammar grammar.Grammar // all but the rules
	rules   []*rule
	root    *rule // initial, the start symbol, and result
	steps   []Step
}

// A rule has code before each symbol of its right side, and after the last.
type rule struct {
	left  *owner
	right []*owner
	code  [][]line // by place
	prec  string
}

// An owner is one occurrence of a symbol, or one local.
type owner struct {
	symbol grammar.Symbol
	local  string // the name that a local would like to have
}

// A variable is an attribute of an occurrence, or with no name a local or a whole token.
type variable struct {
	*owner
	name string
}

func newLocal(name string) variable { return variable{owner: &owner{local: name}} }

// A line is a statement: texts with variables between them.
type line struct {
	texts          []string
	variables      []variable
	reads, defines []variable
	isCopy         bool
	at             spec.Position
}

func copyLine(to, from variable) line {
	return line{texts: []string{"", " = ", ""}, variables: []variable{to, from}, reads: []variable{from}, defines: []variable{to}, isCopy: true}
}

// renamed returns lines with each variable replaced.
func renamed(lines []line, rename func(variable) variable) []line {
	return lists.Map(lines, func(l line) line {
		l.variables, l.reads, l.defines = lists.Map(l.variables, rename), lists.Map(l.reads, rename), lists.Map(l.defines, rename)
		return l
	})
}

func renamedCode(code [][]line, rename func(variable) variable) [][]line {
	return lists.Map(code, func(lines []line) []line { return renamed(lines, rename) })
}

func newRule(r grammar.Rule) *rule {
	right := lists.Map(r.Right, func(s grammar.Symbol) *owner { return &owner{symbol: s} })
	return &rule{&owner{symbol: r.Left}, right, make([][]line, len(right)+1), r.Prec}
}

func newDraft(s *spec.Spec, program *action.Program) *draft {
	d := &draft{source: s, program: program, grammar: *s.Grammar, rules: lists.Map(s.Grammar.Rules, newRule)}
	d.grammar.Nonterminals = slices.Clone(d.grammar.Nonterminals)
	d.root = newRule(grammar.Rule{Right: []grammar.Symbol{s.Grammar.Start}})
	return d
}

// fromDefinition drafts an sdd or sdt that needs one pass, with each equation where it runs.
func fromDefinition(s *spec.Spec, program *action.Program) *draft {
	d, definition := newDraft(s, program), program.Definition()
	for i, r := range append(slices.Clip(d.rules), d.root) {
		locals := localsOf(&definition.Rules[i])
		variableOf := func(v attribute.Variable) variable {
			switch v.At {
			case attribute.Local:
				return locals[v.Index]
			case 0:
				return variable{r.left, definition.Attribute(i, v).Name}
			}
			return variable{r.right[v.At-1], definition.Attribute(i, v).Name}
		}
		for _, e := range definition.Rules[i].Equations {
			statement := program.Statement(e)
			for _, pair := range statement.Carried {
				if from, to := variableOf(pair[0]), variableOf(pair[1]); from != to {
					r.code[e.Place] = append(r.code[e.Place], copyLine(to, from))
				}
			}
			texts, variables := statement.Split()
			r.code[e.Place] = append(r.code[e.Place], line{
				texts, lists.Map(variables, variableOf), lists.Map(e.Reads, variableOf), lists.Map(e.Defines, variableOf), e.Copy, statement.At,
			})
		}
	}
	return d
}

// localsOf returns a variable for each local. In an sdd each assignment makes a
// local of its own; those of one name become one again unless they are needed together.
func localsOf(r *attribute.Rule) []variable {
	current, overlap := map[string]int{}, map[string]bool{}
	for _, e := range r.Equations {
		for _, v := range e.Reads {
			if v.At == attribute.Local && current[r.Locals[v.Index]] != v.Index {
				overlap[r.Locals[v.Index]] = true
			}
		}
		for _, v := range e.Defines {
			if v.At == attribute.Local {
				current[r.Locals[v.Index]] = v.Index
			}
		}
	}
	byName := map[string]variable{}
	return lists.Map(r.Locals, func(name string) variable {
		if _, known := byName[name]; !known || overlap[name] {
			byName[name] = newLocal(name)
		}
		return byName[name]
	})
}

// form writes a rule without its code.
func (d *draft) form(r *rule) string {
	return d.grammar.Name(r.left.symbol) + " -> " + d.grammar.Form(lists.Map(r.right, func(o *owner) grammar.Symbol { return o.symbol }))
}

func (d *draft) note(subject, change string) { d.steps = append(d.steps, Step{subject, change}) }

// SDT writes each equation of an sdd at the place where it runs. The definition must need one pass.
func SDT(s *spec.Spec, program *action.Program) (*Result, error) {
	d := fromDefinition(s, program)
	for _, r := range d.rules {
		n := d.name(r)
		for place, lines := range r.code {
			where := "at the end"
			if place < len(r.right) {
				where = "before " + n.names[r.right[place]]
			}
			if len(lines) > 0 {
				d.note(d.form(r), where+": "+strings.Join(lists.Map(lines, n.spell), "; "))
			}
		}
	}
	return d.finish()
}
