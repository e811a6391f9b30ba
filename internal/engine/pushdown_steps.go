package engine

// The tables that explain the conversions of pushdown_targets.go.

import (
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/machine"
	"example.com/workbench/formal/pdt"
	"example.com/workbench/internal/codetext"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// linesOf returns a function that writes the rules or moves of a spec.
func linesOf(s *spec.Spec) func(i int) string {
	if s.Machine != nil {
		return spec.NewPrinter(s).Move
	}
	return spec.NewPrinter(s).Rule
}

// explainMoves says which rule gave which move, and what the other moves are for.
func (m *Model) explainMoves(made *spec.Spec, ruleOf []int) []*table.Table {
	was, becomes := linesOf(m.Spec), linesOf(made)
	t := &table.Table{Title: "From rules to moves", Columns: []string{"rule", "why", "move"}}
	for i, move := range made.Machine.Moves {
		if i < len(ruleOf) && ruleOf[i] < 0 {
			t.Add("", "go on to the next level of precedence", becomes(i))
			continue
		} else if i < len(ruleOf) {
			t.Add(strconv.Itoa(m.Spec.Grammar.Number(ruleOf[i])), was(ruleOf[i]), becomes(i))
			continue
		}
		why := "accept, once only the start symbol is left"
		switch reads, writes := len(move.Read) > 0, len(move.Output) > 0; {
		case reads && len(move.Push) > 0:
			why = "shift an input symbol"
		case reads && writes:
			why = "match input, and write what comes of it"
		case reads:
			why = "match an input symbol"
		case writes:
			why = "write an output symbol"
		}
		t.Add("", why, becomes(i))
	}
	if len(m.Spec.Grammar.Precedence) > 0 {
		t.Notes = append(t.Notes, "A machine has no precedence, so a nonterminal is split where precedence allows it only some of its rules.")
	}
	return []*table.Table{t}
}

// explainChangedMoves sets each move beside the one that it came from.
func (m *Model) explainChangedMoves(made *spec.Spec, origin []int, note string) []*table.Table {
	was, becomes := linesOf(m.Spec), linesOf(made)
	t := &table.Table{Title: "Move by move", Columns: []string{"move", "was", "becomes"}, Notes: []string{note}}
	for i := range made.Machine.Moves {
		t.Add(strconv.Itoa(origin[i]+1), was(origin[i]), becomes(i))
	}
	return []*table.Table{t}
}

// explainRules sets each rule beside the one that it came from: origin gives
// that, or -1, and is nil if the rules have kept their places.
func (m *Model) explainRules(made *spec.Spec, origin []int, note string) []*table.Table {
	was, becomes := linesOf(m.Spec), linesOf(made)
	t := &table.Table{Title: "Rule by rule", Columns: []string{"rule", "was", "becomes"}, Notes: []string{note}}
	for i := range made.Grammar.Rules {
		from := i
		if origin != nil {
			from = origin[i]
		}
		if from < 0 {
			t.Add("", "new: a choice among texts, or among levels of precedence", becomes(i))
		} else {
			t.Add(strconv.Itoa(m.Spec.Grammar.Number(from)), was(from), becomes(i))
		}
	}
	return []*table.Table{t}
}

func (m *Model) explainAcceptance(made *spec.Spec) []*table.Table {
	t := &table.Table{Title: "The new moves", Columns: []string{"move", "why"}}
	result, becomes := made.Machine, linesOf(made)
	for i := len(m.Spec.Machine.Moves); i < len(result.Moves); i++ {
		move, why := result.Moves[i], "empty the stack"
		switch {
		case len(move.Push) > 0:
			why = "put the old stack on the new bottom symbol"
		case result.Accept == machine.FinalState:
			why = "the old stack is empty: accept"
		case len(move.Pop) == 0:
			why = "the state was final: begin to empty the stack"
		}
		t.Add(becomes(i), why)
	}
	t.Notes = []string{"The old moves stay. None of them pops " + result.Stack[len(result.Stack)-1] + ", which lies under all that they push."}
	return []*table.Table{t}
}

// explainTriples shows the rules that each move gave, and what tidying made of them.
func (m *Model) explainTriples(made *spec.Spec, reading *pdt.Reading, origin []int) []*table.Table {
	was, becomes := linesOf(m.Spec), linesOf(made)
	raw := *made
	raw.Grammar, raw.Outputs = reading.Raw.Grammar, reading.Raw.Outputs
	rawRule := linesOf(&raw)
	triples := &table.Table{Title: "From moves to rules", Columns: []string{"move", "why", "rule"}, Notes: []string{
		"<p Z q> is what the machine does from state p, with Z on top, until that place on the stack is empty and it is in state q.",
		"<p accept> is what it does from p, with an empty stack, until it accepts. Triples that are in no accepting run are left out.",
	}}
	for rule, move := range reading.RawMoveOf {
		switch {
		case move >= 0:
			triples.Add(strconv.Itoa(origin[move]+1), was(origin[move]), rawRule(rule))
		case raw.Grammar.Rules[rule].Left == raw.Grammar.Start:
			triples.Add("", "start", rawRule(rule))
		case len(raw.Grammar.Rules[rule].Right) == 0:
			triples.Add("", "accept", rawRule(rule))
		default:
			triples.Add("", "pop several symbols, one after another", rawRule(rule))
		}
	}
	tidy := &table.Table{Title: "Tidied and renamed", Columns: []string{"rule", "of the triple", "from the moves"}}
	if len(m.Spec.Machine.Stack) > 0 {
		tidy.Notes = []string{"A triple with only one rule is written out where it is used, and triples with the same rules are merged."}
	}
	for rule, moves := range reading.Moves {
		var numbers []string
		for _, move := range moves {
			numbers = append(numbers, strconv.Itoa(origin[move]+1))
		}
		left := reading.Rules[rule].Left
		tidy.Rows = append(tidy.Rows, []table.Cell{
			table.Text(becomes(rule)), table.Text(reading.Triples[left.Index()]), table.Set(table.Listed, slices.Compact(numbers)...),
		})
	}
	return []*table.Table{triples, tidy}
}

// mentionsRequire reports whether any of the spec's Starlark could discard a parse.
func (m *Model) mentionsRequire() bool {
	code := []string{m.Spec.Prelude.Text, m.Spec.Initial.Text, m.Spec.Result.Text}
	for _, action := range m.Spec.Actions {
		code = append(code, action.Text)
	}
	for _, rule := range m.Spec.Code {
		for _, block := range rule.Blocks {
			code = append(code, block.Text)
		}
	}
	for piece := range codetext.Pieces(strings.Join(code, "\n")) {
		if piece.Kind == codetext.Name && piece.Text == "require" {
			return true
		}
	}
	return false
}
