package notation

import (
	"slices"
	"strings"
)

// A Move is one transition, not yet cut into symbols.
type Move struct {
	From, To                Side
	Read, Pop, Push, Output Side
	At                      int
}

// Moves finds the moves of a sheet, in either form: p, a, Z -> q, γ => x or
// δ(p, a, Z) = {(q, γ, x), ...}. If commaOnStack is set, the comma is a
// declared stack symbol, and may stand anywhere in a push field.
func (s *Sheet) Moves(commaOnStack bool) []Move {
	s.machines = true
	tokens, lines := s.scan()
	r := moveReader{Sheet: s, moves: make([]Move, 0, len(lines)), commaOnStack: commaOnStack}
	for _, l := range lines {
		if s.Log.Full() {
			break
		}
		if l.broken {
			r.head, r.headBroken = Move{}, true
		} else {
			r.line(tokens[l.from:l.to])
		}
	}
	if !s.Stack && !s.Outputs {
		r.openSets()
	}
	return r.moves
}

// openSets reads p, a -> {q, r} as two moves. Where a move starts from a name
// in braces, as after the subset construction, such names are states.
func (r *moveReader) openSets() {
	isSet := func(state Side) bool { return state[0].is('{') && state.last().is('}') }
	moves := r.moves
	if slices.ContainsFunc(moves, func(m Move) bool { return isSet(m.From) }) || !slices.ContainsFunc(moves, func(m Move) bool { return isSet(m.To) }) {
		return
	}
	r.moves = nil
	for _, move := range moves {
		if r.head = move; isSet(move.To) {
			r.results(move.To, move.To[0])
		} else {
			r.moves = append(r.moves, move)
		}
	}
}

// State returns the name of the state that a side is.
func (s *Sheet) State(side Side) Word {
	if side[0].kind == quoted {
		return Word{unquote(s.typed(side)), true, side[0].at()}
	}
	return Word{Text: Fold(s.typed(side)), At: side[0].at()}
}

type moveReader struct {
	*Sheet
	moves        []Move
	head         Move // what stands before the last arrow
	headBroken   bool
	commaOnStack bool
}

// form returns the shape of a move of this kind, as a hint.
func (r *moveReader) form() string {
	form := "p, a -> q"
	if r.Stack {
		form = "p, a, Z -> q, γ"
	}
	if r.Outputs {
		form += " => x"
	}
	return "write a move as " + form + ", with ε for a field that is empty"
}

func (r *moveReader) fault(line Side, at token, hint, format string, args ...any) bool {
	if !r.joined(line) {
		r.Log.Fault(at.at(), hint, format, args...)
	}
	return false
}

func (r *moveReader) line(line Side) {
	if line[0].kind == bar {
		if r.head.From != nil {
			r.targets(line[1:], line[0], -1)
		} else if !r.headBroken {
			r.Log.Fault(line[0].at(), r.form(), "there is no move above for this line to continue")
		}
		return
	}
	r.head, r.headBroken = Move{}, true
	i := line.index(arrow)
	if equals := equalsSign(line); equals >= 0 && (i < 0 || equals < i) {
		i = equals
	}
	if i < 0 {
		r.fault(line, line[0], r.form(), "this line has no arrow")
		return
	}
	left, right := line[:i], line[i+1:]
	if j := right.index(arrow); j >= 0 {
		r.fault(line, right[j], "start each move on a line of its own; as a symbol, the arrow is written "+Quote(r.typed(right[j:j+1])), "this move has a second arrow")
		return
	}
	if j := secondCall(left, right); j >= 0 {
		r.fault(line, right[j], "start each on a line of its own", "this line has a second %s(...) =", r.show(left[:1]))
		return
	}
	inside, isTuple := arguments(left)
	if !r.readHead(inside, line[i]) {
		return
	}
	if r.headBroken = false; isTuple && (len(right) == 0 || line[i].is('=') || right[0].is('{') || right[0].is('(')) {
		r.results(right, line[i])
	} else {
		r.targets(right, line[i], line[0].at())
	}
}

// stateSize measures the state that a side starts with: up to a comma that no bracket encloses.
func stateSize(side Side) int {
	depth := 0
	for i, t := range side {
		if t.is(',') && depth <= 0 {
			return i
		}
		switch depth += nesting(t); {
		case t.is('<') && i == 0:
			depth++
		case t.is('>') && side[0].is('<'):
			depth--
		}
	}
	return len(side)
}

func (r *moveReader) checkState(state Side, near token) bool {
	if len(state) == 0 {
		return r.fault(state, near, r.form(), "a state is missing here")
	}
	if len(state) == 1 && (state[0].kind == name || state[0].kind == punct || state[0].kind == quoted && state[0].end-state[0].start > 2) {
		return true
	}
	odd := slices.ContainsFunc(state, func(t token) bool { return t.kind != name && t.kind != punct })
	bracketed := nesting(state[0]) > 0 && nesting(state.last()) < 0 && balance(state) == 0 || state[0].is('<') && state.last().is('>')
	if odd || !bracketed && (balance(state) != 0 || strings.Contains(Fold(r.typed(state)), " ")) {
		return r.fault(state, state[0], r.form()+"; a name with spaces goes in quotes", "%s is not one state", r.show(state))
	}
	return true
}

// readHead reads p, a or p, a, Z.
func (r *moveReader) readHead(side Side, arrow token) bool {
	size := stateSize(side)
	if !r.checkState(side[:size], arrow) {
		return false
	}
	if size == len(side) {
		return r.fault(side, arrow, r.form(), "this move has no field for what it reads")
	}
	head := Move{From: side[:size], Read: side[size+1:]}
	if r.Stack {
		i, ok := r.separator(head.Read, arrow, "pops")
		if !ok {
			return false
		}
		head.Read, head.Pop = head.Read[:i], head.Read[i+1:]
	}
	hint := r.form() + "; as a symbol, the comma is written ','"
	if !r.Stack {
		hint = "a move reads one field: write a move for each symbol, or for a stack use the kind pda or pdt"
	}
	if !r.checkField(head.Read, hint) || !r.checkField(head.Pop, hint) {
		return false
	}
	r.head = head
	return true
}

// separator finds the comma between two fields, of which either may be a comma itself.
func (r *moveReader) separator(side Side, near token, second string) (index int, ok bool) {
	isComma := func(t token) bool { return t.is(',') }
	i := slices.IndexFunc(side, isComma)
	if i < 0 {
		return 0, r.fault(side, near, r.form(), "this move has no field for what it %s", second)
	}
	if i == 0 && len(side) > 2 && side[1].is(',') {
		return 1, true
	}
	if len(side) == 2 && side[1].is(',') && i == 0 {
		return 0, r.fault(side, side[0], "write ',' for the symbol and ε for the empty field", "one of these commas is a symbol, and it is not clear which")
	}
	return i, true
}

// checkField takes a comma or a bar for a symbol where it is the whole field.
func (r *moveReader) checkField(field Side, commaHint string) bool {
	if len(field) == 1 && field[0].kind == bar {
		field[0].kind = punct
	}
	for _, t := range field {
		switch {
		case t.is(',') && len(field) > 1:
			return r.fault(field, t, commaHint, "this comma makes one field too many")
		case t.kind == bar:
			return r.fault(field, t, "write a move for each symbol; as a symbol, the bar is written '|'", "alternatives stand only after the arrow")
		case t.kind == gives || t.kind == precMark:
			return r.fault(field, t, r.form(), "%s is out of place here", r.show(Side{t}))
		}
	}
	return true
}

// targets reads q, γ => x and its alternatives. The first has its place at, unless that is -1.
func (r *moveReader) targets(side Side, before token, at int) {
	for {
		size := 0
		for size < len(side) && (side[size].kind != bar || isBarSymbol(side, size)) {
			size++
		}
		if at < 0 && size > 0 {
			at = side[0].at()
		}
		if !r.target(side[:size], before, at) || size == len(side) {
			return
		}
		side, before, at = side[size+1:], side[size], -1
	}
}

// isBarSymbol reports whether the bar at i is a symbol, as it is if no state follows it.
func isBarSymbol(side Side, i int) bool {
	if i > 0 && (side[i-1].is(',') || side[i-1].kind == gives) && (i == len(side)-1 || side[i+1].kind == gives) {
		side[i].kind = punct
	}
	return side[i].kind == punct
}

func (r *moveReader) target(side Side, before token, at int) bool {
	move := r.head
	move.At = at
	r.warnOfComment(side)
	if i := side.index(gives); i >= 0 {
		if !r.Outputs {
			return r.fault(side, side[i], "for a transducer write kind: fst or kind: pdt", "moves of this kind have no output")
		}
		side, move.Output = side[:i], side[i+1:]
		if j := slices.IndexFunc(move.Output, func(t token) bool { return t.kind == gives || t.kind == precMark }); j >= 0 {
			return r.fault(move.Output, move.Output[j], "as a symbol, it is written in quotes", "%s is out of place here", r.show(move.Output[j:j+1]))
		}
	}
	size := stateSize(side)
	if move.To = side[:size]; !r.checkState(move.To, before) {
		return false
	}
	switch {
	case r.Stack && size == len(side):
		return r.fault(side, side[0], r.form(), "this move has no field for what it pushes")
	case r.Stack:
		if move.Push = side[size+1:]; !r.checkPush(move.Push) {
			return false
		}
	case size < len(side):
		return r.fault(side, side[size], r.form()+"; several states are written q | r", "this comma makes one field too many")
	}
	r.moves = append(r.moves, move)
	return true
}

// checkPush takes a comma for a symbol on top of what is pushed, where it cannot end a field.
func (r *moveReader) checkPush(push Side) bool {
	for i, t := range push {
		if t.is(',') && i > 0 && !r.commaOnStack {
			return r.fault(push, t, r.form()+"; pushed symbols have spaces between them, and the comma as a symbol is written ','", "this comma makes one field too many")
		}
		if t.kind != punct && t.kind != name && t.kind != quoted && t.kind != emptyMark {
			return r.fault(push, t, "as a symbol, it is written in quotes", "%s is out of place here", r.show(push[i:i+1]))
		}
	}
	return true
}
