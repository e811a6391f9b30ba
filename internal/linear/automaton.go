package linear

// What a parser and a machine have in common, and how their moves are gathered
// into a step: all that happens from one token to the next.

import "slices"

// A configuration is a state of the finite control and the top of the stack.
// What lies deeper is not known.
type configuration struct {
	control
	window []int32 // the top last
}

// A control is the finite control of a machine. A parser needs none.
type control struct {
	state int32
	// A move that reads several terminals takes them one by one. The first
	// read terminals of move number partial have been taken.
	partial, read int32
	// At the end of the input: whether it has accepted, and has written since.
	accepted, wroteSince bool
}

// An outcome is what came of asking for one move.
type outcome uint8

const (
	moved         outcome = iota // without reading
	readToken                    // the lookahead has been taken
	needsStack                   // the window is too short to tell; nothing has changed
	halted                       // there is no move, or no need of one
	acceptedAgain                // with more output than the first time
	gaveUp                       // the run is too long
)

// An automaton is deterministic and has a stack.
type automaton interface {
	// start returns the first configuration, whose window it appends to an empty one.
	start(window []int32) configuration
	// move makes the next move on c, and appends what it puts out to ops.
	// If the automaton accepts, that is noted in c.
	move(c *configuration, lookahead int32, ops []op) (outcome, []op)
}

// advance makes moves until one does more than move. An automaton that would
// move for ever counts as halted.
func (p *Program) advance(c *configuration, lookahead int32, ops []op) (outcome, []op) {
	var (
		result outcome
		mark   checkpoint
	)
	for moves := 1; moves <= p.mostMoves; moves++ {
		if result, ops = p.automaton.move(c, lookahead, ops); result != moved {
			return result, ops
		}
		switch {
		case moves < 8: // most runs are too short to be worth watching
		case moves&(moves-1) == 0 || len(c.window) < mark.height:
			mark.set(c, p.reach)
		case mark.recursIn(c):
			return halted, ops
		}
	}
	return gaveUp, ops
}

// advanceWhole is advance where the window is all of the stack. Emptying that
// may take any number of moves, so it stops now and then, with the outcome moved.
func (p *Program) advanceWhole(c *configuration, lookahead int32, ops []op) (outcome, []op) {
	height := len(c.window)
	result, ops := p.advance(c, lookahead, ops)
	if result == gaveUp && len(c.window) < height {
		result = moved
	}
	return result, ops
}

// verdictOf returns the verdict of a run that has ended in c.
func verdictOf(result outcome, c *configuration) state {
	switch {
	case result == acceptedAgain:
		return ambiguous
	case result != halted:
		return unsure
	case c.accepted:
		return accepted
	}
	return rejected
}

// A checkpoint finds endless runs, as Brent's method finds cycles. While the
// stack is no lower than at the checkpoint, moves depend only on the control
// and the top symbols that it had then. If those come back, so will the moves,
// for ever. Every endless run has such a place, and checkpoints that are set
// ever further apart, and again whenever the stack gets lower, arrive at it.
type checkpoint struct {
	configuration
	height int
}

func (k *checkpoint) set(c *configuration, reach int) {
	k.control, k.height = c.control, len(c.window)
	k.window = append(k.window[:0], c.window[max(k.height-reach, 0):]...)
}

func (k *checkpoint) recursIn(c *configuration) bool {
	return k.control == c.control && slices.Equal(k.window, c.window[len(c.window)-len(k.window):])
}
