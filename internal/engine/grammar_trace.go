package engine

// Traces of the table-driven parsers. As in the books, a row shows the stack
// and the input that remains, and the action that the parser takes on seeing them.

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/parse/ll"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// A parserMove is one step of a parser, for a trace.
type parserMove struct {
	stacks       []string // before the step
	action       string
	rules        []int
	reads, stops bool
}

// A tracedParser is a parser that takes a step for a lookahead.
type tracedParser struct {
	title   string
	columns []string // of its stacks
	step    func(lookahead grammar.Symbol) parserMove
	parse   func([]grammar.Symbol) ([]int32, error)
}

func (m *Model) traceParser(text, parser, endMarker string) (*Trace, error) {
	if err := m.needGrammar(); err != nil {
		return nil, err
	}
	n := m.namer(endMarker)
	p, err := m.tracedParser(n, parser)
	if err != nil {
		return nil, err
	}
	s, err := m.scanText(text)
	if err != nil {
		return nil, err
	}
	t := &Trace{Table: &table.Table{Title: p.title, Columns: slices.Concat([]string{"step"}, p.columns, []string{"input", "action"})}}
	input, remaining := append(slices.Clip(s.symbols), n.g.End()), n.remainingInputs(s)
	for at, move := 0, (parserMove{}); !move.stops; {
		move = p.step(input[at])
		cells := []table.Cell{table.Text(strconv.Itoa(len(t.Rows)))}
		for _, stack := range move.stacks {
			cells = append(cells, table.Text(stack))
		}
		cells = append(cells, table.Cell{Text: remaining[at], Style: table.Flush}, table.Cell{Text: move.action, Marked: move.action == "error"})
		if err := m.addStep(t, Step{Rules: move.rules}, cells...); err != nil {
			return nil, err
		}
		if move.reads {
			at++
		}
	}
	t.Notes = n.quotingNotes()
	if _, err = p.parse(s.symbols); err != nil {
		err = m.explain(err, s)
	} else if m.Spec.Kind == spec.SDTS {
		err = m.noteOutput(t, text, parser)
	}
	if rejection, ok := errors.AsType[*Rejection](err); ok {
		t.Rejected, err = rejection, nil
	}
	return t, err
}

// noteOutput adds the translation under a trace. An action may yet reject the input.
func (m *Model) noteOutput(t *Trace, text, parser string) error {
	plan, err := m.Plan(RunOptions{Method: Method{Parser: parser}})
	if err != nil {
		return err
	}
	result := plan.NewRunner().Run([]byte(text))
	if result.Accepted {
		t.Notes = append(t.Notes, "Output: "+joinSymbols(result.Outputs[:1], ""))
	}
	return result.Err
}

// remainingInputs returns the input from each symbol on, with the end marker. They share one string.
func (n namer) remainingInputs(s *scanned) []string {
	var words []string
	for i, token := range s.tokens {
		word := n.symbol(s.symbols[i])
		if text := string(s.text[token.Start:token.End]); !n.g.Terminals[token.Terminal].IsLiteral() && text != n.end {
			word = text
		}
		words = append(words, markup.Visible(word))
	}
	if s.stop < len(s.text) {
		words = append(words, markup.Visible(string(s.text[s.stop:])))
	}
	words = append(words, n.end)
	rest := strings.Join(words, " ") + " "
	for i, word := range words {
		words[i], rest = rest[:len(rest)-1], rest[len(word)+1:]
	}
	return words
}

func (m *Model) tracedParser(n namer, name string) (*tracedParser, error) {
	if name == "ll1" {
		t, err := m.llParserTable(n.end)
		if err != nil {
			return nil, err
		}
		return &tracedParser{"LL(1) parser", []string{"stack"}, n.predictiveSteps(t), t.Parse}, nil
	}
	t, err := m.lrParserTable(name, n.end)
	if err != nil {
		return nil, err
	}
	return &tracedParser{t.Method.String() + " parser", []string{"stack", "symbols"}, n.shiftReduceSteps(t), t.Parse}, nil
}

func (n namer) predictiveSteps(t *ll.Table) func(grammar.Symbol) parserMove {
	p, bottom := t.NewParser(), []grammar.Symbol{n.g.End()}
	return func(lookahead grammar.Symbol) parserMove {
		move := parserMove{stacks: []string{n.form(slices.Concat(bottom, p.Stack))}}
		switch kind, rule := p.Step(lookahead); kind {
		case ll.Expand:
			move.action, move.rules = n.rule(rule), []int{int(rule)}
		case ll.Match:
			move.action, move.reads = "match "+n.visible(lookahead), true
		case ll.Accept:
			move.action, move.stops = "accept", true
		case ll.Error:
			move.action, move.stops = "error", true
		}
		return move
	}
}

func (n namer) shiftReduceSteps(t *lr.Table) func(grammar.Symbol) parserMove {
	p := t.NewParser()
	return func(lookahead grammar.Symbol) parserMove {
		states, symbols := []string{"0"}, []grammar.Symbol{n.g.End()}
		for _, s := range p.Stack[1:] {
			states, symbols = append(states, strconv.Itoa(int(s))), append(symbols, t.Symbol(s))
		}
		move := parserMove{stacks: []string{strings.Join(states, " "), n.form(symbols)}}
		switch action := p.Step(lookahead); action.Kind {
		case lr.Shift:
			move.action, move.reads = "shift "+strconv.Itoa(int(action.To)), true
		case lr.Reduce:
			move.action, move.rules = "reduce by ("+strconv.Itoa(n.g.Number(int(action.Rule)))+") "+n.rule(action.Rule), []int{int(action.Rule)}
		case lr.Accept:
			if move.action, move.stops = "accept", true; n.g.Augmented {
				move.rules = []int{0}
			}
		case lr.Error:
			move.action, move.stops = "error", true
		}
		return move
	}
}
