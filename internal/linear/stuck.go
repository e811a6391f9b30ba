package linear

// Stuck says where a run stopped that does not accept.
type Stuck struct {
	// Start and End are the bytes of the token that could not be read. There
	// are none at the end of the text, and where no terminal matches.
	Start, End int
	Expected   []int32 // the terminals that could have been read there, in order
	CanEnd     bool    // whether the text up to there is accepted
}

// Explain says where the run on text gets stuck, in linear time. It returns
// false unless the text is surely rejected. A parser reads no terminal that no
// sentence has at that place, unless precedence forbids them all later; a
// machine may read on although it can no longer accept.
func (t *Translator) Explain(text []byte) (Stuck, bool) {
	var stuck Stuck
	switch t.over(text, len(text)+1, nil) {
	case unknown:
		stuck.Start, stuck.End = t.from, t.from
	case rejected:
		token := t.span(int32(t.last))
		stuck.Start, stuck.End = int(token.start), int(token.end)
		// The run may have moved on the way to its verdict, so it is made again up to the token.
		if t.over(text, stuck.Start, nil) != unknown {
			return Stuck{}, false
		}
	default:
		return Stuck{}, false
	}
	before, c := t.configuration(), configuration{}
	for terminal := range t.endMarker + 1 {
		c = configuration{before.control, append(c.window[:0], before.window...)}
		result := moved
		for result == moved {
			result, t.ops = t.table.advanceWhole(&c, terminal, t.ops[:0])
		}
		switch {
		case result == gaveUp:
			return Stuck{}, false
		case result == readToken:
			stuck.Expected = append(stuck.Expected, terminal)
		case c.accepted:
			stuck.CanEnd = true
		}
	}
	return stuck, true
}
