package engine

import (
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/spec"
)

// tuple writes the spec as the books define its kind, and then how it reads and writes text.
func (m *Model) tuple() []string {
	var lines []string
	switch s := m.Spec; {
	case s.Grammar != nil:
		lines = m.grammarTuple()
	case s.Machine != nil:
		lines = m.machineTuple()
	case s.Kind == spec.Regex:
		lines = []string{"r = " + markup.Printable(s.Pattern.Text)}
	}
	for _, t := range m.Spec.Terminals() {
		if t.IsToken() {
			lines = append(lines, fmt.Sprintf("token %s matches %s", t.Name, markup.Printable(t.Pattern)))
		}
	}
	if skip := m.Spec.Skip; skip != nil && *skip == "" {
		lines = append(lines, "nothing is skipped")
	} else if skip != nil {
		lines = append(lines, "skips "+markup.Printable(*skip))
	}
	return lines
}

func (m *Model) grammarTuple() []string {
	g := m.Spec.Grammar
	lines := []string{"G = (N, Σ, P, S)", "N = " + setOf(g.Nonterminals), "Σ = " + setOf(g.Terminals.Names())}
	rules := "P:"
	if m.Spec.Kind == spec.SDTS {
		lines[0], rules = "T = (N, Σ, Δ, R, S)", "R:"
		lines = append(lines, "Δ = "+setOf(m.outputAlphabet()))
	}
	lines = append(lines, rules)
	for i := range g.Rules {
		lines = append(lines, "  "+m.numberedRule(i, true))
	}
	lines = append(lines, "S = "+g.Name(g.Start))
	for i, level := range g.Precedence {
		kind := [...]string{"left", "right", "nonassoc", "precedence"}[level.Associativity]
		lines = append(lines, fmt.Sprintf("precedence level %d: %s %s", i+1, kind, strings.Join(level.Names, " ")))
	}
	return lines
}

func (m *Model) machineTuple() []string {
	a, kind := m.Spec.Machine, m.Spec.Kind
	hasStack := kind == spec.PDA || kind == spec.PDT
	head := map[spec.Kind]string{
		spec.FA: "M = (Q, Σ, δ, q₀, F)", spec.FST: "M = (Q, Σ, Δ, δ, q₀, F)",
		spec.PDA: "P = (Q, Σ, Γ, δ, q₀, Z₀, F)", spec.PDT: "P = (Q, Σ, Γ, Δ, δ, q₀, Z₀, F)",
	}[kind]
	lines := []string{head, "Q = " + setOf(a.States), "Σ = " + setOf(a.Input.Names())}
	if hasStack {
		lines = append(lines, "Γ = "+setOf(a.Stack))
	}
	if !kind.IsAcceptor() {
		lines = append(lines, "Δ = "+setOf(m.outputAlphabet()))
	}
	lines = append(lines, m.delta()...)
	lines = append(lines, "q₀ = "+a.States[a.Start])
	if hasStack {
		lines = append(lines, "Z₀ = "+joinSymbols(m.stackNames(a.StackStart), " "))
	}
	lines = append(lines, "F = "+setOf(namesWhere(a.States, func(i int) bool { return a.Final[i] })))
	if hasStack {
		lines = append(lines, "accepts by "+acceptanceName(a.Accept))
	}
	return lines
}

func acceptanceName(mode machine.Acceptance) string {
	if mode == machine.EmptyStack {
		return "empty stack"
	}
	return "final state"
}

// outputAlphabet returns the output symbols as declared, or else as they are used.
func (m *Model) outputAlphabet() []string {
	if m.Spec.OutputAlphabet != nil {
		return m.Spec.OutputAlphabet
	}
	var names []string
	seen := map[string]bool{"": true}
	collect := func(output alphabet.Output, copied func(at int) string) {
		for _, item := range output {
			name := item.Text
			switch item.Kind {
			case alphabet.CopyItem:
				name = copied(item.At)
			case alphabet.ActionItem:
				name = m.actionText(item.Action)
			}
			if !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
	}
	for i, output := range m.Spec.Outputs {
		collect(output, func(at int) string {
			if symbol := m.Spec.Grammar.Rules[i].Right[at]; symbol.IsTerminal() {
				return m.Spec.Grammar.Name(symbol)
			}
			return ""
		})
	}
	if a := m.Spec.Machine; a != nil {
		for _, move := range a.Moves {
			collect(move.Output, func(at int) string { return a.Input[move.Read[at]].Name })
		}
	}
	return names
}

// setOf writes names as a set. A comma among them is quoted.
func setOf(names []string) string {
	if len(names) == 0 {
		return "∅"
	}
	return "{ " + strings.Join(lists.Map(names, func(name string) string {
		if slices.Contains([]string{",", "{", "}"}, name) {
			return "'" + name + "'"
		}
		return markup.Visible(name)
	}), ", ") + " }"
}

func namesWhere(names []string, wanted func(i int) bool) []string {
	var chosen []string
	for i, name := range names {
		if wanted(i) {
			chosen = append(chosen, name)
		}
	}
	return chosen
}

// numberedRule writes a rule or move with its number before it.
func (m *Model) numberedRule(i int, withOutput bool) string {
	number := i + 1
	if m.Spec.Grammar != nil {
		number = m.Spec.Grammar.Number(i)
	}
	return fmt.Sprintf("(%d) %s", number, m.ruleText(i, withOutput))
}

func (m *Model) ruleText(i int, withOutput bool) string {
	switch {
	case m.Spec.Machine != nil:
		return m.printer().Move(i)
	case withOutput:
		return m.printer().Rule(i)
	}
	return m.Spec.Grammar.RuleString(i)
}
