package automaton

// Thompson's construction gives each part of an expression a fragment with one
// way in, which no arc of the fragment enters, and one way out, which none
// leaves. It is linear in the expression with its counts written out.

import (
	"encoding/binary"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/limit"
)

// Thompson returns an NFA that accepts the texts of exprs[i] with the label i.
// Its states are numbered from left to right, as the books number them.
func Thompson(maxStates int, exprs ...*Expr) (*NFA, error) {
	tooLarge := func() error { return limit.States("the pattern's NFA", maxStates) }
	if (&Expr{Op: Union, Parts: exprs}).leastStates() > float64(maxStates) {
		return nil, tooLarge()
	}
	b := thompson{NFA: &NFA{}, setOf: map[string]int32{}, maxStates: maxStates}
	b.Start = b.addState()
	for label, e := range exprs {
		in := b.Start
		if len(exprs) > 1 {
			in = b.branch(in)
		}
		out := b.fragment(e, in)
		b.Accept[out] = int32(label)
	}
	if len(b.Arcs) > maxStates {
		return nil, tooLarge()
	}
	atoms, members := alphabet.Atoms(b.classes)
	for _, atom := range atoms {
		b.Alphabet = append(b.Alphabet, alphabet.OfClass(atom))
	}
	for _, atoms := range members {
		set := make([]int32, len(atoms))
		for i, atom := range atoms {
			set[i] = int32(atom)
		}
		b.Sets = append(b.Sets, set)
	}
	return b.NFA, nil
}

type thompson struct {
	*NFA
	classes   []alphabet.Class // by set
	setOf     map[string]int32
	maxStates int
}

// branch adds a state with an ε-move into it.
func (b *thompson) branch(from State) State {
	to := b.addState()
	b.addArc(from, Epsilon, to)
	return to
}

// fragment builds e from the state in, and returns its way out.
func (b *thompson) fragment(e *Expr, in State) (out State) {
	switch {
	case len(b.Arcs) > b.maxStates:
		return in
	case e.Op == OneOf:
		out = b.addState()
		b.addArc(in, b.set(e.Class), out)
		return out
	case e.Op == Union:
		return b.union(e.Parts, in)
	case e.Op == Repeat && e.Max != 0:
		return b.repeat(e, in)
	case e.Op == Repeat || len(e.Parts) == 0:
		return b.branch(in)
	}
	for _, part := range e.Parts {
		in = b.fragment(part, in)
	}
	return in
}

// mostNested is the longest union that is built as the books build it, two
// parts at a time. In a list of words that would leave long chains of ε-moves.
const mostNested = 32

func (b *thompson) union(parts []*Expr, in State) State {
	var outs []State
	if last := len(parts) - 1; last > 1 && last < mostNested {
		outs = append(outs, b.union(parts[:last], b.branch(in)))
		parts = parts[last:]
	}
	for _, part := range parts {
		outs = append(outs, b.fragment(part, b.branch(in)))
	}
	return b.meet(outs...)
}

// meet adds a state with an ε-move from each of the given ones.
func (b *thompson) meet(from ...State) State {
	to := b.addState()
	for _, s := range from {
		b.addArc(s, Epsilon, to)
	}
	return to
}

func (b *thompson) repeat(e *Expr, in State) State {
	part, copies := e.Parts[0], e.Min
	if e.Max == Unbounded {
		copies-- // the loop is the last one
	}
	for range copies {
		in = b.fragment(part, in)
	}
	if e.Max == Unbounded {
		again := b.branch(in)
		last := b.fragment(part, again)
		b.addArc(last, Epsilon, again)
		if e.Min > 0 {
			return b.meet(last)
		}
		return b.meet(in, last)
	}
	if e.Min == e.Max {
		return in
	}
	stops := []State{in}
	for range e.Max - e.Min {
		in = b.fragment(part, b.branch(in))
		stops = append(stops, in)
	}
	return b.meet(stops...)
}

func (b *thompson) set(c alphabet.Class) int32 {
	key := make([]byte, 0, 32)
	for _, r := range c {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(r.Lo)), uint64(r.Hi))
	}
	set, known := b.setOf[string(key)]
	if !known {
		set = int32(len(b.classes))
		b.setOf[string(key)] = set
		b.classes = append(b.classes, c)
	}
	return set
}
