package linear

// The table of steps, filled in as a lazy DFA is.
//
// A state of the table is a configuration: the control and a window on the top
// of the stack. Most tokens change only that, however many moves they take, so
// a chain of unit rules or of ε-moves costs one lookup. When the window gets
// too long, its lower part goes onto the real stack as one symbol, a segment.
// When it is too short, the step ends in a waiting state, whose own steps are
// looked up by the segment that is popped.
//
// A table that outgrows its memory starts afresh. If it filled up before it
// had been of much use, the next has shorter windows, of which there are
// fewer, and in the end there is no table.

import (
	"encoding/binary"
	"slices"

	"example.com/workbench/internal/graph"
)

// A state is the offset of its row, or negative if it is waiting, or one of these.
type state int32

const (
	unknown state = iota // the step has not been found yet
	pushing              // the step is in table.long, at the index that stands for its effect
	accepted
	rejected
	ambiguous // accepted, perhaps with several outputs
	unsure
	full // the table has no room for the step
	firstRow
)

func (s state) isVerdict() bool { return accepted <= s && s <= full }

// A step is all the moves up to the reading of a token, or as many as a window allows.
type step struct {
	next   state
	effect int32 // an index into table.effects, or 0 if it puts nothing out
}

// A longStep is a step that pushes segments.
type longStep struct {
	step
	push []int32
}

// A stateKey is what a state stands for.
type stateKey struct {
	control
	lookahead int32 // of a waiting state
	window    string
}

const (
	// A window that is longer than longestWindow after a step is cut down to about a third of that.
	longestWindow = 12
	// longestWait bounds the window of a waiting state, which is copied at each pop.
	longestWait = 1 << 8
	// widestRow bounds the columns of a row. Steps on later terminals are hashed.
	widestRow = 64

	tableBytes = 4 << 20
	entryBytes = 100 // roughly, of anything that is kept in a map
	// A table has paid if it has served this many bytes of text for each step
	// that it has found, and for each symbol that its windows may hold.
	bytesPerStep = 20
)

type table struct {
	*Program
	width  uint32
	rows   []step
	hashed stepHash // by state and then segment or terminal
	long   []longStep

	opening   longStep                  // what comes before the first token
	ready     graph.Numbering[stateKey] // the states with rows
	waiting   graph.Numbering[stateKey]
	segments  graph.Numbering[string]
	effects   []effect
	effectIDs graph.Numbering[string]

	longest       int // of a window after a step; 0 once tables have been given up
	bytes, room   int
	found, served int // steps, and bytes of text
	scratch       struct {
		window []int32
		ops    []op
		key    []byte
	}
}

func newTable(p *Program, longest, room int) table {
	t := table{Program: p, width: uint32(min(p.endMarker+1, widestRow)), longest: longest, room: room}
	if !t.givenUp() {
		t.rows, t.hashed = make([]step, firstRow), stepHash{slots: make([]slot, 16)}
		t.effectOf(nil)
		start := t.automaton.start(nil)
		t.opening = t.settle(&start)
	}
	return t
}

func (t *table) givenUp() bool { return t.longest == 0 }

// renew replaces a table that is full.
func (t *table) renew() {
	if t.served <= bytesPerStep*t.longest*t.found {
		t.longest = (t.longest + 1) / 4 // 12, 3, 1, 0
	}
	*t = newTable(t.Program, t.longest, t.room)
}

func (t *table) key(s state) stateKey {
	if s < 0 {
		return t.waiting.Keys[^s]
	}
	return t.ready.Keys[uint32(s-firstRow)/t.width]
}

func (t *table) readyState(key stateKey) state {
	known := len(t.ready.Keys)
	number := t.ready.Number(key)
	if int(number) == known {
		t.rows = append(t.rows, make([]step, t.width)...)
		t.bytes += entryBytes + len(key.window) + 8*int(t.width)
	}
	return firstRow + state(number)*state(t.width)
}

func (t *table) waitingState(key stateKey) state {
	known := len(t.waiting.Keys)
	number := t.waiting.Number(key)
	if int(number) == known {
		t.bytes += entryBytes + len(key.window)
	}
	return ^state(number)
}

// step returns the step from a state on a terminal, or from a waiting state on a segment.
func (t *table) step(s state, on int32) step {
	if s > 0 && uint32(on) < t.width {
		if t.rows[int32(s)+on].next == unknown {
			found := t.find(s, on)
			t.rows[int32(s)+on] = found
		}
		return t.rows[int32(s)+on]
	}
	if known := t.hashed.find(s, on); known.from != unknown {
		return known.step
	}
	found := t.find(s, on)
	t.hashed.add(slot{s, on, found})
	t.bytes += entryBytes / 2
	return found
}

// find works a step out, move by move.
func (t *table) find(s state, on int32) step {
	if t.bytes > t.room {
		return step{next: full}
	}
	t.found++
	key, window, lookahead := t.key(s), t.scratch.window[:0], on
	if s < 0 {
		window, lookahead = unpack(window, t.segments.Keys[on]), key.lookahead
	}
	c := configuration{key.control, unpack(window, key.window)}
	result, ops := t.advance(&c, lookahead, t.scratch.ops[:0])
	t.scratch.window, t.scratch.ops = c.window, ops
	switch {
	case result == needsStack && len(c.window) > longestWait:
		return step{next: full}
	case result == needsStack:
		return step{t.waitingState(stateKey{c.control, lookahead, t.pack(c.window)}), t.effectOf(ops)}
	case result != readToken:
		return step{verdictOf(result, &c), t.effectOf(ops)}
	}
	rest := t.settle(&c)
	if rest.effect = t.effectOf(ops); rest.push == nil {
		return rest.step
	}
	t.long = append(t.long, rest)
	t.bytes += entryBytes/2 + 4*len(rest.push)
	return step{pushing, int32(len(t.long) - 1)}
}

// settle returns the state for a configuration that awaits a token, and the segments cut from its window.
func (t *table) settle(c *configuration) longStep {
	var rest longStep
	cut := 0
	if len(c.window) > t.longest {
		cut = len(c.window) - t.longest/3 - 1
	}
	for symbols := range slices.Chunk(c.window[:cut], 2*t.longest) {
		rest.push = append(rest.push, t.segments.Number(t.pack(symbols)))
	}
	rest.next = t.readyState(stateKey{control: c.control, window: t.pack(c.window[cut:])})
	return rest
}

// effectOf returns the number of the effect of some operations.
func (t *table) effectOf(ops []op) int32 {
	if t.outputs.style == streamStyle {
		// A stream has no values to keep count of, so more steps have no effect.
		ops = slices.DeleteFunc(ops, func(o op) bool { return o.kind == insertNothing })
	}
	key := t.scratch.key[:0]
	for _, o := range ops {
		key = o.appendKey(key)
	}
	t.scratch.key = key
	number := t.effectIDs.Number(string(key))
	if int(number) == len(t.effects) {
		t.effects = append(t.effects, t.outputs.newEffect(ops))
		t.bytes += 2*entryBytes + 2*len(key)
	}
	return number
}

// pack turns symbols into a string, which can be a map's key, and unpack appends them again.
func (t *table) pack(symbols []int32) string {
	t.scratch.key = t.scratch.key[:0]
	for _, symbol := range symbols {
		t.scratch.key = binary.LittleEndian.AppendUint32(t.scratch.key, uint32(symbol))
	}
	return string(t.scratch.key)
}

func unpack(symbols []int32, packed string) []int32 {
	for ; len(packed) > 0; packed = packed[4:] {
		symbols = append(symbols, int32(binary.LittleEndian.Uint32([]byte(packed[:4]))))
	}
	return symbols
}
