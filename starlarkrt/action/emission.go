package action

// A plain call of emit, such as emit("+") or emit(num.text), runs without
// Starlark. As with arithmetic, Starlark is left whatever is unusual.

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/limit"
)

// An argument gives a string or a 64-bit integer from the operands of an equation, or else nil.
type argument func(r *Runner, reads []starlark.Value) starlark.Value

// compileEmission returns the arguments of a plain call of the built-in emit, or nil.
func (p *Program) compileEmission(x syntax.Expr, params []string) (arguments []argument) {
	call, ok := x.(*syntax.CallExpr)
	if !ok {
		return nil
	}
	if f, ok := call.Fn.(*syntax.Ident); !ok || f.Name != "emit" || p.globals[f.Name] || slices.Contains(params, f.Name) {
		return nil
	}
	for _, x := range call.Args {
		compiled := compileArgument(x, params)
		if compiled == nil {
			return nil
		}
		arguments = append(arguments, compiled)
	}
	return arguments
}

// compileArgument returns nil unless x is a string literal, an operand or plain arithmetic.
func compileArgument(x syntax.Expr, params []string) argument {
	if literal, ok := x.(*syntax.Literal); ok && literal.Token == syntax.STRING {
		var text starlark.Value = starlark.String(literal.Value.(string))
		return func(*Runner, []starlark.Value) starlark.Value { return text }
	}
	integer, operand := compileInteger(x, params), -1
	if integer == nil {
		return nil
	}
	if id, ok := x.(*syntax.Ident); ok {
		operand = slices.Index(params, id.Name)
	}
	return func(r *Runner, reads []starlark.Value) starlark.Value {
		if n, ok := integer(r, reads); ok {
			return starlark.MakeInt64(n)
		}
		if operand >= 0 {
			if _, ok := reads[operand].(starlark.String); ok {
				return reads[operand]
			}
		}
		return nil
	}
}

// emitQuickly makes a plain call of emit, as one step. If it returns false, it has emitted nothing.
func (r *Runner) emitQuickly(arguments []argument, reads []starlark.Value) bool {
	r.args = r.args[:0]
	for _, argument := range arguments {
		v := argument(r, reads)
		if v == nil {
			return false
		}
		r.args = append(r.args, v)
	}
	// Writing strings and short integers cannot fail.
	return limit.Check() == nil && r.Spend(1) == nil && r.emit(r.args...) == nil
}
