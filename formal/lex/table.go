package lex

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
)

// A Table is the scanner's DFA over bytes, for a loop that cannot afford a
// call for each token. Run it from TableStart until it is in TableDead: the
// last state that accepted, TableStart never being one, gives the match. Where
// none did, or the way back is long, ask a Scanner, which knows the twins of
// full-width characters and takes linear time.
type Table struct {
	Class   [256]uint8 // by byte; the bytes of a class behave alike
	Classes int
	Next    []int32 // by state*Classes + class
	Accept  []int32 // by state: a terminal, Skip or None
}

// The first two states of a Table. TableDead leads only to itself.
const (
	TableDead int32 = iota
	TableStart
)

const maxTableStates = 1 << 13

// Table returns the lexicon's table, or nil if that would be too large to pay.
func (l *Lexicon) Table() *Table { return l.table() }

func (l *Lexicon) newTable() *Table {
	dfa, err := l.nfa.Determinize(maxTableStates)
	if err != nil {
		return nil
	}
	// The DFA's states follow TableStart, which is a copy of the first that does not accept.
	const first = TableStart + 1
	b := byteRows{rows: make([][256]int32, int(first)+dfa.Len()), tails: map[[64]int32]int32{}, leads: map[string][]int32{}}
	for s := range automaton.State(dfa.Len()) {
		var spans []span
		for _, arc := range dfa.Arcs(s) {
			for _, r := range automaton.ClassOf(dfa.Alphabet[arc.On]) {
				spans = append(spans, span{r, first + int32(arc.To)})
			}
		}
		row := b.row(spans)
		if b.rows[first+int32(s)] = row; len(b.rows) > 2*maxTableStates {
			return nil
		}
	}
	b.rows[TableStart] = b.rows[first]
	t := compress(b.rows)
	t.Accept = slices.Repeat([]int32{None}, len(b.rows))
	for s, label := range dfa.Accept {
		t.Accept[int(first)+s] = l.Matched(label)
	}
	return t
}

// A span is a range of characters that lead to one state.
type span struct {
	alphabet.Range
	to int32
}

// byteRows spells characters in UTF-8, adding the states inside a character.
type byteRows struct {
	rows  [][256]int32
	tails map[[64]int32]int32 // those states, by their moves
	leads map[string][]int32  // the upper halves of rows, by their spans
}

func (b *byteRows) row(spans []span) (row [256]int32) {
	var wide []span
	for _, s := range spans {
		for r := s.Lo; r <= min(s.Hi, utf8.RuneSelf-1); r++ {
			row[r] = s.to
		}
		if s.Hi >= utf8.RuneSelf {
			wide = append(wide, s)
		}
	}
	if len(wide) == 0 {
		return row
	}
	slices.SortFunc(wide, func(a, b span) int { return cmp.Compare(a.Lo, b.Lo) })
	key := fmt.Sprint(wide)
	if b.leads[key] == nil {
		leads := make([]int32, 256)
		// A lead byte holds the top bits of a character, and says how many bytes follow.
		for _, form := range []struct{ lead, leads, following, least rune }{{0xC0, 32, 1, 0x80}, {0xE0, 16, 2, 0x800}, {0xF0, 5, 3, 0x10000}} {
			for top := range form.leads {
				leads[form.lead+top] = b.tail(wide, top<<(6*form.following), form.following, form.least)
			}
		}
		b.leads[key] = leads
	}
	copy(row[utf8.RuneSelf:], b.leads[key][utf8.RuneSelf:])
	return row
}

// tail returns the state from which so many more bytes spell the characters
// from lo on. Those below least have a shorter spelling, the only valid one.
func (b *byteRows) tail(spans []span, lo, following, least rune) int32 {
	hi := lo + 1<<(6*following) - 1
	spans = spans[sort.Search(len(spans), func(i int) bool { return spans[i].Hi >= lo }):]
	if hi < least || len(spans) == 0 || spans[0].Lo > hi {
		return TableDead
	}
	if following == 0 {
		return spans[0].to
	}
	uniform := max(spans[0].Lo, least) <= lo && hi <= spans[0].Hi
	var moves [64]int32
	for i := range moves {
		if uniform && i > 0 {
			moves[i] = moves[0]
		} else {
			moves[i] = b.tail(spans, lo+rune(i)<<(6*(following-1)), following-1, least)
		}
	}
	state, known := b.tails[moves]
	if !known {
		state = int32(len(b.rows))
		b.tails[moves] = state
		b.rows = append(b.rows, [256]int32{})
		copy(b.rows[state][0x80:], moves[:])
	}
	return state
}

// compress merges the bytes whose columns are equal.
func compress(rows [][256]int32) *Table {
	t := &Table{}
	var firsts []int // by class: its first byte
	var sums [256]uint32
	for s := range rows {
		for c, to := range &rows[s] {
			sums[c] = sums[c]*31 + uint32(to)
		}
	}
	for c := range t.Class {
		class := slices.IndexFunc(firsts, func(other int) bool { return sums[c] == sums[other] && sameColumn(rows, c, other) })
		if class < 0 {
			class, firsts = len(firsts), append(firsts, c)
		}
		t.Class[c] = uint8(class)
	}
	t.Classes, t.Next = len(firsts), make([]int32, 0, len(rows)*len(firsts))
	for s := range rows {
		for _, c := range firsts {
			t.Next = append(t.Next, rows[s][c])
		}
	}
	return t
}

func sameColumn(rows [][256]int32, a, b int) bool {
	for s := range rows {
		if rows[s][a] != rows[s][b] {
			return false
		}
	}
	return true
}
