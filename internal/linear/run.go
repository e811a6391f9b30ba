package linear

// A run over one text: by the table of steps while that pays, and otherwise move by move.

import "example.com/workbench/internal/limit"

// A run is the first two loops.
type run struct {
	scanner
	follower
	// Once the table has been given up, whole is the configuration, with all of the stack in its window.
	whole configuration
	ops   []op
	last  uint // the index of the lookahead at the verdict
}

func (r *run) span(token int32) span {
	i := uint32(token) % chunk
	return span{r.start[i], r.end[i]}
}

// over takes the steps for the tokens of text that start before the offset
// stop, the end marker being one of them. It returns their verdict, if they
// reach one. The writer may be nil.
func (r *run) over(text []byte, stop int, w writer) state {
	if len(text) > longestText {
		return unsure
	}
	r.begin(text, w)
	for limit.Check() == nil {
		tokens := r.next()
		for tokens > 0 && int(r.start[tokens-1]) >= stop {
			tokens, r.done = tokens-1, true
		}
		switch verdict := r.take(tokens, w); {
		case verdict == full:
			// The next table has shorter windows unless this one has served other texts, so this ends.
			r.renew()
			r.begin(text, w)
		case verdict != unknown || r.done:
			r.served += r.from
			return verdict
		}
	}
	return unsure
}

func (r *run) begin(text []byte, w writer) {
	r.scanner.begin(text)
	if r.givenUp() {
		r.whole = r.table.automaton.start(r.whole.window[:0])
	} else {
		r.follower.begin()
	}
	if w != nil {
		w.begin(text)
	}
}

// take takes the steps for the first so many tokens of the chunk, and returns their verdict or unknown.
func (r *run) take(tokens uint, w writer) state {
	if r.givenUp() {
		return r.interpret(tokens, w)
	}
	for i, events := uint(0), uint(0); i < tokens; {
		if i, events = r.follow(r.terminal[:tokens], i); w != nil && events > 0 {
			w.write(r, events)
		}
		if r.state.isVerdict() {
			r.last = i
			return r.state
		}
	}
	return unknown
}

// interpret is take without a table.
func (r *run) interpret(tokens uint, w writer) state {
	for r.last = 0; r.last < tokens; {
		var result outcome
		result, r.ops = r.table.advanceWhole(&r.whole, r.terminal[r.last], r.ops[:0])
		if w != nil && len(r.ops) > 0 {
			w.apply(r.ops, r.span(int32(r.last)))
		}
		if result == readToken {
			r.last++
		} else if result != moved {
			return verdictOf(result, &r.whole)
		}
	}
	return unknown
}

// configuration returns that of a run which awaits a token, with all of the stack.
func (r *run) configuration() configuration {
	if r.givenUp() {
		return r.whole
	}
	var stack []int32
	for _, segment := range r.stack {
		stack = unpack(stack, r.segments.Keys[segment])
	}
	key := r.key(r.state)
	return configuration{key.control, unpack(stack, key.window)}
}
