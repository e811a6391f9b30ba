package linear

// Running the table. A step either reads a token or pops a segment, and only
// one that reads may push, so the steps are linear in the number of tokens.

import (
	"slices"

	"example.com/workbench/formal/lex"
)

// An event is an effect, with the text of the token that was the lookahead.
type event struct{ effect, start, end int32 }

// A follower is a table with a run in progress.
type follower struct {
	table
	state  state
	stack  []int32   // of segments
	last   lex.Token // the lookahead at the verdict
	events [chunk]event
}

func (f *follower) begin() {
	f.state, f.stack = f.start.next, append(f.stack[:0], f.start.push...)
}

// follow takes steps until the tokens run out, the events fill a chunk, or a
// verdict is reached. It returns how many tokens it has read. The events are
// good until the next call.
func (f *follower) follow(tokens []lex.Token) (taken int, events []event) {
	if f.isFull() {
		f.state = f.restart(f.state)
	}
	n := 0
	for {
		f.stack = reserve(f.stack, len(tokens)+1)
		// Each token read makes at most one event, so glide need not count them.
		taken, n = f.glide(tokens[:min(len(tokens), taken+chunk-1-n)], taken, n)
		if taken == len(tokens) || n >= chunk-1 {
			break
		}
		token, on := tokens[taken], tokens[taken].Terminal
		if f.state < 0 {
			top := len(f.stack) - 1
			on, f.stack = f.stack[top], f.stack[:top]
		}
		s := f.step(f.state, on)
		f.events[n] = event{s.effect, token.Start, token.End}
		n += nonZero(s.effect)
		if f.state = s.next; s.next == several {
			f.state, f.stack = f.long[s.push].next, append(f.stack, f.long[s.push].push...)
		} else if s.push != 0 {
			f.stack = append(f.stack, s.push)
		}
		if f.state >= firstRow {
			taken++
		}
		if f.state.isVerdict() || f.isFull() {
			break
		}
	}
	return taken, f.events[:n]
}

// glide is follow for the usual steps: those that are in a row, and read a
// token. It goes on from tokens[i] and events[n], and returns how far it got.
func (f *follower) glide(tokens []lex.Token, i, n int) (int, int) {
	if f.state < 0 {
		return i, n
	}
	rows, row := f.rows, uint32(f.state)
	stack, height := f.stack[:cap(f.stack)], len(f.stack)
	for ; uint(i) < uint(len(tokens)); i++ {
		token := &tokens[i]
		if uint32(token.Terminal) >= widestRow {
			break
		}
		s := &rows[row+uint32(token.Terminal)]
		if s.next < firstRow {
			break
		}
		f.events[n&(chunk-1)] = event{s.effect, token.Start, token.End}
		n += nonZero(s.effect)
		stack[height] = s.push
		height += nonZero(s.push)
		row = uint32(s.next)
	}
	f.state, f.stack = state(row), stack[:height]
	return i, n
}

// nonZero is 1 for a positive number, and 0 for 0.
func nonZero(n int32) int { return int(uint32(-n) >> 31) }

// reserve makes room for n more elements. It doubles a slice that is full,
// where append would copy a long one over and over.
func reserve[T any](s []T, n int) []T {
	if cap(s)-len(s) < n {
		return slices.Grow(s, max(n, len(s)))
	}
	return s
}
