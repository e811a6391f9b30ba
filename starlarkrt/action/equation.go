package action

// An equation runs as a Starlark function. Its parameters are the variables that
// it reads, an unset one being passed as nil, which Starlark takes for a local that
// has not been assigned. After each assignment it stores the value in $results.

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/lex"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt"
)

const resultsName = "$results"

// compileEquation fills in the action of an equation, whose variables have the given names.
func (s *scope) compileEquation(statement *Statement, e *attribute.Equation, params, results []string) {
	program, rule := s.Program, s.rule
	f := function{piece: statement.piece, statement: statement, where: func() string { return program.Where(rule, statement) }}
	for i, name := range results {
		if j := slices.Index(params, name); j >= 0 {
			f.carried = append(f.carried, [2]int{i, j})
			statement.Carried = append(statement.Carried, [2]attribute.Variable{e.Reads[j], e.Defines[i]})
		}
	}
	var body []syntax.Stmt
	switch stmt := s.reparse(statement).(type) {
	case nil:
	case *syntax.ReturnStmt:
		if statement.IsResult {
			f.quick, body = compileInteger(stmt.Result, params), []syntax.Stmt{stmt}
		}
	default:
		if assignment, ok := stmt.(*syntax.AssignStmt); ok && len(results) == 1 {
			e.Copy, f.quick = isCopy(assignment, params), compileAssignment(assignment, params)
		}
		if call, ok := stmt.(*syntax.ExprStmt); ok {
			f.emits = program.compileEmission(call.X, params)
		}
		body = storing([]syntax.Stmt{stmt}, results)
	}
	e.Action = s.define(f, params, body)
}

// reparse returns a statement in which each attribute is a variable with a name such as E1.val.
func (s *scope) reparse(statement *Statement) syntax.Stmt {
	text := respell(statement.replace(func(m *mention) string {
		return "_" + strings.Map(func(r rune) rune {
			if r == '\n' || r == '\\' {
				return r
			}
			return ' '
		}, statement.Text[m.from:m.to])[1:]
	}))
	var stmt syntax.Stmt
	if statement.IsResult {
		stmt = &syntax.ReturnStmt{Return: statement.start, Result: s.parseExpression(statement.piece, text)}
	} else {
		portion := syntax.FilePortion{Content: []byte(text + "\n"), FirstLine: statement.start.Line, FirstCol: statement.start.Col}
		file, err := starlarkrt.Options().Parse(strconv.Itoa(statement.piece), portion, 0)
		if err != nil {
			s.report(err)
			return nil
		}
		stmt = file.Stmts[0]
	}
	names := map[[2]int32]string{}
	for _, m := range statement.mentions {
		names[[2]int32{m.at.Line, m.at.Col}] = m.name
		if m.variable == private && !slices.Contains(statement.assigns, m.name) {
			names[[2]int32{m.at.Line, m.at.Col}] = "None" // its fault has been reported
		}
	}
	syntax.Walk(stmt, func(node syntax.Node) bool {
		if id, ok := node.(*syntax.Ident); ok && id.Name == "_" {
			if name, isMention := names[[2]int32{id.NamePos.Line, id.NamePos.Col}]; isMention {
				id.Name = name
			}
		}
		return true
	})
	return stmt
}

func isCopy(assignment *syntax.AssignStmt, params []string) bool {
	_, toVariable := assignment.LHS.(*syntax.Ident)
	from, fromVariable := assignment.RHS.(*syntax.Ident)
	return assignment.Op == syntax.EQ && toVariable && fromVariable && slices.Equal(params, []string{from.Name})
}

// storing returns statements with $results[i] = x after each assignment to x, the i-th result.
func storing(stmts []syntax.Stmt, results []string) (stored []syntax.Stmt) {
	for _, stmt := range stmts {
		var stores []syntax.Stmt
		for _, target := range assignedBy(stmt) {
			if id, ok := target.(*syntax.Ident); ok && slices.Contains(results, id.Name) {
				stores = append(stores, store(id, slices.Index(results, id.Name)))
			}
		}
		switch stmt := stmt.(type) {
		case *syntax.IfStmt:
			stmt.True, stmt.False = storing(stmt.True, results), storing(stmt.False, results)
		case *syntax.WhileStmt:
			stmt.Body = storing(stmt.Body, results)
		case *syntax.ForStmt:
			stmt.Body, stores = append(stores, storing(stmt.Body, results)...), nil
		}
		stored = append(append(stored, stmt), stores...)
	}
	return stored
}

func store(id *syntax.Ident, index int) syntax.Stmt {
	at := id.NamePos
	element := &syntax.IndexExpr{
		X: &syntax.Ident{NamePos: at, Name: resultsName}, Lbrack: at, Rbrack: at,
		Y: &syntax.Literal{Token: syntax.INT, TokenPos: at, Value: int64(index)},
	}
	return &syntax.AssignStmt{OpPos: at, Op: syntax.EQ, LHS: element, RHS: &syntax.Ident{NamePos: at, Name: id.Name}}
}

// results is the value of $results.
type results struct{ starlark.Tuple }

func (r *results) SetIndex(i int, v starlark.Value) error {
	r.Tuple[i] = v
	return nil
}

// start returns the place at which a function's code starts.
func (f function) start() syntax.Position {
	if f.statement != nil {
		return f.statement.start
	}
	return positionIn(f.piece)
}

// Run implements [attribute.Semantics].
func (r *Runner) Run(action int, reads, defines []starlark.Value) error {
	f := &r.program.functions[action]
	if f.quick != nil {
		if n, ok := f.quick(r, reads); ok && r.Spend(1) == nil {
			if len(defines) == 0 {
				return r.emit(starlark.MakeInt64(n))
			}
			defines[0] = starlark.MakeInt64(n)
			return nil
		}
	}
	if f.emits != nil && r.emitQuickly(f.emits, reads) {
		return nil
	}
	for _, pair := range f.carried {
		defines[pair[0]] = reads[pair[1]]
	}
	r.results.Tuple = defines
	v, err := r.call(action, reads)
	if err != nil && r.Postpone && errors.As(err, new(spec.Diagnostic)) {
		r.postponed = cmp.Or(r.postponed, err)
		return nil
	}
	if err != nil || !f.statement.IsResult {
		return err
	}
	if err := r.emit(v); err != nil {
		return r.failure(err, *f)
	}
	return nil
}

// Lexical implements [attribute.Semantics].
func (r *Runner) Lexical(t lex.Token, name string) starlark.Value {
	switch name {
	case "lexval", "val":
		return r.input.lexval(r.input.text[t.Start:t.End])
	case "text", "entry":
		return starlark.String(r.input.text[t.Start:t.End])
	case wholeToken:
		return r.input.token(t)
	}
	v, _ := (&token{offset: int(t.Start), input: &r.input}).Attr(name)
	return v
}

// Output returns what has been emitted and printed, without one trailing
// newline. It is valid until the runner starts again.
func (r *Runner) Output() []byte {
	if last := len(r.output) - 1; last >= 0 && r.output[last] == '\n' {
		return r.output[:last]
	}
	return r.output
}

// Written returns all that has been emitted and printed so far.
func (r *Runner) Written() []byte { return r.output }
