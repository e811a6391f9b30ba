package godescent

// The spec's code as plain Starlark, in a table that the program compiles when it starts.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

// A snippet is an equation or an action.
type snippet struct {
	where          string
	reads, defines []string
	text           string
	equation       *attribute.Equation
	rank           int // among the equations of its rule
}

// add returns the number of a new snippet.
func (w *writer) add(s snippet) int {
	w.snippets = append(w.snippets, s)
	return len(w.snippets) - 1
}

func (w *writer) equationSnippet(rule int, e *attribute.Equation) int {
	statement := w.Program.Statement(*e)
	texts, variables := statement.Split()
	// An attribute must not take a name that the statement uses for something else.
	names := scopeWithout(slices.Concat(namesIn(strings.Join(texts, " ")), w.definition.Rules[rule].Locals)...)
	name := func(v attribute.Variable) string {
		switch {
		case v.At == attribute.Local:
			return w.spelling(rule, v)
		case names.variables[v] == "":
			return names.declare(v, w.spelling(rule, v))
		}
		return names.variables[v]
	}
	s := snippet{where: w.where(w.Program.Where(rule, statement), statement.At), text: texts[0], equation: e}
	s.rank = slices.IndexFunc(w.definition.Rules[rule].Equations, func(other attribute.Equation) bool { return other.Action == e.Action })
	for i, v := range variables {
		s.text += name(v) + texts[i+1]
	}
	if s.text = action.Standard(s.text); statement.IsResult {
		s.text = returning(s.text)
	}
	for _, v := range e.Reads {
		s.reads = append(s.reads, name(v))
	}
	for _, v := range e.Defines {
		s.defines = append(s.defines, name(v))
	}
	return w.add(s)
}

func (w *writer) actionSnippet(rule, number int) int {
	a := w.Spec.Actions[number]
	s := snippet{where: w.where(w.Program.Where(rule, nil), a.Locate(spec.Position{})), text: returning(action.Standard(a.Text))}
	for i, param := range a.Params {
		if param = action.Standard(param); slices.Contains(s.reads, param) {
			param = scopeWithout(namesIn(a.Text)...).unique(fmt.Sprint("unused", i))
		}
		s.reads = append(s.reads, param)
	}
	return w.add(s)
}

// returning returns the statement that returns an expression, which may be empty or span lines.
func returning(expression string) string {
	isEmpty := true
	for piece := range codetext.Pieces(expression) {
		isEmpty = isEmpty && (piece.Kind == codetext.Comment || strings.TrimSpace(piece.Text) == "")
	}
	switch {
	case isEmpty:
		return "return None"
	case strings.ContainsAny(expression, "\n#") || strings.HasSuffix(strings.TrimSpace(expression), ","):
		return "return (" + expression + "\n)"
	}
	return "return " + expression
}

func namesIn(code string) (names []string) {
	for piece := range codetext.Pieces(action.Standard(code)) {
		if piece.Kind == codetext.Name {
			names = append(names, piece.Text)
		}
	}
	return names
}

// where adds to the name of a rule or key its place in the spec's file.
func (w *writer) where(name string, at spec.Position) string {
	if at.Line == 0 {
		return name
	}
	file := w.Spec.Source.Name
	return fmt.Sprintf("%s at %s:%d:%d", name, file[strings.LastIndexAny(file, `/\`)+1:], at.Line, at.Col)
}

// hasEffects reports whether the order of the equations might show in a result.
func (w *writer) hasEffects() bool {
	names := namesIn(w.Spec.Prelude.Text)
	for _, rule := range w.definition.Rules {
		for _, e := range rule.Equations {
			if statement := w.Program.Statement(e); !statement.IsResult { // which comes last in any order
				names = append(names, namesIn(statement.Text)...)
			}
		}
	}
	return w.Program.Mutates() || slices.ContainsFunc(names, func(name string) bool {
		return slices.Contains([]string{"emit", "print", "require", "newtemp", "newlabel"}, name)
	})
}

func (w *writer) code() {
	w.printf("const prelude = %s\n\n", literal(action.Standard(w.Spec.Prelude.Text)))
	w.printf("const preludeWhere = %q\n\n", w.where("the prelude", w.Spec.Prelude.Locate(spec.Position{})))
	w.printf("// code is the Starlark that the functions above run, by number.\nvar code = []snippet{\n")
	for i, s := range w.snippets {
		w.printf("%d: {\nwhere: %q,\n%s%stext: %s,\n", i, s.where, field("reads", s.reads), field("defines", s.defines), literal(s.text))
		if w.hasAgenda {
			w.printf("place: %d,\nrank: %d,\n", s.equation.Place, s.rank)
			if s.equation.Copy {
				w.printf("copies: true,\n")
			}
		}
		w.printf("},\n")
	}
	w.printf("}\n\n")
}

func field(name string, values []string) string {
	if len(values) == 0 {
		return ""
	}
	quoted := make([]string, len(values))
	for i, v := range values {
		quoted[i] = strconv.Quote(v)
	}
	return name + ": []string{" + list(quoted) + "},\n"
}
