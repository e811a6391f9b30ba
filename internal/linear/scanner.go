package linear

// The scanner's DFA, joined end to start: where a match can go no further, the
// byte that ends it begins the next. So each byte costs one lookup, and none is
// read twice. That is the longest match unless the DFA dies where it does not
// accept; from there on the text is left to lex.Scanner, which can back up.
//
// Where every match is one character, as with most machines in a textbook,
// there is no state to follow, and a lookup need not wait for the one before.

import (
	"slices"

	"example.com/workbench/formal/lex"
)

// A byteMove is an entry of a byteTable.
type byteMove struct {
	next  uint32 // the offset of the next row
	ended int32  // the match that ends before this byte: a terminal, lex.Skip or lex.None
}

// A byteTable has a row for each state of a lex.Table, and a column for each class of bytes.
type byteTable struct {
	class [256]uint8
	moves []byteMove
	atEnd uint32 // the last column, for the end of the text
	start uint32
	// letters gives each byte's match, or lex.None. It is nil if a byte that
	// is a whole character can be the start of a longer match.
	letters *[256]int32
}

// dead is the offset of the row that leads only to itself.
const dead = uint32(lex.TableDead)

func newByteTable(dfa *lex.Table) *byteTable {
	if dfa == nil {
		return nil
	}
	width := dfa.Classes + 1
	t := &byteTable{class: dfa.Class, atEnd: uint32(dfa.Classes), start: uint32(int(lex.TableStart) * width), letters: lettersOf(dfa)}
	t.moves = make([]byteMove, 0, len(dfa.Accept)*width)
	first := rowOf(dfa, lex.TableStart)
	for state, match := range dfa.Accept {
		for class, next := range rowOf(dfa, int32(state)) {
			move := byteMove{uint32(int(next) * width), lex.None}
			if next == lex.TableDead && match != lex.None {
				move = byteMove{uint32(int(first[class]) * width), match}
			}
			t.moves = append(t.moves, move)
		}
		t.moves = append(t.moves, byteMove{dead, match})
	}
	return t
}

func rowOf(dfa *lex.Table, state int32) []int32 {
	return dfa.Next[int(state)*dfa.Classes:][:dfa.Classes]
}

func lettersOf(dfa *lex.Table) *[256]int32 {
	var letters [256]int32
	for b := range letters {
		state := rowOf(dfa, lex.TableStart)[dfa.Class[b]]
		if b < 0x80 && slices.Max(rowOf(dfa, state)) != lex.TableDead {
			return nil
		}
		letters[b] = dfa.Accept[state]
	}
	return &letters
}

// tokens holds a chunk of them. With an array for each field, one index serves all.
type tokens struct {
	terminal, start, end [chunk]int32
}

func (t *tokens) set(i uint, terminal, start, end int32) {
	i %= chunk
	t.terminal[i], t.start[i], t.end[i] = terminal, start, end
}

// A scanner gives the tokens of a text a chunk at a time.
type scanner struct {
	tokens
	*Program
	text []byte
	at   int    // the next byte to read
	from int    // the start of the match that is being read
	row  uint32 // dead once the careful scanner has taken over
	done bool   // no token is left: the end marker has been given, or nothing matches at from

	careful *lex.Scanner
	base    int // where it took over; -1 before that
}

func (s *scanner) begin(text []byte) {
	s.text, s.at, s.from, s.row, s.done, s.base = text, 0, 0, dead, false, -1
	if s.bytes != nil {
		s.row = s.bytes.start
	}
}

// next finds some more tokens, perhaps none, and returns how many.
func (s *scanner) next() (n uint) {
	end := min(len(s.text), s.at+chunk-2)
	if s.row == dead {
		n = s.readCarefully()
	} else if s.bytes.letters != nil && s.from == s.at {
		n = s.readLetters(end)
	}
	if s.row != dead && s.from < len(s.text) {
		if n = s.read(n, end); end == len(s.text) {
			if match := s.bytes.moves[s.row+s.bytes.atEnd].ended; match != lex.None {
				s.set(n, match, int32(s.from), int32(end))
				n, s.from = n+isTerminal(match), end
			}
			s.row = dead
		}
	}
	if s.from == len(s.text) {
		s.set(n, s.endMarker, int32(s.from), int32(s.from))
		n, s.done = n+1, true
	}
	return n
}

// isTerminal is 1 for a terminal, and 0 for lex.Skip and lex.None.
func isTerminal(match int32) uint { return uint(^uint32(match) >> 31) }

// read goes on from token n up to the offset end, and returns the new number of tokens.
func (s *scanner) read(n uint, end int) uint {
	class, moves, text := &s.bytes.class, s.bytes.moves, s.text[:end]
	row, from := uint(s.row), int32(s.from)
	for at := uint(s.at); at < uint(len(text)); at++ {
		move := &moves[row+uint(class[text[at]])]
		ended := move.ended
		row = uint(move.next)
		// Every byte writes a token, which the next overwrites unless it is a real one.
		n %= chunk
		s.set(n, ended, from, int32(at))
		if ended != lex.None {
			from = int32(at)
		}
		n += isTerminal(ended)
	}
	s.at, s.row, s.from = end, uint32(row), int(from)
	return n
}

// readLetters is read for as long as each byte is a match.
func (s *scanner) readLetters(end int) (n uint) {
	letters, text, at := s.bytes.letters, s.text[:end], uint(s.at)
	for ; at < uint(len(text)); at++ {
		match := letters[text[at]]
		if match == lex.None {
			break
		}
		n %= chunk
		s.set(n, match, int32(at), int32(at+1))
		n += isTerminal(match)
	}
	s.at, s.from = int(at), int(at)
	return n
}

// readCarefully is read for any text, at the cost of a call for each match.
func (s *scanner) readCarefully() (n uint) {
	if s.base < 0 {
		s.base = s.from
	}
	if s.careful == nil {
		s.careful = s.lexicon.NewScanner()
	}
	for n < chunk-1 && s.from < len(s.text) {
		match, end := s.careful.Next(s.text[s.base:], s.from-s.base)
		if match == lex.None {
			s.done = true
			break
		}
		s.set(n, match, int32(s.from), int32(s.base+end))
		n, s.from = n+isTerminal(match), s.base+end
	}
	return n
}
