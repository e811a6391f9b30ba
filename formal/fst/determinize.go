package fst

// The subset construction for transducers. With each state that the transducer
// may be in goes the output that it would have written there, but that is held
// back because the others would not have. A move writes what all have in common.
//
// A state cannot hold back a copy of a token or class. So a move reads on until
// the copy is written; and if that has no end, a small class is replaced by its
// characters.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A NotFunctionalError holds an input with several outputs.
type NotFunctionalError struct{ *Witness }

func (e *NotFunctionalError) Error() string { return "the transducer is not functional" }

// A HoldError says that the text of a terminal would have to be held back for any length of input.
type HoldError struct{ Terminal alphabet.Terminal }

func (e *HoldError) Error() string { return "no state can hold the text of " + e.Terminal.Name }

// A Held is a state of a transducer with the output that is held back there.
type Held struct {
	State  machine.State // or the one whose move it is inside
	Output []string
}

// Determinize returns an equivalent transducer that has no choice while there
// is input, with its states unnamed, and the set that each stands for. Output
// that is held back when the input ends is written by a move to a last state,
// whose set is empty. m must have no actions. Where there is no such transducer
// the error is a *NotFunctionalError, a *TwinsError or a *HoldError.
func Determinize(m *machine.Machine, skip *string, separator string, maxStates int) (*machine.Machine, [][]Held, error) {
	m, err := separated(m, maxStates)
	if err != nil {
		return nil, nil, err
	}
	s, err := newSamples(skip, m)
	if err != nil {
		return nil, nil, err
	}
	m = s.withoutIdleCopies(m)
	instance, err := s.instance(m, maxStates)
	if err != nil {
		return nil, nil, err
	}
	if err = s.checkSequential(instance, maxStates); err != nil && !limit.Reached(err) && separator == "" {
		// With no separator, x y and xy are the same output.
		if err = s.checkSequential(byCharacters(instance, ""), maxStates); err == nil && copiesToken(m) {
			err = ErrUndecided
		}
		m = byCharacters(m, "")
	}
	for err == nil {
		d := newDeterminizer(m, maxStates)
		if err = d.explore(); err == nil {
			return d.result, d.heldSets(), nil
		}
		if hold, ok := errors.AsType[*HoldError](err); ok && hold.Terminal.IsClass() && hold.Terminal.Class.Size() <= machine.MostSpelt {
			m, _ = m.SpellOut(hold.Terminal.Class)
			err = nil
		}
	}
	return nil, nil, err
}

func (s *samples) checkSequential(instance *machine.Machine, maxStates int) error {
	if input, found, err := disagree(instance, instance, maxStates); err != nil {
		return err
	} else if found {
		return &NotFunctionalError{s.witness(input)}
	}
	return s.checkTwins(instance, maxStates)
}

// withoutIdleCopies drops the moves on terminals that have no text, and
// writes the text in place of a copy of one that has only one.
func (s *samples) withoutIdleCopies(m *machine.Machine) *machine.Machine {
	readable := *m
	readable.Moves = slices.DeleteFunc(slices.Clone(m.Moves), func(move machine.Move) bool {
		return slices.ContainsFunc(move.Read, func(t int32) bool { return len(s.of[t]) == 0 })
	})
	return withOutputs(&readable, func(move *machine.Move) alphabet.Output {
		output := slices.Clone(move.Output)
		for i, item := range output {
			if item.Kind == alphabet.CopyItem && len(s.of[move.Read[item.At]]) == 1 {
				output[i] = alphabet.Text(s.texts[s.of[move.Read[item.At]][0]])
			}
		}
		return output
	})
}

// A member is a state with its held output, in which ^i is a copy of what the move under construction read at i.
type member struct {
	state int32
	held  word
}

type determinizer struct {
	*letterwise
	symbols   graph.Numbering[string]
	keys      graph.Numbering[string]
	sets      [][]member
	result    *machine.Machine
	maxStates int
	lookahead int // the most symbols that a move may read
}

// ended stands for the last state until its number is known.
const ended machine.State = -1

func newDeterminizer(m *machine.Machine, maxStates int) *determinizer {
	d := &determinizer{result: &machine.Machine{Input: m.Input}, maxStates: maxStates}
	d.letterwise = newLetterwise(m, &d.symbols)
	for i := range m.Moves {
		d.lookahead = max(d.lookahead, len(m.Moves[i].Read))
	}
	d.lookahead += 8
	return d
}

func (d *determinizer) number(set []member) machine.State {
	s := d.keys.Number(fmt.Sprint(set))
	if int(s) == len(d.sets) {
		d.sets = append(d.sets, set)
	}
	return machine.State(s)
}

func (d *determinizer) explore() error {
	d.number(d.closure([]member{{state: d.start}}))
	for from := machine.State(0); int(from) < len(d.sets); from++ {
		if err := d.readOn(from, d.sets[from], nil, nil); err != nil {
			return err
		}
		last, final := d.finalOutput(d.sets[from])
		if d.result.Final = append(d.result.Final, final && len(last) == 0); len(last) > 0 {
			d.addMove(from, nil, last, ended)
		}
	}
	for i := range d.result.Moves {
		if move := &d.result.Moves[i]; move.To == ended {
			move.To, d.result.Final = machine.State(len(d.sets)), append(d.result.Final[:len(d.sets)], true)
		}
	}
	d.result.States = make([]string, len(d.result.Final))
	return nil
}

// readOn adds the moves from a state that go on from what has been read and written, which has led to set.
func (d *determinizer) readOn(from machine.State, set []member, read []int32, written word) error {
	for _, terminal := range d.terminals(set) {
		next := d.closure(d.step(set, terminal, len(read)))
		read, written := append(slices.Clip(read), terminal), extend(written, release(next))
		if err := limit.Within("the deterministic transducer", max(len(d.sets), len(d.result.Moves)/len(d.result.Input)), d.maxStates); err != nil {
			return err
		}
		if !slices.ContainsFunc(next, d.holdsCopy) {
			d.addMove(from, read, written, d.number(next))
			continue
		}
		if len(read) > d.lookahead {
			return d.holdError(next, read)
		}
		if last, final := d.finalOutput(next); final {
			d.addMove(from, read, extend(written, last), ended)
		}
		if err := d.readOn(from, next, read, written); err != nil {
			return err
		}
	}
	return nil
}

func (d *determinizer) holdsCopy(m member) bool {
	return d.holding[m.state] || slices.ContainsFunc(m.held, isCopy)
}

func (d *determinizer) holdError(set []member, read []int32) error {
	at := slices.IndexFunc(read, func(t int32) bool { return !d.result.Input[t].IsLiteral() })
	for _, m := range set {
		if i := slices.IndexFunc(m.held, isCopy); i >= 0 {
			at = int(^m.held[i])
		}
	}
	return &HoldError{d.result.Input[read[at]]}
}

func (d *determinizer) terminals(set []member) (terminals []int32) {
	for _, m := range set {
		for _, a := range d.arcs[m.state] {
			if a.on != automaton.Epsilon {
				terminals = append(terminals, a.on)
			}
		}
	}
	slices.Sort(terminals)
	return slices.Compact(terminals)
}

// step reads a terminal, at a position of the move under construction.
func (d *determinizer) step(set []member, terminal int32, at int) (next []member) {
	for _, m := range set {
		for _, a := range d.on(m.state, terminal) {
			held := slices.Clone(m.held)
			for _, symbol := range a.out {
				if isCopy(symbol) {
					symbol = ^(int32(at) - ^symbol)
				}
				held = append(held, symbol)
			}
			next = append(next, member{a.to, held})
		}
	}
	return next
}

// closure follows the ε-moves, and keeps the states that read or accept. As
// the transducer is functional, all ways to a state hold the same output.
func (d *determinizer) closure(pending []member) (set []member) {
	for seen := map[int32]bool{}; len(pending) > 0; pending = pending[1:] {
		m := pending[0]
		if seen[m.state] {
			continue
		}
		seen[m.state] = true
		silent := d.on(m.state, automaton.Epsilon)
		for _, a := range silent {
			pending = append(pending, member{a.to, extend(m.held, a.out)})
		}
		if d.final[m.state] || len(silent) < len(d.arcs[m.state]) {
			set = append(set, m)
		}
	}
	slices.SortFunc(set, func(a, b member) int { return cmp.Compare(a.state, b.state) })
	return set
}

// release takes from the held outputs what they all start with.
func release(set []member) word {
	common := set[0].held
	for _, m := range set {
		common = common[:commonPrefix(common, m.held)]
	}
	for i := range set {
		set[i].held = set[i].held[len(common):]
	}
	return common
}

func (d *determinizer) finalOutput(set []member) (held word, final bool) {
	for _, m := range set {
		if d.final[m.state] {
			return m.held, true
		}
	}
	return nil, false
}

func (d *determinizer) addMove(from machine.State, read []int32, written word, to machine.State) {
	move := machine.Move{From: from, To: to, Read: read}
	for _, symbol := range written {
		if isCopy(symbol) {
			move.Output = append(move.Output, alphabet.Copy(int(^symbol)))
		} else {
			move.Output = append(move.Output, alphabet.Text(d.symbols.Keys[symbol]))
		}
	}
	d.result.Moves = append(d.result.Moves, move)
}

func (d *determinizer) heldSets() [][]Held {
	sets := make([][]Held, len(d.result.States))
	for s, set := range d.sets {
		for _, m := range set {
			sets[s] = append(sets[s], Held{d.owner[m.state], m.held.spelt(&d.symbols)})
		}
	}
	return sets
}
