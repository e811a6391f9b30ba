package spec

import (
	"slices"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/spec/internal/document"
	"example.com/workbench/spec/internal/notation"
	"example.com/workbench/spec/internal/problem"
)

// A machineReader builds the machine of a spec.
type machineReader struct {
	*sideReader
	m             *machine.Machine
	states, stack *nameList
	onStack       *notation.Cutter
	classes       map[string]classUse // by the text that was typed
	buffer        []notation.Symbol
}

// A classUse is a class as a move has it.
type classUse struct {
	name     string            // the same for equal classes
	terminal alphabet.Terminal // what the declared input leaves of it; without a name if nothing
}

func (r *reader) readMachine(text document.Text) {
	s, faults := r.spec, r.log.Faults()
	stack := r.symbols("stack")
	b := &machineReader{
		sideReader: r.newSideReader(text), m: &machine.Machine{}, classes: map[string]classUse{},
		states: newNameList("states", r.names("states")), stack: newNameList("stack", stack),
	}
	b.onStack = b.cutter(r.vocabularyOf(stack, notation.Declared))
	moves, bottom := b.sheet.Moves(b.stack.has(",")), r.symbols("stack_start").members
	if len(bottom) == 1 && !bottom[0].Quoted && notation.IsEmptyWord(bottom[0].Text) {
		bottom = nil
	}
	if r.notation == "" {
		notation.GuessMoves(moves, bottom, b.in, b.onStack, b.out)
	} else if r.notation == "compact" && !stack.given {
		b.onStack.DeclareStart(moves, bottom)
	}
	for _, w := range bottom {
		b.m.StackStart = append(b.m.StackStart, b.stackSymbols(r.log, b.onStack.CutWord(w))...)
	}
	b.m.Moves, s.Places.Rules = make([]machine.Move, 0, len(moves)), make([]Position, 0, len(moves))
	for _, move := range moves {
		if r.log.Full() {
			return
		}
		b.readMove(move)
	}
	b.readEnds(r.log.Faults() == faults)
	b.m.States, b.m.Stack, b.m.Input = b.states.names, b.stack.names, r.terminals.finish()
	if r.log.Faults() == faults {
		s.Machine = b.m
		b.warnOfNoBottom(moves)
		b.warnOfLabels(moves)
	}
}

func (b *machineReader) state(side notation.Side) machine.State {
	w := b.sheet.State(side)
	return machine.State(b.states.use(b.sheet.Log, w.Text, w.At))
}

func (b *machineReader) stackSymbols(log problem.Log, symbols []notation.Symbol) []machine.StackSymbol {
	var stack []machine.StackSymbol
	for _, s := range symbols {
		stack = append(stack, machine.StackSymbol(b.stack.use(log, s.Name, s.At)))
	}
	return stack
}

func (b *machineReader) readMove(written notation.Move) {
	move := machine.Move{From: b.state(written.From), To: b.state(written.To)}
	b.buffer = b.onStack.Cut(b.buffer[:0], written.Pop)
	move.Pop = b.stackSymbols(b.sheet.Log, b.buffer)
	b.buffer = b.onStack.Cut(b.buffer[:0], written.Push)
	move.Push = b.stackSymbols(b.sheet.Log, b.buffer)

	b.buffer = b.in.Cut(b.buffer[:0], written.Read)
	for i, s := range b.buffer {
		if s.Kind != notation.Class {
			move.Read = append(move.Read, int32(b.terminals.use(b.sheet.Log, s)))
			continue
		}
		class := b.class(s)
		if class.terminal.Name == "" {
			return // it can never be made
		}
		b.buffer[i].Name, move.Read = class.name, append(move.Read, int32(b.terminals.add(class.terminal)))
	}
	if b.outBuffer = b.out.Cut(b.outBuffer[:0], written.Output); len(b.outBuffer) > 0 {
		for i, s := range b.outBuffer {
			if s.Kind == notation.Class {
				b.outBuffer[i].Name = b.class(s).name
			}
		}
		move.Output = b.output(b.buffer, b.outBuffer)
		for i, item := range move.Output {
			if item.Kind == alphabet.CopyItem { // a class of one character is a literal
				move.Output[i] = alphabet.Echo(b.terminals.list[move.Read[item.At]], item.At)
			}
		}
	}
	b.m.Moves, b.spec.Places.Rules = append(b.m.Moves, move), append(b.spec.Places.Rules, b.place(written.At))
}

// class reads a class. Where the input is declared, [^a] is the rest of it.
func (b *machineReader) class(s notation.Symbol) classUse {
	use, known := b.classes[s.Name]
	if known {
		return use
	}
	class, ok := readClass(b.sheet.Log, s.Name, s.At)
	use.name = class.String()
	if t := &b.terminals; ok && t.declared {
		if outside := class.Intersect(t.covered.Complement()); len(outside) > 0 && notation.Fold(s.Name)[1] != '^' {
			b.sheet.Log.Fault(s.At, "add the class to input, or leave that key out to have it inferred", "this class has %s, which is not declared in input", problem.Show(string(outside[0].Lo)))
		}
		class = class.Intersect(t.covered)
	}
	if len(class) > 0 {
		use.terminal = alphabet.OfClass(class)
		if use.terminal.IsLiteral() && b.terminals.terminal(use.terminal.Name).IsToken() {
			b.sheet.Log.Fault(s.At, "give the token another name", "this class is the one character %s, which is also the name of a token", use.terminal.Name)
		}
	}
	b.classes[s.Name] = use
	return use
}

// readEnds reads where the machine starts and how it accepts.
func (b *machineReader) readEnds(sound bool) {
	m := b.m
	state := func(w notation.Word, role string) int {
		if b.states.key == "" && !b.states.has(w.Text) && len(m.Moves) > 0 && sound && !b.log.Quiet() {
			b.log.Warn(w.At, problem.Meant(w.Text, b.states.names, "check its spelling, or list it under states"), "the %s state %s is in no move", role, problem.Show(w.Text))
		}
		return b.states.use(b.log, w.Text, w.At)
	}
	if start, given := b.start(b.states.has); given {
		m.Start = machine.State(state(start, "start"))
	}
	var final []int
	for _, w := range b.names("final").members {
		final = append(final, state(w, "final"))
	}
	if len(b.states.names) == 0 {
		if b.log.Faults() == 0 {
			b.log.Fault(b.keys["transitions"], "write a move, or name a state with start", "the machine has no states")
		}
		return
	}
	m.Final = make([]bool, len(b.states.names))
	for _, i := range final {
		m.Final[i] = true
	}
	mode, _ := b.choice("accept", []string{"final-state", "empty-stack"}, map[string]string{"final": "final-state", "empty": "empty-stack"})
	switch hasFinal := slices.Contains(m.Final, true); {
	case b.spec.Kind.hasStack() && (mode == "empty-stack" || mode == "" && !hasFinal):
		m.Accept = machine.EmptyStack
	case !b.values["final"].Exists() && !b.misspelt["final"]:
		b.log.Warn(b.keys["kind"], "list its final states under the key final", "the machine has no final state, so it accepts nothing")
	}
}

// warnOfNoBottom warns of a symbol that is popped but never pushed, where stack_start may have been forgotten.
func (b *machineReader) warnOfNoBottom(written []notation.Move) {
	if b.values["stack_start"].Exists() || b.misspelt["stack_start"] || len(written) != len(b.m.Moves) {
		return
	}
	// A move that only puts back what it has popped does not bring a symbol onto the stack.
	pushed := make([]bool, len(b.m.Stack))
	for _, move := range b.m.Moves {
		for _, symbol := range move.Push {
			pushed[symbol] = pushed[symbol] || !slices.Contains(move.Pop[:min(len(move.Pop), 8)], symbol)
		}
	}
	for i, move := range b.m.Moves {
		if len(move.Pop) > 0 && !pushed[move.Pop[0]] {
			name := problem.Show(b.m.Stack[move.Pop[0]])
			b.sheet.Log.Warn(written[i].At, "if the stack starts with it, write stack_start: "+name, "this move pops %s, which is never on the stack, since that starts empty", name)
			return
		}
	}
}

// warnOfLabels warns of a transducer whose moves read a/x, as the arrows of a diagram do.
func (b *machineReader) warnOfLabels(written []notation.Move) {
	if b.spec.Kind != FST || b.sheet.Spaced || slices.ContainsFunc(b.m.Moves, func(move machine.Move) bool { return len(move.Output) > 0 }) {
		return
	}
	if slices.ContainsFunc(b.m.Moves, func(move machine.Move) bool {
		return len(move.Read) > 1 && (b.m.Input[move.Read[1]].Name == "/" || b.m.Input[move.Read[1]].Name == ":")
	}) {
		b.sheet.Log.Warn(written[0].At, "write p, a -> q => x for the label a/x", "no move has an output: all of a label such as a/x is read as input")
	}
}
