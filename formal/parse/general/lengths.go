package general

import (
	"iter"
	"math/bits"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/internal/graph"
)

// A lengthSet is a set of lengths of strings, as bits. Lengths past its last word are dropped.
type lengthSet []uint64

func (s lengthSet) has(length int) bool { return s[length/64]>>(length%64)&1 != 0 }

func (s lengthSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func (s lengthSet) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// addSums adds each sum of a length of a and one of b, and reports whether s grew.
func (s lengthSet) addSums(a, b lengthSet) (grew bool) {
	if a.size() > b.size() {
		a, b = b, a
	}
	for length := range a.all() {
		grew = s.addShifted(b, length) || grew
	}
	return grew
}

func (s lengthSet) addShifted(from lengthSet, by int) (grew bool) {
	var carry uint64
	for i := by / 64; i < len(s); i++ {
		word := from[i-by/64]
		shifted := word<<(by%64) | carry
		carry = word >> (64 - by%64)
		grew = grew || shifted&^s[i] != 0
		s[i] |= shifted
	}
	return grew
}

// hasSum reports whether a length of a and one of b add up to sum.
func hasSum(a, b lengthSet, sum int) bool {
	for length := range a.all() {
		if length > sum {
			break
		}
		if b.has(sum - length) {
			return true
		}
	}
	return false
}

// lengthSets is a list of sets of one size.
type lengthSets struct {
	words int
	bits  []uint64
}

func (s *lengthSets) at(i int32) lengthSet { return s.bits[int(i)*s.words:][:s.words] }

// resize keeps the first sets, and follows them with empty ones up to n.
func (s *lengthSets) resize(keep, n int) {
	s.bits = append(s.bits[:keep*s.words], make([]uint64, (n-keep)*s.words)...)
}

// lengths returns the lengths below 64·words that each nonterminal derives,
// and that the rest of the rule derives at each slot.
func (p *Parser) lengths(words int) (derived, rest lengthSets) {
	derived.words, rest.words = words, words
	derived.resize(0, len(p.starts))
	rest.resize(0, len(p.slots))
	for component := range p.components() {
		for grew := true; grew; {
			grew = false
			for _, nonterminal := range component {
				for _, first := range p.starts[nonterminal] {
					last := first + int32(len(p.rightSide(first)))
					rest.at(last)[0] = 1
					for slot := last - 1; slot >= first; slot-- {
						if next := p.slots[slot].next; next.IsTerminal() {
							rest.at(slot).addShifted(rest.at(slot+1), 1)
						} else {
							rest.at(slot).addSums(derived.at(int32(next.Index())), rest.at(slot+1))
						}
					}
					grew = derived.at(nonterminal).addShifted(rest.at(first), 0) || grew
				}
			}
		}
	}
	return derived, rest
}

// components yields the nonterminals that use each other, after those that they use.
func (p *Parser) components() iter.Seq[[]int32] {
	return graph.Components(len(p.starts), func(used []int32, nonterminal int32) []int32 {
		for _, first := range p.starts[nonterminal] {
			for _, s := range p.rightSide(first) {
				if !s.next.IsTerminal() {
					used = append(used, int32(s.next.Index()))
				}
			}
		}
		return used
	})
}

// longest returns the length of the longest sentence, or [grammar.Huge] if there is no end to them.
func (p *Parser) longest() int64 {
	longest := make([]int64, len(p.starts))
	// Nonterminals that use each other have the same longest string, unless a
	// way round the cycle adds to it. A second pass shows that.
	pass := func(component []int32) (most int64) {
		for _, nonterminal := range component {
			for _, first := range p.starts[nonterminal] {
				var length int64
				for _, s := range p.rightSide(first) {
					if s.next.IsTerminal() {
						length++
					} else {
						length = min(length+longest[s.next.Index()], grammar.Huge)
					}
				}
				most = max(most, length)
			}
		}
		return most
	}
	for component := range p.components() {
		settle := func(length int64) {
			for _, nonterminal := range component {
				longest[nonterminal] = length
			}
		}
		once := pass(component)
		if settle(once); pass(component) > once {
			settle(grammar.Huge)
		}
	}
	return longest[p.start.Index()]
}
