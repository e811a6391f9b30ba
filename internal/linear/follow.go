package linear

// Running the table. A step either reads a token or pops a segment, and only
// one that reads may push, so the steps are linear in the number of tokens.

import "slices"

// events holds a chunk of effects, each with the index of the token that was the lookahead.
type events struct {
	effect, token [chunk]int32
}

// add writes event n, and returns the new number of events: one that puts nothing out is not counted.
func (e *events) add(n uint, effect int32, token uint) uint {
	n %= chunk
	e.effect[n], e.token[n] = effect, int32(token)
	return n + uint(uint32(-effect)>>31)
}

// A follower is a table with a run in progress.
type follower struct {
	events
	table
	state state
	stack []int32 // of segments
}

func (f *follower) begin() {
	f.state, f.stack = f.opening.next, append(f.stack[:0], f.opening.push...)
}

// follow takes the steps for terminals[i:], until the events fill a chunk or
// a verdict is reached. It returns the index of the next terminal to be read,
// and the number of events.
func (f *follower) follow(terminals []int32, i uint) (next, n uint) {
	for {
		if f.state >= firstRow {
			// A token that is read makes at most one event, so glide need not count them.
			i, n = f.glide(terminals[:min(uint(len(terminals)), i+chunk-1-n)], i, n)
		}
		if i == uint(len(terminals)) || n >= chunk-1 {
			return i, n
		}
		on := terminals[i]
		if f.state < 0 {
			top := len(f.stack) - 1
			on, f.stack = f.stack[top], f.stack[:top]
		}
		s := f.step(f.state, on)
		if s.next == pushing {
			long := &f.long[s.effect]
			for _, segment := range long.push { // as a rule one, for which a call to copy is dear
				f.stack = append(reserve(f.stack, 1), segment)
			}
			s = long.step
		}
		f.state, n = s.next, f.add(n, s.effect, i)
		if f.state >= firstRow {
			i++
		}
		if f.state.isVerdict() {
			return i, n
		}
	}
}

// glide is follow for the usual steps: those that are in a row, read their token and push nothing.
func (f *follower) glide(terminals []int32, i, n uint) (uint, uint) {
	rows, row := f.rows, uint(f.state)
	for ; i < uint(len(terminals)); i++ {
		column := uint(uint32(terminals[i]))
		if column >= widestRow {
			break
		}
		s := &rows[row+column]
		if s.next < firstRow {
			break
		}
		row = uint(uint32(s.next))
		n = f.add(n, s.effect, i)
	}
	f.state = state(row)
	return i, n
}

// reserve makes room for n more elements. It doubles a slice that is full,
// where append would copy a long one over and over.
func reserve[T any](s []T, n int) []T {
	if cap(s)-len(s) < n {
		return slices.Grow(s, max(n, len(s)))
	}
	return s
}
