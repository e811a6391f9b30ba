package linear

import "example.com/workbench/formal/lex"

// Stuck says where a run stopped that does not accept.
type Stuck struct {
	// Token is the one that could not be read. At the end of the text it is
	// empty, and so it is where nothing matches; its Terminal is then lex.None.
	Token    lex.Token
	Expected []int32 // the terminals that could have been read there, in order
	CanEnd   bool    // whether the text up to there is accepted
}

// Explain says where the run on text gets stuck, in linear time. It returns
// false unless the text is surely rejected. A parser reads no terminal that no
// sentence has at that place, unless precedence forbids them all later; a
// machine may read on although it can no longer accept.
func (t *Translator) Explain(text []byte) (Stuck, bool) {
	f, end := &t.follower, t.scanner.end
	var stuck Stuck
	switch t.run(text, len(text)+1, nil) {
	case unknown:
		stuck.Token = lex.Token{Terminal: lex.None, Start: int32(t.scanner.start), End: int32(t.scanner.start)}
	case rejected:
		// The run may have popped on the way to its verdict, so it is made again up to the token.
		if stuck.Token = f.last; t.run(text, int(f.last.Start), nil) != unknown {
			return Stuck{}, false
		}
		if stuck.Token.Terminal == end {
			stuck.Token.Terminal = lex.None
		}
	default:
		return Stuck{}, false
	}
	for terminal := range end + 1 {
		switch verdict := f.try(terminal); {
		case verdict == unsure:
			return Stuck{}, false
		case verdict == accepted || verdict == ambiguous:
			stuck.CanEnd = true
		case verdict != rejected:
			stuck.Expected = append(stuck.Expected, terminal)
		}
	}
	return stuck, true
}

// try returns the state that a terminal would lead to, and leaves the run as it is.
func (f *follower) try(terminal int32) state {
	if f.isFull() {
		f.state = f.restart(f.state)
	}
	next := f.step(f.state, terminal).next
	for height := len(f.stack); next < 0; height-- {
		next = f.step(next, f.stack[height-1]).next
	}
	return next
}
