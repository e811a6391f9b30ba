package engine

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/internal/godescent"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// GenerateOptions say how a program is to be written.
type GenerateOptions struct {
	Style string // of the scanner's automaton: switch, or table; empty for switch
}

// Generate returns the source of a Go program that reads lines and prints what
// run does. The model's limits on steps and memory are written into it.
func (m *Model) Generate(options GenerateOptions) ([]byte, error) {
	if slices.Contains([]spec.Kind{spec.Regex, spec.FA, spec.Lexer}, m.Spec.Kind) {
		return m.generateScanner(options.Style)
	}
	style, err := scannerStyle(options.Style)
	if err != nil {
		return nil, err
	}
	table, bar := m.descentTable()
	if bar != nil {
		return nil, m.refuseAt(bar.at, cmp.Or(m.wayToDescent(), bar.hint), "no recursive-descent translator can be generated: %s", bar.reason)
	}
	scanner, err := m.scannerToGenerate()
	if err != nil {
		return nil, err
	}
	expected := lists.Map(m.Spec.Grammar.Terminals, func(t alphabet.Terminal) string { return expectedNames(alphabet.Alphabet{t})[0] })
	translator := godescent.Translator{Title: m.shortTitle(), Spec: m.Spec, Program: m.code.program, Table: table, Expected: expected, Limits: m.Limits}
	return translator.Source(style, scanner)
}

// A descentBar is why a spec has no recursive-descent translator, and what to do if no conversion helps.
type descentBar struct {
	obstruction
	hint string
}

func barAt(at spec.Position, hint, format string, args ...any) *descentBar {
	return &descentBar{obstruction{fmt.Sprintf(format, args...), at}, hint}
}

// descentTable returns the table by which the translator chooses its rules.
func (m *Model) descentTable() (*ll.Table, *descentBar) {
	g := m.Spec.Grammar
	if g == nil {
		return nil, barAt(m.Spec.Places.Keys["kind"], "write the translation as an sdts or sdt with an LL(1) grammar; run takes the machine as it is",
			"a spec of kind %s has no grammar", m.Spec.Kind)
	}
	if bar := m.barInTranslation(); bar != nil {
		return nil, bar
	}
	table, _ := m.llTable() // there is a grammar
	if len(table.Conflicts) > 0 && m.Spec.Kind.IsAttributed() && m.definition().NotOnePass() != nil && !m.precedenceSettles() {
		// The tree is built first in any case, and a loop can build a left-recursive one.
		table = ll.Build(godescent.WithLoops(g))
	}
	if len(table.Conflicts) > 0 {
		return nil, m.barInConflict(table)
	}
	if hasHugeEmptyTree(g) {
		return nil, barAt(spec.Position{}, "write the rules that derive ε so that they use fewer nonterminals; run takes the spec as it is",
			"the tree for ε is exponentially larger than the grammar, and each of its nodes would be a call")
	}
	return table, nil
}

func (m *Model) barInTranslation() *descentBar {
	if m.Spec.Kind == spec.SDTS {
		if rule, found := m.Spec.Scheme().NotSimple(); found {
			return barAt(m.Spec.Places.Rule(rule), "write it as an sdd that builds the output in a synthesized attribute",
				"the scheme is not simple: rule %d does not keep the order of its input side", m.Spec.Grammar.Number(rule))
		}
	}
	if !m.Spec.Kind.IsAttributed() {
		return nil
	}
	rule, stuck := godescent.NotOneVisit(m.definition())
	if stuck == nil {
		return nil
	}
	statement := m.code.program.Statement(*stuck)
	if witness, _ := m.definition().Circular(m.Limits.States); witness != nil {
		return barAt(statement.At, "check shows a tree with a cycle; change one of the equations on it", "the definition is circular")
	}
	return barAt(statement.At, "let a synthesized attribute carry what the second visit needs, such as a list or a node; run takes the definition as it is",
		"one visit to each child is not enough: in %s, %s needs a result of a visit that cannot start without it", m.code.program.Where(rule, statement), oneLine(statement.Text))
}

func (m *Model) barInConflict(table *ll.Table) *descentBar {
	c := table.Conflicts[0]
	rule, hint := int(table.Rules(c.Nonterminal, c.On)[0]), "table conflicts --parser ll1 explains each conflict, for you to rewrite the rules; run takes the spec as it is"
	if m.precedenceSettles() {
		hint = "precedence means nothing to a top-down parser: write a nonterminal for each level; run takes the spec as it is"
	}
	if cycle := table.Grammar.LeftRecursion(); cycle != nil {
		return barAt(m.Spec.Places.Rule(cycle[0]), hint, "the grammar is not LL(1): it is left-recursive in %s", m.Spec.Grammar.RuleString(cycle[0]))
	}
	names, proviso := m.namer(""), ""
	if names.g = table.Grammar; len(names.g.Rules) > len(m.Spec.Grammar.Rules) {
		proviso = ", even without its left recursion"
	}
	return barAt(m.Spec.Places.Rule(rule), hint, "the grammar is not LL(1)%s: %s", proviso, names.llConflict(table, c))
}

// wayToDescent names the conversions after which Generate takes the spec, if
// there are any. It tries them, which is worth the wait only for a small spec.
func (m *Model) wayToDescent() string {
	const mostRules, mostStates = 300, 100_000
	var first []string
	switch machine := m.Spec.Machine; {
	case machine == nil && len(m.Spec.Grammar.Rules) > mostRules || machine != nil && len(machine.Moves) > mostRules:
		return ""
	case m.Spec.Kind == spec.PDA:
		first = []string{"grammar"}
	case machine != nil:
		first = []string{"sdts"}
	}
	limits := m.Limits
	limits.States = min(limits.States, mostStates)
	small, err := New(m.Spec, limits)
	for _, rest := range [][]string{nil, {"no-left-recursion"}, {"left-factored"}, {"no-left-recursion", "left-factored"}} {
		if targets := slices.Concat(first, rest); err == nil && small.descendsAfter(targets) {
			return "generate takes the result of convert --to " + strings.Join(targets, ", and then --to ")
		}
	}
	return ""
}

// descendsAfter converts the spec through its text, as a user would.
func (m *Model) descendsAfter(targets []string) bool {
	for _, target := range targets {
		var text bytes.Buffer
		c, err := m.Convert(target, ConvertOptions{})
		if err != nil || c.Write(&text) != nil {
			return false
		}
		if m, err = Load(m.Spec.Source.Name, text.Bytes(), OpenOptions{Limits: m.Limits}); err != nil {
			return false
		}
	}
	_, bar := m.descentTable()
	return bar == nil
}
