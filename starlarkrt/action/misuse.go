package action

// Code that Starlark would run without complaint, but not as its author meant.

import "go.starlark.net/syntax"

func (s *scope) checkComparisons(statement *Statement, mentions map[syntax.Expr]*mention) {
	syntax.Walk(statement.syntax, func(node syntax.Node) bool {
		if comparison, ok := node.(*syntax.BinaryExpr); ok {
			if x, ok := comparison.X.(*syntax.Ident); ok && mentions[x] != nil && mentions[x].variable != private {
				s.checkComparison(comparison, x)
			}
		}
		return true
	})
}

// checkBareNames looks at the books' E.place := newtemp and T.type := int, which
// Starlark would quietly take for functions, and T.type := real, which means the word.
func (s *scope) checkBareNames(statement *Statement, mentions map[syntax.Expr]*mention) {
	syntax.Walk(statement.syntax, func(node syntax.Node) bool {
		assignment, ok := node.(*syntax.AssignStmt)
		if !ok {
			return true
		}
		id, ok := assignment.RHS.(*syntax.Ident)
		if !ok {
			return true
		}
		switch m := mentions[id]; {
		case m != nil:
			if m.variable != private && s.spec.Grammar.Terminals[s.draft.Symbol(s.rule, m.variable.At)].IsLiteral() {
				m.variable = s.variable(m.at, m.name, "text")
			}
		case s.meaningOf(id) != global || s.globals[id.Name]:
		case id.Name == "newtemp" || id.Name == "newlabel":
			s.fault(id.NamePos, "write "+id.Name+"()", "%s is a function, and is not called here", id.Name)
		case len(s.occurrences[id.Name]) > 0:
			s.warn(id.NamePos, `write "`+id.Name+`" for the word`, "%s here is Starlark's function, not the terminal", id.Name)
		}
		return true
	})
}

// checkTargets reports assignments that could have no effect.
func (s *scope) checkTargets(statement *Statement, mentions map[syntax.Expr]*mention) {
	var check func(code syntax.Node, inFunction bool)
	check = func(code syntax.Node, inFunction bool) {
		syntax.Walk(code, func(node syntax.Node) bool {
			for _, target := range assignedBy(node) {
				switch m := mentions[target]; {
				case m == nil || m.variable == private:
				case s.draft.Attribute(s.rule, m.variable).Lexical:
					s.fault(m.at, "give the new attribute another name", "%s comes with the token, and cannot be assigned", m.name)
				case inFunction:
					s.fault(m.at, "return the value, and assign it outside", "a function cannot assign %s", m.name)
				}
			}
			def, isDef := node.(*syntax.DefStmt)
			for i := 0; isDef && i < len(def.Body); i++ {
				check(def.Body[i], true)
			}
			return !isDef
		})
	}
	check(statement.syntax, false)
}
