package script

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/starlark"

	"example.com/workbench/examples"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/lists"
)

// complete returns the word that ends the text before the cursor, and what it
// may become: a name, a member, a parameter, or in quotes a choice or a path.
func (r *repl) complete(before string) (typed string, candidates []string) {
	var calls []starlark.Value // whose brackets are open; nil for one that is not known
	var last codetext.Piece
	for last = range codetext.Pieces(before) {
		if last.Text == "(" {
			calls = append(calls, r.lookUp(dottedName(before[:last.Offset])))
		} else if last.Text == ")" && len(calls) > 0 {
			calls = calls[:len(calls)-1]
		}
	}
	var called *member
	if len(calls) > 0 {
		if f, ok := calls[len(calls)-1].(*function); ok {
			called = f.member
		}
	}
	name := dottedName(before)
	switch dot := strings.LastIndexByte(name, '.'); {
	case last.Kind == codetext.String:
		typed = strings.TrimLeft(last.Text, `"'`)
		candidates = choicesFor(called, dottedName(strings.TrimRight(before[:last.Offset], "= ")), typed)
	case dot >= 0:
		if owner, ok := r.lookUp(name[:dot]).(starlark.HasAttrs); ok {
			typed, candidates = name[dot+1:], owner.AttrNames()
		}
	default:
		typed = name
		if called != nil {
			candidates = lists.Map(called.params, func(p param) string { return p.name + "=" })
		}
		if called == nil || typed != "" {
			candidates = slices.Concat(candidates, r.globals.Keys(), starlark.Universe.Keys())
		}
	}
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c string) bool { return !strings.HasPrefix(c, typed) || strings.ContainsAny(c, "$*") })
	slices.Sort(candidates)
	return typed, slices.Compact(candidates)
}

// dottedName returns the names and dots that text ends with.
func dottedName(text string) string {
	return text[len(strings.TrimRightFunc(text, func(c rune) bool { return c == '.' || c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) })):]
}

// lookUp returns the value of a dotted name, or nil. It calls nothing.
func (r *repl) lookUp(dotted string) starlark.Value {
	names := strings.Split(dotted, ".")
	value := r.globals[names[0]]
	for _, name := range names[1:] {
		owner, ok := value.(starlark.HasAttrs)
		if !ok {
			return nil
		}
		value, _ = owner.Attr(name) // nil if there is none
	}
	return value
}

// choicesFor returns the strings that suit an argument, which may follow a keyword.
func choicesFor(called *member, keyword, typed string) []string {
	if called != nil && keyword == "" {
		keyword = called.name
	}
	switch keyword {
	case "convert", "to":
		return engine.Targets()
	case "table", "name":
		return engine.Tables()
	case "combine":
		return engine.Operations()
	case "parser":
		return engine.Parsers()
	case "eval":
		return engine.Evaluators()
	case "picture":
		return engine.Pictures()
	}
	paths, _ := filepath.Glob(typed + "*") // nothing, if typed is a faulty pattern
	if typed == "" {
		return append(paths, "example:")
	}
	return append(paths, lists.Map(examples.All(), func(e examples.Example) string { return "example:" + e.Name })...)
}
