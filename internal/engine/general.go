package engine

// Every spec that is not attributed is, for the general path, a scheme: a
// grammar writes nothing, and a machine goes through its triples.

import (
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/formal/sdts"
)

// A generalForm is a spec as the general parser runs it. Its terminals are the lexicon's.
type generalForm struct {
	*sdts.Scheme
	moveOf []int // for a machine: by rule, the move of the disjoint machine that opens it, or -1
}

type generalParts struct {
	form   cached[generalForm]
	parser cached[*general.Parser]
}

func (m *Model) generalForm() (generalForm, error) {
	return m.general.form.get(func() (generalForm, error) {
		if m.Spec.Grammar != nil {
			return generalForm{Scheme: m.Spec.Scheme()}, nil
		}
		if m.Spec.Machine == nil {
			return generalForm{}, m.needGrammar()
		}
		disjoint, _ := m.disjoint()
		scheme, moveOf, err := pdt.Triples(disjoint, m.Limits.States)
		return generalForm{scheme, moveOf}, err
	})
}

// generalParser returns the parser that takes any grammar or machine, and honours precedence.
func (m *Model) generalParser() (*general.Parser, error) {
	return m.general.parser.get(func() (*general.Parser, error) {
		form, err := m.generalForm()
		if err != nil {
			return nil, err
		}
		var lalr *lr.Table
		if len(form.Precedence) > 0 {
			if lalr, err = m.lrTable("lalr"); err != nil {
				return nil, err
			}
		}
		return general.New(form.Grammar, lalr), nil
	})
}

// isDeterministicGrammar reports whether the LALR(1) parser suits the spec.
func (m *Model) isDeterministicGrammar() bool {
	if m.Spec.Grammar == nil || hasHugeEmptyTree(m.Spec.Grammar) {
		return false
	}
	t, err := m.lrTable("lalr")
	return err == nil && len(t.Conflicts) == 0
}

// hasHugeEmptyTree reports whether some ε has a tree far larger than the
// grammar, as under A -> B B, B -> C C and so on. A table-driven parser would
// build all of it, while the general one shares its parts.
func hasHugeEmptyTree(g *grammar.Grammar) bool {
	for _, d := range g.Shortest().Of {
		if d.Rule >= 0 && d.Length == 0 && d.Steps > int64(1000+len(g.Rules)) {
			return true
		}
	}
	return false
}
