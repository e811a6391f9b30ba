package action

// Which variables a statement reads and assigns.

import (
	"maps"
	"slices"

	"go.starlark.net/syntax"
)

// A flow says what a statement does with the names that it mentions.
type flow struct {
	reads   []string        // those whose values from before it may use
	assigns []string        // those that it may assign
	always  map[string]bool // those that it assigns on every path
}

// A tracer finds the flow of a statement.
type tracer struct {
	flow
	mentions map[syntax.Expr]*mention
	deferred []syntax.Node // bodies of functions, which run after the assignment that they are in
}

func (t *tracer) block(stmts []syntax.Stmt) {
	for _, stmt := range stmts {
		t.statement(stmt)
		for len(t.deferred) > 0 {
			body := t.deferred[0]
			t.deferred = t.deferred[1:]
			t.read(body)
		}
	}
}

func (t *tracer) statement(stmt syntax.Stmt) {
	switch stmt := stmt.(type) {
	case *syntax.AssignStmt:
		if stmt.Op != syntax.EQ {
			t.read(stmt.LHS)
		}
		t.read(stmt.RHS)
		t.assign(stmt.LHS)
	case *syntax.DefStmt:
		t.assign(stmt.Name)
		t.read(stmt)
	case *syntax.IfStmt:
		t.read(stmt.Cond)
		yes, no := t.branch(nil, stmt.True), t.branch(nil, stmt.False)
		for name := range yes {
			t.always[name] = t.always[name] || yes[name] && no[name]
		}
	case *syntax.ForStmt:
		t.read(stmt.X)
		t.branch(stmt.Vars, stmt.Body)
	case *syntax.WhileStmt:
		t.read(stmt.Cond)
		t.branch(nil, stmt.Body)
	default:
		t.read(stmt)
	}
}

// branch follows code that may not run, and returns what is assigned if it does.
func (t *tracer) branch(target syntax.Expr, body []syntax.Stmt) map[string]bool {
	outside := t.always
	t.always = maps.Clone(outside)
	if target != nil {
		t.assign(target)
	}
	t.block(body)
	inside := t.always
	t.always = outside
	return inside
}

func (t *tracer) read(code syntax.Node) {
	syntax.Walk(code, func(node syntax.Node) bool {
		if lambda, ok := node.(*syntax.LambdaExpr); ok {
			for _, param := range lambda.Params {
				t.read(param)
			}
			t.deferred = append(t.deferred, lambda.Body)
			return false
		}
		expr, _ := node.(syntax.Expr)
		m := t.mentions[expr]
		if m != nil && !t.always[m.name] && !slices.Contains(t.reads, m.name) {
			t.reads = append(t.reads, m.name)
		}
		return m == nil
	})
}

func (t *tracer) assign(target syntax.Expr) {
	for _, part := range targets(target) {
		m := t.mentions[part]
		if m == nil {
			t.read(part) // such as x[i]
			continue
		}
		if t.always[m.name] = true; !slices.Contains(t.assigns, m.name) {
			t.assigns = append(t.assigns, m.name)
		}
	}
}

// targets takes the left side of an assignment apart.
func targets(x syntax.Expr) (parts []syntax.Expr) {
	var list []syntax.Expr
	switch x := x.(type) {
	case *syntax.ParenExpr:
		list = []syntax.Expr{x.X}
	case *syntax.TupleExpr:
		list = x.List
	case *syntax.ListExpr:
		list = x.List
	default:
		return []syntax.Expr{x}
	}
	for _, part := range list {
		parts = append(parts, targets(part)...)
	}
	return parts
}

// assignedBy returns what a statement itself assigns, its inner statements aside.
func assignedBy(node syntax.Node) []syntax.Expr {
	switch stmt := node.(type) {
	case *syntax.AssignStmt:
		return targets(stmt.LHS)
	case *syntax.ForStmt:
		return targets(stmt.Vars)
	case *syntax.DefStmt:
		return []syntax.Expr{stmt.Name}
	}
	return nil
}
