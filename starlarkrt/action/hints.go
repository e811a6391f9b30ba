package action

import (
	"maps"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"example.com/workbench/internal/suggest"
)

// hintForName says what an undefined name may have been meant to be. The guess is the resolver's own.
func (c *compiler) hintForName(name, guess string) string {
	switch name {
	case "true", "false":
		return "write True or False"
	case "null", "nil", "none", "NULL":
		return "write None"
	case "sum", "pow", "round", "map", "filter", "divmod", "isinstance":
		return "Starlark has no " + name + "; define it in the prelude"
	}
	if rule := c.localOf[name]; rule != "" {
		return "it is local to " + rule + "; keep shared state in a list or dict of the prelude"
	}
	if guess != "" && !strings.Contains(guess, "$") {
		return strings.Trim(guess, "()")
	}
	known := slices.Concat(slices.Sorted(maps.Keys(c.globals)), builtinNames(), starlark.Universe.Keys())
	if nearest, ok := suggest.Nearest(name, known); ok && len(name) > 2 {
		return "did you mean " + nearest + "?"
	}
	return "define it in the prelude, or put it in quotes if it is text"
}

func hintForSyntax(message string) string {
	for _, row := range [][]string{ // a hint, then the parts of messages that call for it
		{"Starlark has no **; define a function for powers in the prelude", "got '**'"},
		{"join strings and lists with +, and conditions with or", "got '|', want primary"},
		{"join conditions with and", "got '&', want primary"},
		{"if, else, for, while and def each start a line of their own; on one line write x = a if condition else b",
			"got if, want primary", "got for, want primary", "got while", "got def", "got else"},
		{"start the statements of one block in the same column", "indent"},
		{"a comment starts with #", "got '//', want primary", "got '*', want primary"},
		{"name the symbols and their attributes, as in E.val = E1.val + T.val", "character '$'"},
		{"the operators are + - * / // % == != < <= > >= and or not", "unexpected input character"},
		{"write a call as f(x), with no new before it, and put ; between statements", "got identifier, want newline", "literal, want newline"},
		{"a statement has one =: write a = c; b = c", "got '=', want newline"},
		{"an expression is needed here, and == compares", "got '='"},
	} {
		if slices.ContainsFunc(row[1:], func(part string) bool { return strings.Contains(message, part) }) {
			return row[0]
		}
	}
	return ""
}

const hintForState = "a name that code assigns is local to it; keep shared state in a list or dict of the prelude"
