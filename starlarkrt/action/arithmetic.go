package action

// Plain arithmetic on integers is compiled to Go closures, which cost a tenth
// of a Starlark call. A closure gives up on anything unusual: an operand that is
// no 64-bit integer, an overflow, a division by zero. It has no side effects, so
// Starlark then runs the equation from the start, and gives its own result or error.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// An arithmetic computes an integer from the operands of an equation, or a truth value as 0 or 1.
type arithmetic func(r *Runner, reads []starlark.Value) (n int64, ok bool)

// compileAssignment returns the value that x = y or x += y assigns, or nil.
func compileAssignment(a *syntax.AssignStmt, params []string) arithmetic {
	if _, ok := a.LHS.(*syntax.Ident); !ok {
		return nil
	}
	if a.Op == syntax.EQ {
		return compileInteger(a.RHS, params)
	}
	return compileInteger(&syntax.BinaryExpr{X: a.LHS, Op: a.Op - syntax.PLUS_EQ + syntax.PLUS, Y: a.RHS}, params)
}

// compileInteger returns nil unless x is plain arithmetic.
func compileInteger(x syntax.Expr, params []string) arithmetic {
	switch x := x.(type) {
	case *syntax.ParenExpr:
		return compileInteger(x.X, params)
	case *syntax.Literal:
		if n, ok := x.Value.(int64); ok {
			return func(*Runner, []starlark.Value) (int64, bool) { return n, true }
		}
	case *syntax.Ident:
		name := x.Name
		if i := slices.Index(params, name); i >= 0 {
			return func(_ *Runner, reads []starlark.Value) (int64, bool) { return asInteger(reads[i]) }
		}
		return func(r *Runner, _ []starlark.Value) (int64, bool) { return asInteger(r.names[name]) }
	case *syntax.UnaryExpr:
		if x.Op == syntax.MINUS {
			return combine(subtract, compileInteger(&syntax.Literal{Value: int64(0)}, nil), compileInteger(x.X, params))
		}
	case *syntax.BinaryExpr:
		return combine(operation(x.Op), compileInteger(x.X, params), compileInteger(x.Y, params))
	case *syntax.CondExpr:
		return choose(compileCondition(x.Cond, params), compileInteger(x.True, params), compileInteger(x.False, params))
	}
	return nil
}

// compileCondition returns nil unless x is an integer or a comparison of two.
func compileCondition(x syntax.Expr, params []string) arithmetic {
	switch x := x.(type) {
	case *syntax.ParenExpr:
		return compileCondition(x.X, params)
	case *syntax.BinaryExpr:
		if compare := comparison(x.Op); compare != nil {
			return combine(compare, compileInteger(x.X, params), compileInteger(x.Y, params))
		}
	}
	return compileInteger(x, params)
}

func asInteger(v starlark.Value) (int64, bool) {
	if n, ok := v.(starlark.Int); ok {
		return n.Int64()
	}
	return 0, false
}

func combine(op func(a, b int64) (int64, bool), x, y arithmetic) arithmetic {
	if op == nil || x == nil || y == nil {
		return nil
	}
	return func(r *Runner, reads []starlark.Value) (int64, bool) {
		a, ok := x(r, reads)
		if !ok {
			return 0, false
		}
		b, ok := y(r, reads)
		if !ok {
			return 0, false
		}
		return op(a, b)
	}
}

func choose(condition, yes, no arithmetic) arithmetic {
	if condition == nil || yes == nil || no == nil {
		return nil
	}
	return func(r *Runner, reads []starlark.Value) (int64, bool) {
		switch truth, ok := condition(r, reads); {
		case !ok:
			return 0, false
		case truth != 0:
			return yes(r, reads)
		}
		return no(r, reads)
	}
}

func operation(op syntax.Token) func(a, b int64) (int64, bool) {
	switch op {
	case syntax.PLUS:
		return func(a, b int64) (int64, bool) { return a + b, (a+b > a) == (b > 0) }
	case syntax.MINUS:
		return subtract
	case syntax.STAR:
		return multiply
	case syntax.SLASHSLASH:
		return floorDivide
	case syntax.PERCENT:
		return modulo
	}
	return nil
}

func subtract(a, b int64) (int64, bool) { return a - b, (a-b < a) == (b > 0) }

func multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

// floorDivide rounds down, where Go rounds towards zero.
func floorDivide(a, b int64) (int64, bool) {
	if b == 0 || a == math.MinInt64 {
		return 0, false
	}
	if a%b != 0 && a < 0 != (b < 0) {
		return a/b - 1, true
	}
	return a / b, true
}

// modulo has the sign of b, where Go's has that of a.
func modulo(a, b int64) (int64, bool) {
	if b == 0 {
		return 0, false
	}
	rest := a % b
	if rest != 0 && rest < 0 != (b < 0) {
		rest += b
	}
	return rest, true
}

func comparison(op syntax.Token) func(a, b int64) (int64, bool) {
	outcomes, ok := map[syntax.Token][3]int64{ // if a is less than b, equal, greater
		syntax.LT: {1, 0, 0}, syntax.LE: {1, 1, 0}, syntax.EQL: {0, 1, 0},
		syntax.GE: {0, 1, 1}, syntax.GT: {0, 0, 1}, syntax.NEQ: {1, 0, 1},
	}[op]
	if !ok {
		return nil
	}
	return func(a, b int64) (int64, bool) { return outcomes[cmp.Compare(a, b)+1], true }
}
