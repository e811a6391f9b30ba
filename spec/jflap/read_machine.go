package jflap

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// bottom is what JFLAP's stack holds at the start.
const bottom = "Z"

type machineReader struct {
	*reader
	kind   string
	m      *machine.Machine
	places []spec.Position

	ids, names, input, stack foreign.Numbering
	stateOutputs             map[machine.State]string // of a Moore machine
	written                  int                      // the bytes of output in the moves so far
	classes                  map[int]alphabet.Class   // by terminal
}

func (r *reader) readMachine(root *element, kind string) *spec.Spec {
	if automaton := root.child("automaton"); automaton != nil { // old files have none
		root = automaton
	}
	b := &machineReader{reader: r, kind: kind, m: &machine.Machine{}, classes: map[int]alphabet.Class{}, stateOutputs: map[machine.State]string{}}
	s := &spec.Spec{Kind: spec.FST, Machine: b.m, Skip: new("")}
	b.readStates(root)
	switch {
	case r.Failed():
		return nil
	case kind == "fa":
		s.Kind = spec.FA
	case kind == "pda":
		s.Kind, b.m.StackStart = spec.PDA, b.stackSymbols(bottom, root.at)
		if !slices.Contains(b.m.Final, true) {
			b.m.Accept = machine.EmptyStack
		}
	case kind == "moore":
		b.writeInitialOutput(root.at)
	}
	b.readTransitions(root)
	b.m.States, b.m.Input, b.m.Stack, s.Places.Rules = b.names.Names, b.input.Literals(), b.stack.Names, b.places
	for t, class := range b.classes {
		b.m.Input[t].Class = class
	}
	return s
}

func idOf(text string) string {
	text = strings.TrimSpace(text)
	if number, err := strconv.Atoi(text); err == nil {
		return strconv.Itoa(number)
	}
	return text
}

func (b *machineReader) readStates(automaton *element) {
	var initial *element
	for _, state := range automaton.children {
		if state.tag != "state" {
			continue
		}
		id := idOf(state.id)
		if id == "" || b.ids.Has(id) {
			b.Fault(state.at, "", "each state needs an id of its own, and this one has %s", foreign.Quote(id))
			continue
		}
		if state.child("initial") != nil {
			if initial != nil {
				b.Fault(state.at, "keep one", "the automaton has two initial states")
			}
			initial, b.m.Start = state, machine.State(len(b.ids.Names))
		}
		name, _ := state.field("name")
		number := machine.State(b.ids.Of(id))
		b.names.Fresh(cmp.Or(strings.TrimSpace(name), strings.TrimSpace(state.name), "q"+id))
		if output := state.child("output"); output != nil && b.kind == "moore" {
			b.stateOutputs[number] = string(output.text)
		}
		b.m.Final = append(b.m.Final, state.child("final") != nil || b.kind == "mealy" || b.kind == "moore")
	}
	if initial == nil && !b.Failed() {
		b.Fault(automaton.at, "in JFLAP, right-click a state and choose Initial", "the automaton has no initial state")
	}
}

// writeInitialOutput gives a Moore machine a new start state, to write the output of the initial one.
func (b *machineReader) writeInitialOutput(at spec.Position) {
	if text := b.stateOutputs[b.m.Start]; text != "" {
		start := machine.State(b.names.Of(b.names.Fresh("start")))
		b.add(machine.Move{From: start, To: b.m.Start, Output: b.output(text, at)}, at)
		b.m.Start, b.m.Final = start, append(b.m.Final, false)
	}
}

func (b *machineReader) add(move machine.Move, at spec.Position) {
	b.m.Moves, b.places = append(b.m.Moves, move), append(b.places, at)
}

func (b *machineReader) readTransitions(automaton *element) {
	type key struct {
		from, to                machine.State
		read, pop, push, output string
	}
	seen := map[key]bool{} // JFLAP keeps one of two that are alike
	for _, t := range automaton.children {
		if t.tag != "transition" || b.Full() {
			continue
		}
		move := machine.Move{From: b.stateOf(t, "from"), To: b.stateOf(t, "to")}
		read, readAt := t.field("read")
		pop, popAt := t.field("pop")
		push, pushAt := t.field("push")
		output, _ := t.field("transout")
		if ofState, ok := b.stateOutputs[move.To]; ok {
			output = ofState
		}
		switch b.kind {
		case "pda":
			move.Pop, move.Push = b.stackSymbols(pop, popAt), b.stackSymbols(push, pushAt)
		case "mealy", "moore":
			move.Output = b.output(output, t.at)
		}
		var possible bool
		move.Read, possible = b.label(read, readAt)
		if k := (key{move.From, move.To, read, pop, push, output}); possible && !seen[k] {
			seen[k] = true
			b.add(move, t.at)
		}
	}
}

func (b *machineReader) stateOf(transition *element, end string) machine.State {
	id, at := transition.field(end)
	if id = idOf(id); !b.ids.Has(id) {
		b.Fault(at, "transitions name states by id, not by name", "the <%s> of this transition is %s, and no state has that id", end, foreign.Quote(id))
		return 0
	}
	return machine.State(b.ids.Of(id))
}

// label returns what a transition reads, and whether any input matches it.
func (b *machineReader) label(text string, at spec.Position) (read []int32, possible bool) {
	// JFLAP takes the first and third characters after a [ for the ends of a range, and ignores all else.
	if _, after, found := strings.Cut(text, "["); found && b.kind == "fa" {
		if ends := []rune(after); len(ends) >= 3 {
			return b.rangeLabel(text, alphabet.Range{Lo: ends[0], Hi: ends[2]}, at)
		}
	}
	if len(text) > 1 && strings.Contains(text, ",") {
		b.warnOnce(text, at, "for a choice of symbols, give each a transition of its own",
			"to JFLAP the label %s is one string of characters, comma and all", foreign.Quote(text))
	}
	for _, symbol := range b.characters(text, at) {
		read = append(read, int32(b.input.Of(symbol)))
	}
	return read, true
}

func (b *machineReader) rangeLabel(text string, r alphabet.Range, at spec.Position) (read []int32, possible bool) {
	if plain := rangeText(r); r.Lo > r.Hi {
		b.warnOnce(text, at, "write a range as in [a-z]", "to JFLAP the label %s is the range %s, which is empty", foreign.Quote(text), plain)
		return nil, false
	} else if text != plain {
		b.warnOnce(text, at, "give each range a transition of its own", "to JFLAP the label %s is just the range %s", foreign.Quote(text), plain)
	}
	terminal := alphabet.OfClass(alphabet.NewClass(r))
	t := b.input.Of(terminal.Name)
	b.classes[t] = terminal.Class
	return []int32{int32(t)}, true
}

func rangeText(r alphabet.Range) string { return "[" + string(r.Lo) + "-" + string(r.Hi) + "]" }

func (b *machineReader) stackSymbols(text string, at spec.Position) (symbols []machine.StackSymbol) {
	for _, symbol := range b.characters(text, at) {
		symbols = append(symbols, machine.StackSymbol(b.stack.Of(symbol)))
	}
	return symbols
}

// output counts towards the size limit, since a Moore state's is repeated in every move into it.
func (b *machineReader) output(text string, at spec.Position) alphabet.Output {
	if b.written += len(text); b.written > limit.SpecBytes {
		b.Exceed(at, "the outputs of the transitions come to more than %d MB, the limit for a spec file", limit.SpecBytes>>20)
	}
	output := make(alphabet.Output, 0, utf8.RuneCountInString(text))
	for character := range strings.SplitSeq(text, "") {
		output = append(output, alphabet.Text(character))
	}
	return output
}
