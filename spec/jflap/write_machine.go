package jflap

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// A diagram is a machine as JFLAP has it, with strings for labels.
type diagram struct {
	kind        string
	states      []state
	names       foreign.Numbering // of the states
	initial     int
	transitions []transition
	note        string
}

type state struct {
	name, output string
	final        bool
}

type transition struct {
	from, to                int
	read, pop, push, output string
}

func (d *diagram) addState(name string, final bool) int {
	d.states = append(d.states, state{name: d.names.Fresh(name), final: final})
	return len(d.states) - 1
}

// writeMachine returns JFLAP's type for the machine.
func (w *writer) writeMachine() (kind string) {
	m := w.spec.Machine
	d := &diagram{kind: string(w.spec.Kind), initial: int(m.Start)}
	for i, name := range m.States {
		d.addState(name, m.Final[i])
	}
	stack := w.stackCharacters()
	for i := 0; i < len(m.Moves) && !w.Failed(); i++ {
		move := m.Moves[i]
		t := transition{from: int(move.From), to: int(move.To), pop: stack(move.Pop), push: stack(move.Push)}
		w.addTransitions(d, t, foreign.LabelOf(m, move), w.spec.Places.Rule(i))
	}
	switch {
	case w.Failed():
	case w.spec.Kind == spec.PDA:
		w.finishPushdown(d, stack(m.StackStart))
	case w.spec.Kind == spec.FST:
		w.finishTransducer(d)
	}
	if !w.Failed() {
		w.writeDiagram(d)
	}
	return d.kind
}

// stackCharacters returns the function that spells stack symbols, with Z for a single start symbol.
func (w *writer) stackCharacters() func([]machine.StackSymbol) string {
	m := w.spec.Machine
	characters := make([]string, len(m.Stack))
	if len(m.StackStart) == 1 {
		characters[m.StackStart[0]] = bottom
	}
	w.shorten("stack symbols", m.Stack, characters, func(name string) bool {
		r, size := utf8.DecodeRuneInString(name)
		return size == len(name) && r < 0xFFFD && unicode.IsGraphic(r) && !unicode.IsSpace(r) && !strings.ContainsRune("λεϵ", r)
	})
	return func(symbols []machine.StackSymbol) string {
		var b strings.Builder
		for _, s := range symbols {
			b.WriteString(characters[s])
		}
		return b.String()
	}
}

func (w *writer) addTransitions(d *diagram, t transition, label foreign.Label, at spec.Position) {
	if label.Output.HasAction() {
		w.Fault(at, "write the output as fixed symbols", "JFLAP cannot hold the Starlark action of this move")
		return
	}
	for _, terminal := range label.Read {
		if class := terminal.Class; class.Size() > 0 && (class[len(class)-1].Hi > 0xFFFD || class.Size() > foreign.MostSpellings || slices.ContainsFunc(foreign.Members(class), hasForbidden)) {
			w.Fault(at, "list the characters that may occur, as in [a-z]", "JFLAP has no way to write all the characters of the class %s", foreign.Quote(terminal.Name))
			return
		}
	}
	if d.kind == "fa" && len(label.Read) == 1 && label.Read[0].IsClass() {
		for _, r := range label.Read[0].Class {
			if t.read = rangeText(r); r.Lo == r.Hi && r.Lo != '[' {
				t.read = string(r.Lo)
			}
			d.transitions = append(d.transitions, t)
		}
		return
	}
	spellings, ok := label.Spellings()
	if !ok {
		w.Fault(at, "read one class in each move", "in JFLAP the classes of this move take more than %d transitions", foreign.MostSpellings)
	}
	for _, spelling := range spellings {
		var output strings.Builder
		for _, item := range spelling.Output {
			output.WriteString(item.Text)
		}
		t.read, t.output = strings.Join(alphabet.Alphabet(spelling.Read).Names(), ""), output.String()
		if hasForbidden(t.output) {
			w.Fault(at, "", "XML has no way to write the output %s", foreign.Quote(t.output))
		}
		d.add(t)
	}
}

func hasForbidden(text string) bool { return strings.ContainsFunc(text, isForbidden) }

// add adds a transition. In a finite automaton a [ would start a range, so it becomes one of its own.
func (d *diagram) add(t transition) {
	if d.kind != "fa" || !strings.Contains(t.read, "[") {
		d.transitions = append(d.transitions, t)
		return
	}
	characters, from := strings.Split(t.read, ""), t.from
	for i, character := range characters {
		to := t.to
		if i < len(characters)-1 {
			to = d.addState(fmt.Sprint("s", len(d.states)), false)
		}
		if character == "[" {
			character = rangeText(alphabet.Range{Lo: '[', Hi: '['})
		}
		d.transitions, from = append(d.transitions, transition{from: from, to: to, read: character}), to
	}
}

// finishPushdown starts from JFLAP's stack. A file cannot say how it accepts,
// so it gets a final state just if it accepts by one.
func (w *writer) finishPushdown(d *diagram, stackStart string) {
	if stackStart != bottom {
		start := d.addState("start", false)
		d.transitions = append(d.transitions, transition{from: start, to: d.initial, pop: bottom, push: stackStart})
		d.initial = start
	}
	switch m := w.spec.Machine; {
	case m.Accept == machine.EmptyStack:
		for i := range d.states {
			d.states[i].final = false
		}
		d.note = "Accept by empty stack"
		w.Note(nowhere, "when JFLAP asks how to accept, choose Empty Stack")
	case !slices.Contains(m.Final, true):
		d.addState("unreachable", true)
	}
}

// finishTransducer makes a Mealy or Moore machine, both of which accept in every state.
func (w *writer) finishTransducer(d *diagram) {
	if d.kind = "mealy"; d.toMoore() {
		d.kind = "moore"
	}
	for _, t := range append([]transition{{to: d.initial}}, d.transitions...) {
		if !d.states[t.to].final {
			w.Fault(w.spec.Places.Keys["final"], "make every state final, if the machine need not reject",
				"JFLAP's Mealy and Moore machines accept in every state, and %s is not final", d.states[t.to].name)
			return
		}
	}
	for i := range d.states {
		d.states[i].final = false
	}
	if separator := w.spec.JoinedBy(); separator != "" {
		w.Note(nowhere, "JFLAP joins output symbols with nothing, not %q", separator)
	}
}

// toMoore moves the outputs to the states, if the machine only leaves its start
// state to write a first output, and all moves into a state write the same.
func (d *diagram) toMoore() bool {
	var opening, rest []transition
	outputs := map[int]string{}
	for _, t := range d.transitions {
		if output, known := outputs[t.to]; known && output != t.output || t.to == d.initial {
			return false
		}
		outputs[t.to] = t.output
		if t.from == d.initial {
			opening = append(opening, t)
		} else {
			rest = append(rest, t)
		}
	}
	if d.states[d.initial].final || len(opening) != 1 || opening[0].read != "" {
		return false
	}
	for i := range d.states {
		d.states[i].output = outputs[i]
	}
	renumbered := func(s int) int {
		if s > d.initial {
			return s - 1
		}
		return s
	}
	for i, t := range rest {
		rest[i].from, rest[i].to = renumbered(t.from), renumbered(t.to)
	}
	d.states, d.transitions, d.initial = slices.Delete(d.states, d.initial, d.initial+1), rest, renumbered(opening[0].to)
	return true
}

func (w *writer) writeDiagram(d *diagram) {
	line := func(format string, args ...any) { fmt.Fprintf(&w.body, "\t"+format+"\n", args...) }
	line("<automaton>")
	for i, place := range d.places() {
		s, marks := d.states[i], ""
		if i == d.initial {
			marks += "<initial/>"
		}
		if s.final {
			marks += "<final/>"
		}
		if d.kind == "moore" {
			marks += field("output", s.output)
		}
		line("\t"+`<state id="%d" name="%s"><x>%.1f</x><y>%.1f</y>%s</state>`, i, escaped(s.name), place.X, place.Y, marks)
	}
	for _, t := range d.transitions {
		fields := field("read", t.read)
		switch d.kind {
		case "pda":
			fields += field("pop", t.pop) + field("push", t.push)
		case "mealy", "moore":
			fields += field("transout", t.output)
		}
		line("\t<transition><from>%d</from><to>%d</to>%s</transition>", t.from, t.to, fields)
	}
	if d.note != "" {
		line("\t<note>%s<x>10.0</x><y>5.0</y></note>", field("text", d.note))
	}
	line("</automaton>")
}
