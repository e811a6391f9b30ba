package script

import (
	"errors"
	"fmt"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/table"
)

func otherFunctions() []member {
	return []member{
		method("expr", "an expression in another notation, or None if it is rejected", expr,
			need("input", aString), need("from_", aWord), need("to", aWord), may("sep", aString)),
		method("examples", "the table of built-in examples, or the text of one", listExamples, may("name", aString)),
		method("table", "a table of your own", buildTable,
			need("columns", aSequence), need("rows", aSequence), may("title", aString), may("notes", someStrings)),
		method("random", "a random generator, the same for the same seed", newRandom, may("seed", aSeed)),
		method("attempt", "calls a function, and catches its error; true if it had none", attempt, need("function", aFunction)),
		method("help", "a table of what a value has, or of everything", help, may("value", aValue)),
	}
}

func listExamples(c *call) (starlark.Value, error) {
	if name := optional[string](c, "name"); name != nil {
		text, err := engine.ExampleText(*name)
		return starlark.String(text), err
	}
	return c.session.newTable(engine.Examples()), nil
}

// try calls the argument function, and returns its error as that would be reported, without the script's place.
func (c *call) try() (value starlark.Value, cause error) {
	value, err := starlark.Call(c.session.sandbox.Thread, arg[starlark.Value](c, "function"), nil, nil)
	if err == nil {
		return value, nil
	}
	_, cause = c.session.sandbox.Cause(err)
	if inner, ok := errors.AsType[*callError](cause); ok {
		cause = inner.cause
	}
	return starlark.None, cause
}

// attempt stands in for try, so that one bad spec among many need not end an
// experiment. A thread that a limit has stopped stays stopped.
func attempt(c *call) (starlark.Value, error) {
	value, err := c.try()
	return c.session.object("attempt", &outcome{value, err}), nil
}

// An outcome is how an attempt went.
type outcome struct {
	value starlark.Value
	err   error
}

func (o *outcome) String() string {
	if o.err != nil {
		return fmt.Sprintf("attempt(error = %q)", o.err.Error())
	}
	return "attempt(error = None)"
}

func attemptMembers() []member {
	return []member{
		attribute("value", "what the function returned, or None", func(o *outcome) starlark.Value { return o.value }).unfrozen(),
		attribute("error", "what went wrong, or None", func(o *outcome) starlark.Value { return orNone(o.err != nil, starlark.String(fmt.Sprint(o.err))) }),
		attribute("limit", "whether that was a limit", func(o *outcome) starlark.Value { return starlark.Bool(limit.Reached(o.err)) }),
	}
}

func help(c *call) (starlark.Value, error) {
	shown, only := classes(), ""
	switch v := arg[starlark.Value](c, "value").(type) {
	case nil:
	case *object:
		shown = []*class{v.class}
	case assertModule:
		shown = []*class{v.class}
	case *function:
		shown, only = []*class{v.object.class}, v.member.name
	default:
		return nil, fmt.Errorf("there is no help on a %s; dir lists what it has", v.Type())
	}
	t := &table.Table{Columns: []string{"of", "member", "what it gives"}}
	for _, class := range shown {
		for _, m := range class.members {
			if only == "" || m.name == only {
				t.Add(class.name, wrapped(m.signature(), 34), wrapped(m.doc, 44))
			}
		}
	}
	return c.session.newTable(t), nil
}

// wrapped breaks text into lines of about the given width.
func wrapped(text string, width int) string {
	lines := []string{""}
	for word := range strings.FieldsSeq(text) {
		if last := lines[len(lines)-1]; last != "" && len(last)+len(word) >= width {
			lines = append(lines, word)
		} else {
			lines[len(lines)-1] = strings.TrimLeft(last+" "+word, " ")
		}
	}
	return strings.Join(lines, "\n")
}
