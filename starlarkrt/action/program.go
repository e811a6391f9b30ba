// Package action compiles and runs the Starlark of a spec: the prelude, the
// expressions on output sides, and the equations of an sdd or sdt.
//
// A spec is compiled once, to a [Program]. Each action or equation becomes a
// Starlark function of the values that it reads. A [Runner] calls them.
package action

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt"
)

// A Program is the compiled Starlark of a spec. It is safe for use by several goroutines.
type Program struct {
	spec       *spec.Spec
	pieces     []spec.Code // a Starlark position has an index into this as its file name
	prelude    *starlark.Program
	globals    map[string]bool   // the names that the prelude defines
	module     *starlark.Program // defines the functions
	functions  []function
	definition *attribute.Definition // of an sdd or sdt
	mutates    bool                  // some code may change a list, dict or set
	loops      bool                  // some code has a loop or defines a function
}

// A function is a compiled action or equation.
type function struct {
	piece int
	where func() string // the rule or move that it belongs to, for messages

	// The rest is for equations.
	statement *Statement
	carried   [][2]int   // a result that starts out as an operand, by their indices
	quick     arithmetic // nil unless the equation is plain arithmetic
	emits     []argument // nil unless it is a plain call of emit
}

const maxFaults = 100

// A compiler builds a Program, and gathers all its faults on the way.
type compiler struct {
	*Program
	definitions   []syntax.Stmt // of the functions
	faults        spec.Diagnostics
	warnings      []spec.Diagnostic
	brokenPrelude bool              // so any name may be one of its own
	localOf       map[string]string // the first rule that has each local, for hints
}

// Compile compiles the code of a spec, which may lack its grammar or machine
// because of other faults. The error is a [spec.Diagnostics].
func Compile(s *spec.Spec) (p *Program, warnings []spec.Diagnostic, err error) {
	c := &compiler{Program: &Program{spec: s, globals: map[string]bool{}}, localOf: map[string]string{}}
	c.compilePrelude()
	c.compileActions()
	if s.Kind.IsAttributed() && s.Grammar != nil && len(s.Code) == len(s.Grammar.Rules) {
		c.compileDefinition()
	} else {
		c.parseEquations()
	}
	file := &syntax.File{Stmts: c.definitions, Options: starlarkrt.Options()}
	c.module = c.compile(file, func(name string) bool { return name == resultsName || c.isGlobal(name) })
	if len(c.faults) > 0 {
		return nil, nil, inOrder(c.faults)
	}
	return c.Program, inOrder(c.warnings), nil
}

func inOrder(list spec.Diagnostics) spec.Diagnostics {
	slices.SortStableFunc(list, func(a, b spec.Diagnostic) int { return cmp.Or(a.Line-b.Line, a.Col-b.Col) })
	return slices.Compact(list)
}

func (c *compiler) compilePrelude() {
	if strings.TrimSpace(c.spec.Prelude.Text) == "" {
		return
	}
	file := c.parse(c.addPiece(c.spec.Prelude), respell(c.spec.Prelude.Text))
	if file == nil {
		c.brokenPrelude = true
		return
	}
	c.survey(file)
	c.prelude = c.compile(file, isBuiltin)
	for _, global := range file.Module.(*resolve.Module).Globals {
		c.globals[global.First.Name] = true
	}
}

func (c *compiler) isGlobal(name string) bool {
	return c.brokenPrelude || c.globals[name] || isBuiltin(name)
}

func (c *compiler) addPiece(code spec.Code) int {
	c.pieces = append(c.pieces, code)
	return len(c.pieces) - 1
}

// parse parses the text of a piece as statements, or reports why it cannot.
func (c *compiler) parse(piece int, text string) *syntax.File {
	file, err := starlarkrt.Options().Parse(strconv.Itoa(piece), text+"\n", 0)
	if err != nil {
		c.report(err)
		return nil
	}
	if !c.isShallow(piece, file) {
		return nil
	}
	file.Stmts = slices.DeleteFunc(file.Stmts, func(stmt syntax.Stmt) bool {
		load, isLoad := stmt.(*syntax.LoadStmt)
		if isLoad {
			c.fault(load.Load, "put the code in this spec's prelude", "a spec cannot load other files")
		}
		return isLoad
	})
	return file
}

// parseExpression is parse for one expression, which may span lines.
func (c *compiler) parseExpression(piece int, text string) syntax.Expr {
	source := syntax.FilePortion{Content: []byte("(" + text + "\n)"), FirstLine: 1, FirstCol: 0}
	expr, err := starlarkrt.Options().ParseExpr(strconv.Itoa(piece), source, 0)
	if e, ok := errors.AsType[syntax.Error](err); ok && int(e.Pos.Line) > 1+strings.Count(text, "\n") {
		e.Msg = strings.Replace(e.Msg, "got ')'", "got the end of the code", 1) // that bracket is not the author's
		err = e
	}
	if err != nil {
		c.report(err)
		return nil
	}
	if !c.isShallow(piece, expr) {
		return nil
	}
	if empty, ok := expr.(*syntax.TupleExpr); ok && len(empty.List) == 0 {
		return &syntax.Ident{NamePos: empty.Lparen, Name: "None"}
	}
	return expr
}

// isShallow refuses code, such as a sum of a million terms, that the compiler could not recurse through.
func (c *compiler) isShallow(piece int, code syntax.Node) bool {
	const most = 10 * limit.Nesting
	depth, shallow := 0, true
	syntax.Walk(code, func(node syntax.Node) bool {
		switch {
		case node == nil:
			depth--
		case depth == most:
			shallow = false
			return false
		default:
			depth++
		}
		return true
	})
	if !shallow {
		c.fault(positionIn(piece), "split it into several statements", "this code is nested more than %d deep", most)
	}
	return shallow
}

// positionIn returns the start of a piece.
func positionIn(piece int) syntax.Position {
	return syntax.MakePosition(new(strconv.Itoa(piece)), 1, 1)
}

func (c *compiler) compile(file *syntax.File, isPredeclared func(string) bool) *starlark.Program {
	program, err := starlarkrt.Compile(file, isPredeclared)
	if err != nil {
		c.report(err)
	}
	return program
}

// define adds a function, and returns its number.
func (c *compiler) define(f function, params []string, body []syntax.Stmt) int {
	at := positionIn(f.piece)
	def := &syntax.DefStmt{Def: at, Name: &syntax.Ident{NamePos: at, Name: functionName(len(c.functions))}, Body: body}
	for _, param := range params {
		def.Params = append(def.Params, &syntax.Ident{NamePos: at, Name: param})
	}
	c.definitions = append(c.definitions, def)
	c.functions = append(c.functions, f)
	return len(c.functions) - 1
}

func functionName(number int) string { return "$" + strconv.Itoa(number) }

// report turns an error of Starlark's parser or resolver into faults.
func (c *compiler) report(err error) {
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		for _, e := range list {
			message, hint := e.Msg, ""
			if name, ok := strings.CutPrefix(message, "undefined: "); ok {
				name, guess, _ := strings.Cut(name, " ")
				message, hint = "the name "+name+" is not defined", c.hintForName(name, guess)
			}
			c.fault(e.Pos, hint, "%s", message)
		}
		return
	}
	e, _ := errors.AsType[syntax.Error](err)
	message := cmp.Or(e.Msg, err.Error())
	c.fault(e.Pos, hintForSyntax(message), "syntax error in Starlark: %s", message)
}

func (c *compiler) fault(at syntax.Position, hint, format string, args ...any) {
	if len(c.faults) == maxFaults {
		return
	}
	c.faults = append(c.faults, c.spec.Source.Diagnose(spec.Fault, c.locate(at), fmt.Sprintf(format, args...), hint))
}

func (c *compiler) warn(at syntax.Position, hint, format string, args ...any) {
	if len(c.warnings) < maxFaults {
		c.warnings = append(c.warnings, c.spec.Source.Diagnose(spec.Warning, c.locate(at), fmt.Sprintf(format, args...), hint))
	}
}

// locate turns a place in a piece into a place in the spec's source.
func (p *Program) locate(at syntax.Position) spec.Position {
	piece, err := strconv.Atoi(at.Filename())
	if err != nil {
		return spec.Position{}
	}
	code := p.pieces[piece]
	if last := len(code.Lines); int(at.Line) > last { // at the end of the text
		lastLine := code.Text[strings.LastIndexByte(code.Text, '\n')+1:]
		return code.Locate(spec.Position{Line: last, Col: utf8.RuneCountInString(lastLine) + 1})
	}
	return code.Locate(spec.Position{Line: int(at.Line), Col: int(at.Col)})
}
