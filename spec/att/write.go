package att

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

type writer struct {
	foreign.Log
	spec   *spec.Spec
	states machine.State // how many there are, with those inside the chains of arcs
	arcs   []arc

	// symbols is the alphabet of the file, which decides what the identity symbol matches.
	symbols foreign.Numbering
	// spelt holds the output symbols that are written a character at a time.
	spelt foreign.Numbering
}

// Write writes an fa or fst as foma reads it, and returns notices of what the
// file leaves out. If the format cannot express the machine, nothing is
// written and the error says why.
func Write(w io.Writer, s *spec.Spec) (notices []spec.Diagnostic, err error) {
	out := &writer{Log: foreign.Log{Source: s.Source}, spec: s}
	if s.Kind != spec.FA && s.Kind != spec.FST {
		out.Fault(spec.Position{}, "", "AT&T text holds a finite automaton or transducer, not a %s", s.Kind)
		return nil, out.Err()
	}
	out.states = machine.State(len(s.Machine.States))
	out.collectSymbols()
	for i := 0; i < len(s.Machine.Moves) && !out.Failed(); i++ {
		out.addMove(s.Machine.Moves[i], s.Places.Rule(i))
	}
	if out.Failed() {
		return nil, out.Err()
	}
	out.completeAlphabet()
	out.noteLosses()
	return out.Warnings(), out.print(w)
}

// isWide reports whether a class is best written by what it leaves out.
func isWide(c alphabet.Class) bool { return c.Complement().Size() <= foreign.MostSpellings }

func (w *writer) collectSymbols() {
	m := w.spec.Machine
	var characters alphabet.Class // of which inputs are made
	for _, t := range m.Input {
		characters = characters.Union(t.Class)
		switch {
		case t.IsToken():
			w.Fault(w.spec.Places.Tokens[t.Name], "write the token out as moves on characters, or remove it from tokens",
				"AT&T text has only fixed symbols, and the token %s is a pattern", t.Name)
		case t.IsLiteral():
			w.addSymbols(t.Name)
		case isWide(t.Class):
			w.addSymbols(lineMembers(t.Class.Complement())...)
		case t.Class.Size() <= foreign.MostSpellings:
			w.addSymbols(lineMembers(t.Class)...)
		default:
			w.Fault(spec.Position{}, "use a smaller class", "AT&T text needs an arc for each character of a class, and %s has %d", foreign.Quote(t.Name), t.Class.Size())
		}
	}
	characters = characters.Union(outside(strings.Split(strings.Join(w.symbols.Names, ""), "")).Complement())
	for _, move := range m.Moves {
		for _, item := range move.Output {
			if item.Kind != alphabet.TextItem || w.symbols.Has(item.Text) {
				continue
			}
			// foma cuts its input by the symbols of both sides, so one that input can spell would take that input away.
			if isOneCharacter(item.Text) || strings.ContainsFunc(item.Text, func(r rune) bool { return !characters.Contains(r) }) {
				w.addSymbols(item.Text)
			} else {
				w.spelt.Of(item.Text)
				w.addSymbols(strings.Split(item.Text, "")...)
			}
		}
	}
}

// lineMembers lists the characters of a class that a line of input can hold.
func lineMembers(c alphabet.Class) []string {
	return slices.DeleteFunc(foreign.Members(c), isUnwritable)
}

func isUnwritable(symbol string) bool { return strings.ContainsAny(symbol, "\n\r\x00") }

func (w *writer) addSymbols(symbols ...string) {
	for _, symbol := range symbols {
		switch {
		case w.symbols.Has(symbol):
		case isUnwritable(symbol):
			w.Fault(spec.Position{}, "", "AT&T text has a line for each arc, and no way to write the symbol %s", foreign.Quote(symbol))
		case symbolOf(symbol) != symbol || symbol == identity || symbol == unknown || isFlagDiacritic(symbol):
			w.Fault(spec.Position{}, "rename the symbol", "the symbol %s has a meaning of its own in AT&T text", foreign.Quote(symbol))
		}
		w.symbols.Of(symbol)
	}
}

func (w *writer) addMove(move machine.Move, at spec.Position) {
	label := foreign.LabelOf(w.spec.Machine, move)
	if w.spec.Kind == spec.FA {
		label.Output = nil
		for i, t := range label.Read {
			label.Output = append(label.Output, alphabet.Echo(t, i))
		}
	}
	if label.Output.HasAction() {
		w.Fault(at, "write the output as fixed symbols", "AT&T text cannot hold the Starlark action of this move")
		return
	}
	labels := []foreign.Label{label}
	if !label.Output.CopiesInOrder() {
		var ok bool
		if labels, ok = label.Spellings(); !ok {
			w.Fault(at, "use a smaller class", "this move copies a character twice or out of order, which in AT&T text takes more than %d arcs", foreign.MostSpellings)
		}
	}
	for _, label := range labels {
		w.addChain(w.number(move.From), w.number(move.To), w.align(label), at)
	}
}

// A step reads at most one terminal, and copies it or writes at most one symbol.
type step struct {
	in     alphabet.Terminal
	out    string
	copies bool
}

// align pairs what a label reads with what it writes, each copy with its original.
func (w *writer) align(label foreign.Label) []step {
	var steps []step
	var pending []string
	read := 0
	catchUp := func(upTo int) {
		for read < upTo || len(pending) > 0 {
			var next step
			if read < upTo {
				next.in = label.Read[read]
				read++
			}
			if len(pending) > 0 {
				next.out, pending = pending[0], pending[1:]
			}
			steps = append(steps, next)
		}
	}
	for _, item := range label.Output {
		switch {
		case item.Kind == alphabet.CopyItem:
			catchUp(item.At)
			steps = append(steps, step{in: label.Read[read], copies: true})
			read++
		case w.spelt.Has(item.Text):
			pending = append(pending, strings.Split(item.Text, "")...)
		default:
			pending = append(pending, item.Text)
		}
	}
	if catchUp(len(label.Read)); len(steps) == 0 {
		return []step{{}}
	}
	return steps
}

func (w *writer) addChain(from, to machine.State, steps []step, at spec.Position) {
	for i, s := range steps {
		next := to
		if i < len(steps)-1 {
			next = w.newState()
		}
		for _, in := range w.labelsOf(s.in) {
			out := s.out
			if s.copies {
				out = in
			} else if in == identity {
				w.Fault(at, "list the characters that may occur in a class such as [a-z]",
					"this move reads %s without copying it, and AT&T text has such a class only as %s, which copies", s.in.Name, identity)
			}
			w.arcs = append(w.arcs, arc{from: from, to: next, in: in, out: out})
		}
		from = next
	}
}

// labelsOf returns the symbols that together match what t does.
func (w *writer) labelsOf(t alphabet.Terminal) []string {
	switch {
	case !t.IsClass():
		return []string{t.Name}
	case isWide(t.Class):
		return append(lineMembers(t.Class.Intersect(outside(w.symbols.Names).Complement())), identity)
	}
	return lineMembers(t.Class)
}

// number returns the number of a state in the file, where the start state must be 0.
func (w *writer) number(state machine.State) machine.State {
	switch start := w.spec.Machine.Start; {
	case state == start:
		return 0
	case state < start:
		return state + 1
	}
	return state
}

func (w *writer) newState() machine.State {
	w.states++
	return w.states - 1
}

// completeAlphabet adds arcs to a dead state. The file's alphabet is just
// what its arcs name, and the first arc must leave the start state.
func (w *writer) completeAlphabet() {
	named, dead := map[string]bool{}, w.newState()
	for _, a := range w.arcs {
		named[a.in], named[a.out] = true, true
	}
	for _, symbol := range w.symbols.Names {
		if named[identity] && !named[symbol] {
			w.arcs = append(w.arcs, arc{to: dead, in: symbol, out: symbol})
		}
	}
	if !slices.ContainsFunc(w.arcs, func(a arc) bool { return a.from == 0 }) {
		w.arcs = append(w.arcs, arc{to: dead})
	}
	slices.SortStableFunc(w.arcs, func(a, b arc) int { return cmp.Compare(a.from, b.from) })
}

func (w *writer) noteLosses() {
	var nowhere spec.Position
	if len(w.spelt.Names) > 0 {
		w.Note(nowhere, "output symbols that foma would also find in the input are written a character at a time: %s", foreign.List(w.spelt.Names))
	}
	if separator := w.spec.JoinedBy(); w.spec.Kind == spec.FST && separator != "" {
		w.Note(nowhere, "AT&T text has no separator: foma joins output symbols with nothing, not %q", separator)
	}
	if skip := w.spec.Skip; skip != nil && *skip != "" {
		w.Note(w.spec.Places.Keys["skip"], "AT&T text has no skip pattern, so it is left out")
	}
	if slices.ContainsFunc(w.symbols.Names, func(symbol string) bool { return strings.Contains(symbol, "\t") }) {
		w.Note(nowhere, "a tab is written %s, which HFST reads as a tab but foma does not", tab)
	}
	if slices.ContainsFunc(w.spec.Machine.Input, func(t alphabet.Terminal) bool { return t.Class.Contains('\n') && !isWide(t.Class) }) {
		w.Note(nowhere, "AT&T text cannot name a line break, so classes are written without it")
	}
}

func (w *writer) print(to io.Writer) error {
	out := bufio.NewWriter(to) // it keeps the first error for Flush
	label := func(symbol string) string { return cmp.Or(strings.ReplaceAll(symbol, "\t", tab), epsilon) }
	for _, a := range w.arcs {
		fmt.Fprintf(out, "%d\t%d\t%s\t%s\n", a.from, a.to, label(a.in), label(a.out))
	}
	for state, isFinal := range w.spec.Machine.Final {
		if isFinal {
			fmt.Fprintln(out, w.number(machine.State(state)))
		}
	}
	return out.Flush()
}
