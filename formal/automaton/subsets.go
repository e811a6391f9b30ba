package automaton

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"
)

// subsets numbers the ε-closed sets of an NFA's states as they are met. There
// may be millions, so they lie end to end in a few pages, and are found again
// through a table of hashes. A set is written as the gaps between its members,
// or, if the NFA is small, as a bit for each state.
type subsets struct {
	nfa  *NFA
	kept []bool // by NFA state: whether it is listed in a set

	// For a small NFA, bits holds the closure of each state once it is needed.
	bits      []*bitSet
	important bitSet

	pages [][]byte
	ends  []pageOffset // by set
	size  int          // of all the sets, in bytes
	key   []byte
	slots []slot // open addressing; the length is a power of two
	seed  maphash.Seed

	seen         []bool // by NFA state; all false between closures
	queue, found []State
}

// pageBytes bounds what is copied, and left as garbage, when the sets outgrow their room.
const pageBytes = 1 << 20

type pageOffset struct{ page, offset uint32 }

type bitSet [4]uint64

func (b *bitSet) add(s State) { b[s/64] |= 1 << (s % 64) }

// members appends the states of b to dst, in order.
func (b bitSet) members(dst []State) []State {
	for i, word := range b {
		for ; word != 0; word &= word - 1 {
			dst = append(dst, State(64*i+bits.TrailingZeros64(word)))
		}
	}
	return dst
}

type slot struct {
	hash uint32
	next State // the set's number plus one; 0 if the slot is free
}

// newSubsets lists in each set all of its states, or else just the important
// ones, which read a symbol or accept. Sets that agree in those behave alike.
func newSubsets(n *NFA, all bool) *subsets {
	s := &subsets{nfa: n, kept: make([]bool, len(n.Arcs)), seen: make([]bool, len(n.Arcs)), slots: make([]slot, 64), seed: maphash.MakeSeed()}
	if len(n.Arcs) <= 64*len(bitSet{}) {
		s.bits = make([]*bitSet, len(n.Arcs))
	}
	for state, arcs := range n.Arcs {
		important := n.Accept[state] != Reject || slices.ContainsFunc(arcs, func(a Arc) bool { return a.On != Epsilon })
		if s.kept[state] = all || important; important && s.bits != nil {
			s.important.add(State(state))
		}
	}
	return s
}

func (s *subsets) len() int { return len(s.ends) }

func (s *subsets) forget() {
	s.pages, s.ends, s.size = nil, s.ends[:0], 0
	clear(s.slots)
}

// closure returns, in order, the kept states that ε-moves reach from the
// seeds. The result is good until the next call.
func (s *subsets) closure(seeds []State) []State {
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

// closureBits is closure for a small NFA.
func (s *subsets) closureBits(seeds []State) (union bitSet) {
	for _, seed := range seeds {
		if s.bits[seed] == nil {
			s.bits[seed] = new(bitSet)
			for _, state := range s.closure([]State{seed}) {
				s.bits[seed].add(state)
			}
		}
		for i, word := range s.bits[seed] {
			union[i] |= word
		}
	}
	return union
}

// number returns the number of the closure of the seeds, which is s.len() if it
// is new. If that is empty it is Dead, unless it is the first set.
func (s *subsets) number(seeds []State) State {
	key, empty := s.key[:0], true
	if s.bits != nil {
		set := s.closureBits(seeds)
		for _, word := range set[:(len(s.bits)+63)/64] {
			key, empty = binary.LittleEndian.AppendUint64(key, word), empty && word == 0
		}
	} else {
		previous := State(0)
		for _, state := range s.closure(seeds) {
			key, previous, empty = binary.AppendUvarint(key, uint64(state-previous)), state, false
		}
	}
	if s.key = key; empty && s.len() > 0 {
		return Dead
	}
	hash, mask := uint32(maphash.Bytes(s.seed, key)), uint32(len(s.slots)-1)
	at := hash & mask
	for ; s.slots[at].next != 0; at = (at + 1) & mask {
		if known := s.slots[at]; known.hash == hash && bytes.Equal(s.bytes(known.next-1), key) {
			return known.next - 1
		}
	}
	s.store(key)
	s.slots[at] = slot{hash, State(len(s.ends))}
	if 2*len(s.ends) > len(s.slots) {
		s.grow()
	}
	return State(len(s.ends) - 1)
}

func (s *subsets) store(key []byte) {
	last := len(s.pages) - 1
	if last < 0 || len(s.pages[last])+len(key) > pageBytes {
		s.pages, last = append(s.pages, make([]byte, 0, min(s.size, pageBytes))), last+1
	}
	s.pages[last], s.size = append(s.pages[last], key...), s.size+len(key)
	s.ends = append(s.ends, pageOffset{uint32(last), uint32(len(s.pages[last]))})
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
	start, end := uint32(0), s.ends[set]
	if set > 0 && s.ends[set-1].page == end.page {
		start = s.ends[set-1].offset
	}
	return s.pages[end.page][start:end.offset]
}

// members appends the states of a set to dst.
func (s *subsets) members(dst []State, set State) []State {
	if s.bits != nil {
		return s.bitsOf(set).members(dst)
	}
	state := State(0)
	for rest := s.bytes(set); len(rest) > 0; {
		gap, size := binary.Uvarint(rest)
		state, rest = state+State(gap), rest[size:]
		dst = append(dst, state)
	}
	return dst
}

// importantMembers is members, but may leave out the states that neither read nor accept.
func (s *subsets) importantMembers(dst []State, set State) []State {
	if s.bits == nil {
		return s.members(dst, set)
	}
	b := s.bitsOf(set)
	for i := range b {
		b[i] &= s.important[i]
	}
	return b.members(dst)
}

func (s *subsets) bitsOf(set State) (b bitSet) {
	for i, packed := 0, s.bytes(set); len(packed) > 0; i, packed = i+1, packed[8:] {
		b[i] = binary.LittleEndian.Uint64(packed)
	}
	return b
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
