package automaton

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
)

// ClassOf returns the characters of a class or of a literal of one character,
// and nil for any other terminal.
func ClassOf(t alphabet.Terminal) alphabet.Class {
	if r, size := utf8.DecodeRuneInString(t.Name); t.IsLiteral() && size > 0 && size == len(t.Name) {
		return alphabet.Class{{Lo: r, Hi: r}}
	}
	return t.Class
}

// ReadsCharacters reports whether every terminal is one character or a class.
func ReadsCharacters(a alphabet.Alphabet) bool {
	return !slices.ContainsFunc(a, func(t alphabet.Terminal) bool { return ClassOf(t) == nil })
}

func classesOf(a alphabet.Alphabet) []alphabet.Class {
	classes := make([]alphabet.Class, len(a))
	for i, t := range a {
		classes[i] = ClassOf(t)
	}
	return classes
}

// atomsOf returns the smallest alphabet in which each class is a set of symbols, and those sets.
func atomsOf(classes []alphabet.Class) (a alphabet.Alphabet, sets [][]int32) {
	atoms, members := alphabet.Atoms(classes)
	for _, atom := range atoms {
		a = append(a, alphabet.OfClass(atom))
	}
	sets = make([][]int32, len(classes))
	for i := range sets {
		for _, atom := range members[i] {
			sets[i] = append(sets[i], int32(atom))
		}
	}
	return a, sets
}

// A CharacterMap finds the symbol of a character in an alphabet of disjoint
// classes. For any other character it gives the length of the alphabet.
type CharacterMap struct {
	ascii [utf8.RuneSelf]int32
	spans []span // in order
	other int32
}

type span struct {
	alphabet.Range
	symbol int32
}

// NewCharacterMap returns the map for an alphabet.
func NewCharacterMap(a alphabet.Alphabet) *CharacterMap {
	m := &CharacterMap{other: int32(len(a))}
	for symbol, t := range a {
		for _, r := range ClassOf(t) {
			m.spans = append(m.spans, span{r, int32(symbol)})
		}
	}
	slices.SortFunc(m.spans, func(a, b span) int { return cmp.Compare(a.Lo, b.Lo) })
	for r := range m.ascii {
		m.ascii[r] = m.search(rune(r))
	}
	return m
}

// Symbol returns the symbol of a character.
func (m *CharacterMap) Symbol(r rune) int32 {
	if uint32(r) < utf8.RuneSelf {
		return m.ascii[r]
	}
	return m.search(r)
}

func (m *CharacterMap) search(r rune) int32 {
	i, _ := slices.BinarySearchFunc(m.spans, r, func(s span, r rune) int { return cmp.Compare(s.Hi, r) })
	if i < len(m.spans) && m.spans[i].Lo <= r {
		return m.spans[i].symbol
	}
	return m.other
}
