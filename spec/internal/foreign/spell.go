package foreign

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
)

// MostSpellings bounds the moves that one move on classes is written out as.
const MostSpellings = 10_000

// A Label is what a move reads and writes.
type Label struct {
	Read   []alphabet.Terminal
	Output alphabet.Output
}

// LabelOf returns the label of a move of m.
func LabelOf(m *machine.Machine, move machine.Move) Label {
	label := Label{Output: move.Output}
	for _, t := range move.Read {
		label.Read = append(label.Read, m.Input[t])
	}
	return label
}

// Members lists the characters of a class.
func Members(c alphabet.Class) []string {
	var members []string
	for _, r := range c {
		for character := r.Lo; character <= r.Hi; character++ {
			members = append(members, string(character))
		}
	}
	return members
}

// Spellings returns the labels without classes that together do what l does,
// unless there are more than MostSpellings.
func (l Label) Spellings() ([]Label, bool) {
	labels := []Label{l}
	for at, t := range l.Read {
		if !t.IsClass() {
			continue
		}
		if t.Class.Size() > MostSpellings/len(labels) {
			return nil, false
		}
		var spelt []Label
		members := Members(t.Class)
		for _, label := range labels {
			for _, member := range members {
				spelt = append(spelt, label.with(at, member))
			}
		}
		labels = spelt
	}
	return labels, true
}

// with returns l reading, and where it copies also writing, one character in place of a class.
func (l Label) with(at int, character string) Label {
	l = Label{slices.Clone(l.Read), slices.Clone(l.Output)}
	l.Read[at] = alphabet.Literal(character)
	for i, item := range l.Output {
		if item.Kind == alphabet.CopyItem && item.At == at {
			l.Output[i] = alphabet.Text(character)
		}
	}
	return l
}
