package jflap

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

var nowhere spec.Position

type writer struct {
	foreign.Log
	spec *spec.Spec
	body bytes.Buffer
}

// Write writes a grammar, fa, pda or fst as a file in which JFLAP accepts the
// same texts, and returns notices of what had to change. If JFLAP cannot
// express it, nothing is written and the error says why. For a regex, see
// [WriteExpression].
func Write(w io.Writer, s *spec.Spec) (notices []spec.Diagnostic, err error) {
	out := &writer{Log: foreign.Log{Source: s.Source}, spec: s}
	kind := string(s.Kind)
	out.checkTerminals()
	switch {
	case out.Failed():
	case s.Kind == spec.Grammar:
		out.writeGrammar()
	case s.Kind == spec.FA || s.Kind == spec.PDA || s.Kind == spec.FST:
		kind = out.writeMachine()
	default:
		out.Fault(nowhere, "", "JFLAP has nothing like a spec of kind %s", s.Kind)
	}
	if out.Failed() {
		return nil, out.Err()
	}
	return out.Warnings(), writeStructure(w, kind, out.body.String())
}

func writeStructure(w io.Writer, kind, body string) error {
	_, err := fmt.Fprintf(w, "%s<structure>\n\t<type>%s</type>\n%s</structure>\n", xml.Header, kind, body)
	return err
}

func escaped(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder cannot fail
	return b.String()
}

// field returns an element of text. JFLAP's λ is an empty one.
func field(tag, text string) string {
	if text == "" {
		return "<" + tag + "/>"
	}
	return "<" + tag + ">" + escaped(text) + "</" + tag + ">"
}

// isForbidden reports whether XML has no way to write a character.
func isForbidden(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// checkTerminals makes sure that JFLAP, which tries every way to cut its input
// into labels, finds just the one that longest match does.
func (w *writer) checkTerminals() {
	var literals []string
	var firsts []alphabet.Range // the characters that a terminal may start with
	var classes alphabet.Class
	for _, t := range w.spec.Terminals() {
		switch first, _ := utf8.DecodeRuneInString(t.Name); {
		case t.IsToken():
			w.Fault(w.spec.Places.Tokens[t.Name], "remove it from tokens, so that it stands for its own name", "JFLAP has no patterns, so it cannot read the token %s", t.Name)
		case t.IsClass():
			classes = classes.Union(t.Class)
		case strings.ContainsFunc(t.Name, isForbidden):
			w.Fault(nowhere, "", "XML has no way to write the terminal %s", foreign.Quote(t.Name))
		default:
			literals, firsts = append(literals, t.Name), append(firsts, alphabet.Range{Lo: first, Hi: first})
		}
	}
	starts := classes.Union(alphabet.NewClass(firsts...))
	isLiteral, isLength := map[string]bool{}, map[int]bool{}
	for _, name := range literals {
		isLiteral[name], isLength[len(name)] = true, true
	}
	var long []string
	for _, name := range literals {
		for cut, next := range name {
			isTerminal := isLength[cut] && isLiteral[name[:cut]]
			if first, size := utf8.DecodeRuneInString(name); (isTerminal || cut == size && classes.Contains(first)) && starts.Contains(next) {
				w.Fault(nowhere, "give it a character of its own", "JFLAP reads characters, so it could not tell the terminal %s from %s and what follows that", foreign.Quote(name), foreign.Quote(name[:cut]))
				break
			}
		}
		if utf8.RuneCountInString(name) > 1 {
			long = append(long, name)
		}
	}
	if len(long) > 0 {
		w.Note(nowhere, "JFLAP reads characters and skips no spaces, so each of these terminals is spelt out as several: %s", foreign.List(long))
	}
	if skip := w.spec.Skip; skip != nil && *skip != "" {
		w.Note(w.spec.Places.Keys["skip"], "JFLAP skips nothing, so the skip pattern is left out")
	}
}

// spareCharacters are the names that symbols get, in order, unless their own first letter is free.
var spareCharacters = [...]alphabet.Range{
	{Lo: 'A', Hi: 'Z'}, {Lo: '0', Hi: '9'}, {Lo: 'a', Hi: 'z'}, {Lo: 'À', Hi: 'Ö'}, {Lo: 'Ā', Hi: 'ž'}, {Lo: 'Б', Hi: 'я'}, {Lo: '一', Hi: '龥'},
}

// shorten gives each name a character that fits, and notes those that change.
// Entries of short that are set already stay.
func (w *writer) shorten(what string, names, short []string, fits func(string) bool) {
	taken := map[string]bool{}
	for _, character := range short {
		taken[character] = true
	}
	offer := func(i int, character string) {
		if short[i] == "" && !taken[character] && fits(character) {
			short[i], taken[character] = character, true
		}
	}
	for i, name := range names {
		offer(i, name)
	}
	for i, name := range names {
		if at := strings.IndexFunc(name, unicode.IsLetter); at >= 0 {
			first, _ := utf8.DecodeRuneInString(name[at:])
			offer(i, string(unicode.ToUpper(first)))
		}
	}
	spare := foreign.Members(spareCharacters[:])
	var changes []string
	for i, name := range names {
		for ; short[i] == "" && len(spare) > 0; spare = spare[1:] {
			offer(i, spare[0])
		}
		if short[i] == "" {
			w.Fault(nowhere, "", "JFLAP needs a character for each of the %d %s, and has too few", len(names), what)
			return
		}
		if short[i] != name {
			changes = append(changes, name+" as "+short[i])
		}
	}
	if len(changes) > 0 {
		w.Note(nowhere, "%s are renamed for JFLAP: %s", what, foreign.List(changes))
	}
}

func (w *writer) writeGrammar() {
	g := w.spec.Grammar
	if len(g.Precedence) > 0 {
		w.Fault(w.spec.Places.Keys["precedence"], "write a nonterminal for each level, or remove precedence", "JFLAP has no precedence, which is part of what this grammar means")
	}
	for _, t := range g.Terminals {
		if t.IsClass() {
			w.Fault(nowhere, "write a rule for each character", "a JFLAP grammar cannot have the class %s", t.Name)
		} else if slices.ContainsFunc(strings.Split(t.Name, ""), isVariable) {
			w.Fault(nowhere, "write it in lower case", "JFLAP takes every capital for a variable, so it cannot have the terminal %s", foreign.Quote(t.Name))
		}
	}
	variables := make([]string, len(g.Nonterminals))
	w.shorten("nonterminals", g.Nonterminals, variables, isVariable)

	// The first left side starts, so one of the start symbol's rules moves to the front.
	rules := slices.Clone(g.Rules)
	first := slices.IndexFunc(rules, func(r grammar.Rule) bool { return r.Left == g.Start })
	opening := grammar.Rule{Left: g.Start, Right: []grammar.Symbol{g.Start}} // it derives nothing, like no rule at all
	if first >= 0 {
		opening = rules[first]
		rules = slices.Delete(rules, first, first+1)
	}
	for _, rule := range slices.Insert(rules, 0, opening) {
		var right strings.Builder
		for _, s := range rule.Right {
			if s.IsTerminal() {
				right.WriteString(g.Name(s))
			} else {
				right.WriteString(variables[s.Index()])
			}
		}
		fmt.Fprintf(&w.body, "\t<production>%s%s</production>\n", field("left", variables[rule.Left.Index()]), field("right", right.String()))
	}
}
