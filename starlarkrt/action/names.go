package action

// What the names in a rule's code stand for: occurrences of its symbols, its
// locals, or neither.

import (
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/suggest"
	"example.com/workbench/starlarkrt"
)

// private is the variable of a local that never leaves one statement.
var private = attribute.Variable{At: attribute.Local, Index: -1}

// A scope is the code of one rule.
type scope struct {
	*definer
	rule        int
	statements  []*Statement
	occurrences map[string][]int // the positions at which the rule has each name
	bindings    map[*syntax.Ident]bool
}

// resolve finds the mentions and the flow of each statement.
func (s *scope) resolve() {
	// Starlark's resolver tells the names of the rule from those of its
	// comprehensions and functions. Its faults are reported when the code is compiled.
	whole := &syntax.DefStmt{Name: &syntax.Ident{Name: "rule"}}
	s.bindings = map[*syntax.Ident]bool{}
	for _, statement := range s.statements {
		whole.Body = append(whole.Body, statement.syntax)
		s.findBindings(statement.syntax)
		s.survey(statement.syntax)
	}
	anything := func(string) bool { return true }
	_ = resolve.File(&syntax.File{Stmts: []syntax.Stmt{whole}, Options: starlarkrt.Options()}, anything, anything)

	for _, statement := range s.statements {
		t := tracer{flow: flow{always: map[string]bool{}}, mentions: s.findMentions(statement)}
		t.block([]syntax.Stmt{statement.syntax})
		statement.flow = t.flow
		s.checkTargets(statement, t.mentions)
		s.checkComparisons(statement, t.mentions)
		s.checkBareNames(statement, t.mentions)
	}
}

func (s *scope) findBindings(stmt syntax.Stmt) {
	syntax.Walk(stmt, func(node syntax.Node) bool {
		for _, target := range assignedBy(node) {
			if id, ok := target.(*syntax.Ident); ok {
				s.bindings[id] = true
			}
		}
		switch node := node.(type) {
		case *syntax.ReturnStmt:
			s.fault(node.Return, "assign the value to an attribute", "return is outside a function")
		case *syntax.DefStmt:
			return false
		}
		return true
	})
}

// A meaning is what Starlark alone would make of a name.
type meaning uint8

const (
	inner  meaning = iota // it belongs to a comprehension or function, or is no variable at all
	local                 // the rule assigns it
	global                // the prelude defines it, or it is built in
	unknown
)

func (s *scope) meaningOf(id *syntax.Ident) meaning {
	binding, _ := id.Binding.(*resolve.Binding)
	switch {
	case binding == nil:
		return inner
	case s.bindings[binding.First]:
		return local
	case binding.Scope != resolve.Predeclared:
		return inner
	case s.globals[id.Name] || isBuiltin(id.Name) || starlark.Universe.Has(id.Name):
		return global
	}
	return unknown
}

func (s *scope) findMentions(statement *Statement) map[syntax.Expr]*mention {
	found, called, t := map[syntax.Expr]*mention{}, map[syntax.Expr]bool{}, newText(statement.Text)
	syntax.Walk(statement.syntax, func(node syntax.Node) bool {
		expr, _ := node.(syntax.Expr)
		var m *mention
		switch node := node.(type) {
		case *syntax.CallExpr:
			called[node.Fn] = true
		case *syntax.DotExpr:
			if x, ok := node.X.(*syntax.Ident); ok {
				m = s.attributeMention(statement, t, x, node.Name, called[expr])
			}
		case *syntax.Ident:
			m = s.plainMention(statement, t, node, called[expr])
		}
		if m != nil {
			found[expr] = m
			statement.mentions = append(statement.mentions, m)
		}
		return m == nil
	})
	slices.SortFunc(statement.mentions, func(a, b *mention) int { return a.from - b.from })
	return found
}

// attributeMention returns the mention that x.field is, or nil if it is plain Starlark.
func (s *scope) attributeMention(statement *Statement, t *text, x, field *syntax.Ident, called bool) *mention {
	name, from := statement.nameAt(t, x.NamePos)
	attributeName, start := statement.nameAt(t, field.NamePos)
	m := &mention{from: from, to: start + len(attributeName), at: x.NamePos, name: name + "." + attributeName, variable: private}
	meaning, positions := s.meaningOf(x), s.occurrences[name]
	switch {
	case meaning == inner || meaning != unknown && len(positions) == 0 || len(positions) == 0 && s.brokenPrelude:
		return nil
	case len(positions) == 0:
		s.misnamed = true
		s.fault(x.NamePos, s.hintForOccurrence(name), "%s is not a symbol of %s", name, s.title(statement))
		return m
	case meaning != unknown && called && s.isTerminal(positions[0]):
		return nil // such as types.items(), where types is a keyword of the language too
	}
	m.variable = s.variable(x.NamePos, name, attributeName)
	return m
}

// plainMention returns the mention that a name is, if it is a local or a whole token.
func (s *scope) plainMention(statement *Statement, t *text, id *syntax.Ident, called bool) *mention {
	meaning := s.meaningOf(id)
	if meaning == inner || !id.NamePos.IsValid() || id.NamePos.Col == 0 {
		return nil
	}
	name, from := statement.nameAt(t, id.NamePos)
	m := &mention{from: from, to: from + len(name), at: id.NamePos, name: name, variable: private}
	positions := s.occurrences[name]
	switch {
	case meaning == local:
		m.name = id.Name
	case len(positions) == 0 || called:
		return nil
	case s.isTerminal(positions[0]) && (meaning == unknown || s.spec.Grammar.Terminals[s.draft.Symbol(s.rule, positions[0])].IsToken()):
		m.variable = s.variable(id.NamePos, name, wholeToken)
	case meaning == unknown && !s.brokenPrelude:
		s.fault(id.NamePos, "name one of its attributes, as in "+name+".val", "%s is a nonterminal, and has no value of its own", name)
	default:
		return nil
	}
	return m
}

func (s *scope) isTerminal(at int) bool { return s.draft.Symbol(s.rule, at).IsTerminal() }

// wholeToken is the name of the attribute that is the token itself.
const wholeToken = ""

// variable returns an attribute of an occurrence, which its symbol has from now on.
func (s *scope) variable(at syntax.Position, occurrence, name string) attribute.Variable {
	positions := s.occurrences[occurrence]
	if len(positions) > 1 {
		s.misnamed = true
		s.fault(at, "number the ones on the right side, as in "+occurrence+"1 and "+occurrence+"2",
			"%s stands %d times in %s, so it is not clear which is meant", occurrence, len(positions), ruleName(s.spec, s.rule))
	}
	symbol := s.draft.Symbol(s.rule, positions[0])
	bySymbol := s.draft.Nonterminals
	if symbol.IsTerminal() {
		bySymbol = s.draft.Terminals
	}
	attributes := &bySymbol[symbol.Index()]
	index := slices.IndexFunc(*attributes, func(a attribute.Attribute) bool { return a.Name == name })
	if index < 0 {
		index = len(*attributes)
		lexical := symbol.IsTerminal() && (name == wholeToken || slices.Contains(tokenAttributes(), name))
		*attributes = append(*attributes, attribute.Attribute{Name: name, Lexical: lexical})
	}
	return attribute.Variable{At: positions[0], Index: index}
}

func (s *scope) title(statement *Statement) string {
	if s.rule == s.draft.Root() {
		return "the start of the grammar"
	}
	return s.Where(s.rule, statement)
}

func (s *scope) hintForOccurrence(name string) string {
	if s.rule == s.draft.Root() {
		return "initial and result see only the start symbol, " + s.spec.Grammar.Name(s.spec.Grammar.Start)
	}
	if stem := strings.TrimRight(name, "0123456789"); len(s.occurrences[stem]) > 1 {
		return "number the symbol in the rule too, as in " + name
	}
	names := s.spec.Code[s.rule].Names
	// Short names are all near each other, so the first letter must agree. The right side goes first.
	alike := slices.DeleteFunc(slices.Concat(names[1:], names[:1]), func(other string) bool { return other == "" || !strings.EqualFold(other[:1], name[:1]) })
	if nearest, ok := suggest.Nearest(name, alike); ok {
		return "did you mean " + nearest + "?"
	}
	return "its symbols are " + strings.Join(names, " ")
}
