package engine

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

func regularTargets() []target {
	languages := []spec.Kind{spec.Regex, spec.FA, spec.Grammar}
	automata := append(slices.Clip(languages), spec.Lexer)
	linear := func(side automaton.Side) func(*Model, ConvertOptions) (*Conversion, error) {
		return func(m *Model, options ConvertOptions) (*Conversion, error) { return m.toLinearGrammar(side, options) }
	}
	return []target{
		{"nfa", automata, (*Model).toNFA},
		{"dfa", automata, (*Model).toDFA},
		{"min-dfa", automata, (*Model).toLeastDFA},
		{"regex", languages, (*Model).toRegex},
		{"complement", languages, (*Model).toComplement},
		{"grammar", []spec.Kind{spec.Regex, spec.FA}, linear(automaton.RightLinear)},
		{"right-linear", languages, linear(automaton.RightLinear)},
		{"left-linear", languages, linear(automaton.LeftLinear)},
		{"deterministic", automata, (*Model).toDFA},
		{"deterministic", []spec.Kind{spec.FST}, (*Model).toDeterministic},
	}
}

// asAutomaton returns the conversion to an fa.
func (m *Model) asAutomaton(a *machine.Machine) *Conversion {
	c := &Conversion{Spec: m.Spec.Derive(spec.FA)}
	if c.Spec.Machine = a; m.Spec.Kind == spec.Lexer {
		c.Spec.Skip = new("")
		m.notify(c, "the automaton accepts the text of one token; its description says which token each final state stands for")
	}
	return c
}

func (m *Model) notify(c *Conversion, format string, args ...any) {
	c.Notices = append(c.Notices, m.Spec.Source.Diagnose(spec.Notice, spec.Position{}, fmt.Sprintf(format, args...), ""))
}

// describeTokens says which final states of a lexer's automaton stand for which token.
func describeTokens(tokens, states []string, labels []int32) string {
	finals := make([][]string, len(tokens))
	for s, label := range labels {
		if label != automaton.Reject && tokens != nil {
			finals[label] = append(finals[label], states[s])
		}
	}
	var parts []string
	for label, token := range tokens {
		parts = append(parts, token+" ends in "+setOf(finals[label]))
	}
	return strings.Join(parts, "; ")
}

func (m *Model) asDFA(d namedDFA, complete bool) (*Conversion, error) {
	if complete {
		if err := m.roomToComplete(d); err != nil {
			return nil, err
		}
		d = d.withTrap(d.Complete(), "trap")
	}
	c := m.asAutomaton(d.Machine(d.states))
	c.Spec.Description = describeTokens(d.tokens, d.states, d.Accept)
	return c, nil
}

func (m *Model) toNFA(options ConvertOptions) (*Conversion, error) {
	n, err := m.nfa()
	if err != nil {
		return nil, err
	}
	if err := limit.Within("the NFA", len(n.Arcs), m.Limits.States); err != nil {
		return nil, err
	}
	var a *machine.Machine
	if m.Spec.Kind == spec.Lexer {
		a = n.machine()
	} else if a, err = m.finiteMachine(); err != nil {
		return nil, err
	}
	c := m.asAutomaton(a)
	c.Spec.Description = describeTokens(n.tokens, a.States, n.Accept[:len(a.States)])
	if options.Steps {
		c.Steps, err = m.nfaSteps()
	}
	return c, err
}

// nfaSteps shows how the spec became an automaton, if it was not one.
func (m *Model) nfaSteps() ([]*table.Table, error) {
	switch m.Spec.Kind {
	case spec.Regex:
		t := &table.Table{Title: "Thompson's construction", Columns: []string{"expression", "case", "start", "final"}}
		_, err := automaton.ThompsonOver(m.Spec.Input, m.regular.pattern, min(m.Limits.States, int(m.Limits.Memory/1024)), func(f automaton.Fragment) {
			t.Add(shorten(f.Expr.String(), 60), caseOf(f.Expr), strconv.Itoa(int(f.In)), strconv.Itoa(int(f.Out)))
		})
		return []*table.Table{t}, err
	case spec.Lexer:
		t := &table.Table{Title: "Thompson's construction for each token, joined at state 0", Columns: []string{"token", "pattern", "start", "final"}}
		n, err := m.nfa()
		for label := 0; err == nil && label < len(n.tokens); label++ {
			start := automaton.State(0)
			if len(n.tokens) > 1 {
				start = n.Arcs[0][label].To
			}
			token := m.Spec.Input[slices.Index(m.Spec.Input.Names(), n.tokens[label])]
			t.Add(token.Name, token.Pattern, n.name(start), strconv.Itoa(slices.Index(n.Accept, int32(label))))
		}
		return []*table.Table{t}, err
	case spec.Grammar:
		t := &table.Table{Title: "A move for each rule", Columns: []string{"rule", "gives"}}
		a, moveOf, err := m.linearGrammarMachine()
		if err != nil {
			return nil, err
		}
		moveText := movePrinter(a)
		for rule, move := range moveOf {
			gives := "a final state"
			if move >= 0 {
				gives = moveText(move)
			}
			t.Add(m.numberedRule(rule, false), gives)
		}
		return []*table.Table{t}, nil
	}
	return nil, nil
}

func caseOf(e *automaton.Expr) string {
	switch {
	case e.Op == automaton.OneOf:
		return "symbol"
	case len(e.Parts) == 0:
		return e.String()
	case e.Op == automaton.Union:
		return "union"
	case e.Op == automaton.Concat:
		return "concatenation"
	case e.Max == automaton.Unbounded && e.Min <= 1:
		return "closure"
	case e.Max == 1 && e.Min == 0:
		return "option"
	}
	return "copies"
}

// movePrinter writes the moves of a finite acceptor.
func movePrinter(a *machine.Machine) func(move int) string {
	return spec.NewPrinter(&spec.Spec{Kind: spec.FA, Machine: a}).Move
}

// dfaSteps shows the way to the spec's DFA, and on to the minimal one if least is set.
func (m *Model) dfaSteps(least bool) ([]*table.Table, error) {
	steps, err := m.nfaSteps()
	if err != nil {
		return nil, err
	}
	d, err := m.subsets()
	if err != nil {
		return nil, err
	}
	makers := []func(*subsetDFA) (*table.Table, error){m.subsetTable}
	if _, own := d.withOwnNames(); least && own {
		makers[0] = m.partitionTable
	} else if least {
		makers = append(makers, m.partitionTable)
	}
	for _, tabulate := range makers {
		t, err := tabulate(d)
		if err != nil {
			return nil, err
		}
		steps = append(steps, t)
	}
	return steps, nil
}

func (m *Model) toDFA(options ConvertOptions) (*Conversion, error) {
	subsets, err := m.subsets()
	if err != nil {
		return nil, err
	}
	d := subsets.namedDFA
	if !options.Complete {
		d = d.keeping(d.Trim())
	}
	c, err := m.asDFA(d, options.Complete)
	if err != nil || !options.Steps {
		return c, err
	}
	if c.Steps, err = m.dfaSteps(false); err == nil && d.Len() < subsets.Len() {
		last := c.Steps[len(c.Steps)-1]
		last.Notes = append(last.Notes, "The sets from which no final one can be reached are traps, and are left out.")
	}
	return c, err
}

func (m *Model) toLeastDFA(options ConvertOptions) (*Conversion, error) {
	d, err := m.leastDFA()
	if err != nil {
		return nil, err
	}
	c, err := m.asDFA(d, options.Complete)
	if err == nil && options.Steps {
		c.Steps, err = m.dfaSteps(true)
	}
	return c, err
}

func (m *Model) toComplement(options ConvertOptions) (*Conversion, error) {
	d, err := m.leastDFA()
	if err != nil {
		return nil, err
	}
	if rest := m.negatedCharacters(d.Alphabet); len(rest) > 0 {
		wider := *d.DFA
		wider.Alphabet = append(slices.Clip(d.Alphabet), alphabet.OfClass(rest))
		d.DFA = &wider
	}
	if err := m.roomToComplete(d); err != nil {
		return nil, err
	}
	complete := d.withTrap(d.Complete(), "other")
	c := m.asAutomaton(complete.Complement().Machine(complete.states))
	if c.Spec.Name != "" {
		c.Spec.Name = "Complement of: " + c.Spec.Name
	}
	if !options.Steps {
		return c, nil
	}
	if c.Steps, err = m.dfaSteps(true); err != nil {
		return nil, err
	}
	t, err := m.dfaTable("The minimal DFA, made complete", complete, "", nil)
	if err != nil {
		return nil, err
	}
	t.Notes = []string{"The complement has the same moves, and just the other states are final."}
	c.Steps = append(c.Steps, t)
	return c, nil
}

func (m *Model) declaresInput() bool {
	_, input := m.Spec.Places.Keys["input"]
	_, terminals := m.Spec.Places.Keys["terminals"]
	return input || terminals || m.Spec.Kind == spec.Regex && m.Spec.Input != nil
}

// negatedCharacters returns the characters that an inferred alphabet lacks
// only because a class such as [^a] names them. Its author counts them in.
func (m *Model) negatedCharacters(a alphabet.Alphabet) alphabet.Class {
	read, skip := charactersIn(a), m.skip()
	if m.declaresInput() || !read.Contains(unicode.MaxRune) || !skipsOnlySpace(skip) || !automaton.ReadsCharacters(a) {
		return nil
	}
	if skip == nil {
		read = read.Union(alphabet.WhiteSpace())
	}
	return read.Complement()
}

func (m *Model) toLinearGrammar(side automaton.Side, options ConvertOptions) (*Conversion, error) {
	a, err := m.finiteMachine()
	if err != nil {
		return nil, err
	}
	c := &Conversion{Spec: m.Spec.Derive(spec.Grammar)}
	if m.Spec.Kind == spec.Regex {
		// A regex's minimal DFA mostly reads far better than Thompson's NFA, but may be far larger.
		limited := &Model{Spec: m.Spec, Limits: m.Limits, regular: regularParts{pattern: m.regular.pattern}}
		limited.Limits.States = min(m.Limits.States, 4*len(a.States))
		if least, err := limited.toLeastDFA(ConvertOptions{Steps: options.Steps}); err == nil {
			a, c.Steps = least.Spec.Machine, least.Steps
		} else {
			a.States = stateLetters(len(a.States))
		}
	}
	a, _ = a.Disjoint()
	g, moveOf := side.Grammar(a, newNameSource(a.States).unused("S"))
	if c.Spec.Grammar = g; !options.Steps {
		return c, nil
	}
	t := &table.Table{Title: "A rule for each move", Columns: []string{"rule", "comes from"}}
	moveText := movePrinter(a)
	for rule, move := range moveOf {
		reason := "a final state"
		if move >= 0 {
			reason = moveText(move)
		} else if side == automaton.LeftLinear && len(g.Rules[rule].Right) == 0 {
			reason = "the start state"
		}
		t.Add(g.RuleString(rule), reason)
	}
	c.Steps = append(c.Steps, t)
	return c, nil
}
