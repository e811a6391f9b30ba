package script

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// A specValue is a spec in a script.
type specValue struct {
	session    *session
	model      *engine.Model
	interrupts int // the session's count when the model was made
	runners    map[runnerKey]*engine.Runner

	origin     *origin            // if wb.spec built it
	conversion *engine.Conversion // if it was computed
}

func (s *session) newSpec(m *engine.Model, from *origin, conversion *engine.Conversion) *object {
	return s.object("spec", &specValue{session: s, model: m, interrupts: s.interrupts, origin: from, conversion: conversion})
}

// current returns the model. It keeps its tables, or the errors in their
// place, so after Ctrl-C it is made anew.
func (v *specValue) current() *engine.Model {
	if v.interrupts != v.session.interrupts {
		if m, err := engine.New(v.model.Spec, v.model.Limits); err == nil {
			v.model, v.runners, v.interrupts = m, nil, v.session.interrupts
		}
	}
	return v.model
}

func (c *call) model() *engine.Model { return c.self.(*specValue).current() }

// write writes the spec as a file that loads again.
func (v *specValue) write(w io.Writer) error {
	if v.conversion != nil {
		return v.conversion.Write(w)
	}
	return spec.Write(w, v.model.Spec)
}

func (v *specValue) String() string {
	var text strings.Builder
	if err := v.write(&text); err != nil {
		return fmt.Sprintf("<%s %s>", v.model.Spec.Kind, v.model.Title())
	}
	return strings.TrimSuffix(text.String(), "\n")
}

func specMakers() []member {
	return []member{
		method("open", "the spec in a file of any format, or example:NAME", openSpec, need("path", aString), may("accept", aWord)),
		method("spec", "the spec with these keys, or with this whole text", buildSpec, may("text", aSpecText), param{name: "**keys"}),
	}
}

func (s *session) open(name, accept string) (*engine.Model, error) {
	path, err := s.input(name)
	if err != nil {
		return nil, err
	}
	m, err := engine.Open(path, engine.OpenOptions{Limits: s.limits, Accept: accept, Stdin: s.Stdin})
	if err == nil {
		s.warn(m.Warnings...)
	}
	return m, err
}

func openSpec(c *call) (starlark.Value, error) {
	m, err := c.session.open(arg[string](c, "path"), argOr(c, "accept", c.session.Accept))
	return c.session.newSpec(m, nil, nil), err
}

// converted returns the result of convert, compose or combine.
func (s *session) converted(name string, c *engine.Conversion, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	s.warn(c.Notices...)
	m, err := c.Model("<"+name+">", s.limits)
	return s.newSpec(m, nil, c), err
}

func specMethods() []member {
	return []member{
		method("check", "a dict of its properties; None where a limit left one open", check),
		method("explain", "a table of its properties, with the reasons and its useless parts", func(c *call) (starlark.Value, error) {
			return c.session.newTable(c.model().Check().Table()), nil
		}),
		method("test", "runs its tests: .passed, .failed and .failures; true if none fails", runTests),
		method("convert", "the spec in another form", convert, need("to", aWord), may("complete", aBool), may("steps", aBool)),
		method("table", "the named table; with summary a dict of counts; with compare the mistakes in a file or table", specTable,
			need("name", aWord), may("parser", aWord), may("end_marker", anEndMarker), may("summary", aBool), may("compare", aValue)),
		method("sentences", "the inputs that it accepts, shortest first, or so many random ones", sentences,
			may("max_length", atLeast(0)), may("random", atLeast(0)), may("seed", aSeed)),
	}
}

func check(c *call) (starlark.Value, error) {
	return dictOf(lists.Map(c.model().Summary().Properties, func(p engine.Property) field {
		switch value := p.Value.(type) {
		case bool:
			return field{p.Name, starlark.Bool(value)}
		case int:
			return field{p.Name, starlark.MakeInt(value)}
		}
		return field{p.Name, starlark.None}
	})...), nil
}

func runTests(c *call) (starlark.Value, error) {
	results, err := c.model().Test()
	var failures []string
	for _, result := range results {
		if result.Failure != "" {
			failures = append(failures, fmt.Sprintf("the test of %q fails: %s", result.Input, result.Failure))
		}
	}
	return newRecord("tests", failures == nil, field{"passed", starlark.MakeInt(len(results) - len(failures))},
		field{"failed", starlark.MakeInt(len(failures))}, field{"failures", stringList(failures)}), err
}

func convert(c *call) (starlark.Value, error) {
	m, target := c.model(), arg[string](c, "to")
	conversion, err := m.Convert(target, engine.ConvertOptions{Complete: arg[bool](c, "complete"), Steps: arg[bool](c, "steps")})
	return c.session.converted(target+" of "+strings.Trim(m.Spec.Source.Name, "<>"), conversion, err)
}

func specTable(c *call) (starlark.Value, error) {
	m, name, handMade := c.model(), arg[string](c, "name"), arg[starlark.Value](c, "compare")
	options := engine.TableOptions{Parser: arg[string](c, "parser"), EndMarker: arg[string](c, "end_marker")}
	switch summary := arg[bool](c, "summary"); {
	case summary && handMade != nil:
		return nil, errors.New("give summary or compare, not both")
	case summary:
		counts, err := m.TableSummary(name, options)
		if err != nil {
			return nil, err
		}
		return fromJSON(c.session, counts)
	case handMade != nil:
		source, err := c.session.handMade(handMade)
		if err != nil {
			return nil, err
		}
		mistakes, err := m.Compare(name, options, source)
		return c.session.newTable(mistakes), err
	}
	t, err := m.Table(name, options)
	return c.session.newTable(t), err
}

// handMade returns the table to be marked, from a path or a table.
func (s *session) handMade(v starlark.Value) (spec.Source, error) {
	if t, ok := selfOf[*tableValue](v); ok {
		var text strings.Builder
		err := t.Write(&text, table.CSV, false)
		return spec.Source{Name: "table.csv", Text: text.String()}, err
	}
	name, ok := v.(starlark.String)
	if !ok {
		return spec.Source{}, fmt.Errorf("compare must be a table or the path of one, not %s", brief(v))
	}
	path, err := s.input(string(name))
	if err != nil {
		return spec.Source{}, err
	}
	return engine.ReadSource(path, s.Stdin)
}

func sentences(c *call) (starlark.Value, error) {
	all := c.model().Sentences(argOr(c, "max_length", engine.DefaultSentenceLength))
	if count := optional[int](c, "random"); count != nil {
		all = c.model().Sample(*count, arg[uint64](c, "seed"), argOr(c, "max_length", engine.DefaultSampleLength))
	}
	var texts []starlark.Value
	for text, err := range all {
		if err = errors.Join(err, c.session.spend()); err != nil {
			return nil, err
		}
		texts = append(texts, starlark.String(text))
	}
	return starlark.NewList(texts), nil
}
