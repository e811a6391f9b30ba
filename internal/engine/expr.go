package engine

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/limit"
)

// Notations returns the names that Expressions takes.
func Notations() []string { return []string{"infix", "prefix", "postfix"} }

// Expressions returns the plans that translate between two notations, made
// from the built-in example expr-FROM-to-TO, and a function that picks the plan for an input.
func Expressions(from, to string, options RunOptions, limits limit.Limits) (plans []*Plan, choose func(text []byte) int, err error) {
	for _, notation := range []string{from, to} {
		if err := oneOf("notation", notation, Notations()); err != nil {
			return nil, nil, err
		}
	}
	if from == to {
		return nil, nil, fmt.Errorf("both notations are %s; name two different ones", from)
	}
	spaced, err := Open("example:expr-"+from+"-to-"+to, OpenOptions{Limits: limits})
	if err != nil {
		return nil, nil, err
	}
	models := []*Model{spaced}
	choose = func([]byte) int { return 0 }
	if from != "infix" {
		for _, withNeg := range []bool{false, true} {
			m, err := spaced.byCharacters(withNeg)
			if err != nil {
				return nil, nil, err
			}
			models = append(models, m)
		}
		choose = choosePolish
	}
	for _, m := range models {
		plan, err := m.Plan(options)
		if err != nil {
			return nil, nil, err
		}
		plans = append(plans, plan)
	}
	return plans, choose, nil
}

// choosePolish picks 0 for spaced input and 1 for input with no space, which
// is read a character at a time. If that would leave too many operands, and
// the letters neg are among them, they are the operator after all: 2.
func choosePolish(text []byte) int {
	text = bytes.TrimSpace(text)
	if bytes.ContainsFunc(text, unicode.IsSpace) {
		return 0
	}
	operators := 0
	for _, operator := range []byte("+-*/%^") {
		operators += bytes.Count(text, []byte{operator})
	}
	if utf8.RuneCount(text) > 2*operators+1 && bytes.Contains(text, []byte("neg")) {
		return 2
	}
	return 1
}

// byCharacters returns an expr spec whose names and numbers are one character each.
func (m *Model) byCharacters(withNeg bool) (*Model, error) {
	s, g := *m.Spec, *m.Spec.Grammar
	s.Grammar, s.Outputs, g.Rules, g.Terminals = &g, nil, nil, slices.Clone(g.Terminals)
	neg := grammar.T(slices.Index(g.Terminals.Names(), "neg"))
	for i, t := range g.Terminals {
		g.Terminals[i].Pattern = map[string]string{"name": `[\pL_]`, "number": `[0-9]`}[t.Name]
	}
	if !withNeg {
		g.Terminals[neg].Pattern = `[^\s\S]` // no text
	}
	for i, rule := range m.Spec.Grammar.Rules {
		if withNeg || !slices.Contains(rule.Right, neg) {
			g.Rules, s.Outputs = append(g.Rules, rule), append(s.Outputs, m.Spec.Outputs[i])
		}
	}
	return New(&s, m.Limits)
}
