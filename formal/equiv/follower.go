package equiv

// A follower is a pushdown machine that tries to keep up with a leader, who reads
// and writes symbols in an order of its own. It sees only the top of its stack.
// It may give up any run at any time: that can lose a proof, but never make one.

import (
	"encoding/binary"
	"slices"
	"strings"

	"example.com/workbench/formal/internal/draft"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
)

// A word is a string of numbers, each width bytes long, so that it can be part of a key.
type word = string

const width = 4

func wordOf[N ~int32](numbers ...N) word {
	var w []byte
	for _, n := range numbers {
		w = binary.BigEndian.AppendUint32(w, uint32(n))
	}
	return word(w)
}

// An event is one thing that a simple rule or a move does.
type event struct {
	// read is a letter, doubled, plus one if it is copied; or none. Copies keep their
	// order, so sides that agree on this and on writing "a copy" write the same text.
	read  int32
	write word
	call  int32 // a nonterminal, or none
}

// events cuts up a simple rule. Its output symbols are numbered by texts.
func events(rule draft.Rule, texts *graph.Numbering[string]) (events []event) {
	for _, piece := range rule.Pieces() {
		switch {
		case len(piece.Right) == 0:
			events = append(events, event{none, wordOf(texts.Number(piece.Output[0].Text)), none})
		case !piece.Right[0].IsTerminal():
			events = append(events, event{none, "", int32(piece.Right[0].Index())})
		case len(piece.Output) == 0:
			events = append(events, event{2 * int32(piece.Right[0]), "", none})
		default:
			events = append(events, event{2*int32(piece.Right[0]) + 1, wordOf(^int32(piece.Right[0])), none})
		}
	}
	return events
}

// A followerMove reads at most one letter.
type followerMove struct {
	to               machine.State
	read             int32
	pop, push, write word
}

type situation struct {
	state machine.State
	top   word // empty for the moves that pop nothing
}

// A program is a machine whose moves are ready for a follower.
type program struct {
	predictor
	moves  map[situation][]followerMove
	pops   []bool // by state: whether any of its moves pops
	bottom word   // marks the true end of the stack
}

// newProgram returns nil if a move of m writes copies out of order.
func newProgram(m predictor, texts *graph.Numbering[string]) *program {
	p := &program{m, map[situation][]followerMove{}, make([]bool, len(m.States)), wordOf(int32(len(m.Stack)))}
	add := func(from machine.State, move followerMove) {
		at := situation{from, move.pop[:min(width, len(move.pop))]}
		p.moves[at], p.pops[from] = append(p.moves[at], move), p.pops[from] || move.pop != ""
	}
	for _, move := range m.Moves {
		rule := draft.OfMove(move)
		if !rule.IsSimple() {
			return nil
		}
		from, part := move.From, followerMove{read: none, pop: wordOf(move.Pop...), push: wordOf(move.Push...)}
		for _, e := range events(rule, texts) {
			if e.read != none && part.read != none {
				part.to, p.pops = machine.State(len(p.pops)), append(p.pops, false)
				add(from, part)
				from, part = part.to, followerMove{read: none}
			}
			part.read, part.write = max(part.read, e.read), part.write+e.write
		}
		part.to = move.To
		add(from, part)
	}
	return p
}

// A stance is a configuration of the follower, as far as it is known, and how it stands to the leader.
type stance struct {
	state machine.State
	stack word
	// Output that only the leader has written so far, or only the follower.
	owed, extra word
	// A letter that only the leader has read so far, or only the follower; or none.
	unread, guessed int32
}

// A timing says when the follower reads.
type timing uint8

const (
	inStep  timing = iota
	early          // it may guess the next letter, to write what the leader has
	lagging        // it reads a letter only when the leader has read the next
)

type follower struct {
	*program
	timing  timing
	budget  *budget
	stances graph.Numbering[stance]
	after   map[stanceEvent][]int32
	met     stanceSet // by the latest search
}

// A stanceSet keeps its order. Most are so small that hashing would cost more than it saves.
type stanceSet struct {
	list   []stance
	beyond map[stance]bool // all but the first few
}

func (set *stanceSet) restart(first stance) { set.list, set.beyond = append(set.list[:0], first), nil }

func (set *stanceSet) add(s stance) {
	const few = 32
	if slices.Contains(set.list[:min(len(set.list), few)], s) || set.beyond[s] {
		return
	}
	if set.list = append(set.list, s); len(set.list) > few {
		if set.beyond == nil {
			set.beyond = map[stance]bool{}
		}
		set.beyond[s] = true
	}
}

type stanceEvent struct {
	stance int32
	event
}

// follow returns the stances that the follower may be in after the leader has read or written.
func (f *follower) follow(from int32, e event) []int32 {
	key := stanceEvent{from, e}
	if to, known := f.after[key]; known {
		return to
	}
	stances := []stance{f.stances.Keys[from]}
	if e.read != none {
		stances = f.hear(stances[0], e.read)
	}
	var to []int32
	for _, s := range stances {
		var ok bool
		if s.extra, s.owed, ok = catchUp(s.extra, s.owed, e.write); !ok {
			continue
		}
		// It may write now what it owes, or later.
		to = append(to, f.stances.Number(s))
		if e.write != "" && s.owed != "" {
			for _, paid := range f.reach(s, f.timing == early, func(s stance) bool { return s.owed == "" }) {
				to = append(to, f.stances.Number(paid))
			}
		}
	}
	f.after[key] = to
	return to
}

// catchUp lets one party write a word, given what the other is ahead of it by, and it of the other.
func catchUp(behind, ahead, written word) (stillBehind, nowAhead word, ok bool) {
	common := min(len(behind), len(written))
	return behind[common:], ahead + written[common:], behind[:common] == written[:common]
}

func (f *follower) hear(s stance, letter int32) []stance {
	hasRead := func(s stance) bool { return s.unread == none }
	switch {
	case s.guessed == letter:
		s.guessed = none
		return []stance{s}
	case s.guessed != none:
		return nil
	case f.timing == lagging:
		stances := f.reach(s, false, hasRead)
		for i := range stances {
			stances[i].unread = letter
		}
		return stances
	}
	s.unread = letter
	return f.reach(s, false, hasRead)
}

// reach returns the first stances that meet a goal on each path, as far as a short search finds them.
func (f *follower) reach(from stance, mayGuess bool, goal func(stance) bool) (found []stance) {
	most := 100 + 4*len(f.Moves)
	f.met.restart(from)
	for i := 0; i < len(f.met.list) && len(f.met.list) < most; i++ {
		s := f.met.list[i]
		if goal(s) {
			if s, alive := f.coast(s); alive {
				found = append(found, s)
			}
			continue
		}
		for _, moves := range f.movesOf(s) {
			for _, move := range moves {
				if to, ok := s.make(move, mayGuess); f.budget.spend(2) && ok {
					f.met.add(to)
				}
			}
		}
	}
	return found
}

func (f *follower) movesOf(s stance) [2][]followerMove {
	if s.stack == "" {
		return [2][]followerMove{f.moves[situation{s.state, ""}]}
	}
	return [2][]followerMove{f.moves[situation{s.state, ""}], f.moves[situation{s.state, s.stack[:width]}]}
}

// make makes a move, if the stance allows it.
func (s stance) make(move followerMove, mayGuess bool) (to stance, ok bool) {
	switch {
	case !strings.HasPrefix(s.stack, move.pop):
		return s, false
	case move.read == none:
	case move.read == s.unread:
		s.unread = none
	case mayGuess && s.unread == none && s.guessed == none:
		s.guessed = move.read
	default:
		return s, false
	}
	s.state, s.stack = move.to, move.push+s.stack[len(move.pop):]
	s.owed, s.extra, ok = catchUp(s.owed, s.extra, move.write)
	return s, ok
}

// coast makes ε-moves for as long as there is no choice, whatever the hidden part of the stack.
func (f *follower) coast(s stance) (to stance, alive bool) {
	const most = 100
	for range most {
		if f.mayAccept(s) || s.stack == "" && f.pops[s.state] {
			break
		}
		var only followerMove
		options := 0
		for _, moves := range f.movesOf(s) {
			for _, move := range moves {
				if strings.HasPrefix(s.stack, move.pop) || strings.HasPrefix(move.pop, s.stack) {
					only, options = move, options+1
				}
			}
			f.budget.spend(1 + len(moves)/4)
		}
		if options == 0 {
			return s, false
		}
		if options > 1 || only.read != none || len(only.pop) > len(s.stack) {
			break
		}
		if s, alive = s.make(only, false); !alive {
			return s, false
		}
	}
	return s, true
}

func (f *follower) mayAccept(s stance) bool {
	if int(s.state) >= len(f.States) {
		return false
	}
	if f.Accept == machine.EmptyStack {
		return s.stack == f.bottom || s.stack == ""
	}
	return f.Final[s.state]
}

// canFinish reports whether the follower can accept just what the leader has read and written.
func (f *follower) canFinish(from int32) bool {
	finished := false
	f.reach(f.stances.Keys[from], false, func(s stance) bool {
		finished = finished || f.mayAccept(s) && s.stack != "" && s.owed == "" && s.extra == "" && s.unread == none && s.guessed == none
		return finished
	})
	return finished
}
