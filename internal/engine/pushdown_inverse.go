package engine

import (
	"regexp"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/internal/lists"
	"example.com/workbench/spec"
)

// inverse returns the translation that reads what the spec prints, and prints what it read.
func (m *Model) inverse(options ConvertOptions) (*Conversion, error) {
	if m.Spec.Kind.IsAttributed() {
		return nil, m.refuse("an %s has no inverse: its output is computed by Starlark, which cannot be run backwards", m.Spec.Kind)
	}
	invert := m.invertMachine
	if m.Spec.Kind == spec.SDTS {
		invert = m.invertScheme
	}
	c, err := invert(options)
	if err != nil {
		return nil, err
	}
	c.Spec.Prelude, c.Spec.Actions, c.Spec.Skip, c.Spec.Separator = spec.Code{}, nil, nil, nil
	if c.Spec.Name != "" {
		c.Spec.Name += ", inverted"
	}
	if separator := m.Spec.JoinedBy(); strings.TrimSpace(separator) != "" {
		c.Spec.Skip = new(regexp.QuoteMeta(strings.TrimSpace(separator)) + `|\s`)
	}
	lexicon, err := m.lexicon()
	if err != nil {
		return nil, err
	}
	// What the inverse prints must be what the spec can read.
	if matched, _ := lexicon.NewScanner().Next([]byte(" "), 0); matched != lex.Skip && c.Spec.JoinedBy() == " " {
		c.Spec.Separator = new("")
		if skipped := lexicon.Samples(lex.Skip, 1); m.Spec.Skip != nil && len(skipped) > 0 {
			c.Spec.Separator = &skipped[0]
		}
	}
	m.tryInverse(c, lexicon)
	return c, nil
}

const noInverse = "a translation has an inverse if it copies each of its tokens once, and has no Starlark"

func (m *Model) invertScheme(options ConvertOptions) (*Conversion, error) {
	plain, ruleOf, err := pdt.WithoutPrecedence(m.Spec.Scheme(), m.Limits.States)
	if err != nil {
		return nil, err
	}
	inverse, from, err := pdt.InvertScheme(plain, m.Spec.JoinedBy())
	if err != nil {
		return nil, m.atRule(err, ruleOf, noInverse)
	}
	if len(inverse.Rules) == 0 {
		return nil, m.refuse("the scheme has no sentence, so there is nothing to invert")
	}
	c := m.withScheme(spec.SDTS, inverse)
	if options.Steps {
		origin := make([]int, len(from))
		for i, rules := range from {
			if origin[i] = -1; len(rules) > 0 {
				origin[i] = ruleOf[rules[0]]
			}
		}
		c.Steps = m.explainRules(c.Spec, origin, "The two sides of each rule change places.")
	}
	return c, nil
}

func (m *Model) invertMachine(options ConvertOptions) (*Conversion, error) {
	a, moveOf := m.Spec.Machine, []int(nil)
	if lost := lostCharacters(a); len(lost) > 0 {
		a, moveOf = a.SpellOut(lost)
	}
	inverse, origin, err := pdt.InvertMachine(a, m.Spec.JoinedBy())
	if err != nil {
		return nil, m.atRule(err, moveOf, noInverse)
	}
	if moveOf != nil {
		origin = lists.Map(origin, func(move int) int { return moveOf[move] })
	}
	c := m.withMachine(m.Spec.Kind, inverse)
	if options.Steps {
		c.Steps = m.explainChangedMoves(c.Spec, origin, "Each move reads what it wrote, and writes what it read.")
	}
	return c, nil
}

// lostCharacters returns those of the classes that some move does not copy just
// once, if they are few enough to have a move each and no token can win them.
func lostCharacters(a *machine.Machine) (lost alphabet.Class) {
	const mostClassesInMove = 2
	for _, move := range a.Moves {
		copies, classes := make([]int, len(move.Read)), 0
		for _, item := range move.Output {
			if item.Kind == alphabet.CopyItem {
				copies[item.At]++
			}
		}
		for at, t := range move.Read {
			if a.Input[t].IsClass() {
				if classes++; copies[at] != 1 {
					lost = lost.Union(a.Input[t].Class)
				}
			}
		}
		if classes > mostClassesInMove || lost.Size() > machine.MostSpelt {
			return nil
		}
	}
	if slices.ContainsFunc(a.Input, alphabet.Terminal.IsToken) {
		return nil
	}
	return lost
}

// tryInverse runs the inverse on what the spec prints for its first sentences.
// Symbols that are printed with nothing between them may run together, and then
// no scanner can tell them apart again; the user should hear of that.
func (m *Model) tryInverse(c *Conversion, lexicon *lex.Lexicon) {
	const sentences, longest, largest = 30, 8, 2000
	if len(m.Spec.Outputs) > largest || m.Spec.Machine != nil && len(m.Spec.Machine.Moves) > largest {
		return
	}
	parser, err := m.generalParser()
	if err != nil {
		return
	}
	inverse, err := New(c.Spec, m.Limits)
	if err != nil {
		return
	}
	there, errThere := m.Plan(RunOptions{})
	back, errBack := inverse.Plan(RunOptions{})
	if errThere != nil || errBack != nil {
		return
	}
	forwards, backwards, tried := there.NewRunner(), back.NewRunner(), 0
	for sentence := range parser.Sentences(longest) {
		terminals := make([]int32, len(sentence))
		for i, t := range sentence {
			terminals[i] = int32(t)
		}
		text, spelt := lexicon.SpellAs(terminals, lex.Spelling{Tight: true, Distinct: true})
		if printed := forwards.Run([]byte(text)); spelt && printed.Accepted && len(printed.Outputs[0]) < largest {
			if IsRejection(backwards.Run([]byte(printed.Outputs[0])).Err) {
				m.notify(c, "for %q the spec prints %q, which cannot be cut into its symbols again, so the inverse rejects it; "+
					"give the spec a separator that occurs in none of its symbols", text, printed.Outputs[0])
				return
			}
		}
		if tried++; tried == sentences {
			return
		}
	}
}
