package script

import (
	"fmt"
	"regexp"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/workbench/internal/limit"
	"example.com/workbench/starlarkrt"
)

// An assertion is the error of one that failed.
type assertion string

func (a assertion) Error() string        { return string(a) }
func (a assertion) Is(target error) bool { return target == ErrAssertion }

// asAssertion returns a fail that counts as a failed assertion.
func asAssertion(fail *starlark.Builtin) *starlark.Builtin {
	return starlark.NewBuiltin("fail", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		_, err := fail.CallInternal(thread, args, kwargs)
		if limit.Reached(err) {
			return nil, err
		}
		return nil, assertion(err.Error())
	})
}

// An assertModule can also be called, as assert(condition, message).
type assertModule struct{ *object }

func (a assertModule) Name() string { return "assert" }

func (a assertModule) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	return (&function{a.object, a.class.member("true")}).CallInternal(thread, args, kwargs)
}

func assertMembers() []member {
	message := may("message", aValue)
	comparison := func(name string, op syntax.Token, complaint string) member {
		return method(name, fmt.Sprintf("that a %s b", op), func(c *call) (starlark.Value, error) {
			a, b := arg[starlark.Value](c, "a"), arg[starlark.Value](c, "b")
			holds, err := starlark.CompareDepth(op, a, b, deepestValue)
			if holds || err != nil {
				return nil, err
			}
			return nil, c.complain("%s %s %s", shown(a), complaint, shown(b))
		}, need("a", aValue), need("b", aValue), message)
	}
	truth := func(name string, wanted starlark.Bool) member {
		return method(name, "that the condition is "+name, func(c *call) (starlark.Value, error) {
			if condition := arg[starlark.Value](c, "condition"); condition.Truth() != wanted {
				return nil, c.complain("%s is not %s", shown(condition), name)
			}
			return nil, nil
		}, need("condition", aValue), message)
	}
	return []member{
		comparison("eq", syntax.EQL, "!="), comparison("ne", syntax.NEQ, "=="),
		comparison("lt", syntax.LT, "is not less than"), comparison("le", syntax.LE, "is more than"),
		comparison("gt", syntax.GT, "is not more than"), comparison("ge", syntax.GE, "is less than"),
		truth("true", true), truth("false", false),
		method("contains", "that item in container", assertContains, need("container", aValue), need("item", aValue), message),
		method("fails", "that a function fails, with an error that the pattern is found in", assertFails, need("function", aFunction), may("pattern", aString)),
	}
}

func shown(v starlark.Value) string { return starlarkrt.Brief(v, 300) }

// complain returns a failed assertion, after the script's own message if it gave one.
func (c *call) complain(format string, args ...any) error {
	complaint := fmt.Sprintf(format, args...)
	if message := arg[starlark.Value](c, "message"); message != nil {
		text, err := c.session.sandbox.Append(nil, message)
		if err != nil {
			return err
		}
		complaint = string(text) + ": " + complaint
	}
	return assertion(complaint)
}

func assertContains(c *call) (starlark.Value, error) {
	container, item := arg[starlark.Value](c, "container"), arg[starlark.Value](c, "item")
	found, err := starlark.Binary(syntax.IN, item, container)
	if err != nil || found.Truth() {
		return nil, err
	}
	return nil, c.complain("%s does not contain %s", shown(container), shown(item))
}

func assertFails(c *call) (starlark.Value, error) {
	pattern, err := regexp.Compile(arg[string](c, "pattern"))
	if err != nil {
		return nil, err
	}
	switch value, err := c.try(); {
	case err == nil:
		return nil, assertion("the function does not fail, and gives " + shown(value))
	case !pattern.MatchString(err.Error()):
		return nil, assertion(fmt.Sprintf("the pattern %q is not found in the error:\n%v", pattern, err))
	}
	return nil, nil
}
