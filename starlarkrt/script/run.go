package script

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
)

func runMethods() []member {
	input, sep, most := need("input", aString), may("sep", aString), may("max", atLeast(1))
	return []member{
		method("run", "the output, or None if the input is rejected; an acceptor gives accept", run, methodParams(input, sep)...),
		method("outputs", "the list of all outputs, shortest first, up to max (100)", outputs, methodParams(input, most, sep)...),
		method("accepts", "whether the input is accepted", accepts, methodParams(input)...),
		method("result", ".accepted, .outputs, .ambiguous, .truncated, and .error with .offset; true if accepted", result,
			methodParams(input, may("all", aBool), most, sep)...),
		method("trace", "the run as a table; for a rejected input, the one that got furthest", trace, methodParams(input)...),
	}
}

// A runnerKey is engine.RunOptions in a form that can be compared.
type runnerKey struct {
	engine.Method
	all, hasSeparator bool
	most              int
	separator         string
}

// run runs the call's input. A rejection is a result; a limit or a failed action is an error.
func (c *call) run(options engine.RunOptions) (engine.Result, error) {
	v, m := c.self.(*specValue), c.model()
	options.Method = c.method()
	key := runnerKey{Method: options.Method, all: options.All, most: options.Max}
	if options.Separator != nil {
		key.hasSeparator, key.separator = true, *options.Separator
	}
	if v.runners[key] == nil {
		plan, err := m.Plan(options)
		if err != nil {
			return engine.Result{}, err
		}
		if v.runners == nil {
			v.runners = map[runnerKey]*engine.Runner{}
		}
		v.runners[key] = plan.NewRunner()
	}
	result := v.runners[key].Run([]byte(arg[string](c, "input")))
	return result, unlessRejected(result.Err)
}

func unlessRejected(err error) error {
	if engine.IsRejection(err) {
		return nil
	}
	return err
}

// placedIn shows a rejection in its input, where there is no result to give for it.
func placedIn(input string, err error) error {
	if rejection, ok := errors.AsType[*engine.Rejection](err); ok {
		return rejection.Diagnose("input", 1, []byte(input))
	}
	return err
}

// spend counts an item of a list that may have no end against the limits.
func (s *session) spend() error { return errors.Join(s.sandbox.Spend(1), limit.Check()) }

func run(c *call) (starlark.Value, error) {
	result, err := c.run(engine.RunOptions{Separator: optional[string](c, "sep")})
	switch {
	case err != nil || !result.Accepted:
		return starlark.None, err
	case c.model().Spec.Kind.IsAcceptor():
		return starlark.String("accept"), nil
	case result.Ambiguous:
		c.session.warnHere("an input has several outputs, and run gives one; outputs gives all")
	}
	return starlark.String(result.Outputs[0]), nil
}

func outputs(c *call) (starlark.Value, error) {
	result, err := c.run(engine.RunOptions{All: true, Max: arg[int](c, "max"), Separator: optional[string](c, "sep")})
	if result.Truncated {
		c.session.warnHere(fmt.Sprintf("an input may have more outputs than these %d; raise max", len(result.Outputs)))
	}
	return stringList(result.Outputs), err
}

func accepts(c *call) (starlark.Value, error) {
	result, err := c.run(engine.RunOptions{})
	return starlark.Bool(result.Accepted), err
}

func result(c *call) (starlark.Value, error) {
	r, err := c.run(engine.RunOptions{All: arg[bool](c, "all"), Max: arg[int](c, "max"), Separator: optional[string](c, "sep")})
	message, offset := starlark.Value(starlark.None), starlark.Value(starlark.None)
	if rejection, ok := errors.AsType[*engine.Rejection](r.Err); ok {
		message, offset = starlark.String(rejection.Message), starlark.MakeInt(rejection.Offset)
	}
	return newRecord("result", r.Accepted, field{"input", starlark.String(arg[string](c, "input"))},
		field{"accepted", starlark.Bool(r.Accepted)}, field{"outputs", stringList(r.Outputs)},
		field{"ambiguous", starlark.Bool(r.Ambiguous)}, field{"truncated", starlark.Bool(r.Truncated)},
		field{"error", message}, field{"offset", offset}), err
}

func trace(c *call) (starlark.Value, error) {
	input := arg[string](c, "input")
	t, err := c.model().Trace(input, c.method())
	if err != nil {
		return nil, placedIn(input, err)
	}
	return c.session.object("trace", &tableValue{Table: t.Table, rejection: t.Rejected}), nil
}

func traceMembers() []member {
	return []member{
		attribute("accepted", "whether the run accepts", func(t *tableValue) starlark.Value { return starlark.Bool(t.rejection == nil) }),
		attribute("error", "why the input is rejected, or None", func(t *tableValue) starlark.Value {
			if t.rejection == nil {
				return starlark.None
			}
			return starlark.String(t.rejection.Message)
		}),
	}
}

// An exprKey names the runners that wb.expr keeps, since it is called in loops.
type exprKey struct{ from, to, separator string }

func (s *session) exprRunner(key exprKey) (func(text []byte) engine.Result, error) {
	if translate, ok := s.expressions[key]; ok {
		return translate, nil
	}
	plans, choose, err := engine.Expressions(key.from, key.to, engine.RunOptions{Separator: &key.separator}, s.limits)
	if err != nil {
		return nil, err
	}
	runners := lists.Map(plans, (*engine.Plan).NewRunner)
	s.expressions[key] = func(text []byte) engine.Result { return runners[choose(text)].Run(text) }
	return s.expressions[key], nil
}

func expr(c *call) (starlark.Value, error) {
	translate, err := c.session.exprRunner(exprKey{arg[string](c, "from_"), arg[string](c, "to"), argOr(c, "sep", " ")})
	if err != nil {
		return nil, err
	}
	result := translate([]byte(arg[string](c, "input")))
	if !result.Accepted {
		return starlark.None, unlessRejected(result.Err)
	}
	return starlark.String(result.Outputs[0]), nil
}
