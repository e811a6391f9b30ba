package lex

// The scanner runs a lazy DFA until it dies, and backs up to the last place
// where it accepted. That alone is quadratic: x+y over xx…x reads to the end
// from every x. So, after Reps, it remembers the states from which it has read
// on in vain, and stops when it meets them again. That makes it linear.

import (
	"slices"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
)

const (
	cacheBytes = 8 << 20
	// Failures are remembered only at checkpoints, about so many bytes apart.
	stride = 32
)

// A Scanner serves one goroutine.
type Scanner struct {
	lexicon        *Lexicon
	exact, byTwins matcher
}

// NewScanner returns a scanner.
func (l *Lexicon) NewScanner() *Scanner {
	dfa := automaton.NewLazy(l.nfa, cacheBytes)
	return &Scanner{l, matcher{dfa: dfa, symbols: l.symbols}, matcher{dfa: dfa, symbols: l.symbols, twins: true}}
}

// Scan appends the tokens of text to dst. It stops at the first place where
// nothing matches, so stop is len(text) if all is well.
func (s *Scanner) Scan(dst []Token, text []byte) (tokens []Token, stop int) {
	for stop < len(text) {
		matched, end := s.Next(text, stop)
		if matched == None {
			break
		}
		if matched != Skip {
			dst = append(dst, Token{matched, int32(stop), int32(end)})
		}
		stop = end
	}
	return dst, stop
}

// Next returns the match that starts at a byte of text: a terminal, Skip or
// None, and its end. The calls for one text must start at 0 and go forwards.
func (s *Scanner) Next(text []byte, start int) (matched int32, end int) {
	if start == 0 {
		s.exact.failed, s.byTwins.failed = nil, nil
	}
	label, end := s.exact.longest(text, start)
	if label == automaton.Reject {
		label, end = s.byTwins.longest(text, start)
	}
	return s.lexicon.Matched(label), end
}

// A matcher finds longest matches in one text.
type matcher struct {
	dfa     *automaton.Lazy
	symbols *automaton.CharacterMap
	twins   bool // read full-width punctuation and curly primes as ASCII
	// failed holds, for each checkpoint from first on, the states of the NFA
	// that accept nothing further on. Unlike the DFA's, they outlive its cache.
	failed [][]automaton.State
	first  int
}

func (m *matcher) longest(text []byte, start int) (label int32, end int) {
	label, end = automaton.Reject, start
	state, at := automaton.State(0), start
	for at < len(text) {
		r, size := rune(text[at]), 1
		if r >= utf8.RuneSelf {
			r, size = m.decode(text[at:])
		}
		if state = m.dfa.Step(state, m.symbols.Symbol(r)); state == automaton.Dead {
			break
		}
		if accept := m.dfa.Accept(state); accept != automaton.Reject {
			label, end = accept, at+size
		} else if m.failed != nil && atCheckpoint(at+size, size) && m.hasFailed(state, at+size) {
			break
		}
		at += size
	}
	if at-end > stride {
		m.remember(text[:at], start, end)
	}
	return label, end
}

// decode returns the first character of text, or -1 if that is not UTF-8.
func (m *matcher) decode(text []byte) (r rune, size int) {
	r, size = utf8.DecodeRune(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return -1, 1
	case m.twins:
		return alphabet.Twin(r), size
	}
	return r, size
}

// atCheckpoint reports whether a character of the given size, which ends at
// the byte at, is the first to end in its stride.
func atCheckpoint(at, size int) bool { return at%stride < size }

func (m *matcher) hasFailed(state automaton.State, at int) bool {
	i := at/stride - m.first
	if i < 0 || i >= len(m.failed) {
		return false
	}
	for _, member := range m.dfa.Members(state) {
		if _, failed := slices.BinarySearch(m.failed[i], member); !failed {
			return false
		}
	}
	return true
}

// remember reads text again from start, and notes the states that it is in after end.
func (m *matcher) remember(text []byte, start, end int) {
	if passed := end/stride - m.first; passed >= len(m.failed) {
		m.failed, m.first = nil, end/stride
	} else if passed > 0 {
		m.failed, m.first = m.failed[passed:], end/stride
	}
	state := automaton.State(0)
	for at := start; at < len(text); {
		r, size := m.decode(text[at:])
		state, at = m.dfa.Step(state, m.symbols.Symbol(r)), at+size
		if i := at/stride - m.first; at > end && i >= 0 && atCheckpoint(at, size) {
			for i >= len(m.failed) {
				m.failed = append(m.failed, nil)
			}
			states := append(m.failed[i], m.dfa.Members(state)...)
			slices.Sort(states)
			m.failed[i] = slices.Compact(states)
		}
	}
}
