package script

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"go.starlark.net/starlark"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

func twoSpecFunctions() []member {
	a, b, steps := need("a", aSpec), need("b", aSpec), may("steps", aBool)
	maxLength, timeout := may("max_length", atLeast(0)), may("timeout", aDuration)
	return []member{
		method("compose", "the translation a, then b", compose, a, b, steps),
		method("combine", "a DFA for the union, intersection or difference", combine, need("operation", aWord), a, b, may("complete", aBool), steps),
		method("equiv", ".verdict, .method, .reason, .input, .shortest, .left, .right, .checked_length; true if equivalent", compare, a, b, maxLength, timeout),
		method("grade", "the marks of paths or specs, in a list or in a dict by name", grade,
			need("reference", aSpec), need("files", aValue), may("require", someStrings), may("tests", aBool), may("jobs", atLeast(0)), maxLength, timeout),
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
	fields := lists.Map(dict.Items(), func(item starlark.Tuple) field { return field{string(item[0].(starlark.String)), item[1]} })
	return newRecord("comparison", comparison.Verdict == equiv.Equivalent, fields...), nil
}

// namedEntries returns what is to be graded: the values of a dict under its keys, or else each entry under its own name.
func (s *session) namedEntries(files starlark.Value) (names []string, entries starlark.Tuple, err error) {
	if dict, ok := files.(*starlark.Dict); ok {
		names, err = s.texts(dict.Keys())
		return names, lists.Map(dict.Items(), func(item starlark.Tuple) starlark.Value { return item[1] }), err
	}
	entries = starlark.Tuple{files}
	if _, ok := files.(starlark.Iterable); ok {
		elements, err := aSequence(s, files)
		if err != nil {
			return nil, nil, err
		}
		entries = elements.(starlark.Tuple)
	}
	return lists.Map(entries, func(entry starlark.Value) string {
		if v, ok := selfOf[*specValue](entry); ok {
			return v.model.Title()
		}
		path, _ := starlark.AsString(entry)
		return path
	}), entries, nil
}

func grade(c *call) (starlark.Value, error) {
	s, reference := c.session, arg[*engine.Model](c, "reference")
	names, entries, err := s.namedEntries(arg[starlark.Value](c, "files"))
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, errors.New("there are no files to grade")
	}
	paths, given := make([]string, len(entries)), map[int]string{}
	for i, entry := range entries {
		if path, ok := entry.(starlark.String); ok {
			paths[i], err = s.input(string(path))
		} else if v, ok := selfOf[*specValue](entry); ok {
			var text strings.Builder
			err = spec.Write(&text, v.model.Spec)
			given[i] = text.String()
		} else {
			err = fmt.Errorf("files must hold paths or specs, not %s", brief(entry))
		}
		if err != nil {
			return nil, err
		}
	}
	marks, err := engine.Grade(reference, paths, engine.GradeOptions{
		EquivOptions: c.equivOptions(), Require: arg[[]string](c, "require"), Tests: arg[bool](c, "tests"), Jobs: arg[int](c, "jobs"),
		Accept: s.Accept, Stdin: s.Stdin, Given: given, Worker: s.GradeWorker,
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
