package pdt

// Between the two modes of acceptance. Both constructions put a new symbol
// under the stack: one to see that the stack has emptied, the other to keep it
// from emptying by chance.

import (
	"slices"

	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
)

// ByFinalState returns a machine that accepts by final state what m, which
// accepts by empty stack, does. It has the moves of m first.
func ByFinalState(m *machine.Machine, maxStates int) (*machine.Machine, error) {
	s, _, err := summarise(m, maxStates)
	if err != nil {
		return nil, err
	}
	d, bottom, final := extended(m, "accept")
	d.Accept, d.Final[final] = machine.FinalState, true
	// Only where the stack can be empty: a needless move could spoil determinism.
	for state := range machine.State(len(m.States)) {
		if _, happens := s.taskOf[[2]int32{int32(state), int32(s.cons(s.bottom, emptyWord))}]; happens {
			d.Moves = append(d.Moves, machine.Move{From: state, To: final, Pop: []machine.StackSymbol{bottom}})
		}
	}
	return d, nil
}

// ByEmptyStack returns a machine that accepts by empty stack what m, which
// accepts by final state, does. It has the moves of m first.
func ByEmptyStack(m *machine.Machine) *machine.Machine {
	d, _, drain := extended(m, "drain")
	d.Accept = machine.EmptyStack
	for state, final := range m.Final {
		if final {
			d.Moves = append(d.Moves, machine.Move{From: machine.State(state), To: drain})
		}
	}
	for symbol := range machine.StackSymbol(len(d.Stack)) {
		d.Moves = append(d.Moves, machine.Move{From: drain, To: drain, Pop: []machine.StackSymbol{symbol}})
	}
	return d
}

// extended returns m with no final states, a new bottom symbol and a new state.
// A stack starts with one symbol in the books, so a first move pushes the rest.
func extended(m *machine.Machine, name string) (d *machine.Machine, bottom machine.StackSymbol, added machine.State) {
	names := draft.Names{}
	names.Take(slices.Concat(m.States, m.Stack, m.Input.Names())...)
	d = &machine.Machine{Input: m.Input, Start: m.Start, Moves: slices.Clone(m.Moves)}
	d.Stack, bottom = append(slices.Clip(m.Stack), names.Fresh("Bottom")), machine.StackSymbol(len(m.Stack))
	d.States, added = append(slices.Clip(m.States), names.Fresh(name)), machine.State(len(m.States))
	d.StackStart = []machine.StackSymbol{bottom}
	if len(m.StackStart) > 0 {
		d.Start, d.States = machine.State(len(d.States)), append(d.States, names.Fresh("begin"))
		d.Moves = append(d.Moves, machine.Move{From: d.Start, To: m.Start, Pop: d.StackStart, Push: append(slices.Clip(m.StackStart), bottom)})
	}
	d.Final = make([]bool, len(d.States))
	return d, bottom, added
}
