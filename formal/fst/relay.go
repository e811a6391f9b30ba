package fst

// Between two translations stands text: the first joins its symbols with a
// separator, and the second cuts that into its own terminals. A relay does this
// ahead of time. It runs the second's scanner beside the first machine, so that
// each output item becomes one terminal. Text that a longer match may yet take
// in waits in the state. A copy cannot wait, so it must be a match on its own.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A MismatchError says why two translations cannot be made one.
type MismatchError struct {
	Side, Move int // the move of the first (0) or second (1) machine at which it shows, or -1
	Reason     string
}

func (e *MismatchError) Error() string { return e.Reason }

func (s step) mismatch(side int, reason string) error {
	e := &MismatchError{side, -1, reason}
	if len(s.origins[side]) > 0 {
		e.Move = s.origins[side][0]
	}
	return e
}

type relay struct {
	textDFA   // the second's scanner
	lexicon   *lex.Lexicon
	scanner   *lex.Scanner
	literals  []string // the second's, in order
	separator string
	parts     []part // by terminal of the first that is copied
}

type relayState struct {
	started bool   // whether a separator is due before the next symbol
	waiting string // text that has not been cut yet
	open    int32  // the terminal that was just copied, if a longer match may start with it; or -1
}

// Besides a terminal, Skip or None, a copy may be cut up or only start a match.
const notOneMatch int32 = -3

func newRelay(first side, second alphabet.Alphabet, skip *string, maxStates int) (*relay, error) {
	lexicon, err := lex.New(second, skip)
	if err != nil {
		return nil, err
	}
	d, err := lexicon.DFA(maxStates)
	if err != nil {
		return nil, err
	}
	r := &relay{textDFA: newTextDFA(d), lexicon: lexicon, scanner: lexicon.NewScanner(), separator: first.separator}
	for _, t := range second {
		if t.IsLiteral() {
			r.literals = append(r.literals, t.Name)
		}
	}
	slices.Sort(r.literals)
	copied := make([]bool, len(first.Input))
	markCopied(copied, first.asMachine())
	splitter := refiner{r.textDFA, []automaton.State{0}, func(e effect) string { return fmt.Sprint(r.matchOf(e)) }, maxStates}
	if r.separator == "" && !slices.ContainsFunc(second, alphabet.Terminal.IsToken) {
		// Tell apart the characters of the longer literals, so that they can wait as text.
		for s := range automaton.State(d.Len() - 1) {
			splitter.starts = append(splitter.starts, s+1)
		}
		splitter.verdict = func(e effect) string { return fmt.Sprint(r.matchOf(e), e.ends) }
	}
	r.parts, err = splitter.refine(first.draft, first.skip, copied)
	return r, err
}

func (r *relay) matchOf(e effect) int32 {
	switch end := e.ends[0]; {
	case r.IsFinal(end):
		return r.lexicon.Matched(r.Accept[end])
	case e.passed || r.mayGoOn(end):
		return notOneMatch
	}
	return lex.None
}

// mayGoOn reports whether a match that has got to s at the end of a symbol may take in more.
func (r *relay) mayGoOn(s automaton.State) bool {
	if r.separator == "" {
		return s != automaton.Dead && len(r.Arcs(s)) > 0
	}
	return r.takes(s, firstOf(r.separator))
}

// takes reports whether s has a move on any of the characters.
func (r *relay) takes(s automaton.State, characters alphabet.Class) bool {
	return s != automaton.Dead && slices.ContainsFunc(r.Arcs(s), func(arc automaton.Arc) bool {
		return len(automaton.ClassOf(r.Alphabet[arc.On]).Intersect(characters)) > 0
	})
}

func firstOf(text string) alphabet.Class {
	r, _ := utf8.DecodeRuneInString(text)
	return alphabet.Class{{Lo: r, Hi: r}}
}

// cut moves matches from the text to the step's output, until it comes to one
// that is undecided. It fails if the second machine's scanner would.
func (r *relay) cut(s *step, text string, undecided func(automaton.State) bool) (waiting string, ok bool) {
	for text != "" && !undecided(r.run(0, text)) {
		matched, end := r.scanner.Next([]byte(text), 0)
		if matched == lex.None {
			return "", false
		}
		if matched != lex.Skip {
			s.Output, s.terminals = append(s.Output, alphabet.Text(text[:end])), append(s.terminals, matched)
		}
		text = text[end:]
	}
	return text, true
}

// pass adds an item to the step's output as the second machine reads it. It fails if
// that machine rejects it; or gives a reason why no machine can follow what it does.
func (r *relay) pass(s *step, state relayState, item alphabet.Item) (next relayState, ok bool, reason string) {
	var text string
	if state.started {
		text = r.separator
	}
	text += item.Text
	follows := firstOf(text)
	if text == "" {
		follows = r.parts[s.Read[item.At]].first
	}
	if state.open >= 0 && slices.ContainsFunc(r.parts[state.open].effects, func(e effect) bool { return r.takes(e.ends[0], follows) }) {
		return next, false, fmt.Sprintf("the second spec may read a copy of %s and what follows it as one terminal", r.parts[state.open].whole)
	}
	next = relayState{started: true, open: -1}
	if item.Kind == alphabet.TextItem {
		next.waiting, ok = r.cut(s, state.waiting+text, r.mayGoOn)
		return next, ok, ""
	}
	t := s.Read[item.At]
	waiting, ok := r.cut(s, state.waiting+text, func(end automaton.State) bool { return r.takes(end, r.parts[t].first) })
	switch matched := r.matchOf(r.parts[t].effects[0]); {
	case waiting != "":
		return next, false, fmt.Sprintf("the second spec may read %q and a copy of %s as one terminal", waiting, r.parts[t].whole)
	case !ok || matched == lex.None:
		return next, false, ""
	case matched == notOneMatch:
		return next, false, fmt.Sprintf("the second spec does not read every copy of %s as just one terminal", r.parts[t].whole)
	case matched != lex.Skip:
		s.Output, s.terminals = append(s.Output, item), append(s.terminals, matched)
	}
	if slices.ContainsFunc(r.parts[t].effects, func(e effect) bool { return r.mayGoOn(e.ends[0]) }) {
		next.open = t
	}
	return next, true, ""
}

// translate is pass for a whole step.
func (r *relay) translate(s *step, state relayState) (next relayState, ok bool, reason string) {
	items, written := s.Output, 0
	s.Output, s.terminals, next = nil, []int32{}, state
	for _, item := range items {
		if next, ok, reason = r.pass(s, next, item); !ok {
			return next, false, reason
		}
		written += len(r.separator + item.Text)
	}
	// What waits must be the start of a literal or the end of one move's output, or there would be no end of states.
	at, _ := slices.BinarySearch(r.literals, next.waiting)
	if written > 0 && len(next.waiting) > written && (at == len(r.literals) || !strings.HasPrefix(r.literals[at], next.waiting)) {
		return next, false, fmt.Sprintf("the second spec may read what several moves write, such as %q, as one token", next.waiting)
	}
	return next, true, ""
}

// apply returns the first machine with its output cut into the second's terminals.
func (r *relay) apply(first *draft, maxStates int) (*draft, error) {
	type place struct {
		state machine.State // -1 once the input has ended
		relayState
	}
	var places graph.Numbering[place]
	// A separator that is skipped, and starts no longer match, may as well stand before the first symbol too.
	gap := r.run(0, r.separator)
	idle := r.separator == "" || r.matchOf(effect{ends: []automaton.State{gap}}) == lex.Skip && len(r.Arcs(gap)) == 0
	places.Number(place{first.Start, relayState{started: idle, open: -1}})
	from, d := first.stepsByState(), first.blank()
	var faults []fault
	for i := 0; i < len(places.Keys); i++ {
		p := places.Keys[i]
		if p.state < 0 {
			d.addState([2]string{"end"}, true, false)
			continue
		}
		here := d.addState(first.pairs[p.state], first.Final[p.state] && p.waiting == "", false)
		for _, s := range from[p.state] {
			s.From = here
			if next, ok, reason := r.translate(&s, p.relayState); ok {
				s.To = machine.State(places.Number(place{s.To, next}))
				d.steps = append(d.steps, s)
			} else if reason != "" {
				faults = append(faults, fault{s, reason})
			}
		}
		if last := (step{terminals: []int32{}}); first.Final[p.state] && p.waiting != "" {
			if _, ok := r.cut(&last, p.waiting, func(automaton.State) bool { return false }); ok {
				last.From, last.To = here, machine.State(places.Number(place{state: -1}))
				d.steps = append(d.steps, last)
			}
		}
		if err := limit.Within("the composition", len(places.Keys), maxStates); err != nil {
			return nil, err
		}
	}
	return d, d.firstFault(faults, maxStates)
}

// A fault is a step that cannot be relayed.
type fault struct {
	step
	reason string
}

// firstFault returns the error for one of the faults, unless the stack keeps d from them all.
func (d *draft) firstFault(faults []fault, maxStates int) error {
	if len(faults) == 0 {
		return nil
	}
	chosen := 0
	if len(d.Stack) > 0 {
		m := silent(d.asMachine())
		m.States, m.Final = append(m.States, ""), append(make([]bool, len(m.Final)), true)
		for _, f := range faults {
			m.Moves = append(m.Moves, machine.Move{From: f.From, Pop: f.Pop, To: machine.State(len(d.pairs))})
		}
		_, moveOf, err := pdt.Triples(m, maxStates)
		if err != nil {
			return err
		}
		at := slices.IndexFunc(moveOf, func(move int) bool { return move >= len(d.steps) })
		if at < 0 {
			return nil
		}
		chosen = moveOf[at] - len(d.steps)
	}
	return faults[chosen].mismatch(0, faults[chosen].reason)
}
