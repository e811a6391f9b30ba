package fst

// Composition pairs the states of two machines. The first moves alone when it
// writes nothing, the second when it reads nothing, and otherwise the second
// reads at once what the first has written. Between two such handovers the
// second's own moves come first, so that each pair of runs gives one run.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// A Stage is a machine that accepts by final state, with the way that it reads and writes text.
type Stage struct {
	*machine.Machine
	Skip      *string
	Separator string
}

// A Composition is two stages made one, with the way that it reads and writes text.
type Composition struct {
	*Product
	Skip      *string
	Separator string
	// Spelt says which of the two had to be taken a character at a time.
	Spelt [2]bool
}

// Compose returns the machine that translates as a does, and then gives the
// text to b. At most one of them may use its stack, and a must have no
// actions. Its error may be a *MismatchError.
func Compose(a, b Stage, maxStates int) (*Composition, error) {
	var whole [2]side
	for i, stage := range []Stage{a, b} {
		d, err := usefulDraft(stage.Machine, i, maxStates)
		if err != nil {
			return nil, err
		}
		whole[i] = side{d, stage.Skip, stage.Separator}
	}
	var mismatch error
	for _, spelt := range [][2]bool{{false, false}, {false, true}, {true, false}, {true, true}} {
		sides := [2]side{whole[0].clone(), whole[1].clone()}
		for i := range sides {
			if !spelt[i] {
				continue
			}
			var err error
			if sides[i], err = sides[i].spelt(maxStates); err != nil {
				return nil, err
			}
		}
		if sides[0].draft == nil || sides[1].draft == nil {
			continue
		}
		product, err := compose(sides[0], sides[1], maxStates)
		if err == nil {
			return &Composition{product, sides[0].skip, sides[1].separator, spelt}, nil
		} else if _, ok := errors.AsType[*MismatchError](err); !ok {
			return nil, err
		}
		mismatch = cmp.Or(mismatch, err)
	}
	return nil, mismatch
}

func compose(a, b side, maxStates int) (*Product, error) {
	first, second := a.draft, b.draft
	r, err := newRelay(a, second.Input, b.skip, maxStates)
	if err != nil {
		return nil, err
	}
	if first, err = r.apply(first, maxStates); err != nil {
		return nil, err
	}
	first.trim()
	first.cut(func(s, next step) bool { return len(s.Output) == 0 || len(next.Output) == 0 })
	second.cut(func(s, next step) bool { return len(s.Read) == 0 || len(next.Read) == 0 })
	c := &composer{first: first, second: second, ofFirst: first.stepsByState(), ofSecond: second.stepsByState(), result: first.blank(), maxStates: maxStates}
	if len(second.Stack) > 0 {
		c.result.Stack, c.result.StackStart = second.Stack, second.StackStart
	}
	if err := c.explore(); err != nil {
		return nil, err
	}
	return c.result.finish(), nil
}

type composer struct {
	first, second     *draft
	ofFirst, ofSecond [][]step
	result            *draft
	maxStates         int

	keys   graph.Numbering[string]
	places []joint
}

// A joint is where the two machines are.
type joint struct {
	a, b machine.State
	// unread is what the first has written and the second has yet to read, as terminals and as items.
	unread []int32
	items  alphabet.Output
	// held keeps the second from moving alone, since the first has.
	held bool
}

func (j joint) hasCopy() bool { return slices.ContainsFunc(j.items, isCopyItem) }

func (c *composer) number(j joint) machine.State {
	j.held = j.held && slices.ContainsFunc(c.ofSecond[j.b], func(s step) bool { return len(s.Read) == 0 })
	s := c.keys.Number(fmt.Sprint(j))
	if int(s) == len(c.places) {
		c.places = append(c.places, j)
		final := c.first.Final[j.a] && c.second.Final[j.b] && len(j.unread) == 0
		c.result.addState([2]string{c.first.pairs[j.a][0], c.second.pairs[j.b][0]}, final, c.first.inside[j.a])
	}
	return machine.State(s)
}

func (c *composer) explore() error {
	c.number(joint{a: c.first.Start, b: c.second.Start})
	for i := 0; i < len(c.places); i++ {
		j, start := c.places[i], step{Move: machine.Move{From: machine.State(i)}}
		if err := c.moveFirst(j, start, nil); err != nil {
			return err
		}
		if len(j.unread) == 0 {
			if err := c.moveSecond(j, start, nil); err != nil {
				return err
			}
		}
	}
	return nil
}

// goOn ends the move under construction at j, or else lets it go on. Only fixed
// text that is the start of what the second machine reads can wait in a state.
// path holds the places that the move has been through.
func (c *composer) goOn(j joint, move step, path [][3]int) error {
	if err := limit.Within("the composition", max(len(c.places), len(c.result.steps)/(1+len(c.result.Input))), c.maxStates); err != nil {
		return err
	}
	wantsMore := slices.ContainsFunc(c.ofSecond[j.b], func(s step) bool {
		return len(s.Read) > len(j.unread) && slices.Equal(s.Read[:len(j.unread)], j.unread)
	})
	if len(j.unread) == 0 || wantsMore && !j.hasCopy() {
		move.To = c.number(j)
		if c.result.steps = append(c.result.steps, move); len(j.unread) == 0 {
			return nil
		}
	}
	here := [3]int{int(j.a), int(j.b), len(j.unread)}
	if slices.Contains(path, here) || len(path) > limit.Nesting {
		return move.mismatch(0, "a copied token would have to be kept through a loop, since a move repeats or reorders its copies")
	}
	if path = append(slices.Clip(path), here); wantsMore && j.hasCopy() {
		if err := c.moveFirst(j, move, path); err != nil {
			return err
		}
	}
	return c.moveSecond(j, move, path)
}

func (c *composer) moveFirst(j joint, move step, path [][3]int) error {
	for _, s := range c.ofFirst[j.a] {
		next := joint{s.To, j.b, slices.Concat(j.unread, s.terminals), slices.Concat(j.items, s.Output.Moved(func(at int) int { return at + len(move.Read) })), true}
		s.Output, s.terminals = nil, nil
		if longer, ok := move.then(s); ok {
			if err := c.goOn(next, longer, path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *composer) moveSecond(j joint, move step, path [][3]int) error {
	for _, s := range c.ofSecond[j.b] {
		n := len(s.Read)
		if n == 0 && j.held || n > len(j.unread) || !slices.Equal(s.Read, j.unread[:n]) {
			continue
		}
		written, ok := fill(s.Output, j.items)
		if !ok {
			return s.mismatch(1, "an action reads a token that the first spec writes as fixed text")
		}
		s.Read, s.Output = nil, nil
		if longer, ok := move.then(s); ok {
			longer.Output = append(longer.Output, written...)
			if err := c.goOn(joint{j.a, s.To, j.unread[n:], j.items[n:], false}, longer, path); err != nil {
				return err
			}
		}
	}
	return nil
}

// fill returns an output of the second machine for a move that has read these
// items of the first. It fails if an action needs a token where there is only text.
func fill(output, read alphabet.Output) (filled alphabet.Output, ok bool) {
	filled = output.Moved(func(at int) int { return read[at].At })
	for i, item := range output {
		if item.Kind == alphabet.CopyItem {
			filled[i] = read[item.At]
		} else if slices.ContainsFunc(item.Args, func(at int) bool { return read[at].Kind != alphabet.CopyItem }) {
			return nil, false
		}
	}
	return filled, true
}
