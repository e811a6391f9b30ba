package script

import (
	"errors"
	"time"

	"go.starlark.net/starlark"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/internal/engine"
)

func twoSpecFunctions() []member {
	a, b, steps := need("a", aSpec), need("b", aSpec), may("steps", aBool)
	maxLength, timeout := may("max_length", atLeast(0)), may("timeout", aDuration)
	return []member{
		method("compose", "the translation a, then b", compose, a, b, steps),
		method("combine", "a DFA for the union, intersection or difference", combine, need("operation", aWord), a, b, may("complete", aBool), steps),
		method("equiv", ".verdict, .method, .reason, .input, .shortest, .left, .right, .checked_length; true if equivalent", compare, a, b, maxLength, timeout),
		method("grade", "the marks of some files against a reference", grade,
			need("reference", aSpec), need("files", someStrings), may("require", someStrings), may("tests", aBool), may("jobs", atLeast(0)), maxLength, timeout),
	}
}

func (c *call) operands() (a, b *engine.Model) {
	return arg[*engine.Model](c, "a"), arg[*engine.Model](c, "b")
}

func compose(c *call) (starlark.Value, error) {
	a, b := c.operands()
	conversion, err := engine.Compose(a, b, engine.ConvertOptions{Steps: arg[bool](c, "steps")})
	return c.session.converted("composition", conversion, err)
}

func combine(c *call) (starlark.Value, error) {
	a, b := c.operands()
	operation := arg[string](c, "operation")
	conversion, err := engine.Combine(operation, a, b, engine.ConvertOptions{Steps: arg[bool](c, "steps"), Complete: arg[bool](c, "complete")})
	return c.session.converted(operation, conversion, err)
}

func (c *call) equivOptions() engine.EquivOptions {
	return engine.EquivOptions{MaxLength: optional[int](c, "max_length"), Timeout: arg[time.Duration](c, "timeout")}
}

// compare gives the keys of the command's JSON as fields.
func compare(c *call) (starlark.Value, error) {
	a, b := c.operands()
	comparison, err := engine.Equiv(a, b, c.equivOptions())
	if err != nil {
		return nil, err
	}
	dict, err := fromJSON(c.session, comparison)
	if err != nil {
		return nil, err
	}
	fields := mapped(dict.Items(), func(item starlark.Tuple) field { return field{string(item[0].(starlark.String)), item[1]} })
	return newRecord("comparison", comparison.Verdict == equiv.Equivalent, fields...), nil
}

func grade(c *call) (_ starlark.Value, err error) {
	s, reference, names := c.session, arg[*engine.Model](c, "reference"), arg[[]string](c, "files")
	if len(names) == 0 {
		return nil, errors.New("there are no files to grade")
	}
	paths := make([]string, len(names))
	for i, name := range names {
		if paths[i], err = s.input(name); err != nil {
			return nil, err
		}
	}
	marks, err := engine.Grade(reference, paths, engine.GradeOptions{
		EquivOptions: c.equivOptions(), Require: arg[[]string](c, "require"), Tests: arg[bool](c, "tests"), Jobs: arg[int](c, "jobs"),
		Accept: s.Accept, Stdin: s.Stdin, Worker: s.GradeWorker,
	})
	if err != nil {
		return nil, err
	}
	for i := range marks {
		marks[i].File = names[i]
	}
	return s.object("marks", &tableValue{Table: marks.Table("Marked against " + reference.Title()), hasWrongFile: !marks.AllRight()}), nil
}

func marksMembers() []member {
	return []member{
		attribute("all_right", "whether every file is equivalent, or passed", func(t *tableValue) starlark.Value { return starlark.Bool(!t.hasWrongFile) }),
	}
}
