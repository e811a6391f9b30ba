package action

// A prelude starts afresh for each input. Running it again is skipped where
// nobody could tell: no code changes a value, or the prelude has none that can change.

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// survey notes what some of the program's code can do.
func (p *Program) survey(code syntax.Node) {
	p.mutates = p.mutates || mutates(code)
	syntax.Walk(code, func(node syntax.Node) bool {
		switch node.(type) {
		case *syntax.ForStmt, *syntax.WhileStmt, *syntax.Comprehension, *syntax.DefStmt, *syntax.LambdaExpr:
			p.loops = true
		}
		return !p.loops
	})
}

// Loops reports whether one action or equation might run for long.
func (p *Program) Loops() bool { return p.loops }

// mutates reports whether code may change a list, dict or set.
func mutates(code syntax.Node) bool {
	found := false
	syntax.Walk(code, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.AssignStmt:
			extends := (node.Op == syntax.PLUS_EQ || node.Op == syntax.PIPE_EQ) && !isNumber(node.RHS)
			found = found || extends || hasElement(node.LHS)
		case *syntax.ForStmt:
			found = found || hasElement(node.Vars)
		case *syntax.ForClause:
			found = found || hasElement(node.Vars)
		case *syntax.Ident:
			found = found || node.Name == "getattr"
		case *syntax.DotExpr:
			switch node.Name.Name {
			case "add", "append", "clear", "discard", "extend", "insert", "pop", "popitem", "remove", "setdefault", "update":
				found = true
			}
		}
		return !found
	})
	return found
}

func isNumber(x syntax.Expr) bool {
	literal, ok := x.(*syntax.Literal)
	return ok && (literal.Token == syntax.INT || literal.Token == syntax.FLOAT)
}

// hasElement reports whether the target of an assignment includes an x[i].
func hasElement(target syntax.Expr) bool {
	found := false
	syntax.Walk(target, func(node syntax.Node) bool {
		_, isElement := node.(*syntax.IndexExpr)
		found = found || isElement
		return !found
	})
	return found
}

// areConstant reports whether nothing that the globals reach can change.
func areConstant(globals starlark.StringDict) bool {
	var pending []starlark.Value
	for _, v := range globals {
		pending = append(pending, v)
	}
	// Functions can reach themselves, and tuples share parts. Past a budget the answer is no.
	seen := map[*starlark.Function]bool{}
	for budget := 100_000; len(pending) > 0; budget-- {
		if budget == 0 {
			return false
		}
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch v := v.(type) {
		case nil, starlark.NoneType, starlark.Bool, starlark.Int, starlark.Float, starlark.String, starlark.Bytes:
		case starlark.Tuple:
			pending = append(pending, v...)
		case *starlark.Builtin:
			pending = append(pending, v.Receiver())
		case *starlark.Function:
			if !seen[v] {
				seen[v] = true
				pending = append(pending, heldBy(v)...)
			}
		default:
			return false
		}
	}
	return true
}

// heldBy returns a function's default arguments and the variables that it captured.
func heldBy(f *starlark.Function) (values []starlark.Value) {
	for i := range f.NumParams() {
		values = append(values, f.ParamDefault(i))
	}
	for i := range f.NumFreeVars() {
		_, v := f.FreeVar(i)
		values = append(values, v)
	}
	return values
}
