package pdt

// This file finds out where a machine can get by popping a string off its
// stack. Only the questions that arise from the start are asked, and a long
// string is taken a symbol at a time, so the cost is at most the total size of
// the moves, times the stack alphabet, times the cube of the states.

import (
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
)

// A word is a string of stack symbols, as an index into summary.cells. Words
// share their tails, and equal words have the same index.
type word int32

const emptyWord word = 0

type cell struct {
	top  machine.StackSymbol
	rest word
}

// A step is a move, or a part of one, that pops at most one symbol. A move
// that pops several goes through states of its own, and is made by its last step.
type step struct {
	move int32 // none if the step only pops
	to   machine.State
	push []machine.StackSymbol
}

const none = -1

// A situation is a state with a symbol on top, or with none for any stack.
type situation struct {
	state machine.State
	top   machine.StackSymbol
}

// A task is to pop a word, starting in a state.
type task struct {
	from      machine.State
	word      word
	triples   []int32 // the ways it is known to end
	listeners []listener
}

// A listener is a task that ends wherever another does, after a move or a first triple.
type listener struct{ task, move, first int32 }

// A triple says that a task can end in a state.
type triple struct {
	task    int32
	to      machine.State
	lastWay int32
}

// A way is one reason for a triple: a move and then a triple, or two triples.
// Any of the three may be none.
type way struct{ move, first, second, previous int32 }

// A summary holds the triples of a machine. The machine gets a bottom symbol,
// so that its stack is never empty, and a state halt, which it enters to accept.
type summary struct {
	m      *machine.Machine
	bottom machine.StackSymbol
	halt   machine.State
	states []string // the machine's, halt, and those within moves
	steps  map[situation][]step

	cells    []cell
	wordOf   map[cell]word
	tasks    []task
	taskOf   map[[2]int32]int32
	triples  []triple
	tripleOf map[[2]int32]int32
	ways     []way
	// wholes lists, for the task of one symbol, the tasks of longer words that begin with it.
	wholes map[int32][]int32
	// Tasks and triples below these indices have been dealt with.
	begun, announced int32
}

// summarise returns the summary, and the triple for the accepting runs, or none.
func summarise(m *machine.Machine, most int) (*summary, int32, error) {
	s := &summary{
		m: m, bottom: machine.StackSymbol(len(m.Stack)), halt: machine.State(len(m.States)),
		states: append(m.States[:len(m.States):len(m.States)], "accept"),
		steps:  map[situation][]step{}, cells: []cell{{}}, wordOf: map[cell]word{},
		taskOf: map[[2]int32]int32{}, tripleOf: map[[2]int32]int32{}, wholes: map[int32][]int32{},
	}
	s.splitMoves()
	root := s.task(m.Start, s.prepend(m.StackStart, s.cons(s.bottom, emptyWord)))
	for int(s.begun) < len(s.tasks) || int(s.announced) < len(s.triples) {
		if max(len(s.tasks), len(s.triples), len(s.ways)/4) > most {
			return nil, none, tooManyTriples(most)
		}
		if int(s.begun) < len(s.tasks) {
			s.begun++
			s.begin(s.begun - 1)
		} else {
			s.announced++
			s.announce(s.announced - 1)
		}
	}
	if accepting, found := s.tripleOf[[2]int32{root, int32(s.halt)}]; found {
		return s, accepting, nil
	}
	return s, none, nil
}

func tooManyTriples(most int) error { return limit.States("the machine's triple construction", most) }

func (s *summary) splitMoves() {
	within := map[situation]machine.State{}
	for i, move := range s.m.Moves {
		at := situation{move.From, none}
		for j, symbol := range move.Pop {
			if j > 0 {
				if _, known := within[at]; !known {
					within[at] = machine.State(len(s.states))
					s.states = append(s.states, s.m.States[move.From]+"'")
					s.steps[at] = append(s.steps[at], step{move: none, to: within[at]})
				}
				at.state = within[at]
			}
			at.top = symbol
		}
		s.steps[at] = append(s.steps[at], step{int32(i), move.To, move.Push})
	}
}

func (s *summary) cons(top machine.StackSymbol, rest word) word {
	w, known := s.wordOf[cell{top, rest}]
	if !known {
		w = word(len(s.cells))
		s.cells = append(s.cells, cell{top, rest})
		s.wordOf[cell{top, rest}] = w
	}
	return w
}

func (s *summary) prepend(symbols []machine.StackSymbol, rest word) word {
	for i := len(symbols) - 1; i >= 0; i-- {
		rest = s.cons(symbols[i], rest)
	}
	return rest
}

func (s *summary) task(from machine.State, w word) int32 {
	key := [2]int32{int32(from), int32(w)}
	id, known := s.taskOf[key]
	if !known {
		id = int32(len(s.tasks))
		s.tasks = append(s.tasks, task{from: from, word: w})
		s.taskOf[key] = id
	}
	return id
}

// begin sets out what a task depends on.
func (s *summary) begin(id int32) {
	from, w := s.tasks[id].from, s.tasks[id].word
	top, rest := s.cells[w].top, s.cells[w].rest
	switch {
	case w == emptyWord:
		s.record(id, from, way{none, none, none, none})
	case rest != emptyWord:
		head := s.task(from, s.cons(top, emptyWord))
		s.wholes[head] = append(s.wholes[head], id)
		for _, first := range s.tasks[head].triples {
			s.goOn(id, first)
		}
	default:
		if s.accepts(from, top) {
			s.record(id, s.halt, way{none, none, none, none})
		}
		for _, step := range s.steps[situation{from, top}] {
			s.listen(s.task(step.to, s.prepend(step.push, emptyWord)), listener{id, step.move, none})
		}
		for _, step := range s.steps[situation{from, none}] {
			s.listen(s.task(step.to, s.prepend(step.push, w)), listener{id, step.move, none})
		}
	}
}

func (s *summary) accepts(state machine.State, top machine.StackSymbol) bool {
	switch {
	case state >= s.halt:
		return false
	case s.m.Accept == machine.EmptyStack:
		return top == s.bottom
	}
	return int(state) < len(s.m.Final) && s.m.Final[state]
}

// goOn continues the task of a long word whose top symbol has gone by way of first.
func (s *summary) goOn(whole, first int32) {
	to := s.triples[first].to
	if to == s.halt { // what is left on the stack does not matter
		s.record(whole, s.halt, way{none, first, none, none})
		return
	}
	s.listen(s.task(to, s.cells[s.tasks[whole].word].rest), listener{whole, none, first})
}

func (s *summary) listen(to int32, l listener) {
	s.tasks[to].listeners = append(s.tasks[to].listeners, l)
	for _, second := range s.tasks[to].triples {
		s.tell(l, second)
	}
}

func (s *summary) tell(l listener, second int32) {
	s.record(l.task, s.triples[second].to, way{l.move, l.first, second, none})
}

// announce passes a new triple to all that wait for its task, each exactly once.
func (s *summary) announce(id int32) {
	of := s.triples[id].task
	s.tasks[of].triples = append(s.tasks[of].triples, id)
	for _, l := range s.tasks[of].listeners {
		s.tell(l, id)
	}
	for _, whole := range s.wholes[of] {
		s.goOn(whole, id)
	}
}

func (s *summary) record(task int32, to machine.State, w way) {
	key := [2]int32{task, int32(to)}
	id, known := s.tripleOf[key]
	if !known {
		id = int32(len(s.triples))
		s.triples = append(s.triples, triple{task, to, none})
		s.tripleOf[key] = id
	}
	w.previous, s.triples[id].lastWay = s.triples[id].lastWay, int32(len(s.ways))
	s.ways = append(s.ways, w)
}
