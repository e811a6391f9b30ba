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
	switch {
	case strings.Contains(message, "got '**'"):
		return "Starlark has no **; define a function for powers in the prelude"
	case strings.Contains(message, "got '|', want primary"):
		return "join strings and lists with +, and conditions with or"
	case strings.Contains(message, "got '&', want primary"):
		return "join conditions with and"
	case strings.Contains(message, "got if, want primary"), strings.Contains(message, "got for, want primary"),
		strings.Contains(message, "got while"), strings.Contains(message, "got def"), strings.Contains(message, "got else"):
		return "if, else, for, while and def each start a line of their own; on one line write x = a if condition else b"
	case strings.Contains(message, "indent"):
		return "start the statements of one block in the same column"
	case strings.Contains(message, "got '//', want primary"), strings.Contains(message, "got '*', want primary"):
		return "a comment starts with #"
	case strings.Contains(message, "character '$'"):
		return "name the symbols and their attributes, as in E.val = E1.val + T.val"
	case strings.Contains(message, "unexpected input character"):
		return "the operators are + - * / // % == != < <= > >= and or not"
	case strings.Contains(message, "got identifier, want newline"), strings.Contains(message, "literal, want newline"):
		return "write a call as f(x), with no new before it, and put ; between statements"
	case strings.Contains(message, "got '=', want newline"):
		return "a statement has one =: write a = c; b = c"
	case strings.Contains(message, "got '='"):
		return "an expression is needed here, and == compares"
	}
	return ""
}

const hintForState = "a name that code assigns is local to it; keep shared state in a list or dict of the prelude"
