package engine

import (
	"errors"
	"slices"
	"strconv"

	"example.com/workbench/formal/alphabet"
	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/parse"
	"example.com/workbench/formal/parse/general"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/formal/sdts"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// traceMachine shows the configurations of one run: state, remaining input, stack and output.
func (m *Model) traceMachine(text string) (*Trace, error) {
	run, err := m.chooseRun(text, "")
	if err != nil {
		return nil, err
	}
	s, err := m.scanText(text)
	if err != nil {
		return nil, err
	}
	disjoint, origin := m.disjoint()
	c := newConfiguration(disjoint)
	var moves []int
	if run.rejected == nil {
		moves = movesOf(run.tree.Left(), m.general.form.value.moveOf)
	} else if moves, err = m.furthestMoves(s); err != nil {
		return nil, err
	}

	w := newConfigurationWriter(m, s, run)
	if err := w.add(c, nil); err != nil {
		return nil, err
	}
	for _, move := range moves {
		if err := w.output(c, &disjoint.Moves[move]); err != nil {
			return nil, err
		}
		c.apply(&disjoint.Moves[move])
		if err := w.add(c, []int{origin[move]}); err != nil {
			return nil, err
		}
	}
	return w.trace, nil
}

// movesOf spells out the run that a left parse of a machine's triples stands for.
func movesOf(left []int32, moveOf []int) []int {
	var moves []int
	for _, rule := range left {
		if moveOf[rule] >= 0 {
			moves = append(moves, moveOf[rule])
		}
	}
	return moves
}

// furthestMoves returns a run that reads as much of the input as any does:
// an accepting run, on a prefix, of the machine with every state final.
func (m *Model) furthestMoves(s *scanned) ([]int, error) {
	disjoint, _ := m.disjoint()
	lenient := *disjoint
	lenient.Accept, lenient.Final = machine.FinalState, slices.Repeat([]bool{true}, len(disjoint.States))
	scheme, moveOf, err := pdt.Triples(&lenient, m.Limits.States)
	if err != nil {
		return nil, err
	}
	chart, prefix := general.New(scheme.Grammar, nil).NewChart(), s.symbols
	forest, err := chart.Parse(prefix)
	for err != nil {
		syntax, ok := errors.AsType[*parse.SyntaxError](err)
		if !ok {
			return nil, err
		}
		prefix = prefix[:min(syntax.At, len(prefix)-1)] // the empty prefix is accepted
		forest, err = chart.Parse(prefix)
	}
	if forest.Smallest() > m.mostRules() {
		return nil, limit.Memory("the trace", m.Limits.Memory)
	}
	var moves []int
	for left := range forest.LeftParses() {
		moves = movesOf(left, moveOf)
		break
	}
	c := newConfiguration(disjoint)
	for _, move := range moves {
		c.apply(&disjoint.Moves[move])
	}
	return append(moves, c.coast(disjoint)...), nil
}

// A configuration is a machine's state, how much it has read, and its stack with the top last.
type configuration struct {
	state machine.State
	read  int
	stack []machine.StackSymbol
}

func newConfiguration(m *machine.Machine) *configuration {
	c := &configuration{}
	c.apply(&machine.Move{To: m.Start, Push: m.StackStart})
	return c
}

func (c *configuration) apply(move *machine.Move) {
	c.state, c.read, c.stack = move.To, c.read+len(move.Read), c.stack[:len(c.stack)-len(move.Pop)]
	for _, symbol := range slices.Backward(move.Push) {
		c.stack = append(c.stack, symbol)
	}
}

// coast makes ε-moves until the machine is stuck, so that a trace ends where a
// reader would. A move is repeated only on a lower stack, which ends any loop.
func (c *configuration) coast(m *machine.Machine) (moves []int) {
	usedAt := map[int]int{}
	for i := 0; i < len(m.Moves); i++ {
		move := &m.Moves[i]
		if height, used := usedAt[i]; move.From != c.state || len(move.Read) > 0 || !c.canPop(move.Pop) || used && height <= len(c.stack) {
			continue
		}
		usedAt[i], moves = len(c.stack), append(moves, i)
		c.apply(move)
		i = -1
	}
	return moves
}

func (c *configuration) canPop(pop []machine.StackSymbol) bool {
	for depth, symbol := range pop {
		if depth >= len(c.stack) || c.stack[len(c.stack)-1-depth] != symbol {
			return false
		}
	}
	return true
}

// A configurationWriter makes the rows of a machine's trace.
type configurationWriter struct {
	model                  *Model
	run                    *tracedRun
	parses                 *Parses
	trace                  *Trace
	input, written         []string
	inputJoint, stackJoint string
	hasStack, hasOutput    bool
}

func newConfigurationWriter(m *Model, s *scanned, run *tracedRun) *configurationWriter {
	w := &configurationWriter{
		model: m, run: run, parses: &Parses{Text: s.text, Tokens: s.tokens}, stackJoint: jointOf(m.Spec.Machine.Stack),
		hasStack: m.Spec.Kind == spec.PDA || m.Spec.Kind == spec.PDT, hasOutput: !m.Spec.Kind.IsAcceptor(),
	}
	for i := range s.tokens {
		w.input = append(w.input, w.parses.TokenText(int32(i)))
	}
	w.inputJoint = jointOf(w.input)
	if s.stop < len(s.text) {
		w.input = append(w.input, string(s.text[s.stop:]))
	}
	columns := []string{"step", "state", "input"}
	if w.hasStack {
		columns = append(columns, "stack")
	}
	if w.hasOutput {
		columns = append(columns, "output")
	}
	w.trace = &Trace{Table: &table.Table{Title: "Configurations", Columns: append(columns, "move"), Notes: run.notes}, Rejected: run.rejected}
	return w
}

// output notes what a move writes when it is made in c.
func (w *configurationWriter) output(c *configuration, move *machine.Move) error {
	for i := range move.Output {
		item := &move.Output[i]
		if item.Kind == alphabet.ActionItem && w.run.rejected != nil {
			w.written = append(w.written, w.model.actionText(item.Action))
			continue
		}
		text, wrote, err := w.run.writer.appendPiece(nil, w.parses, sdts.NewPiece(item, func(at int) int32 { return int32(c.read + at) }))
		if err != nil {
			return err
		}
		if wrote {
			w.written = append(w.written, string(text))
		}
	}
	return nil
}

// add appends the row for c, which the given move, if any, has led to.
func (w *configurationWriter) add(c *configuration, moves []int) error {
	m := w.model.Spec.Machine
	cells := []table.Cell{
		table.Text(strconv.Itoa(len(w.trace.Rows))), table.Text(m.States[c.state]),
		{Text: joinSymbols(w.input[c.read:], w.inputJoint), Style: table.Flush},
	}
	if w.hasStack {
		stack := w.model.stackNames(c.stack)
		slices.Reverse(stack)
		cells = append(cells, table.Cell{Text: joinSymbols(stack, w.stackJoint), Style: table.Flush})
	}
	if w.hasOutput {
		cells = append(cells, table.Text(joinSymbols(w.written, *w.run.writer.options.Separator)))
	}
	label := ""
	if moves != nil {
		label = w.model.numberedRule(moves[0], true)
	}
	return w.model.addStep(w.trace, Step{Rules: moves, States: []string{m.States[c.state]}}, append(cells, table.Text(label))...)
}
