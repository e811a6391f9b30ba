package machine

import (
	"slices"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
)

// Disjoint returns an equivalent machine in which no class shares a
// character with another class or with a literal, so that a scanner can cut
// its input into terminals without a choice. Each move on a class becomes a
// move on each of the class's atoms; origin gives the move of m that each came
// from. A machine with no classes is returned as it is.
func (m *Machine) Disjoint() (disjoint *Machine, origin []int) {
	if !slices.ContainsFunc(m.Input, alphabet.Terminal.IsClass) {
		origin = make([]int, len(m.Moves))
		for i := range origin {
			origin[i] = i
		}
		return m, origin
	}
	d := *m
	input, parts := disjointAlphabet(m.Input)
	d.Input, d.Moves = input, nil
	for i, move := range m.Moves {
		for _, read := range product(move.Read, parts) {
			split := move
			split.Read, split.Output = read, slices.Clone(move.Output)
			for j, item := range split.Output {
				if item.Kind == alphabet.CopyItem {
					split.Output[j] = alphabet.Echo(input[read[item.At]], item.At)
				}
			}
			d.Moves = append(d.Moves, split)
			origin = append(origin, i)
		}
	}
	return &d, origin
}

// MostSpelt is the size of the largest class that is worth a move for each of its characters.
const MostSpelt = 256

// SpellOut is Disjoint, and also makes a literal of each character of c.
func (m *Machine) SpellOut(c alphabet.Class) (spelt *Machine, origin []int) {
	finer := *m
	finer.Input = slices.Clone(m.Input)
	for _, span := range c {
		for r := span.Lo; r <= span.Hi; r++ {
			finer.Input = append(finer.Input, alphabet.Literal(string(r)))
		}
	}
	return finer.Disjoint()
}

// disjointAlphabet returns the new terminals, and those that make up each old one.
func disjointAlphabet(old alphabet.Alphabet) (input alphabet.Alphabet, parts [][]int32) {
	classes := make([]alphabet.Class, len(old))
	for i, t := range old {
		classes[i] = t.Class
		if r, size := utf8.DecodeRuneInString(t.Name); t.IsLiteral() && size == len(t.Name) {
			classes[i] = alphabet.NewClass(alphabet.Range{Lo: r, Hi: r})
		}
	}
	atoms, members := alphabet.Atoms(classes)
	// A token beats a class and loses to a literal, so beside tokens only a literal may become one.
	hasTokens := slices.ContainsFunc(old, alphabet.Terminal.IsToken)
	index := map[int]int32{}
	parts = make([][]int32, len(old))
	for i, t := range old {
		if len(classes[i]) == 0 {
			parts[i] = []int32{int32(len(input))}
			input = append(input, t)
		}
		for _, atom := range members[i] {
			if _, known := index[atom]; !known {
				index[atom] = int32(len(input))
				input = append(input, alphabet.Terminal{Name: atoms[atom].String(), Class: atoms[atom]})
			}
			if t.IsLiteral() || !hasTokens {
				input[index[atom]] = alphabet.OfClass(atoms[atom])
			}
			parts[i] = append(parts[i], index[atom])
		}
	}
	return input, parts
}

// product returns every string that has, for each terminal of read, one of its parts.
func product(read []int32, parts [][]int32) [][]int32 {
	strings := [][]int32{nil}
	for _, t := range read {
		var longer [][]int32
		for _, prefix := range strings {
			for _, part := range parts[t] {
				longer = append(longer, append(slices.Clip(prefix), part))
			}
		}
		strings = longer
	}
	return strings
}
