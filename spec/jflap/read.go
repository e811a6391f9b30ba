// Package jflap reads and writes the .jff files of JFLAP 6 and 7.
//
// JFLAP has no scanner: every label is a string of characters, and a space in
// the input is a character like any other. So each terminal that is read from
// a file is one character, and the spec skips nothing.
package jflap

import (
	"strings"
	"unicode"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

const whatIsRead = "finite and pushdown automata, Mealy and Moore machines, context-free grammars and regular expressions are read"

type reader struct {
	foreign.Log
	warned map[string]bool // the labels
}

// Read reads a finite or pushdown automaton, a Mealy or Moore machine, a
// context-free grammar or a regular expression. A pushdown automaton accepts
// by final state if it has one, and otherwise by empty stack.
func Read(source spec.Source) (*spec.Spec, error) {
	r := &reader{Log: foreign.Log{Source: source}, warned: map[string]bool{}}
	root := parseXML(&r.Log)
	if r.Failed() {
		return nil, r.Err()
	}
	var s *spec.Spec
	kind, at := root.field("type")
	switch kind = strings.ToLower(strings.TrimSpace(kind)); {
	case root.tag != "structure":
		r.Fault(root.at, "", "this is not a JFLAP file: its root element is %s, not structure", foreign.Quote(root.tag))
	case root.kind != "" && kind == "":
		r.Fault(root.at, "build it in JFLAP 7, or write it as a spec", "this file is from JFLAP 8, which has another format")
	case kind == "fa" || kind == "pda" || kind == "mealy" || kind == "moore":
		s = r.readMachine(root, kind)
	case kind == "grammar":
		s = r.readGrammar(root)
	case kind == "re":
		s = r.readExpression(root)
	default:
		r.Fault(at, whatIsRead, "%s", refusal(kind))
	}
	return r.Finish(s)
}

func refusal(kind string) string {
	switch {
	case kind == "":
		return "this JFLAP file has no <type>"
	case strings.HasPrefix(kind, "turing"):
		return "this is a Turing machine, which is not supported"
	case kind == "lsystem":
		return "this is an L-system, which is not supported"
	case strings.Contains(kind, "pumping"):
		return "this is a pumping lemma exercise, which is not supported"
	}
	return "JFLAP files of type " + foreign.Quote(kind) + " are not supported"
}

// warnOnce warns about the first use of a label.
func (r *reader) warnOnce(label string, at spec.Position, hint, format string, args ...any) {
	if !r.warned[label] {
		r.warned[label] = true
		r.Warn(at, hint, format, args...)
	}
}

// characters cuts a string of JFLAP's into its symbols, warning of those that seldom mean what was meant.
func (r *reader) characters(text string, at spec.Position) []string {
	switch {
	case strings.ContainsAny(text, "λεϵ"):
		r.warnOnce(text, at, "for the empty string, leave the field empty", "to JFLAP a λ or ε that is typed, as in %s, is an ordinary symbol", foreign.Quote(text))
	case strings.ContainsFunc(text, unicode.IsSpace):
		r.warnOnce(text, at, "remove it if it is not meant", "to JFLAP the space in %s is a symbol", foreign.Quote(text))
	}
	return strings.Split(text, "")
}

// isVariable tells nonterminals from terminals, as JFLAP does.
func isVariable(symbol string) bool {
	characters := []rune(symbol)
	return len(characters) == 1 && characters[0] <= 0xFFFF && unicode.IsUpper(characters[0])
}

func (r *reader) readGrammar(root *element) *spec.Spec {
	g := &grammar.Grammar{Start: grammar.N(0)}
	s := &spec.Spec{Kind: spec.Grammar, Grammar: g, Skip: new("")}
	var variables, terminals foreign.Numbering
	seen := map[[2]string]bool{}
	for _, production := range root.children {
		left, leftAt := production.field("left")
		right, rightAt := production.field("right")
		if production.tag != "production" || left+right == "" || seen[[2]string{left, right}] {
			continue
		}
		seen[[2]string{left, right}] = true
		if !isVariable(left) {
			r.Fault(leftAt, "in JFLAP each character is a symbol, and capitals are the variables",
				"the grammar is not context-free: the left side %s is not a single variable", foreign.Quote(left))
			continue
		}
		if len(right) > 1 && strings.Contains(right, "|") {
			r.warnOnce(right, rightAt, "for alternatives, give each a production of its own", "to JFLAP the | in %s is a terminal", foreign.Quote(right))
		}
		rule := grammar.Rule{Left: grammar.N(variables.Of(left))}
		for _, symbol := range r.characters(right, rightAt) {
			if isVariable(symbol) {
				rule.Right = append(rule.Right, grammar.N(variables.Of(symbol)))
			} else {
				rule.Right = append(rule.Right, grammar.T(terminals.Of(symbol)))
			}
		}
		g.Rules, s.Places.Rules = append(g.Rules, rule), append(s.Places.Rules, production.at)
	}
	if len(seen) == 0 {
		r.Fault(root.at, "", "the grammar has no productions")
	}
	g.Nonterminals, g.Terminals = variables.Names, terminals.Literals()
	return s
}
