package engine

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// A Trace is a run, with a row for the start and one for each step.
type Trace struct {
	*table.Table
	Steps    []Step     // by row
	Rejected *Rejection // if so, the rows are those of the run that got furthest

	size int64 // of the rows' text, as add has counted it
}

// A Step says what a row of a trace used, so that a report can mark it.
type Step struct {
	Rules  []int    // indices of the spec's rules or moves
	States []string // the states that a machine is then in
}

// Trace returns the run on a text: a machine's configurations, a scheme's
// sentential forms, or the stack of the parser that method names.
func (m *Model) Trace(text string, method Method) (*Trace, error) {
	if err := m.checkMethod(method); err != nil {
		return nil, err
	}
	switch kind := m.Spec.Kind; {
	case kind.IsAttributed():
		return m.traceAttributes(text, method)
	case kind == spec.Regex || kind == spec.Lexer:
		return m.traceRegular(text)
	case m.Spec.Machine != nil:
		return m.traceMachine(text)
	case method.Parser != "" && method.Parser != "general":
		return m.traceParser(text, method.Parser, method.EndMarker)
	}
	return m.traceDerivation(text, method.Parser)
}

// addStep appends a row. Each row repeats the input, so a trace is quadratic,
// and is refused well before it could not be printed.
func (m *Model) addStep(t *Trace, step Step, cells ...table.Cell) error {
	t.Rows, t.Steps = append(t.Rows, cells), append(t.Steps, step)
	for _, cell := range cells {
		t.size += int64(len(cell.Text)) + 16
	}
	if t.size > m.Limits.Memory/16 {
		return limit.Memory("the trace", m.Limits.Memory)
	}
	return nil
}

// A tracedRun is the parse behind the output that run prints.
type tracedRun struct {
	*Parses
	tree     *parse.Tree
	writer   *outputWriter
	rejected *Rejection // if so, there is nothing else
	notes    []string
}

func (m *Model) chooseRun(text, parser string) (*tracedRun, error) {
	newParser, err := m.parserThatFinds(needTrees, parser)
	if err != nil {
		return nil, err
	}
	run := &tracedRun{writer: m.newOutputWriter(RunOptions{Separator: new(m.Spec.JoinedBy())})}
	var outputs []output
	if run.Parses, err = newParser()([]byte(text)); err == nil {
		outputs, _, err = run.writer.outputs(run.Parses)
	}
	if rejection, ok := errors.AsType[*Rejection](err); ok {
		run.rejected = rejection
		return run, nil
	} else if err != nil {
		return nil, err
	}
	if len(outputs) > 1 || m.Spec.HasStarlark() {
		run.tree = outputs[0].tree()
	} else {
		run.tree = run.First()
	}
	if run.tree == nil {
		return nil, limit.Memory("the trace", m.Limits.Memory)
	}
	if len(outputs) > 1 {
		run.notes = []string{"The input has several outputs. This is the way to the first."}
	} else if run.Ambiguous() {
		run.notes = []string{"The input is accepted in several ways. This is one of them."}
	}
	return run, run.writer.begin(run.Parses)
}

// actionText shows an action that is not run, since its input is rejected.
func (m *Model) actionText(action int) string {
	return "{ " + shorten(strings.Join(strings.Fields(m.Spec.Actions[action].Text), " "), 40) + " }"
}

// jointOf returns what goes between symbols as the books print them: nothing
// if each is one character, and otherwise a space.
func jointOf(symbols []string) string {
	for _, symbol := range symbols {
		if r, size := utf8.DecodeRuneInString(symbol); size != len(symbol) || unicode.IsControl(r) {
			return " "
		}
	}
	return ""
}

// joinSymbols writes a string of symbols, and the empty one as ε.
func joinSymbols(symbols []string, joint string) string {
	text := strings.Join(symbols, joint)
	if text == "" {
		return "ε"
	}
	return markup.Visible(text)
}
