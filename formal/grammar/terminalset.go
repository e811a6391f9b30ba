package grammar

import (
	"iter"
	"math/bits"
)

// End returns the end marker. It counts as one more terminal, after the
// grammar's own, so it has no name and cannot be taken for one of them.
func (g *Grammar) End() Symbol { return T(len(g.Terminals)) }

// A TerminalSet is a set of one grammar's terminals, the end marker among them, a bit for each.
type TerminalSet []uint64

// NewSet returns an empty set.
func (g *Grammar) NewSet() TerminalSet { return make(TerminalSet, len(g.Terminals)/64+1) }

// NewSets returns n empty sets.
func (g *Grammar) NewSets(n int) []TerminalSet {
	width := len(g.Terminals)/64 + 1
	words, sets := make([]uint64, n*width), make([]TerminalSet, n)
	for i := range sets {
		sets[i] = words[i*width : (i+1)*width : (i+1)*width]
	}
	return sets
}

// Has reports whether a is in s. It takes any symbol.
func (s TerminalSet) Has(a Symbol) bool { return uint(a>>6) < uint(len(s)) && s[a>>6]&(1<<(a&63)) != 0 }

// Add puts a into s.
func (s TerminalSet) Add(a Symbol) { s[a>>6] |= 1 << (a & 63) }

// Remove takes a out of s.
func (s TerminalSet) Remove(a Symbol) { s[a>>6] &^= 1 << (a & 63) }

// AddAll puts the members of other into s, and reports whether any was new.
func (s TerminalSet) AddAll(other TerminalSet) bool {
	var added uint64
	for i, word := range other {
		added |= word &^ s[i]
		s[i] |= word
	}
	return added != 0
}

// Keep takes out of s all that is not in other, and reports whether anything is left.
func (s TerminalSet) Keep(other TerminalSet) bool {
	var left uint64
	for i, word := range other {
		s[i] &= word
		left |= s[i]
	}
	return left != 0
}

// All yields the members in order.
func (s TerminalSet) All() iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(T(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
