package notation

import "slices"

// This file reads moves in the books' form, δ(q, a, Z) = {(p, γ, x), ...}.
// Brackets may be symbols there, as in δ(q, (, Z) = {(q, (Z)}, so they are
// never counted: the commas and what stands next to them decide.

// equalsSign returns the index of the = in δ(...) =, or -1.
func equalsSign(line Side) int {
	if !isCall(line) && (!line[0].is('(') || line.index(arrow) >= 0) {
		return -1
	}
	for i := 3; i < len(line); i++ {
		if line[i].is('=') && line[i-1].is(')') && (i == len(line)-1 || line[i+1].kind != arrow) {
			return i
		}
	}
	return -1
}

// secondCall returns where right, which follows δ(...) =, has another such equation, or -1.
func secondCall(left, right Side) int {
	call := -1
	for i := 1; isCall(left) && i < len(right); i++ {
		if call >= 0 && right[i].is('=') && right[i-1].is(')') {
			return call
		}
		if call < 0 && isCall(right[i:]) && right[i].end-right[i].start == left[0].end-left[0].start {
			call = i
		}
	}
	return -1
}

// arguments returns what is inside δ(...) or (...), or else the side as it is.
// A state in brackets, as in (p,q), a -> r, is no list of arguments.
func arguments(side Side) (inside Side, ok bool) {
	if len(side) < 3 || !side.last().is(')') {
		return side, false
	}
	if isCall(side) && stateSize(side[2:]) < len(side)-2 {
		return side[2 : len(side)-1], true
	}
	if side[0].is('(') && stateSize(side) == len(side) {
		return side[1 : len(side)-1], true
	}
	return side, false
}

// results reads what follows the equals sign: a set, or its one member.
func (r *moveReader) results(side Side, equals token) {
	if n := len(side); n > 1 && (side[n-1].is(',') || side[n-1].is(';') || side[n-1].is('.')) {
		side = side[:n-1]
	}
	if len(side) == 0 {
		r.fault(side, equals, r.setForm(), "nothing follows this")
		return
	}
	if text := r.typed(side); text == "∅" || text == "Ø" || text == "Φ" || text == "φ" {
		return
	}
	if side[0].is('{') {
		if !side.last().is('}') {
			r.fault(side, side[0], "close it with }", "this set is not closed")
			return
		}
		side = side[1 : len(side)-1]
	}
	for len(side) > 0 {
		size := r.memberSize(side)
		if !r.member(side[:size], equals) || size == len(side) {
			return
		}
		side = side[size+1:]
	}
}

func (r *moveReader) setForm() string {
	switch {
	case r.Stack && r.Outputs:
		return "write δ(p, a, Z) = {(q, γ, x), ...}"
	case r.Stack:
		return "write δ(p, a, Z) = {(q, γ), ...}"
	case r.Outputs:
		return "write δ(p, a) = {(q, x), ...}"
	}
	return "write δ(p, a) = {q, ...}"
}

// memberSize measures the first member of a set. A tuple ends at "), (" before a state and a comma.
func (r *moveReader) memberSize(side Side) int {
	if !side[0].is('(') || !r.Stack && !r.Outputs {
		return stateSize(side)
	}
	for i := 1; i+3 < len(side); i++ {
		if side[i].is(')') && side[i+1].is(',') && side[i+2].is('(') && startsTuple(side[i+3:]) {
			return i + 1
		}
	}
	return len(side)
}

func startsTuple(side Side) bool {
	side = side[:min(len(side), 1000)]
	return nesting(side[0]) >= 0 && !side[0].is(',') && stateSize(side) < len(side)
}

func (r *moveReader) member(side Side, equals token) bool {
	move := r.head
	if len(side) == 0 {
		return r.fault(side, equals, r.setForm(), "this set has an empty member")
	}
	move.At = side[0].at()
	if !r.Stack && !r.Outputs {
		if move.To = side; len(side) == 3 && side[0].is('(') && side[2].is(')') {
			move.To = side[1:2]
		}
		return r.add(move, side[0])
	}
	if i := side.index(gives); i >= 0 && r.Outputs {
		side, move.Output = side[:i], side[i+1:]
	}
	if len(side) < 2 || !side[0].is('(') || !side.last().is(')') {
		if move.To = side; r.Stack || len(side) == 0 {
			return r.fault(side, equals, r.setForm(), "a result must be a tuple in round brackets")
		}
		return r.add(move, side[0])
	}
	inside := side[1 : len(side)-1]
	for i, t := range inside {
		if t.kind == bar {
			inside[i].kind = punct
		}
	}
	size := stateSize(inside)
	if size == len(inside) {
		return r.fault(side, side.last(), r.setForm(), "this tuple has too few fields")
	}
	move.To, inside = inside[:size], inside[size+1:]
	switch {
	case !r.Stack:
		move.Output = slices.Concat(inside, move.Output)
	case !r.Outputs || move.Output != nil:
		move.Push = inside
	default:
		i := slices.IndexFunc(inside[min(1, len(inside)):], func(t token) bool { return t.is(',') }) + 1
		if i == 0 && (len(inside) == 0 || !inside[0].is(',')) {
			return r.fault(side, side.last(), r.setForm()+", with ε for no output", "this tuple has too few fields")
		}
		move.Push, move.Output = inside[:i], inside[i+1:]
	}
	return r.checkPush(move.Push) && r.checkField(move.Output, r.setForm()+"; as a symbol, the comma is written ','") && r.add(move, side[0])
}

func (r *moveReader) add(move Move, near token) bool {
	if !r.checkState(move.To, near) {
		return false
	}
	r.moves = append(r.moves, move)
	return true
}
