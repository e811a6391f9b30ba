package automaton

// Thompson's construction gives each part of an expression a fragment with one
// way in, which no arc of the fragment enters, and one way out, which none
// leaves. It is linear in the expression with its counts written out.

import (
	"encoding/binary"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/internal/graph"
	"example.com/workbench/internal/limit"
)

// Thompson returns an NFA that accepts the texts of exprs[i] with the label i.
// Its states are numbered from left to right, as the books number them.
func Thompson(maxStates int, exprs ...*Expr) (*NFA, error) {
	return (&thompson{maxStates: maxStates}).build(exprs)
}

// A Fragment is the part of an NFA that Thompson's construction made for an expression.
type Fragment struct {
	Expr    *Expr
	In, Out State
}

// ThompsonOver is Thompson for one expression, with an alphabet that also
// holds the given characters and classes, and keeps them apart. If built is
// not nil, it is told of each fragment after those inside it.
func ThompsonOver(input alphabet.Alphabet, e *Expr, maxStates int, built func(Fragment)) (*NFA, error) {
	b := &thompson{maxStates: maxStates, built: built}
	for _, t := range input {
		b.set(ClassOf(t))
	}
	return b.build([]*Expr{e})
}

func (b *thompson) build(exprs []*Expr) (*NFA, error) {
	maxStates := b.maxStates
	tooLarge := func() error { return limit.States("the pattern's NFA", maxStates) }
	if (&Expr{Op: Union, Parts: exprs}).leastStates() > float64(maxStates) {
		return nil, tooLarge()
	}
	b.NFA = &NFA{}
	b.Start = b.AddState()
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
	b.Alphabet, b.Sets = atomsOf(b.classes)
	return b.NFA, nil
}

type thompson struct {
	*NFA
	classes   []alphabet.Class // by set
	sets      graph.Numbering[string]
	maxStates int
	built     func(Fragment)
}

// branch adds a state with an ε-move into it.
func (b *thompson) branch(from State) State {
	to := b.AddState()
	b.AddArc(from, Epsilon, to)
	return to
}

// fragment builds e from the state in, and returns its way out.
func (b *thompson) fragment(e *Expr, in State) (out State) {
	if e.Op == Concat && len(e.Parts) == 1 {
		return b.fragment(e.Parts[0], in)
	}
	if out = b.construct(e, in); b.built != nil {
		b.built(Fragment{e, in, out})
	}
	return out
}

func (b *thompson) construct(e *Expr, in State) (out State) {
	switch {
	case len(b.Arcs) > b.maxStates:
		return in
	case e.Op == OneOf:
		out = b.AddState()
		b.AddArc(in, b.set(e.Class), out)
		return out
	case e.Op == Union:
		return b.union(e.Parts, in)
	case e.Op == Repeat && e.Max != 0:
		return b.repeat(e, in)
	case e.Op == Repeat || len(e.Parts) == 0:
		b.mention(e)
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
		outs = append(outs, b.fragment(join(Union, parts[:last]), b.branch(in)))
		parts = parts[last:]
	}
	for _, part := range parts {
		outs = append(outs, b.fragment(part, b.branch(in)))
	}
	return b.meet(outs...)
}

// meet adds a state with an ε-move from each of the given ones.
func (b *thompson) meet(from ...State) State {
	to := b.AddState()
	for _, s := range from {
		b.AddArc(s, Epsilon, to)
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
		b.AddArc(last, Epsilon, again)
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

// mention puts the characters of e in the alphabet, though no arc reads them.
func (b *thompson) mention(e *Expr) {
	if e.Op == OneOf {
		b.set(e.Class)
	}
	for _, part := range e.Parts {
		b.mention(part)
	}
}

func (b *thompson) set(c alphabet.Class) int32 {
	key := make([]byte, 0, 32)
	for _, r := range c {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(r.Lo)), uint64(r.Hi))
	}
	set := b.sets.Number(string(key))
	if int(set) == len(b.classes) {
		b.classes = append(b.classes, c)
	}
	return set
}
