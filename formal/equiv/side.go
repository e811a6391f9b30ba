package equiv

import (
	"cmp"
	"sync"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/formal/sdts"
)

// A side is a Side that reads letters. It writes nothing if outputs do not count.
type side struct {
	Side
	index   int
	scanner *lex.Scanner
	machine *machine.Machine // nil for a scheme
	exact   bool             // false if its scheme has more trees than precedence allows
	// scheme is trimmed and has no precedence. For a machine it is made only on demand,
	// since a large automaton is compared without it; it is nil if that fails.
	scheme, tidy func() *draft.Scheme
	forms        map[form]*draft.Scheme // those made so far
	parser       func() *general.Parser
}

func (s Side) terminals() alphabet.Alphabet {
	if s.Machine != nil {
		return s.Machine.Input
	}
	return s.Scheme.Terminals
}

func (c *comparison) prepare(a, b Side) error {
	c.provable = !a.HasCode && !b.HasCode
	if !c.provable {
		c.result.Obstacle = "specs with Starlark can be shown different, never equivalent"
	}
	c.letters = newLetters(a, b)
	if !c.letters.complete {
		c.giveUpProving("their token patterns are too intricate to compare")
	}
	for i, given := range []Side{a, b} {
		s := &side{Side: given, index: i, exact: true, scanner: given.Lexicon.NewScanner()}
		read := c.readScheme
		if s.Machine != nil {
			read = c.readMachine
		}
		if err := read(s); err != nil {
			return err
		}
		s.tidy = sync.OnceValue(func() *draft.Scheme { return s.scheme().Tidied() })
		s.parser = sync.OnceValue(func() *general.Parser { return general.New(s.tidy().Grammar(), nil) })
		c.sides[i] = s
	}
	c.cutAlike = sync.OnceValue(func() bool { return !c.mayOverrun(c.sides[0], c.sides[1]) && !c.mayOverrun(c.sides[1], c.sides[0]) })
	return nil
}

func (c *comparison) giveUpProving(why string) {
	c.provable, c.result.Obstacle = false, cmp.Or(c.result.Obstacle, why)
}

func (c *comparison) isSilent(s *side) bool { return c.options.InputsOnly || s.HasCode }

func (c *comparison) readScheme(s *side) error {
	source := s.Scheme
	if c.isSilent(s) {
		source = sdts.Silent(source.Grammar)
	}
	d, err := draft.WithoutPrecedence(source, min(c.options.MaxStates, 50_000*(c.options.Effort+1)))
	if err != nil {
		// Precedence only takes sentences away, so the search still meets them all.
		d, s.exact = draft.Of(source), false
		c.giveUpProving("a grammar is too large to have its precedence worked into its rules")
	}
	if d, err = c.letters.respelling(s.index, s.terminals()).Scheme(d); err != nil {
		return err
	}
	d = d.WithoutConstants()
	for _, rules := range d.Rules {
		for _, rule := range rules {
			c.letters.noteOutput(rule)
		}
	}
	c.size += d.Size()
	s.scheme = func() *draft.Scheme { return d }
	return nil
}

func (c *comparison) readMachine(s *side) (err error) {
	source := s.Machine
	if c.isSilent(s) {
		source = source.Silent()
	}
	if s.machine, _, err = c.letters.respelling(s.index, s.terminals()).Machine(source); err != nil {
		return err
	}
	for _, move := range s.machine.Moves {
		c.letters.noteOutput(draft.OfMove(move))
	}
	c.size += 4 * len(s.machine.Moves)
	s.scheme = sync.OnceValue(func() *draft.Scheme {
		triples, _, err := pdt.Triples(s.machine, c.options.MaxStates)
		if err != nil {
			c.giveUpProving(err.Error())
			return nil
		}
		return draft.Of(triples).WithoutConstants()
	})
	return nil
}

// haveSchemes reports whether both sides have one.
func (c *comparison) haveSchemes() bool {
	return c.sides[0].scheme() != nil && c.sides[1].scheme() != nil
}

func (c *comparison) skipAlike() bool {
	a, b := c.sides[0].Skip, c.sides[1].Skip
	return a == b || a != nil && b != nil && *a == *b
}
