package linear

// The scanner's DFA, joined end to start: where a match can go no further, the
// byte that ends it begins the next. So each byte costs one lookup, and none is
// read twice. That is the longest match unless the DFA dies where it does not
// accept; from there on the text is left to lex.Scanner, which can back up.

import "example.com/workbench/formal/lex"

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
}

// dead is the offset of the row that leads only to itself.
const dead = uint32(lex.TableDead)

func newByteTable(dfa *lex.Table) *byteTable {
	if dfa == nil {
		return nil
	}
	width := dfa.Classes + 1
	t := &byteTable{class: dfa.Class, atEnd: uint32(dfa.Classes), start: uint32(int(lex.TableStart) * width)}
	t.moves = make([]byteMove, 0, len(dfa.Accept)*width)
	first := dfa.Next[int(lex.TableStart)*dfa.Classes:]
	for state, match := range dfa.Accept {
		for class, next := range dfa.Next[state*dfa.Classes:][:dfa.Classes] {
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

// A scanner gives the tokens of a text a chunk at a time.
type scanner struct {
	*Program
	text   []byte
	at     int    // the next byte to read
	start  int    // of the match that is being read
	row    uint32 // dead once the careful scanner has taken over
	done   bool   // no token is left: the end marker has been given, or nothing matches at start
	tokens [chunk]lex.Token

	careful *lex.Scanner
	base    int // where it took over; -1 before that
}

func (s *scanner) begin(text []byte) {
	s.text, s.at, s.start, s.row, s.done, s.base = text, 0, 0, dead, false, -1
	if s.bytes != nil && len(text) > 0 {
		s.row = s.bytes.start
	}
}

// next returns some more tokens, perhaps none. They are good until the next call.
func (s *scanner) next() []lex.Token {
	n := 0
	if s.row == dead {
		n = s.readCarefully()
	} else if n = s.read(min(len(s.text), s.at+chunk-2)); s.at == len(s.text) {
		if match := s.bytes.moves[s.row+s.bytes.atEnd].ended; match != lex.None {
			s.tokens[n] = lex.Token{Terminal: match, Start: int32(s.start), End: int32(s.at)}
			n, s.start = n+isTerminal(match), s.at
		}
		s.row = dead
	}
	if s.start == len(s.text) {
		s.tokens[n] = lex.Token{Terminal: s.end, Start: int32(s.start), End: int32(s.start)}
		n, s.done = n+1, true
	}
	return s.tokens[:n]
}

// isTerminal is 1 for a terminal, and 0 for lex.Skip and lex.None.
func isTerminal(match int32) int { return int(^uint32(match) >> 31) }

// read goes on to the offset end, and returns how many tokens have ended.
func (s *scanner) read(end int) int {
	class, moves, text := &s.bytes.class, s.bytes.moves, s.text[:end]
	row, start, n := s.row, int32(s.start), 0
	for at := uint(s.at); at < uint(len(text)); at++ {
		move := moves[row+uint32(class[text[at]])]
		// Every byte writes a token, which the next overwrites unless it is a real one.
		s.tokens[n&(chunk-1)] = lex.Token{Terminal: move.ended, Start: start, End: int32(at)}
		n += isTerminal(move.ended)
		if move.ended != lex.None {
			start = int32(at)
		}
		row = move.next
	}
	s.at, s.row, s.start = end, row, int(start)
	return n
}

// readCarefully is read for any text, at the cost of a call for each match.
func (s *scanner) readCarefully() int {
	if s.base < 0 {
		s.base = s.start
	}
	n := 0
	for n < chunk-1 && s.start < len(s.text) {
		if s.careful == nil {
			s.careful = s.lexicon.NewScanner()
		}
		match, end := s.careful.Next(s.text[s.base:], s.start-s.base)
		if match == lex.None {
			s.done = true
			break
		}
		s.tokens[n] = lex.Token{Terminal: match, Start: int32(s.start), End: int32(s.base + end)}
		n, s.start = n+isTerminal(match), s.base+end
	}
	return n
}
