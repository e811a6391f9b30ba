package action

// From the code of an sdd or sdt to an attribute.Definition: each statement is an equation.

import (
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/spec"
)

// Definition returns the attribute grammar of an sdd or sdt.
func (p *Program) Definition() *attribute.Definition { return p.definition }

// Statement returns the source of an equation.
func (p *Program) Statement(e attribute.Equation) *Statement { return p.functions[e.Action].statement }

// Name returns a variable of a rule as the rule's code spells it.
func (p *Program) Name(rule int, v attribute.Variable) string {
	d := p.definition
	if v.At == attribute.Local {
		return d.Rules[rule].Locals[v.Index]
	}
	return strings.TrimSuffix(p.Occurrence(rule, v.At)+"."+d.Attribute(rule, v).Name, ".")
}

// Occurrence returns one of a rule's symbols as the rule spells it, such as E1.
func (p *Program) Occurrence(rule, at int) string {
	if rule < len(p.spec.Code) && at < len(p.spec.Code[rule].Names) {
		return p.spec.Code[rule].Names[at]
	}
	return p.spec.Grammar.Name(p.definition.Symbol(rule, at))
}

// InPrelude reports whether the prelude defines a name.
func (p *Program) InPrelude(name string) bool { return p.globals[name] }

// Where names the rule or key that a statement of a rule is in, for a message.
func (p *Program) Where(rule int, s *Statement) string {
	if s != nil && s.IsResult {
		return "result"
	}
	return ruleName(p.spec, rule)
}

// A definer builds a definition.
type definer struct {
	*compiler
	draft  attribute.Definition
	scopes []*scope // by rule
	// misnamed says that some code names an occurrence that its rule lacks, or has twice. Other
	// checks of the nonterminals' attributes would then report faults that are not there.
	misnamed bool
}

func (c *compiler) compileDefinition() {
	g := c.spec.Grammar
	d := &definer{compiler: c, draft: attribute.Definition{
		Grammar: g, Sequential: c.spec.Kind == spec.SDT, Rules: make([]attribute.Rule, len(g.Rules)+1),
		Terminals: make([][]attribute.Attribute, len(g.Terminals)), Nonterminals: make([][]attribute.Attribute, len(g.Nonterminals)),
	}}
	c.definition = &d.draft
	parsed := true
	for rule := range d.draft.Rules {
		s, ok := d.parseRule(rule)
		if ok {
			s.resolve()
		} else {
			s.statements, parsed = nil, false
		}
		d.scopes = append(d.scopes, s)
	}
	d.passThroughAugmentation()
	for _, s := range d.scopes {
		s.addEquations()
	}
	if c.definition = attribute.New(d.draft); parsed {
		d.check()
	}
}

// parseEquations finds the syntax errors in the code of a spec whose grammar has faults.
func (c *compiler) parseEquations() {
	c.statements(c.spec.Initial, 0)
	c.result(c.spec.Result)
	for _, rule := range c.spec.Code {
		for _, block := range rule.Blocks {
			c.statements(block.Code, block.After)
		}
	}
}

func (d *definer) parseRule(rule int) (s *scope, ok bool) {
	s, ok = &scope{definer: d, rule: rule, occurrences: map[string][]int{}}, true
	add := func(list []*Statement, parsed bool) { s.statements, ok = append(s.statements, list...), ok && parsed }
	g := d.spec.Grammar
	if rule == d.draft.Root() {
		s.occurrences[g.Name(g.Start)] = []int{1}
		if g.Augmented {
			s.occurrences[g.Name(g.Rules[0].Right[0])] = []int{1}
		}
		add(d.statements(d.spec.Initial, 0))
		add(d.result(d.spec.Result))
		return s, ok
	}
	for at := range len(g.Rules[rule].Right) + 1 {
		name := d.Occurrence(rule, at)
		s.occurrences[name] = append(s.occurrences[name], at)
	}
	for _, block := range d.spec.Code[rule].Blocks {
		add(d.statements(block.Code, block.After))
	}
	return s, ok
}

// passThroughAugmentation lets initial and result speak of S where the first
// rule is S' -> S. They then mean S', and that rule gets the copies that it lacks.
func (d *definer) passThroughAugmentation() {
	if !d.spec.Grammar.Augmented {
		return
	}
	first, outer, inner := d.scopes[0], d.Occurrence(0, 0), d.Occurrence(0, 1)
	assigns := func(s *scope, name string) bool {
		return slices.ContainsFunc(s.statements, func(s *Statement) bool { return slices.Contains(s.assigns, name) })
	}
	root := d.scopes[d.draft.Root()]
	for _, statement := range root.statements {
		for _, m := range statement.mentions {
			name, ok := strings.CutPrefix(m.name, d.spec.Grammar.Name(d.draft.Symbol(0, 1))+".")
			to, from, place := outer+"."+name, inner+"."+name, 1
			if assigns(root, m.name) {
				to, from, place = from, to, 0
			}
			if !ok || assigns(first, to) {
				continue
			}
			implied := &scope{definer: d, occurrences: first.occurrences}
			implied.statements, _ = d.statements(spec.Code{Text: to + " = " + from, Lines: []spec.Position{d.locate(m.at)}}, place)
			implied.resolve()
			first.statements = slices.Insert(first.statements, place*len(first.statements), implied.statements...)
		}
	}
}

// addEquations gives each local its variables, and compiles each statement.
func (s *scope) addEquations() {
	locals := s.findLocals()
	rule := &s.draft.Rules[s.rule]
	for i, statement := range s.statements {
		e := attribute.Equation{Place: statement.place}
		var params, results []string
		for _, name := range statement.assigns {
			if v := locals.assigned(i, statement.first(name)); v != private {
				e.Defines, results = append(e.Defines, v), append(results, name)
			}
		}
		for _, name := range slices.Concat(statement.reads, results) {
			if v := locals.read(i, statement, name); v != private && !slices.Contains(params, name) {
				e.Reads, params = append(e.Reads, v), append(params, name)
			}
		}
		for _, m := range statement.mentions {
			if at := slices.Index(results, m.name); at >= 0 {
				m.variable = e.Defines[at]
			} else if at := slices.Index(params, m.name); at >= 0 {
				m.variable = e.Reads[at]
			}
		}
		s.compileEquation(statement, &e, params, results)
		statement.closeGaps()
		rule.Equations = append(rule.Equations, e)
	}
	rule.Locals = locals.names
}

// locals are the plain names that a rule assigns. In an sdt each is one variable.
// In an sdd, whose statements move, each assignment makes a new one.
type locals struct {
	*scope
	names    []string             // by variable
	versions map[string][]version // in the order written
}

type version struct {
	statement int
	variable  attribute.Variable
}

func (s *scope) findLocals() *locals {
	l := &locals{scope: s, versions: map[string][]version{}}
	readers := map[string][]int{}
	for i, statement := range s.statements {
		for _, name := range statement.reads {
			readers[name] = append(readers[name], i)
		}
	}
	for i, statement := range s.statements {
		for _, name := range statement.assigns {
			// The variable of a loop is not worth keeping unless another statement reads it.
			isRead := slices.ContainsFunc(readers[name], func(reader int) bool { return reader != i })
			if statement.first(name).variable != private || strings.Contains(name, ".") || isCompound(statement) && !isRead {
				continue
			}
			if s.noteLocal(name); len(readers[name]) == 0 && s.globals[name] {
				s.warn(statement.first(name).at, hintForState, "this assignment makes a local that nothing reads, and leaves the prelude's %s as it is", name)
			}
			v := attribute.Variable{At: attribute.Local, Index: len(l.names)}
			if older := l.versions[name]; s.draft.Sequential && len(older) > 0 {
				v = older[0].variable
			} else {
				l.names = append(l.names, name)
			}
			l.versions[name] = append(l.versions[name], version{i, v})
		}
	}
	return l
}

func (s *scope) noteLocal(name string) {
	if s.localOf[name] == "" {
		s.localOf[name] = ruleName(s.spec, s.rule)
	}
}

func isCompound(s *Statement) bool {
	switch s.syntax.(type) {
	case *syntax.IfStmt, *syntax.ForStmt, *syntax.WhileStmt:
		return true
	}
	return false
}

// assigned returns the variable that the i-th statement defines by assigning a name.
func (l *locals) assigned(i int, m *mention) attribute.Variable {
	for _, version := range l.versions[m.name] {
		if version.statement == i {
			return version.variable
		}
	}
	return m.variable
}

// read returns the variable that gives a name its value at the start of the
// i-th statement, or private if the statement has no use for one.
func (l *locals) read(i int, statement *Statement, name string) attribute.Variable {
	m, isRead := statement.first(name), slices.Contains(statement.reads, name)
	switch {
	case !isRead && statement.always[name]:
		return private
	case m.variable != private:
		// In an sdd, an if or a loop that defines an attribute has no older value of it to keep.
		if !l.draft.Sequential && isCompound(statement) && slices.Contains(statement.assigns, name) {
			return private
		}
		return m.variable
	}
	versions := l.versions[name]
	later, _ := slices.BinarySearchFunc(versions, i, func(v version, i int) int { return v.statement - i })
	switch {
	case later > 0:
		return versions[later-1].variable
	case !isRead || strings.Contains(name, ".") || isCompound(statement) && slices.Contains(statement.assigns, name):
		return private
	case len(versions) > 0 && versions[0].statement > i && !l.draft.Sequential:
		return versions[0].variable
	case len(versions) > 0 && versions[0].statement > i && !slices.Contains(l.statements[versions[0].statement].reads, name):
		l.fault(m.at, "move this statement after the one that assigns it", "%s is read before it is assigned", name)
	case len(versions) > 0:
		l.fault(m.at, hintForState, "%s is read before it is assigned", name)
	}
	return private
}
