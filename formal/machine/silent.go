package machine

import "slices"

// Silent returns the machine that makes the moves of m and writes nothing.
func (m *Machine) Silent() *Machine {
	silent := *m
	silent.Moves = slices.Clone(m.Moves)
	for i := range silent.Moves {
		silent.Moves[i].Output = nil
	}
	return &silent
}
