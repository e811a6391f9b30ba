package script

// What to write in place of a fair guess: a habit from Python, or a command's name or flag in the wrong place.

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/suggest"
)

// insteadOf ends the complaint about a keyword that the call does not take.
func (c *call) insteadOf(keyword string) string {
	if result := c.session.classes[c.member.name]; result != nil && result.member(keyword) != nil {
		return fmt.Sprintf("; write %s(...).%s", c.member.name, result.member(keyword).signature())
	}
	switch keyword {
	case "all", "max":
		if c.member.name == "run" {
			return "; outputs(input, max=) gives all outputs"
		}
	case "format", "output":
		return "; call .render(format) on a table, picture or report, or give the result to wb.write(path, ...)"
	case "summary":
		return "; call .check() on the result"
	case "max_states", "max_steps", "max_memory":
		return "; give --" + strings.ReplaceAll(keyword, "_", "-") + " to the script command"
	}
	if nearest, ok := suggest.Nearest(keyword, lists.Map(c.member.params, func(p param) string { return p.name })); ok {
		return "; did you mean " + nearest + "?"
	}
	return ""
}

// hintForMember is for a member that a class lacks.
func (s *session) hintForMember(owner *class, name string) string {
	if m := s.classes["wb"].member(name); m != nil && owner.name == "spec" {
		return "write wb." + m.signature()
	}
	if m := s.classes["spec"].member(name); m != nil && (owner.name == "wb" || owner.name == "parse") {
		return "a spec has that: write s." + m.signature()
	}
	switch owner.name + "." + name {
	case "spec.input", "spec.alphabet":
		return "write .terminals"
	case "spec.moves":
		return "write .transitions"
	case "spec.sample", "spec.random":
		return "write .sentences(random=N, seed=S)"
	case "spec.parses":
		return "write .parse(input).all(), or .count(input)"
	case "spec.render", "spec.yaml", "spec.save", "wb.save":
		return "a spec's .text is its YAML, and wb.write(path, spec) saves it"
	}
	const mostListed = 15
	if len(owner.members) > mostListed {
		return "wb.help(x) lists what x has"
	}
	return "it has " + strings.Join(lists.Map(owner.members, func(m member) string { return m.name }), ", ")
}

// hintFor is for an error of the resolver or of a running script.
func (s *session) hintFor(message string) string {
	if owner, rest, ok := strings.Cut(message, " has no ."); ok && s.classes[owner] != nil {
		name, _, _ := strings.Cut(rest, " ")
		return s.hintForMember(s.classes[owner], name)
	}
	name, _, _ := strings.Cut(strings.TrimPrefix(message, "undefined: "), " ")
	switch {
	case strings.HasPrefix(message, "NoneType has no"):
		return "run and parse give None for an input that is rejected; result(input).error says why"
	case strings.HasPrefix(message, "dict has no ."):
		return `a dict, such as check() gives, is read with brackets: d["key"]`
	case strings.HasPrefix(message, "unhandled index operation comparison"), strings.HasPrefix(message, "unhandled index operation result"):
		return "its fields are read with a dot"
	case strings.Contains(message, "type table has no len"), strings.Contains(message, "type trace has no len"),
		strings.Contains(message, "table value is not iterable"), strings.Contains(message, "trace value is not iterable"):
		return "its .rows is a list"
	case strings.Contains(message, "string value is not iterable"), strings.Contains(message, "got string, want iterable"):
		return "write text.codepoints() for its characters, or text.split() for its words"
	case strings.HasPrefix(message, "list has no .sort "), strings.HasPrefix(message, "list has no .reverse "):
		return "sorted(xs) and reversed(xs) give new lists"
	case strings.HasPrefix(message, `print: unexpected keyword argument "end"`):
		return `print always ends its line; wb.write("-", text) does not`
	case strings.Contains(message, "frozen list"):
		return "what a spec, table or parse holds cannot change; list(x) makes a copy that can"
	case strings.HasPrefix(message, "unknown conversion"):
		return "Starlark's % has no widths or precisions; use math.round, or wb.table to line things up"
	case !strings.HasPrefix(message, "undefined: "):
		return ""
	}
	hint := map[string]string{
		"true": "write True", "false": "write False", "null": "write None", "help": "write wb.help()",
		"open": "wb.open loads a spec; wb.read and wb.write take any file", "random": "wb.random(seed) makes a generator",
		"sum": "Starlark has no sum; add up in a loop", "round": "write math.round", "pow": "write math.pow",
		"map": "write [f(x) for x in xs]", "filter": "write [x for x in xs if f(x)]", "isinstance": `write type(x) == "string"`,
		"struct": "use a dict",
	}[name]
	if m := s.classes["wb"].member(name); m != nil && hint == "" {
		return "write wb." + m.signature()
	}
	known := slices.DeleteFunc(append(s.predeclared.Keys(), starlark.Universe.Keys()...), func(name string) bool { return name[0] == '$' })
	if nearest, ok := suggest.Nearest(name, known); ok && hint == "" && len(name) > 3 && !strings.Contains(message, "did you mean") {
		return "did you mean " + nearest + "?"
	}
	return hint
}

func hintForSyntax(message, line string) string {
	switch first, _, _ := strings.Cut(strings.TrimSuffix(line, ":"), " "); {
	case first == "import" || first == "from":
		return `wb, args, json, math and assert need no import; for another script write load("file.star", "name")`
	case first == "assert":
		return "write assert.eq(a, b) or assert.true(condition)"
	case first == "try" || first == "except" || first == "raise":
		return "Starlark has no exceptions: fail(message) ends the script, and wb.attempt(f) catches what goes wrong in f"
	case first == "global" || first == "nonlocal":
		return "a function cannot assign an outer name; keep the value in a list or dict"
	case first == "del":
		return "write d.pop(key)"
	case strings.HasPrefix(message, "got for,") && first != "for":
		return "Starlark has no generators; put [ ] around the comprehension"
	case message == "got ',', want ':'" && strings.Contains(line, "{"):
		return "a set is written set([a, b])"
	case strings.Contains(line, "wb.load("):
		return "load is a reserved word; wb.open reads a spec"
	case strings.Contains(message, "got from"):
		return "from is a reserved word; write from_"
	case strings.Contains(message, "got is"):
		return "write == None or != None"
	case strings.Contains(message, "got '**'"):
		return "Starlark has no **; write 1 << n for a power of two, or math.pow"
	case strings.Contains(message, "got string literal") && (strings.Contains(line, `f"`) || strings.Contains(line, "f'")):
		return `Starlark has no f-strings; write "%s" % x or "{}".format(x)`
	case strings.Contains(message, "invalid escape"):
		return `write a pattern as a raw string: r"\d+"`
	}
	return ""
}
