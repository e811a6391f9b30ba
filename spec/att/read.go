package att

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// An arc has the texts of its labels: empty for ε, or the identity symbol.
type arc struct {
	from, to machine.State
	in, out  string
	line     int
}

type reader struct {
	foreign.Log
	states foreign.Numbering
	arcs   []arc
	final  map[machine.State]bool

	fourthIsWeight bool
	weightNoted    bool
}

// Read reads a machine from AT&T text. It is an fa if every arc writes what
// it reads, and otherwise an fst. Weights are dropped with a notice.
func Read(source spec.Source) (*spec.Spec, error) {
	r := &reader{Log: foreign.Log{Source: source}, final: map[machine.State]bool{}}
	r.surveyColumns()
	var divider *line
	for l := range lines(source.Text) {
		switch {
		case len(l.fields) == 1 && l.fields[0] == "--":
			divider = &l
		case divider != nil:
			r.Fault(divider.at(0), "save each machine in a file of its own", "this file holds several machines, with -- between them")
			return nil, r.Err()
		case r.Full():
			return nil, r.Err()
		default:
			r.readLine(l)
		}
	}
	if len(r.states.Names) == 0 && !r.Failed() {
		r.states.Of("0")
		r.Warn(spec.Position{}, "", "the file is empty, which is how foma and OpenFst write a machine that accepts nothing")
	}
	return r.Finish(r.build())
}

// surveyColumns settles what the columns mean where the format leaves that
// to the options of the program that reads it.
func (r *reader) surveyColumns() {
	var first, firstOfFour line
	var withColumns [6]bool
	allNumbers, fourthNumeric := true, true
	for l := range lines(r.Source.Text) {
		if len(l.fields) < 3 || len(l.fields) > 5 {
			continue
		}
		if first.number == 0 {
			first = l
		}
		withColumns[len(l.fields)] = true
		allNumbers = allNumbers && isState(l.fields[2])
		if len(l.fields) > 3 {
			_, isWeight := weightOf(l.fields[3])
			fourthNumeric = fourthNumeric && isWeight
			allNumbers = allNumbers && isWeight && (len(l.fields) == 4 || isState(l.fields[3]))
			if firstOfFour.number == 0 || isState(firstOfFour.fields[3]) && !isState(l.fields[3]) {
				firstOfFour = l
			}
		}
	}
	if first.number > 0 && allNumbers {
		r.Warn(first.at(2), "if OpenFst wrote the file, print it with names: fstprint --isymbols=FILE --osymbols=FILE",
			"all labels are numbers; they are read as symbols, 0 too, though to OpenFst 0 is ε")
	}
	switch {
	case !withColumns[4] || withColumns[5] || !fourthNumeric:
	case withColumns[3]:
		r.fourthIsWeight = true
		r.Warn(firstOfFour.at(3), "for a transducer, give every arc an output", "arcs have three columns or a number in the fourth, so this is read as a weighted acceptor")
	case !allNumbers || !isState(firstOfFour.fields[3]):
		r.Warn(firstOfFour.at(3), "if they are weights, print the machine without --acceptor, or remove that column",
			"the fourth column is read as output, but it holds only numbers, as in a weighted acceptor")
	}
}

func (r *reader) readLine(l line) {
	const shape = "an arc is: from to input [output [weight]], and a final state is: state [weight]"
	switch n := len(l.fields); {
	case !isState(l.fields[0]):
		r.Fault(l.at(0), shape, "a state must be a number, not %s", foreign.Quote(l.fields[0]))
	case n > 5:
		r.Fault(l.at(5), shape, "this line has more than five columns")
	case n <= 2 && strings.Count(strings.TrimRight(l.text, " "), "\t") > 2:
		r.Fault(l.at(n-1), "write ε as @0@, and a tab as @_TAB_@", "this arc has empty labels")
	case n <= 2:
		r.final[r.state(l.fields[0])] = n == 1 || r.isFinite(l, 1)
	case !isState(l.fields[1]):
		r.Fault(l.at(1), shape, "a state must be a number, not %s", foreign.Quote(l.fields[1]))
	default:
		r.readArc(l)
	}
}

func (r *reader) state(field string) machine.State {
	last := len(field) - 1
	return machine.State(r.states.Of(strings.TrimLeft(field[:last], "0") + field[last:]))
}

func (r *reader) readArc(l line) {
	a := arc{from: r.state(l.fields[0]), to: r.state(l.fields[1]), in: r.label(l, 2), line: l.number}
	a.out = a.in
	weightColumn := 3
	if len(l.fields) > 3 && !r.fourthIsWeight {
		weightColumn = 4
		if l.fields[3] != l.fields[2] {
			a.out = r.label(l, 3)
		}
	}
	if (a.in == identity) != (a.out == identity) {
		r.Fault(l.at(2), "", "%s copies a character, so it must stand on both sides of its arc", identity)
	}
	if weightColumn == len(l.fields) || r.isFinite(l, weightColumn) {
		r.arcs = append(r.arcs, a)
	}
}

func (r *reader) label(l line, column int) string {
	label := l.fields[column]
	switch trimmed := strings.TrimSpace(label); {
	case label == unknown:
		r.Fault(l.at(column), "in foma, put the symbols that ? stands for in its place",
			"%s is not supported: a character outside the alphabet can only be copied", unknown)
	case isFlagDiacritic(label):
		r.Fault(l.at(column), "in foma, run `eliminate flags` before `write att`", "flag diacritics such as %s are not supported", label)
	case trimmed != label && trimmed != "":
		r.Warn(l.at(column), "between tabs nothing is trimmed; remove the space if it is not meant", "the symbol %s includes a space", foreign.Quote(label))
	}
	return symbolOf(label)
}

// isFinite reads a weight, and reports whether what carries it is there at all.
func (r *reader) isFinite(l line, column int) bool {
	weight, ok := weightOf(l.fields[column])
	switch {
	case !ok:
		r.Fault(l.at(column), "", "a weight must be a number, not %s", foreign.Quote(l.fields[column]))
	case math.IsInf(weight, 1):
		return false
	case weight != 0 && !r.weightNoted:
		r.weightNoted = true
		r.Note(l.at(column), "weights are dropped, so every path counts alike")
	}
	return true
}

func (r *reader) build() *spec.Spec {
	m := &machine.Machine{States: r.states.Names, Final: make([]bool, len(r.states.Names)), Moves: make([]machine.Move, len(r.arcs))}
	s := &spec.Spec{Kind: spec.FA, Machine: m, Places: spec.Places{Rules: make([]spec.Position, len(r.arcs))}}
	for state, isFinal := range r.final {
		m.Final[state] = isFinal
	}
	copies := slices.ContainsFunc(r.arcs, func(a arc) bool { return a.in == identity })
	if slices.ContainsFunc(r.arcs, func(a arc) bool { return a.in != a.out }) {
		s.Kind = spec.FST
		if copies || !slices.ContainsFunc(r.arcs, func(a arc) bool { return isWord(a.out) }) {
			s.Separator = new("")
		}
	}
	var input foreign.Numbering
	for i, a := range r.arcs {
		move := machine.Move{From: a.from, To: a.to}
		if a.in != "" {
			move.Read = []int32{int32(input.Of(a.in))}
		}
		switch {
		case s.Kind == spec.FA || a.out == "":
		case a.out == identity:
			move.Output = alphabet.Output{alphabet.Copy(0)}
		default:
			move.Output = alphabet.Output{alphabet.Text(a.out)}
			if copies {
				input.Of(a.out) // it is in the alphabet, so the identity symbol does not match it
			}
		}
		m.Moves[i], s.Places.Rules[i] = move, spec.Position{Line: a.line, Col: 1}
	}
	m.Input = input.Literals()
	if copies {
		rest := outside(input.Names)
		if rest.Size() < 2 {
			r.Fault(spec.Position{}, "", "the alphabet leaves nothing for %s to match", identity)
			return s
		}
		m.Input[input.Of(identity)] = alphabet.OfClass(rest)
	}
	return s
}

// isWord reports whether an output symbol needs spaces around it to be told
// from its neighbours, which a tag such as +Pl or <n> does not.
func isWord(symbol string) bool {
	first, size := utf8.DecodeRuneInString(symbol)
	return size < len(symbol) && (unicode.IsLetter(first) || unicode.IsDigit(first))
}
