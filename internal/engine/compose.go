package engine

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/fst"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// Compose returns the translation that gives the output of a to b. An acceptor
// passes on what it accepts, so it restricts the other's input or output.
func Compose(a, b *Model, options ConvertOptions) (*Conversion, error) {
	for _, m := range []*Model{a, b} {
		if kind := m.Spec.Kind; kind.IsAttributed() || kind == spec.Lexer {
			return nil, m.refuse("a spec of kind %s cannot be composed; compose takes transducers, simple schemes and finite automata", kind)
		}
	}
	c, err := composed(a, b, options)
	if err == nil {
		c.Spec.Name = a.shortTitle() + ", then " + b.shortTitle()
	}
	return c, err
}

func composed(a, b *Model, options ConvertOptions) (*Conversion, error) {
	switch {
	case a.isRegularLanguage() && b.isRegularLanguage():
		return Combine("intersection", a, b, options)
	case a.isRegularLanguage():
		return b.restricted(a, true, options)
	case b.isRegularLanguage():
		return a.restricted(b, a.Spec.Kind.IsAcceptor(), options)
	case a.Spec.Kind != spec.FST && b.Spec.Kind != spec.FST:
		return nil, b.refuseAt(spec.Position{}, "one of the two must be an fst, an fa or a regex; to run both, pipe one run into the other",
			"both specs need a stack, and one stack cannot in general do the work of two")
	}
	for _, m := range []*Model{a, b} {
		if m.Spec.Kind.IsAcceptor() {
			return nil, m.refuse("only a regular language can restrict a transducer, and this %s is not written as one", m.Spec.Kind)
		}
	}
	return composeTranslations(a, b, options)
}

func (m *Model) isRegularLanguage() bool {
	if m.Spec.Kind == spec.Grammar {
		_, _, err := m.linearGrammarMachine()
		return err == nil
	}
	return m.Spec.Kind == spec.Regex || m.Spec.Kind == spec.FA
}

// through returns the model of a conversion.
func (m *Model) through(target string) (*Model, error) {
	c, err := m.Convert(target, ConvertOptions{})
	if err != nil {
		return nil, err
	}
	return New(c.Spec, m.Limits)
}

// byFinalState returns the spec as a machine that accepts by final state.
func (m *Model) byFinalState() (*Model, error) {
	if m.Spec.Grammar != nil {
		pushdown, err := m.through(map[spec.Kind]string{spec.Grammar: "pda", spec.SDTS: "pdt"}[m.Spec.Kind])
		if err != nil {
			return nil, err
		}
		m = pushdown
	}
	if m.Spec.Machine.Accept == machine.EmptyStack {
		return m.through("final-state")
	}
	return m, nil
}

// factor returns the spec's machine for a product. That of a grammar stays in
// one state, which is left unnamed so that the result's names are short.
func (m *Model) factor(converted *Model) *machine.Machine {
	a := *converted.Spec.Machine
	if m.Spec.Grammar != nil && len(a.Moves) > 0 {
		a.States = slices.Clone(a.States)
		a.States[a.Moves[0].From] = ""
	}
	return &a
}

// needPlainOutput refuses a spec whose output is to be read by another, if it has actions.
func (m *Model) needPlainOutput() error {
	if !m.Spec.HasStarlark() {
		return nil
	}
	return m.refuseAt(m.Spec.Actions[0].Locate(spec.Position{Line: 1, Col: 1}), "to run both, pipe one run into the other", "what an action writes is not known ahead of time, so nothing can be composed after it")
}

func composeTranslations(a, b *Model, options ConvertOptions) (*Conversion, error) {
	if err := a.needPlainOutput(); err != nil {
		return nil, err
	}
	for _, action := range b.Spec.Actions {
		if code := action.Text + b.Spec.Prelude.Text; strings.Contains(code, ".line") || strings.Contains(code, ".col") {
			return nil, b.refuseAt(action.Locate(spec.Position{Line: 1, Col: 1}), "", "an action reads the place of a token, which composing would change")
		}
	}
	models, machines := [2]*Model{a, b}, [2]*Model{}
	for i, m := range models {
		var err error
		if machines[i], err = m.byFinalState(); err != nil {
			return nil, err
		}
	}
	shape := a
	if a.Spec.Kind == spec.FST {
		shape = b
	}
	c := &Conversion{Spec: machines[1].Spec.Derive(spec.PDT)}
	lexicon, err := b.lexicon()
	if err != nil {
		return nil, err
	}
	first := fst.Stage{Machine: a.factor(machines[0]), Skip: a.Spec.Skip, Separator: a.separatorFor(lexicon.NFA(), c)}
	product, err := fst.Compose(first, fst.Stage{Machine: b.factor(machines[1]), Skip: b.Spec.Skip, Separator: b.Spec.JoinedBy()}, a.Limits.States)
	if mismatch, ok := errors.AsType[*fst.MismatchError](err); ok {
		m, at := models[mismatch.Side], spec.Position{}
		if m.Spec.Machine != nil && mismatch.Move >= 0 {
			at = m.Spec.Places.Rule(mismatch.Move)
		}
		return nil, m.refuseAt(at, "with an action, or a move that repeats or reorders its copies, the first spec's symbols must be the second's terminals; or pipe one run into the other", "the two cannot be composed: %s", mismatch.Reason)
	} else if err != nil {
		return nil, err
	}
	if c.Spec.Skip, c.Spec.Separator = product.Skip, &product.Separator; product.Spelt != [2]bool{} {
		a.notify(c, "the second spec cuts up or joins the symbols that the first writes, so the result works a character at a time")
	}
	if options.Steps {
		c.Steps = productTables(product.Product, machines[0], machines[1])
	}
	return shape.likeThis(c, product.Machine)
}

// separatorFor returns what stands between the spec's output symbols when an
// automaton over characters reads them. That is nothing if it could never read the separator.
func (m *Model) separatorFor(reader *automaton.NFA, c *Conversion) string {
	separator, known := m.Spec.JoinedBy(), charactersIn(reader.Alphabet)
	if !strings.ContainsFunc(separator, func(r rune) bool { return !known.Contains(r) }) {
		return separator
	}
	m.notify(c, "the second spec neither reads nor skips the separator %s, so it is given the symbols with none, as by run --sep ''", quote(separator))
	return ""
}

// likeThis completes c with a machine, in the kind that m has.
func (m *Model) likeThis(c *Conversion, result *machine.Machine) (*Conversion, error) {
	if !slices.Contains(result.Final, true) {
		m.notify(c, "the result accepts no input, since the second spec accepts nothing that the first gives it")
	}
	if c.Spec.Machine, c.Spec.Kind = result, m.Spec.Kind; m.Spec.Machine != nil {
		return c, nil
	}
	c.Spec.Kind = map[spec.Kind]spec.Kind{spec.Grammar: spec.PDA, spec.SDTS: spec.PDT}[m.Spec.Kind]
	pushdown, err := New(c.Spec, m.Limits)
	if err != nil {
		return nil, err
	}
	back, err := pushdown.Convert(string(m.Spec.Kind), ConvertOptions{Steps: c.Steps != nil})
	if err != nil {
		return nil, err
	}
	back.Steps, back.Notices = append(c.Steps, back.Steps...), c.Notices
	return back, nil
}

// productTables shows the pair that each state stands for, and the moves behind each move.
func productTables(p *fst.Product, sides ...*Model) []*table.Table {
	var steps []*table.Table
	moves := &table.Table{Title: "The moves of the product", Columns: []string{"move"}}
	for i, m := range sides {
		name := "the machine"
		if len(sides) > 1 {
			name = []string{"the first", "the second"}[i]
		}
		listing := &table.Table{Title: "The moves of " + name, Columns: []string{"number", "move"}}
		for move := range m.Spec.Machine.Moves {
			listing.Add(strconv.Itoa(move+1), m.ruleText(move, true))
		}
		steps, moves.Columns = append(steps, listing), append(moves.Columns, "moves of "+name)
	}
	result := *sides[len(sides)-1].Spec
	if result.Machine = p.Machine; len(p.Stack) > 0 && result.Kind == spec.FST {
		result.Kind = spec.PDT
	}
	printer := spec.NewPrinter(&result)
	for i, origins := range p.Origins {
		row := []string{printer.Move(i)}
		for side := range sides {
			row = append(row, strings.Join(lists.Map(origins[side], func(move int) string { return fmt.Sprint(move + 1) }), " "))
		}
		moves.Add(row...)
	}
	moves.Notes = []string{"The state p_q is the pair of p and q. A further number sets apart the states inside a move, and those in which text waits to be read."}
	return append(steps, moves)
}
