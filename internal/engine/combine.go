package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/fst"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// Operations returns the names that Combine takes.
func Operations() []string { return []string{"union", "intersection", "difference"} }

// Combine returns a DFA for the union, intersection or difference of two regular languages.
func Combine(operation string, a, b *Model, options ConvertOptions) (*Conversion, error) {
	if err := oneOf("operation", operation, Operations()); err != nil {
		return nil, err
	}
	pair, err := overOneAlphabet(a, b)
	if err != nil {
		return nil, err
	}
	product, sides, pairs, err := a.product(pair.automata, operation)
	if err != nil {
		return nil, err
	}
	d := namedDFA{DFA: product, states: stateLetters(product.Len())}
	c, err := a.asDFA(d, options.Complete)
	if err != nil {
		return nil, err
	}
	c.Spec.Name = fmt.Sprintf("%s%s of %s and %s", strings.ToUpper(operation[:1]), operation[1:], a.shortTitle(), b.shortTitle())
	pair.chooseSkip(c, operation)
	if options.Steps {
		c.Steps, err = a.productSteps(sides, d, pairs)
	}
	return c, err
}

// product returns the product of two automata over one alphabet, without dead
// states; their minimal DFAs; and the pair of their states that each state is.
func (m *Model) product(automata [2]*automaton.NFA, operation string) (d *automaton.DFA, sides [2]*automaton.DFA, pairs [][2]automaton.State, err error) {
	for i, n := range automata {
		if sides[i], err = n.LeastDFA(m.Limits.States); err != nil {
			return nil, sides, nil, err
		}
	}
	accepts := map[string]func(inA, inB bool) bool{
		"union":        func(inA, inB bool) bool { return inA || inB },
		"intersection": func(inA, inB bool) bool { return inA && inB },
		"difference":   func(inA, inB bool) bool { return inA && !inB },
	}[operation]
	if d, pairs, err = automaton.Product(sides[0], sides[1], accepts, m.Limits.States); err != nil {
		return nil, sides, nil, err
	}
	d, origin := d.Trim()
	return d, sides, lists.Map(origin, func(s automaton.State) [2]automaton.State { return pairs[s] }), nil
}

func numberedNames(stem string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(stem, i)
	}
	return names
}

// shortTitle is Title without folders, for the name of a computed spec.
func (m *Model) shortTitle() string {
	if m.Spec.Name != "" {
		return m.Spec.Name
	}
	return m.Title()[strings.LastIndexAny(m.Title(), `/\`)+1:]
}

func (m *Model) productSteps(factors [2]*automaton.DFA, product namedDFA, pairs [][2]automaton.State) ([]*table.Table, error) {
	var sides [2]namedDFA
	for i, stem := range []string{"p", "q"} {
		sides[i] = namedDFA{DFA: factors[i], states: numberedNames(stem, factors[i].Len())}
	}
	first, errFirst := m.dfaTable("The minimal DFA of the first language", sides[0], "", nil)
	second, errSecond := m.dfaTable("The minimal DFA of the second language", sides[1], "", nil)
	both, err := m.dfaTable("The product, without the pairs that can never accept", product, "pair", func(s automaton.State) table.Cell {
		names := []string{"∅", "∅"}
		for i, state := range pairs[s] {
			if state != automaton.Dead {
				names[i] = sides[i].states[state]
			}
		}
		return table.Text("(" + strings.Join(names, ", ") + ")")
	})
	return []*table.Table{first, second, both}, errors.Join(errFirst, errSecond, err)
}

// A languagePair is two acceptors over one alphabet.
type languagePair struct {
	models   [2]*Model
	automata [2]*automaton.NFA
	// spelt says that they read the specs' texts a character at a time, skipped ones included.
	spelt bool
}

// overOneAlphabet joins the specs' terminals, if each spec then accepts the
// texts that it did. Otherwise it goes down to their characters.
func overOneAlphabet(a, b *Model) (*languagePair, error) {
	pair := &languagePair{models: [2]*Model{a, b}}
	var own, joint [2]*machine.Machine
	var err error
	for i, m := range pair.models {
		if m.Spec.Kind == spec.FST {
			return nil, m.refuseAt(spec.Position{}, "convert --to grammar gives the language of its inputs", "combine takes languages, and this is a transducer")
		}
		if own[i], err = m.finiteMachine(); err != nil {
			return nil, err
		}
	}
	if joint[0], joint[1], err = fst.Align(own[0], own[1], a.Limits.States); err != nil {
		return nil, err
	}
	pair.spelt = !sameSkip(a.skip(), b.skip()) && (!skipsOnlySpace(a.skip()) || !skipsOnlySpace(b.skip()))
	for i, m := range pair.models {
		pair.automata[i] = automaton.FromMachine(joint[i])
		if same, err := m.acceptsAs(pair.automata[i]); err != nil {
			return nil, err
		} else if !same {
			pair.spelt = true
		}
	}
	if !pair.spelt {
		return pair, nil
	}
	for i, m := range pair.models {
		n, err := m.overCharacters()
		if err != nil {
			return nil, err
		}
		pair.automata[i] = n.NFA
	}
	pair.automata[0], pair.automata[1] = automaton.Unify(pair.automata[0], pair.automata[1])
	return pair, nil
}

func sameSkip(a, b *string) bool { return a == b || a != nil && b != nil && *a == *b }

// acceptsAs reports whether the spec accepts the same texts as wider, which is its automaton over more terminals.
func (m *Model) acceptsAs(wider *automaton.NFA) (bool, error) {
	own, err := m.nfa()
	if err != nil {
		return false, err
	}
	skip := m.skip()
	if automaton.ReadsCharacters(wider.Alphabet) && skipsOnlySpace(skip) {
		space := alphabet.WhiteSpace()
		return skip != nil || slices.Equal(charactersIn(own.Alphabet).Intersect(space), charactersIn(wider.Alphabet).Intersect(space)), nil
	}
	before, err := m.textsOf(own.NFA, skip)
	if err != nil {
		return false, err
	}
	after, err := m.textsOf(wider, skip)
	if err != nil {
		return false, err
	}
	return m.sameTexts(before, after)
}

// sameTexts reports whether two automata over characters are equivalent.
func (m *Model) sameTexts(a, b *automaton.NFA) (bool, error) {
	a, b = automaton.Unify(a, b)
	_, differ, err := automaton.Distinguish(a, b, m.Limits.States)
	return !differ, err
}

// textsOf returns the automaton over characters of the texts whose terminals n accepts.
func (m *Model) textsOf(n *automaton.NFA, skip *string) (*automaton.NFA, error) {
	lexicon, err := lex.New(n.Alphabet, skip)
	if err != nil {
		return nil, err
	}
	return lexicon.Texts(n, m.Limits.States)
}

// chooseSkip sets what the result skips. Skipped space is no part of a
// language, so where just one side skips it the result does as the sides
// that must accept do, and says so if that can change a verdict.
func (p *languagePair) chooseSkip(c *Conversion, operation string) {
	a, b := p.models[0], p.models[1]
	switch {
	case p.spelt:
		c.Spec.Skip = new("")
		a.notify(c, "the two specs cut or skip their input differently, so the result reads a character at a time, and spells out what they skip")
	case sameSkip(a.skip(), b.skip()):
	case operation == "intersection" || operation == "difference" && a.skip() != nil:
		c.Spec.Skip = new("")
	default:
		if c.Spec.Skip = nil; a.skip() == nil {
			a = b
		}
		a.notify(c, "this spec skips nothing, but the other skips white space, and so does the result")
	}
}
