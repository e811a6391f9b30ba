package starlarkrt

import (
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// The names of the guards. No source text can spell them.
const (
	factorGuard  = "$factor"
	termGuard    = "$term"
	divisorGuard = "$divisor"
	methodGuard  = "$method"
	bytesInValue = 16
)

// filling returns the built-in functions that go through a whole iterable in one step.
func filling() []string {
	return []string{"bytes", "dict", "enumerate", "list", "max", "min", "reversed", "set", "sorted", "tuple"}
}

func isGuard(name string) bool {
	switch name {
	case factorGuard, termGuard, divisorGuard, methodGuard, "int", "str", "repr", "print", "fail":
		return true
	}
	return slices.Contains(filling(), name)
}

// addGuards rewrites x * y as x * $factor(y), x % y as x % $divisor(y), x + y as
// x + ($term + y), and x.join(y) as $method(x.join)(y).
func addGuards(file *syntax.File) {
	syntax.Walk(file, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.BinaryExpr:
			if x, ok := node.X.(*syntax.Ident); !ok || x.Name != termGuard {
				node.Y = guardOperand(node.Op, node.OpPos, node.Y)
			}
		case *syntax.AssignStmt:
			node.RHS = guardOperand(node.Op, node.OpPos, node.RHS)
		case *syntax.CallExpr:
			if dot, ok := node.Fn.(*syntax.DotExpr); ok && slices.Contains([]string{"join", "replace", "format", "extend"}, dot.Name.Name) {
				node.Fn = guarded(methodGuard, dot.NamePos, dot)
			}
		}
		return true
	})
}

func guardOperand(op syntax.Token, at syntax.Position, operand syntax.Expr) syntax.Expr {
	_, isLiteral := operand.(*syntax.Literal)
	switch {
	case op == syntax.STAR || op == syntax.STAR_EQ:
		return guarded(factorGuard, at, operand)
	case !isLiteral && (op == syntax.PLUS || op == syntax.PLUS_EQ):
		return &syntax.BinaryExpr{X: &syntax.Ident{NamePos: at, Name: termGuard}, OpPos: at, Op: syntax.PLUS, Y: operand}
	case !isLiteral && slices.Contains([]syntax.Token{syntax.PERCENT, syntax.PERCENT_EQ, syntax.SLASHSLASH, syntax.SLASHSLASH_EQ}, op):
		return guarded(divisorGuard, at, operand)
	}
	return operand
}

func guarded(guard string, at syntax.Position, x syntax.Expr) syntax.Expr {
	return &syntax.CallExpr{Fn: &syntax.Ident{NamePos: at, Name: guard}, Lparen: at, Args: []syntax.Expr{x}, Rparen: at}
}

// Builtins returns the guards, and guarded twins of Starlark's own functions.
// Its print hands a line to Thread.Print.
func (s *Sandbox) Builtins() starlark.StringDict {
	names := starlark.StringDict{termGuard: &term{starlark.None, s}}
	unary := func(name string, f func(starlark.Value) (starlark.Value, error)) {
		names[name] = starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			if len(args) != 1 || len(kwargs) > 0 {
				return starlark.Call(thread, starlark.Universe[name], args, kwargs) // for its error
			}
			return f(args[0])
		})
	}
	unary(factorGuard, func(y starlark.Value) (starlark.Value, error) { return &factor{y, s}, nil })
	unary(divisorGuard, func(y starlark.Value) (starlark.Value, error) { return y, s.checkDivisor(y) })
	unary(methodGuard, func(method starlark.Value) (starlark.Value, error) { return s.guardMethod(method), nil })
	unary("str", s.str)
	unary("repr", func(x starlark.Value) (starlark.Value, error) {
		text, _, err := appendValue(nil, x, true, s)
		return starlark.String(text), err
	})
	for _, name := range []string{"print", "fail"} {
		names[name] = s.printing(name)
	}
	names["int"] = before(starlark.Universe["int"].(*starlark.Builtin), s.checkDigits)
	for _, name := range filling() {
		names[name] = before(starlark.Universe[name].(*starlark.Builtin), s.checkRanges)
	}
	return names
}

// before returns a function that checks its arguments and then calls f.
func before(f *starlark.Builtin, check func(starlark.Tuple, []starlark.Tuple) error) *starlark.Builtin {
	return starlark.NewBuiltin(f.Name(), func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if err := check(args, kwargs); err != nil {
			return nil, err
		}
		return f.CallInternal(thread, args, kwargs)
	})
}

// checkRanges pays for the ranges among the arguments, which, unlike other
// sequences, cost nothing to make however long they are.
func (s *Sandbox) checkRanges(args starlark.Tuple, _ []starlark.Tuple) error {
	for _, arg := range args {
		if arg.Type() != "range" {
			continue
		}
		if err := s.reserve(starlark.Len(arg), bytesInValue); err != nil {
			return err
		}
		if err := s.Spend(uint64(starlark.Len(arg))); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sandbox) checkDigits(args starlark.Tuple, _ []starlark.Tuple) error {
	if len(args) == 0 {
		return nil
	}
	digits, _ := starlark.AsString(args[0])
	return s.PayForDigits(len(digits))
}

// PayForDigits spends the steps of reading a number, which takes quadratic time.
func (s *Sandbox) PayForDigits(count int) error {
	hundreds := uint64(count / 100)
	return s.Spend(hundreds * hundreds / 2)
}

// checkDivisor pays for a division as for a product. The right operand of % may also be something to format.
func (s *Sandbox) checkDivisor(y starlark.Value) error {
	if _, isInt := y.(starlark.Int); isInt {
		return s.checkProduct(y, y)
	}
	return s.checkPrintable(y)
}

func (s *Sandbox) guardMethod(value starlark.Value) starlark.Value {
	method, ok := value.(*starlark.Builtin)
	if !ok {
		return value
	}
	receiver, isString := method.Receiver().(starlark.String)
	return before(method, func(args starlark.Tuple, kwargs []starlark.Tuple) error {
		switch name := method.Name(); {
		case !isString:
			return s.checkRanges(args, kwargs)
		case name == "format":
			values := slices.Clone(args)
			for _, pair := range kwargs {
				values = append(values, pair[1])
			}
			return s.checkPrintable(values)
		case name == "join" && len(args) == 1:
			return s.reserve(starlark.Len(args[0]), len(receiver))
		case name == "replace" && len(args) == 2:
			from, _ := starlark.AsString(args[0])
			to, _ := starlark.AsString(args[1])
			return s.reserve(strings.Count(string(receiver), from), len(to))
		}
		return nil
	})
}

// A term guards the right operand of +. Sums are too common to pay for a call, so
// it is an operand itself, and its sum with y is y.
type term struct {
	starlark.Value
	sandbox *Sandbox
}

// Binary refuses a y that could not be doubled. A value that keeps doubling outruns the watchdog.
func (t *term) Binary(_ syntax.Token, y starlark.Value, _ starlark.Side) (starlark.Value, error) {
	const copies = 3 // the operand, and a sum of twice its size
	switch y := y.(type) {
	case starlark.Int:
	case starlark.String, starlark.Bytes:
		return y, t.sandbox.reserve(starlark.Len(y), copies)
	case starlark.Sequence:
		return y, t.sandbox.reserve(y.Len(), copies*bytesInValue)
	}
	return y, nil
}

// A factor is the right operand of *. Starlark knows no product with it, and
// so hands it the left operand: it then sees both before the work is done.
type factor struct {
	starlark.Value
	sandbox *Sandbox
}

func (f *factor) Binary(op syntax.Token, left starlark.Value, _ starlark.Side) (starlark.Value, error) {
	if err := f.sandbox.checkProduct(left, f.Value); err != nil {
		return nil, err
	}
	return starlark.Binary(op, left, f.Value)
}

func (s *Sandbox) checkProduct(x, y starlark.Value) error {
	if _, isInt := y.(starlark.Int); !isInt {
		x, y = y, x
	}
	count, isInt := y.(starlark.Int)
	if !isInt {
		return nil
	}
	times, isShort := count.Int64()
	switch x := x.(type) {
	case starlark.Int:
		if _, alsoShort := x.Int64(); isShort || alsoShort {
			return nil
		}
		// Karatsuba's method takes n^1.585 operations on n words.
		a, b := float64(x.BigInt().BitLen()/64), float64(count.BigInt().BitLen()/64)
		return s.Spend(uint64(max(a, b) * math.Pow(min(a, b), 0.585)))
	case starlark.String, starlark.Bytes:
		return s.reserve(int(times), starlark.Len(x))
	case *starlark.List, starlark.Tuple:
		return s.reserve(int(times), starlark.Len(x)*bytesInValue)
	}
	return nil
}
