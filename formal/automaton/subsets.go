package automaton

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"
)

// subsets numbers the ε-closed sets of an NFA's states as they are met. There
// may be millions, so they lie end to end in one array, each written as the
// gaps between its members, and are found again through a table of hashes.
type subsets struct {
	nfa  *NFA
	kept []bool // by NFA state: whether it is listed in a set

	// For a small NFA, bits holds the closure of each state once it is needed.
	bits []*bitSet

	packed []byte
	ends   []int  // by set: where it ends in packed
	slots  []slot // open addressing; the length is a power of two
	seed   maphash.Seed

	seen         []bool // by NFA state; all false between closures
	queue, found []State
}

type bitSet [4]uint64

type slot struct {
	hash uint32
	next State // the set's number plus one; 0 if the slot is free
}

// newSubsets lists in each set all of its states, or else just the important
// ones, which read a symbol or accept. Sets that agree in those behave alike.
func newSubsets(n *NFA, all bool) *subsets {
	s := &subsets{nfa: n, kept: make([]bool, len(n.Arcs)), seen: make([]bool, len(n.Arcs)), slots: make([]slot, 64), seed: maphash.MakeSeed()}
	for state, arcs := range n.Arcs {
		s.kept[state] = all || n.Accept[state] != Reject || slices.ContainsFunc(arcs, func(a Arc) bool { return a.On != Epsilon })
	}
	if len(n.Arcs) <= 64*len(bitSet{}) {
		s.bits = make([]*bitSet, len(n.Arcs))
	}
	return s
}

func (s *subsets) len() int { return len(s.ends) }

func (s *subsets) forget() {
	s.packed, s.ends = s.packed[:0], s.ends[:0]
	clear(s.slots)
}

// closure returns, in order, the kept states that ε-moves reach from the
// seeds. The result is good until the next call.
func (s *subsets) closure(seeds []State) []State {
	if s.bits == nil {
		return s.search(seeds)
	}
	var union bitSet
	for _, seed := range seeds {
		if s.bits[seed] == nil {
			s.bits[seed] = new(bitSet)
			for _, state := range s.search([]State{seed}) {
				s.bits[seed][state/64] |= 1 << (state % 64)
			}
		}
		for i, word := range s.bits[seed] {
			union[i] |= word
		}
	}
	found := s.found[:0]
	for i, word := range &union {
		for ; word != 0; word &= word - 1 {
			found = append(found, State(64*i+bits.TrailingZeros64(word)))
		}
	}
	s.found = found
	return found
}

// search is closure by following the ε-moves.
func (s *subsets) search(seeds []State) []State {
	queue, found := s.queue[:0], s.found[:0]
	for _, state := range seeds {
		if !s.seen[state] {
			s.seen[state] = true
			queue = append(queue, state)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, arc := range s.nfa.Arcs[queue[i]] {
			if arc.On == Epsilon && !s.seen[arc.To] {
				s.seen[arc.To] = true
				queue = append(queue, arc.To)
			}
		}
	}
	for _, state := range queue {
		s.seen[state] = false
		if s.kept[state] {
			found = append(found, state)
		}
	}
	slices.Sort(found)
	s.queue, s.found = queue, found
	return found
}

// number returns the number of a set, which is s.len() if it is new.
func (s *subsets) number(set []State) State {
	start, previous := len(s.packed), State(0)
	for _, state := range set {
		s.packed = binary.AppendUvarint(s.packed, uint64(state-previous))
		previous = state
	}
	key := s.packed[start:]
	hash, mask := uint32(maphash.Bytes(s.seed, key)), uint32(len(s.slots)-1)
	at := hash & mask
	for ; s.slots[at].next != 0; at = (at + 1) & mask {
		if known := s.slots[at]; known.hash == hash && bytes.Equal(s.bytes(known.next-1), key) {
			s.packed = s.packed[:start]
			return known.next - 1
		}
	}
	s.ends = append(s.ends, len(s.packed))
	s.slots[at] = slot{hash, State(len(s.ends))}
	if 2*len(s.ends) > len(s.slots) {
		s.grow()
	}
	return State(len(s.ends) - 1)
}

func (s *subsets) grow() {
	old := s.slots
	s.slots = make([]slot, 2*len(old))
	mask := uint32(len(s.slots) - 1)
	for _, entry := range old {
		if entry.next == 0 {
			continue
		}
		at := entry.hash & mask
		for s.slots[at].next != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = entry
	}
}

func (s *subsets) bytes(set State) []byte {
	if set == 0 {
		return s.packed[:s.ends[0]]
	}
	return s.packed[s.ends[set-1]:s.ends[set]]
}

// members appends the states of a set to dst.
func (s *subsets) members(dst []State, set State) []State {
	state := State(0)
	for rest := s.bytes(set); len(rest) > 0; {
		gap, size := binary.Uvarint(rest)
		state, rest = state+State(gap), rest[size:]
		dst = append(dst, state)
	}
	return dst
}

// label returns the lowest label among the states, or Reject.
func (n *NFA) label(states []State) int32 {
	best := Reject
	for _, state := range states {
		if label := n.Accept[state]; label != Reject && (best == Reject || label < best) {
			best = label
		}
	}
	return best
}
