package equiv

// Where both sides have finitely many configurations, the question is handed to
// the procedures that decide it: those of packages automaton and fst.

import (
	"errors"
	"slices"

	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/fst"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
)

var (
	finiteAutomata = Method{"finite automata", "both accept regular languages, " +
		"and no input leads their automata to states of which only one is final"}
	finiteTransducers = Method{"finite transducers", "both are finite transducers that accept the same inputs, " +
		"and when they run side by side their outputs differ only by a delay that is gone by the end"}
	sameTexts = Method{"finite automata over characters", "they cut text into different symbols, " +
		"but the texts that they accept are regular languages, and the same"}
)

func isFinite(m *machine.Machine) bool {
	return m != nil && m.Accept == machine.FinalState &&
		!slices.ContainsFunc(m.Moves, func(move machine.Move) bool { return len(move.Pop)+len(move.Push) > 0 })
}

func (c *comparison) tryFiniteMachines() {
	if a, b := c.sides[0].machine, c.sides[1].machine; c.provable && isFinite(a) && isFinite(b) {
		c.decide([2]*machine.Machine{a, b})
	}
}

// tryRegularSchemes serves schemes and pushdown machines whose stacks stay bounded.
func (c *comparison) tryRegularSchemes() {
	if isFinite(c.sides[0].machine) && isFinite(c.sides[1].machine) || !c.haveSchemes() || c.sides[0].HasCode || c.sides[1].HasCode || !c.letters.complete {
		return
	}
	var machines [2]*machine.Machine
	for i, s := range c.sides {
		if machines[i] = s.machine; !isFinite(s.machine) {
			if !s.exact || !isSimple(s.tidy()) {
				return
			}
			if machines[i] = unrolled(newPredictor(s.tidy()).Machine, c.budget(finiteGrant)); machines[i] == nil {
				return
			}
		}
	}
	c.decide(machines)
}

// unrolled returns a finite machine with a state for each stack of a predictive
// one. It returns nil if a stack holds a symbol twice, for then they grow without end.
func unrolled(m *machine.Machine, b *budget) *machine.Machine {
	type cell struct {
		top   machine.StackSymbol
		below int32
	}
	var stacks graph.Numbering[cell]
	empty := stacks.Number(cell{none, none})
	movesOn := make([][]machine.Move, len(m.Stack))
	for _, move := range m.Moves {
		movesOn[move.Pop[0]] = append(movesOn[move.Pop[0]], move)
	}
	finite := &machine.Machine{Input: m.Input, Start: machine.State(stacks.Number(cell{m.StackStart[0], empty}))}
	for from := 1; from < len(stacks.Keys); from++ {
		stack := stacks.Keys[from]
		for _, move := range movesOn[stack.top] {
			to := stack.below
			for at := to; len(move.Push) > 1 && at != empty && b.spend(1); at = stacks.Keys[at].below {
				if stacks.Keys[at].top == move.Push[1] {
					return nil
				}
			}
			for _, symbol := range slices.Backward(move.Push) {
				to = stacks.Number(cell{symbol, to})
			}
			finite.Moves = append(finite.Moves, machine.Move{From: machine.State(from), To: machine.State(to), Read: move.Read, Output: move.Output})
		}
		if !b.spend(5 * len(movesOn[stack.top])) {
			return nil
		}
	}
	finite.States, finite.Final = make([]string, len(stacks.Keys)), make([]bool, len(stacks.Keys))
	finite.Final[empty] = true
	return finite
}

func (c *comparison) decide(machines [2]*machine.Machine) {
	method, procedure := finiteTransducers, fst.Equivalent
	if c.options.InputsOnly {
		method, procedure = finiteAutomata, fst.SameDomain
	}
	difference, err := procedure(machines[0], machines[1], new(""), c.options.MaxStates)
	switch {
	case errors.Is(err, fst.ErrUndecided):
		return
	case err != nil:
		c.result.Obstacle = err.Error()
		return
	case difference == nil:
		c.proved(method)
	default:
		c.provable = false
		if difference.Shortest && c.cutAlike() {
			c.result.Checked = max(c.result.Checked, len(difference.Input)-1)
			c.result.Sampled = max(c.result.Sampled, c.result.Checked)
		}
		c.hint(symbolsOf(difference.Input), &budget{ctx: c.ctx, left: unlimited})
	}
	// What is left are differences between symbols that may be none between texts.
	switch {
	case c.result.Verdict != Unknown:
	case c.options.InputsOnly:
		c.compareTexts(machines)
	case difference != nil:
		c.compareOutputTexts(machines)
	}
}

func symbolsOf(terminals []int32) []grammar.Symbol {
	return draft.OfMove(machine.Move{Read: terminals}).Right
}

func (c *comparison) compareOutputTexts(machines [2]*machine.Machine) {
	for i, m := range machines {
		machines[i] = m.Silent()
		for j, move := range m.Moves {
			machines[i].Moves[j].Output = byCharacters(move.Output)
		}
	}
	if difference, err := fst.Equivalent(machines[0], machines[1], new(""), c.options.MaxStates); difference != nil {
		c.hint(symbolsOf(difference.Input), &budget{ctx: c.ctx, left: unlimited})
	} else if err == nil {
		c.result.Obstacle = sameCharacters
	}
}

// compareTexts compares the texts that two automata accept. If they skip different things, it takes those with nothing to skip.
func (c *comparison) compareTexts(machines [2]*machine.Machine) {
	var texts [2]*automaton.NFA
	for i, s := range c.sides {
		var err error
		if texts[i], err = c.textsOf(s, machines[i]); err != nil {
			c.result.Obstacle = err.Error()
			return
		}
	}
	a, b := automaton.Unify(texts[0], texts[1])
	characters, differ, err := automaton.Distinguish(a, b, c.options.MaxStates)
	switch {
	case err != nil:
		c.result.Obstacle = err.Error()
	case differ:
		var text []rune
		for _, symbol := range characters {
			text = append(text, lex.Readable(automaton.ClassOf(a.Alphabet[symbol]), 1)...)
		}
		c.tryText(string(text))
	case c.skipAlike() || !slices.ContainsFunc(c.sides[:], c.needsSkip):
		c.result.Verdict, c.result.Methods, c.result.Obstacle = Equivalent, []Method{sameTexts}, ""
	}
}

// needsSkip reports whether a side may have sentences that can be written only with something skipped.
func (c *comparison) needsSkip(s *side) bool {
	return (s.Skip == nil || *s.Skip != "") && c.findOverrun(s, s)
}

func (c *comparison) textsOf(s *side, m *machine.Machine) (*automaton.NFA, error) {
	back := draft.Respelling{Terminals: s.terminals()}
	for _, x := range c.letters.all {
		back.Choices = append(back.Choices, []int32{x.terminal[s.index]})
	}
	own, _, err := back.Machine(m)
	if err != nil {
		return nil, err
	}
	lexicon := s.Lexicon
	if !c.skipAlike() {
		if lexicon, err = lex.New(s.terminals(), new("")); err != nil {
			return nil, err
		}
	}
	return lexicon.Texts(automaton.FromMachine(own), c.options.MaxStates)
}

// tryText tries a text that was not made from letters. It is measured by the side that sees more of them in it.
func (c *comparison) tryText(text string) {
	w := witness{text: text, reader: c.sides[0]}
	for _, s := range c.sides {
		tokens, stop := s.scanner.Scan(nil, []byte(text))
		if stop == len(text) && len(tokens) > len(w.sentence) {
			w.sentence, w.reader = nil, s
			for _, token := range tokens {
				x := slices.IndexFunc(c.letters.all, func(x letter) bool { return x.terminal[s.index] == token.Terminal })
				w.sentence = append(w.sentence, grammar.T(x))
			}
		}
	}
	if ruling, _ := c.judge([2]string{text, text}, len(w.sentence), unlimited); ruling == Differ && !c.skipApart(text) {
		c.refute(w)
	}
}
