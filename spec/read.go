package spec

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// Read reads a spec from YAML. The error is [Diagnostics], with every fault
// found, or says that a limit was passed. With faults it still returns what
// it could read of the spec, so that its Starlark can be checked as well.
func Read(source Source) (*Spec, error) {
	r := newReader(source)
	if len(source.Text) > limit.SpecBytes {
		return nil, r.tooLarge()
	}
	doc, root, ok := document.Parse(source.Text, r.log)
	if r.doc = doc; ok && r.readKeys(root) {
		r.readSpec()
	}
	return r.finish()
}

// ReadRules reads a text of nothing but rules: a grammar, or a scheme if it has =>.
func ReadRules(source Source) (*Spec, error) {
	if len(source.Text) > limit.SpecBytes {
		return nil, newReader(source).tooLarge()
	}
	r := newReader(source)
	doc, text := document.Plain(source.Text)
	r.doc, r.spec.Kind = doc, Grammar
	// Whether braces hold code depends on the kind, so that is found first.
	probe := notation.Sheet{Text: text.Value, Log: problem.NewLog(), Outputs: true}
	alternatives := probe.Rules()
	if notation.HasOutputs(alternatives) {
		r.spec.Kind = SDTS
	} else if notation.AllHaveOneComma(alternatives) {
		r.log.Warn(int(alternatives[0].At), "if the commas start the output sides of a scheme, write => for them", "the comma in each of these rules is read as a terminal")
	}
	r.readTerminals()
	r.readGrammar(text)
	return r.finish()
}

// A reader builds one spec.
type reader struct {
	spec *Spec
	doc  *document.Document
	log  problem.Log

	values   map[string]document.Node // by top-level key
	keys     map[string]int           // the place of each
	misspelt map[string]bool          // the keys that an unknown one was taken for

	notation      string // as given
	terminals     terminals
	quotesEpsilon bool // ε is a symbol somewhere
	characters    func() map[rune]bool
}

func newReader(source Source) *reader {
	return &reader{
		spec:   &Spec{Source: source, Places: Places{Keys: map[string]Position{}, Tokens: map[string]Position{}}},
		log:    problem.NewLog(),
		values: map[string]document.Node{}, keys: map[string]int{}, misspelt: map[string]bool{},
	}
}

func (r *reader) tooLarge() error {
	return &limit.Error{Message: fmt.Sprintf("%s: the spec is over the limit of %d MB", r.spec.Source.Name, limit.SpecBytes>>20)}
}

func (r *reader) readSpec() {
	s := r.spec
	if version := r.text("version").Value; r.values["version"].IsScalar() && version != "1" && version != "1.0" {
		r.log.Fault(r.values["version"].At(), "write version: 1, or use a newer workbench", "this program reads version 1 of the format, not %s", problem.Show(version))
	}
	s.Name, s.Description = r.prose("name"), r.prose("description")
	r.notation, _ = r.choice("notation", []string{"spaced", "compact", "ebnf"}, map[string]string{"bnf": "spaced"})
	if r.notation == "ebnf" && s.Kind != Grammar {
		r.log.Fault(r.values["notation"].At(), "write plain rules, and notation: spaced", "notation: ebnf is only for the kind grammar")
		return
	}
	if r.values["separator"].Exists() {
		s.Separator = new(r.symbolText("separator", r.values["separator"]))
	}
	s.Prelude, s.Initial, s.Result = r.program("prelude"), r.program("initial"), r.program("result")
	r.readSkip()
	r.readTerminals()
	switch {
	case s.Kind.hasGrammar() && r.required("rules", "rules: | and, indented below it, lines such as S -> a S | b"):
		r.readGrammar(r.lines("rules"))
	case s.Kind.hasMachine() && r.required("transitions", "transitions: | and, indented below it, a line for each move"):
		r.readMachine(r.lines("transitions"))
	case s.Kind == Regex && r.required("pattern", "a line such as pattern: (a|b)*abb"):
		r.readPattern()
	case s.Kind == Lexer && r.required("tokens", "a line such as tokens: {id: '[a-z]+'}"):
		if s.Input = r.terminals.finish(); len(s.Input) == 0 && r.log.Faults() == 0 {
			r.log.Fault(r.keys["tokens"], "add one, such as id: '[a-z]+'", "a lexer needs a token")
		}
	}
	r.readTests()
}

func (r *reader) readPattern() {
	node := r.values["pattern"]
	r.checkComment(node)
	text := r.text("pattern")
	plus, _ := r.choice("plus", []string{"union", "repeat"}, map[string]string{"or": "union", "true": "union"})
	r.spec.Pattern = Pattern{Text: text.Value, PlusIsUnion: plus == "union", At: r.position(text.InFile(0))}
	if node.IsBlock() {
		r.spec.Pattern.Text = strings.TrimRight(text.Value, "\n")
	}
	if r.terminals.declared {
		r.spec.Input = slices.Clip(r.terminals.list)
	}
}

func (r *reader) position(at int) Position {
	line, col := r.doc.Position(at)
	return Position{line, col}
}

// finish turns the log into the spec's warnings, or into an error.
func (r *reader) finish() (*Spec, error) {
	source := r.spec.Source
	if refusal := r.log.Refusal(); refusal != nil {
		at := r.position(refusal.At)
		return nil, &limit.Error{Message: fmt.Sprintf("%s:%d:%d: %s", source.Name, at.Line, at.Col, refusal.Message)}
	}
	var all Diagnostics
	for _, p := range r.log.Sorted() {
		severity := Fault
		if p.Warning {
			severity = Warning
		}
		all = append(all, source.Diagnose(severity, r.position(p.At), p.Message, p.Hint))
	}
	if r.log.Faults() == 0 {
		r.spec.Warnings = all
		return r.spec, nil
	}
	if r.log.Full() {
		last := all[len(all)-1].Position
		all = append(all, Diagnostic{File: source.Name, Position: last, Severity: Notice, Message: fmt.Sprintf("reading stopped after %d faults", problem.MostFaults)})
	}
	return r.spec, all
}
