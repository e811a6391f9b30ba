package engine

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/automaton"
	"example.com/workbench/formal/machine"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/picture"
	"example.com/workbench/spec"
)

// drawMachine draws the state diagram, and on it the way that the run on an input takes.
func (m *Model) drawMachine(options DrawOptions) (*picture.Picture, error) {
	mach := m.Spec.Machine
	if err := cmp.Or(options.allows(picture.Across, len(mach.States), 0), options.allowsLines(len(mach.Moves), "moves")); err != nil {
		return nil, err
	}
	d := newStateDiagram("State diagram")
	for i, name := range mach.States {
		d.addState(name, mach.Final[i] && mach.Accept == machine.FinalState)
	}
	d.startAt(int(mach.Start))
	for i := range mach.Moves {
		move := &mach.Moves[i]
		arrow := d.arrow(int(move.From), int(move.To))
		if arrow.Moves = append(arrow.Moves, i); m.Spec.Kind == spec.FA {
			arrow.Label = listed(arrow.Label, m.moveLabel(move))
		} else {
			arrow.Label = append(arrow.Label, m.moveLabel(move))
		}
	}
	if options.Input == nil {
		return d.Picture, nil
	}
	trace, err := m.Trace(*options.Input, Method{})
	if err != nil {
		return nil, err
	}
	if trace.Rejected != nil {
		return nil, trace.Rejected
	}
	d.Nodes[mach.Start].Tone, d.Notes = picture.Accent, trace.Notes
	for _, step := range trace.Steps {
		for _, i := range step.Rules {
			move := mach.Moves[i]
			d.arrow(int(move.From), int(move.To)).Tone, d.Nodes[move.To].Tone = picture.Accent, picture.Accent
		}
	}
	return d.Picture, nil
}

// moveLabel writes a move without its states: a, Z → γ / x, or the parts of that which the kind has.
func (m *Model) moveLabel(move *machine.Move) string {
	kind := m.Spec.Kind
	spell := func(symbols []string) string {
		return joinSymbols(lists.Map(symbols, func(symbol string) string {
			if symbol == "," || symbol == "ε" || symbol == "/" && !kind.IsAcceptor() {
				return "'" + symbol + "'"
			}
			return markup.Visible(symbol)
		}), " ")
	}
	label := spell(m.readBy(move))
	if kind == spec.PDA || kind == spec.PDT {
		label += ", " + spell(m.stackNames(move.Pop)) + " → " + spell(m.stackNames(move.Push))
	}
	if kind == spec.FST || len(move.Output) > 0 {
		label += " / " + spell(m.writtenBy(move))
	}
	return label
}

// converted returns the model of the spec in another form.
func (m *Model) converted(target string) (*Model, error) {
	c, err := m.Convert(target, ConvertOptions{})
	if err != nil {
		return nil, err
	}
	return New(c.Spec, m.Limits)
}

// drawConverted draws the automaton that convert gives for the picture's name.
func (m *Model) drawConverted(options DrawOptions) (*picture.Picture, error) {
	automaton, err := m.converted(options.Picture)
	if err != nil {
		return nil, err
	}
	p, err := automaton.drawMachine(options)
	if err == nil {
		p.Title = map[string]string{"nfa": "Thompson's NFA", "dfa": "DFA of the subset construction", "min-dfa": "Minimal DFA"}[options.Picture]
	}
	return p, err
}

// drawScanner draws a lexer's DFA, with its token in each final state.
func (m *Model) drawScanner(options DrawOptions) (*picture.Picture, error) {
	dfa, tokens, err := m.scannerDFA()
	if err != nil {
		return nil, err
	}
	if err := options.allows(picture.Across, dfa.Len(), 0); err != nil {
		return nil, err
	}
	d := newStateDiagram("The scanner's DFA")
	for s, token := range dfa.Accept {
		if d.addState(strconv.Itoa(s), token != automaton.Reject); token != automaton.Reject {
			d.Nodes[s].Lines = append(d.Nodes[s].Lines, tokens[token])
		}
	}
	d.startAt(0)
	for s := range dfa.Len() {
		var targets []automaton.State
		classes := map[automaton.State]alphabet.Class{}
		for _, arc := range dfa.Arcs(automaton.State(s)) {
			if !slices.Contains(targets, arc.To) {
				targets = append(targets, arc.To)
			}
			classes[arc.To] = classes[arc.To].Union(automaton.ClassOf(dfa.Alphabet[arc.On]))
		}
		for _, to := range targets {
			d.arrow(s, int(to)).Label = []string{shorten(alphabet.OfClass(classes[to]).Name, 40)}
		}
	}
	return d.Picture, nil
}
