// Package godescent writes a recursive-descent translator as a Go program that
// reads lines and prints what run does.
//
// Where it can, the program translates as it parses, with a function for each
// nonterminal. Otherwise those functions build the tree, and a second set visits
// each node once. What is the same in every program is in the folder parts, and
// the scanner and the main function are package goscanner's.
package godescent

import (
	"embed"
	"fmt"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/internal/goscanner"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/starlarkrt/action"
)

//go:embed parts
var parts embed.FS

// A Translator is a grammar, a simple scheme, or a definition that needs one visit to each node.
type Translator struct {
	Title   string
	Spec    *spec.Spec
	Program *action.Program // nil if there is no Starlark
	// Table has no conflicts. It is that of the spec's grammar, or of that grammar [WithLoops].
	Table *ll.Table
	// Expected names each terminal for a message.
	Expected []string
	Limits   limit.Limits
}

// Source returns the text of the program.
func (t Translator) Source(style goscanner.Style, scanner goscanner.Scanner) ([]byte, error) {
	w := newWriter(t)
	w.translate()
	w.functions()
	w.terminals()
	w.constants()
	imports := w.runtime()
	prints := "its translation"
	if t.Spec.Kind.IsAcceptor() {
		prints = "accept or reject"
	}
	return goscanner.Parser(t.Title, style, scanner, prints, imports, w.String())
}

type writer struct {
	strings.Builder
	Translator
	grammar    *grammar.Grammar
	definition *attribute.Definition // nil unless the spec is an sdd or sdt
	useful     []bool                // by rule
	rulesOf    [][]int               // by nonterminal: its useful rules

	buildsTree bool
	hasAgenda  bool // a visit only plans its equations, which a walk then runs

	stems        []string // by nonterminal: what follows parse or visit in its function's name
	constantOf   []string // by terminal
	snippets     []snippet
	frame        int // the bytes of stack that the function in hand may take
	largestFrame int
}

func newWriter(t Translator) *writer {
	g := t.Spec.Grammar
	w := &writer{Translator: t, grammar: g, useful: g.UsefulRules(), rulesOf: make([][]int, len(g.Nonterminals))}
	for r, rule := range g.Rules {
		if w.useful[r] {
			w.rulesOf[rule.Left.Index()] = append(w.rulesOf[rule.Left.Index()], r)
		}
	}
	if t.Spec.Kind.IsAttributed() {
		w.definition = t.Program.Definition()
		w.buildsTree = w.definition.NotOnePass() != nil
		w.hasAgenda = w.buildsTree && w.hasEffects()
	} else {
		w.buildsTree = w.readsAhead()
	}
	w.nameSymbols()
	return w
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

func (w *writer) isScheme() bool { return w.Spec.Kind == spec.SDTS }

func (w *writer) hasStarlark() bool { return w.Spec.HasStarlark() }

// translate writes the parser's type, and the function that main calls for each line.
func (w *writer) translate() {
	fields, result := "tokens\n", `"accept"`
	if w.isScheme() {
		fields, result = fields+"output\n", "string(p.written)"
	} else if w.definition != nil {
		result = "p.emitted()"
	}
	if w.hasStarlark() {
		fields += "*actions // nil while the line is only being checked\n"
	}
	if w.hasAgenda {
		fields += "agenda\n"
	}
	w.printf("// A parser translates one line.\ntype parser struct {\n%s}\n\n", fields)
	w.printf("// translate returns the output for a line.\nfunc translate(line string) (_ string, failed *failure) {\ndefer catch(&failed)\n")
	switch {
	case w.buildsTree:
		w.printf("p := newParser(line)\nroot := grow(0, p.parse%s())\np.match(endOfInput)\np.actions = begin()\np.visitInput(root)\n", w.stem(w.grammar.Start))
		if w.hasAgenda {
			w.printf("p.walk(root)\n")
		}
	case w.hasStarlark():
		w.printf("newParser(line).parseInput() // actions run only once the parse is known to succeed\np := newParser(line)\np.actions = begin()\np.parseInput()\n")
	default:
		w.printf("p := newParser(line)\np.parseInput()\n")
	}
	w.printf("return %s, nil\n}\n\n", result)
}

func (w *writer) terminals() {
	w.printf("// The terminals, as the scanner numbers them.\nconst (\n")
	for t, name := range w.constantOf {
		if w.printf("%s", name); t == 0 {
			w.printf(" = iota")
		}
		w.printf("\n")
	}
	w.printf(")\n\nvar terminalNames = [...]string{\n")
	for t, name := range w.Expected {
		w.printf("%s: %q,\n", w.constantOf[t], name)
	}
	w.printf("endOfInput: \"the end of input\",\n}\n\n")
}

// stackBytes is the largest stack that Go allows, less room for Starlark's own calls.
const stackBytes = 1<<30 - 128<<20

func (w *writer) constants() {
	rejection := ""
	if w.Spec.Kind.IsAcceptor() {
		rejection = "reject"
	}
	const roundTo = 1000
	depth := stackBytes / w.largestFrame
	if depth > 10*roundTo {
		depth -= depth % roundTo
	}
	w.printf("const (\nrejection = %q // printed for a line that is rejected\nmaxDepth = %d // of calls that Go's stack is sure to hold\n", rejection, depth)
	if !w.Spec.Kind.IsAcceptor() {
		w.printf("separator = %q\n", w.Spec.JoinedBy())
	}
	if w.hasStarlark() {
		w.printf("maxSteps = %d // of Starlark for one line\nmaxMemory = %d\n", orEndless(w.Limits.Steps), orEndless(uint64(w.Limits.Memory)))
	}
	w.printf(")\n\n")
	if w.hasStarlark() {
		w.code()
	}
}

// orEndless returns a limit, where 0 means none.
func orEndless(most uint64) uint64 {
	const endless = 1 << 62
	if most == 0 {
		return endless
	}
	return min(most, endless)
}

// runtime writes the parts that the program needs, and returns what they import.
func (w *writer) runtime() (imports []string) {
	for _, part := range []struct {
		name    string
		needed  bool
		imports string
	}{
		{"tokens", true, "runtime/debug sort strconv"},
		{"output", w.isScheme(), ""},
		{"tree", w.buildsTree, ""},
		{"agenda", w.hasAgenda, "container/heap"},
		{"equations", w.definition != nil, ""},
		{"expressions", w.isScheme() && w.hasStarlark(), ""},
		{"starlark", w.hasStarlark(), "errors maps runtime runtime/metrics sync/atomic time go.starlark.net/starlark go.starlark.net/syntax"},
		{"builtins", w.hasStarlark(), "slices"},
		{"values", w.hasStarlark(), "math/big math/bits"},
	} {
		if part.needed {
			text, _ := parts.ReadFile("parts/" + part.name + ".go.txt") // it was embedded
			w.printf("%s\n", text)
			imports = append(imports, strings.Fields(part.imports)...)
		}
	}
	return imports
}
