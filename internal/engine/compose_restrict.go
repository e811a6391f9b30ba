package engine

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/fst"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
)

// restricted returns the spec with only the inputs, or the outputs, that a regular language has.
func (m *Model) restricted(language *Model, input bool, options ConvertOptions) (*Conversion, error) {
	subject, err := m.byFinalState()
	if err != nil {
		return nil, err
	}
	texts, err := language.overCharacters()
	if err != nil {
		return nil, err
	}
	d, err := texts.LeastDFA(m.Limits.States)
	if err != nil {
		return nil, err
	}
	c, filter := &Conversion{Spec: subject.Spec.Derive(subject.Spec.Kind)}, fst.Filter{Texts: d}
	var product *fst.Product
	if input {
		if filter.Gap, err = m.gapFor(d, c); err == nil {
			product, err = filter.Input(m.factor(subject), c.Spec.Skip, m.Limits.States)
		}
	} else if err = m.needPlainOutput(); err == nil {
		filter.Gap = m.separatorFor(texts.NFA, c)
		product, err = filter.Output(m.factor(subject), c.Spec.Skip, m.Limits.States)
	}
	if err != nil {
		return nil, err
	}
	if options.Steps {
		t, err := m.dfaTable("The language's minimal DFA, over characters", namedDFA{DFA: d, states: numberedNames("", d.Len())}, "", nil)
		if err != nil {
			return nil, err
		}
		c.Steps = append([]*table.Table{t}, productTables(product, subject)...)
	}
	return m.likeThis(c, product.Machine)
}

// gapFor decides how a language of texts restricts the spec's input. If it
// does not mind what the spec skips, it is shown a sample of that between the
// terminals. Otherwise the result skips nothing.
func (m *Model) gapFor(language *automaton.DFA, c *Conversion) (string, error) {
	lexicon, err := m.lexicon()
	if err != nil {
		return "", err
	}
	gaps := append([]string{" "}, lexicon.Samples(lex.Skip, 1)...)
	gaps = slices.DeleteFunc(gaps, func(gap string) bool {
		matched, _ := lexicon.NewScanner().Next([]byte(gap), 0)
		return matched != lex.Skip
	})
	if len(gaps) == 0 {
		return "", nil
	}
	if exact, err := m.filtersExactly(fst.Filter{Texts: language, Gap: gaps[0]}, m.Spec.Skip); exact || err != nil {
		return gaps[0], err
	}
	if overlap, err := m.skipStartsLikeTerminal(); err != nil {
		return "", err
	} else if overlap {
		return "", m.refuseAt(m.Spec.Places.Keys["skip"], "give the language the same skip", "the two cannot be composed: the language reads what this spec skips, and that starts as some terminal does")
	}
	c.Spec.Skip = new("")
	exact, err := m.filtersExactly(fst.Filter{Texts: language}, c.Spec.Skip)
	if !exact {
		m.notify(c, "the language reads what this spec skips, so the result skips nothing: it agrees with the two on inputs in which nothing is skipped")
	}
	return "", err
}

// skipStartsLikeTerminal reports whether the spec might read as terminals what it skips, if it skipped nothing.
func (m *Model) skipStartsLikeTerminal() (bool, error) {
	if m.Spec.Skip == nil {
		return false, nil // white space is skipped only where no terminal matches
	}
	terminals, err := lex.New(m.terminals(), new(""))
	if err != nil {
		return false, err
	}
	skipped, err := lex.New(nil, m.Spec.Skip)
	if err != nil {
		return false, err
	}
	first := func(n *automaton.NFA) alphabet.Class {
		return charactersIn(lists.Map(automaton.NewLazy(n, 0).Symbols(0), func(symbol int32) alphabet.Terminal { return n.Alphabet[symbol] }))
	}
	return len(first(terminals.NFA()).Intersect(first(skipped.NFA()))) > 0, nil
}

// filtersExactly tries a filter on the machine that accepts any string of the
// spec's terminals: just the texts of the language that scan must remain.
func (m *Model) filtersExactly(filter fst.Filter, skip *string) (bool, error) {
	all := &machine.Machine{States: []string{"q"}, Final: []bool{true}, Input: m.terminals()}
	for t := range all.Input {
		all.Moves = append(all.Moves, machine.Move{Read: []int32{int32(t)}})
	}
	filtered, err := filter.Input(all, skip, m.Limits.States)
	if err != nil {
		return false, err
	}
	got, err := m.textsOf(automaton.FromMachine(filtered.Machine), skip)
	if err != nil {
		return false, err
	}
	scannable, err := m.textsOf(automaton.FromMachine(all), m.Spec.Skip)
	if err != nil {
		return false, err
	}
	scannable, language := automaton.Unify(scannable, filter.Texts.NFA())
	want, _, _, err := m.product([2]*automaton.NFA{scannable, language}, "intersection")
	if err != nil {
		return false, err
	}
	return m.sameTexts(got, want.NFA())
}
