package fst

// The constructions that pair one machine with another work on drafts, whose
// moves can be cut into pieces and joined again, and remember where they came from.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/machine"
)

// A step is a move of a draft.
type step struct {
	machine.Move
	// terminals gives, for each output item, what the second machine of a composition reads it as.
	terminals []int32
	origins   [2][]int // the moves of the first and the second machine that it makes
}

// A draft is a machine that accepts by final state. Its steps take the place of its Moves.
type draft struct {
	machine.Machine
	steps  []step
	inside []bool      // by state: whether it is only a place inside a move
	pairs  [][2]string // by state: what it stands for
}

// newDraft returns the first (0) or second (1) machine with disjoint classes.
// These also lose the characters that tokens win from them, so that no later
// splitting of a class or a token can change how the input is cut.
func newDraft(m *machine.Machine, side, maxStates int) (*draft, error) {
	m, origin := m.Disjoint()
	d := (&draft{Machine: *m}).blank()
	for s, name := range m.States {
		d.addState([2]string{name}, m.Final[s], false)
	}
	d.Start = m.Start
	for i, move := range m.Moves {
		s := step{Move: move}
		s.origins[side] = origin[i : i+1 : i+1]
		d.steps = append(d.steps, s)
	}
	if !slices.ContainsFunc(m.Input, alphabet.Terminal.IsClass) || !slices.ContainsFunc(m.Input, alphabet.Terminal.IsToken) {
		return d, nil
	}
	lexicon, err := lex.New(m.Input, new(""))
	if err != nil {
		return nil, err
	}
	var input alphabet.Alphabet
	becomes := make([][]int32, len(m.Input))
	for t, won := range lexicon.Characters() {
		if terminal := m.Input[t]; !terminal.IsClass() {
			becomes[t], input = []int32{int32(len(input))}, append(input, terminal)
		} else if len(won) > 0 {
			becomes[t], input = []int32{int32(len(input))}, append(input, alphabet.OfClass(won))
		}
	}
	return d, d.substitute(input, becomes, maxStates)
}

// usefulDraft is newDraft without the moves that lead to no final state.
func usefulDraft(m *machine.Machine, side, maxStates int) (*draft, error) {
	d, err := newDraft(m, side, maxStates)
	if err == nil {
		d.trim()
	}
	return d, err
}

// separated returns m with the input of its draft.
func separated(m *machine.Machine, maxStates int) (*machine.Machine, error) {
	d, err := newDraft(m, 0, maxStates)
	if err != nil {
		return nil, err
	}
	result := *m
	result.Input, result.Moves = d.Input, d.asMachine().Moves
	return &result, nil
}

// blank returns a draft with the alphabets of d and no states.
func (d *draft) blank() *draft {
	return &draft{Machine: machine.Machine{Input: d.Input, Stack: d.Stack, StackStart: d.StackStart}}
}

func (d *draft) addState(pair [2]string, final, inside bool) machine.State {
	d.pairs, d.Final, d.inside = append(d.pairs, pair), append(d.Final, final), append(d.inside, inside)
	return machine.State(len(d.pairs) - 1)
}

func (d *draft) stepsByState() [][]step {
	from := make([][]step, len(d.pairs))
	for _, s := range d.steps {
		from[s.From] = append(from[s.From], s)
	}
	return from
}

// then returns the step that does what s and next do, one after the other.
// It fails if next cannot pop what s has pushed.
func (s step) then(next step) (step, bool) {
	shared := min(len(s.Push), len(next.Pop))
	if !slices.Equal(s.Push[:shared], next.Pop[:shared]) {
		return step{}, false
	}
	return step{
		machine.Move{
			From: s.From, To: next.To, Read: slices.Concat(s.Read, next.Read),
			Pop: slices.Concat(s.Pop, next.Pop[shared:]), Push: slices.Concat(next.Push, s.Push[shared:]),
			Output: slices.Concat(s.Output, next.Output.Moved(func(at int) int { return at + len(s.Read) })),
		},
		slices.Concat(s.terminals, next.terminals),
		[2][]int{slices.Concat(s.origins[0], next.origins[0]), slices.Concat(s.origins[1], next.origins[1])},
	}, true
}

// positions returns the input positions that an output item needs.
func positions(item alphabet.Item) []int {
	if item.Kind == alphabet.CopyItem {
		return []int{item.At}
	}
	return item.Args
}

// pieces cuts a step into as many as it can. A piece reads one symbol or writes
// one item, or copies what it reads; it does more only where copies are
// repeated or out of order. The first piece works the stack.
func (s step) pieces() (pieces []step) {
	earliest := slices.Repeat([]int{math.MaxInt}, len(s.Output)+1) // by item: the first position needed from there on
	for i, item := range slices.Backward(s.Output) {
		earliest[i] = slices.Min(append(slices.Clone(positions(item)), earliest[i+1]))
	}
	for read, written := 0, 0; len(pieces) == 0 || read < len(s.Read) || written < len(s.Output); {
		readTo, writtenTo := read, written
		if read < min(earliest[written], len(s.Read)) {
			readTo++
		}
		for readTo == read && writtenTo == written && written < len(s.Output) || earliest[writtenTo] < readTo {
			for _, at := range positions(s.Output[writtenTo]) {
				readTo = max(readTo, at+1)
			}
			writtenTo++
		}
		piece := step{Move: machine.Move{Read: s.Read[read:readTo], Output: s.Output[written:writtenTo].Moved(func(at int) int { return at - read })}}
		if s.terminals != nil {
			piece.terminals = s.terminals[written:writtenTo]
		}
		pieces, read, written = append(pieces, piece), readTo, writtenTo
	}
	pieces[0].Pop, pieces[0].Push, pieces[0].origins = s.Pop, s.Push, s.origins
	return pieces
}

// cut replaces each step by its pieces, joining again those that belong together.
func (d *draft) cut(together func(a, b step) bool) {
	whole := d.steps
	d.steps = nil
	for _, s := range whole {
		pieces := s.pieces()
		current := pieces[0]
		current.From = s.From
		for _, next := range pieces[1:] {
			if together(current, next) {
				current, _ = current.then(next)
				continue
			}
			current.To = d.addState(d.pairs[s.From], false, true)
			next.From = current.To
			d.steps, current = append(d.steps, current), next
		}
		current.To = s.To
		d.steps = append(d.steps, current)
	}
}

// contract removes each inside state that just one step enters.
func (d *draft) contract() {
	entries := make([]int, len(d.pairs))
	for _, s := range d.steps {
		entries[s.To]++
	}
	passed := func(s machine.State) bool { return d.inside[s] && entries[s] == 1 }
	from := d.stepsByState()
	pending := slices.DeleteFunc(d.steps, func(s step) bool { return passed(s.From) })
	slices.Reverse(pending)
	for d.steps = nil; len(pending) > 0; {
		s := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !passed(s.To) {
			d.steps = append(d.steps, s)
			continue
		}
		for _, next := range slices.Backward(from[s.To]) {
			if both, ok := s.then(next); ok {
				pending = append(pending, both)
			}
		}
	}
}

func (d *draft) asMachine() *machine.Machine {
	m := d.Machine
	m.States, m.Moves = make([]string, len(d.pairs)), make([]machine.Move, len(d.steps))
	for i := range d.steps {
		m.Moves[i] = d.steps[i].Move
	}
	return &m
}

// trim drops the steps that lie on no path to a final state, and returns the states that do.
func (d *draft) trim() []bool {
	useful := usefulStates(d.asMachine())
	d.steps = slices.DeleteFunc(d.steps, func(s step) bool { return !useful[s.From] || !useful[s.To] })
	return useful
}

// A Product is a machine that runs two others together.
type Product struct {
	*machine.Machine
	Origins [][2][]int // by move: the moves of each of the two that it makes
}

// finish tidies the draft, and names its states after their pairs.
func (d *draft) finish() *Product {
	d.trim()
	d.contract()
	useful := d.trim()
	p := &Product{Machine: d.asMachine()}
	p.States, p.Final = nil, nil
	number, uses := make([]machine.State, len(d.pairs)), map[string]int{}
	for s, pair := range d.pairs {
		if number[s] = machine.State(len(p.States)); !useful[s] && machine.State(s) != d.Start {
			continue
		}
		name := strings.Join(slices.DeleteFunc(pair[:], func(name string) bool { return name == "" }), "_")
		for stem := name; uses[name] > 0; name = stem + "_" + strconv.Itoa(uses[stem]) {
			uses[stem]++
		}
		uses[name]++
		p.States, p.Final = append(p.States, name), append(p.Final, d.Final[s])
	}
	p.Start = number[d.Start]
	for i, s := range d.steps {
		p.Moves[i].From, p.Moves[i].To, p.Origins = number[s.From], number[s.To], append(p.Origins, s.origins)
	}
	return p
}
