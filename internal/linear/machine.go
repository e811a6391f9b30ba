package linear

// A deterministic finite or pushdown machine as an automaton.

import (
	"cmp"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
)

const (
	// bottom lies under a machine's stack, so that a window can show that it is empty.
	bottom int32 = -1
	// nothing is the first symbol of an empty string.
	nothing int32 = -2
)

type transducer struct {
	*machine.Machine
	// sorted holds each state's moves, by the first symbols that they read and pop.
	sorted [][]indexedMove
	writes [][]op // by move
	// taken is what a terminal puts out that is not the last which its move reads.
	taken []op
}

type indexedMove struct{ read, pop, move int32 }

func compareMoves(a, b indexedMove) int {
	return cmp.Or(cmp.Compare(a.read, b.read), cmp.Compare(a.pop, b.pop))
}

// ForMachine returns the program of a machine that has disjoint classes and no
// clash. The lexicon is that of its input alphabet.
func ForMachine(m *machine.Machine, lexicon *lex.Lexicon, separator string) *Program {
	o := newOutputs(separator, streamStyle)
	t := &transducer{Machine: m, sorted: make([][]indexedMove, len(m.States)), writes: make([][]op, len(m.Moves))}
	if slices.ContainsFunc(m.Moves, needsValues) {
		t.taken, o.style = []op{pushToken}, postfixStyle
	}
	reach, size := 1, len(m.StackStart)
	for i, move := range m.Moves {
		t.sorted[move.From] = append(t.sorted[move.From], indexedMove{first(move.Read), first(move.Pop), int32(i)})
		if needsValues(move) || len(move.Read) > 1 && t.taken != nil {
			t.writes[i] = o.fromValues(move.Read, move.Output)
		} else {
			t.writes[i] = o.fromLookahead(move.Output)
		}
		reach, size = max(reach, len(move.Pop)), size+1+len(move.Push)
	}
	for _, moves := range t.sorted {
		slices.SortFunc(moves, compareMoves)
	}
	return newProgram(t, o, lexicon, len(m.Input), reach, size)
}

// needsValues reports whether a move's output takes more than the text of the last token read.
func needsValues(move machine.Move) bool {
	return slices.ContainsFunc(move.Output, func(item alphabet.Item) bool {
		return item.Kind == alphabet.ActionItem || item.Kind == alphabet.CopyItem && item.At < len(move.Read)-1
	})
}

func first[S ~int32](symbols []S) int32 {
	if len(symbols) == 0 {
		return nothing
	}
	return int32(symbols[0])
}

func (t *transducer) start(window []int32) configuration {
	return configuration{control{state: int32(t.Start)}, push(append(window, bottom), t.StackStart)}
}

func push(window []int32, symbols []machine.StackSymbol) []int32 {
	for _, symbol := range slices.Backward(symbols) {
		window = append(window, int32(symbol))
	}
	return window
}

func (t *transducer) move(c *configuration, lookahead int32, ops []op) (outcome, []op) {
	if len(c.window) == 0 {
		return needsStack, ops
	}
	if int(lookahead) == len(t.Input) && c.read == 0 && t.accepts(c) {
		if c.accepted = true; c.wroteSince {
			return acceptedAgain, ops
		}
	}
	i, result := t.find(c, lookahead)
	if result != moved {
		return result, ops
	}
	move := &t.Moves[i]
	if len(move.Read) > int(c.read)+1 {
		c.partial, c.read = i, c.read+1
		return readToken, append(ops, t.taken...)
	}
	c.state, c.partial, c.read = int32(move.To), 0, 0
	c.window = push(c.window[:len(c.window)-len(move.Pop)], move.Push)
	if c.accepted {
		// The output is complete, unless the machine accepts once more.
		c.wroteSince = c.wroteSince || len(move.Output) > 0
		return moved, ops
	}
	if len(move.Read) > 0 {
		result = readToken
	}
	return result, append(ops, t.writes[i]...)
}

func (t *transducer) accepts(c *configuration) bool {
	if t.Accept == machine.EmptyStack {
		return c.window[len(c.window)-1] == bottom
	}
	return t.Final[c.state]
}

// find returns a move that fits the stack and the input as far as the
// lookahead. If several do, they agree so far, and all read further.
func (t *transducer) find(c *configuration, lookahead int32) (move int32, result outcome) {
	var read []int32 // already, for this move
	next := lookahead
	if c.read > 0 {
		read = t.Moves[c.partial].Read[:c.read]
		next = read[0]
	}
	moves, top := t.sorted[c.state], c.window[len(c.window)-1]
	result = halted
	for _, key := range [...]indexedMove{{next, top, 0}, {next, nothing, 0}, {nothing, top, 0}, {nothing, nothing, 0}} {
		at, _ := slices.BinarySearchFunc(moves, key, compareMoves)
		for ; at < len(moves) && compareMoves(moves[at], key) == 0; at++ {
			m := &t.Moves[moves[at].move]
			if !mayRead(m.Read, read, lookahead) || !agree(m.Pop, c.window) {
				continue
			}
			if len(m.Pop) <= len(c.window) {
				return moves[at].move, moved
			}
			result = needsStack
		}
	}
	return 0, result
}

// mayRead reports whether a move's read goes on from what has been read with the lookahead, or is empty.
func mayRead(all, read []int32, lookahead int32) bool {
	if len(all) <= len(read) {
		return len(read) == 0
	}
	return all[len(read)] == lookahead && slices.Equal(all[:len(read)], read)
}

// agree reports whether pop is on the stack, as far as the window shows.
func agree(pop []machine.StackSymbol, window []int32) bool {
	for i := range min(len(pop), len(window)) {
		if int32(pop[i]) != window[len(window)-1-i] {
			return false
		}
	}
	return true
}
