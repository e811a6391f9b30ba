package engine

// The traces of an sdd or sdt: a parser's stack with its values, or the
// equations in their order. Each row shows how things stand after its step.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/grammar"
	"example.com/workbench/formal/lex"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
	"example.com/workbench/starlarkrt/action"
)

// shownValue bounds a value in a trace, in bytes.
const shownValue = 60

func (m *Model) traceAttributes(text string, method Method) (*Trace, error) {
	e, err := m.chooseEvaluation(method)
	if err != nil {
		return nil, err
	}
	chosen, err := m.chooseTree(text, e)
	if asRejection(err) != nil && chosen == nil {
		return m.traceSyntaxError(text, e, method)
	} else if err != nil {
		return nil, err
	}
	t := &valueTrace{chosenTree: chosen, Trace: &Trace{Table: &table.Table{Notes: chosen.notes}}, end: cmp.Or(method.EndMarker, "$")}
	switch e.eval {
	case "stack":
		err = t.followStack()
	case "descent":
		err = t.followDescent()
	default:
		err = t.followEquations()
	}
	err = cmp.Or(t.err, discardedAsRejection(err))
	if t.Rejected = asRejection(err); err != nil && t.Rejected == nil {
		return nil, err
	}
	if t.written > 0 {
		t.Columns = append(t.Columns, "output")
	}
	for i := range t.Rows {
		t.Rows[i] = t.Rows[i][:len(t.Columns)]
	}
	return t.Trace, nil
}

// traceSyntaxError shows how far the parse got. No action runs, since it does not succeed.
func (m *Model) traceSyntaxError(text string, e *evaluation, method Method) (*Trace, error) {
	parser := e.parser
	if parser == "" && e.eval == "stack" && m.isDeterministicGrammar() {
		parser = "lalr"
	}
	if parser == "" || parser == "general" {
		return m.traceDerivation(text, parser)
	}
	return m.traceParser(text, parser, method.EndMarker)
}

// A valueTrace is a trace in the making.
type valueTrace struct {
	*chosenTree
	*Trace
	end     string
	written int // how much of the output earlier rows have shown
	err     error
}

// add appends a row, which ends with the output since the last.
func (t *valueTrace) add(rule int, cells ...table.Cell) {
	var step Step
	if 0 <= rule && rule < len(t.model.Spec.Grammar.Rules) {
		step.Rules = []int{rule}
	}
	output := strings.TrimSuffix(string(t.actions.Written()[t.written:]), "\n")
	if t.written = len(t.actions.Written()); t.err == nil {
		t.err = t.model.addStep(t.Trace, step, append(cells, table.Text(markup.Printable(output)))...)
	}
}

// rest returns the cell of the input from a token on.
func (t *valueTrace) rest(token int) table.Cell {
	var texts []string
	for ; token < len(t.Tokens); token++ {
		texts = append(texts, t.TokenText(int32(token)))
	}
	return table.Cell{Text: joinSymbols(append(texts, t.end), " "), Style: table.Flush}
}

func (t *valueTrace) followEquations() error {
	d, program := t.model.definition(), t.model.code.program
	t.Title, t.Columns = "Equations in the order of the dependency graph", []string{"step", "rule", "equation", "values"}
	if t.eval == "walk" {
		t.Title, t.Columns = "Equations in the order of a depth-first walk", slices.Insert(t.Columns, 1, "pass")
	}
	add := func(rule, pass int, texts ...string) {
		if t.eval == "walk" {
			texts = slices.Insert(texts, 0, strconv.Itoa(pass))
		}
		t.add(rule, lists.Map(slices.Insert(texts, 0, strconv.Itoa(len(t.Rows))), table.Text)...)
	}
	add(-1, 1, "start", "", "")
	c := attribute.NewDecoration(d, t.actions, t.tree, t.Tokens)
	c.Observe = func(i attribute.Instance, pass int) {
		if t.err != nil {
			return
		}
		rule, e := c.Rule(i.Node), c.Equation(i)
		where := program.Where(rule, program.Statement(*e))
		if rule != d.Root() {
			where = action.RuleString(t.model.Spec, rule)
		}
		values := lists.Map(e.Defines, func(v attribute.Variable) string {
			return program.Name(rule, v) + " = " + action.Show(c.Values[c.Slot(i.Node, v)], shownValue)
		})
		add(rule, pass, where, oneLine(program.Statement(*e).Text), strings.Join(values, ", "))
	}
	return t.decorate(c, t.Parses)
}

func (t *valueTrace) followStack() error {
	g := t.table.Grammar
	t.Title, t.Columns = fmt.Sprintf("%s parse with its value stack", t.table.Method), []string{"stack", "values", "input", "step"}
	parser, token := t.table.NewParser(), 0
	add := func(rule int, step string) {
		symbols, values := []string{t.end}, []string{showCell(t.stack.Cell(0))}
		for i, state := range parser.Stack[1:] {
			symbols, values = append(symbols, g.Name(t.table.Symbol(state))), append(values, showCell(t.stack.Cell(i+1)))
		}
		t.add(rule, table.Text(joinSymbols(symbols, " ")), table.Text(strings.Join(values, " ")), t.rest(token), table.Text(step))
	}
	if err := t.stack.Start(); err != nil {
		return err
	}
	for add(-1, "start"); t.err == nil; {
		lookahead := lex.Token{Terminal: int32(g.End())}
		if token < len(t.Tokens) {
			lookahead = t.Tokens[token]
		}
		switch step := parser.Step(grammar.Symbol(lookahead.Terminal)); step.Kind {
		case lr.Shift:
			t.stack.Shift(lookahead)
			token++
			add(-1, "shift")
		case lr.Reduce:
			if err := t.stack.Reduce(step.Rule); err != nil {
				return err
			}
			add(t.marking.Reductions[step.Rule].Rule, "reduce by "+g.RuleString(int(step.Rule)))
		default:
			// The last row keeps the stack that the parser accepts with.
			add(-1, "accept")
			last := t.Rows[len(t.Rows)-1]
			t.Rows, t.Steps = t.Rows[:len(t.Rows)-1], t.Steps[:len(t.Steps)-1]
			if err := t.stack.Accept(); err != nil {
				return err
			}
			t.add(-1, last[:len(last)-1]...)
			return nil
		}
	}
	return nil
}

// showCell writes the fields of a cell of the value stack.
func showCell(fields []action.Value) string {
	texts := lists.Map(fields, func(v action.Value) string { return action.Show(v, shownValue) })
	switch len(texts) {
	case 0:
		return "-"
	case 1:
		return texts[0]
	}
	return "<" + strings.Join(texts, ", ") + ">"
}

func (t *valueTrace) followDescent() error {
	d := t.model.definition()
	t.Title, t.Columns = "LL(1) parse with action and synthesize records", []string{"stack", "input", "step"}
	t.Notes = append(t.Notes, "The top of the stack is on the left. {2} is an action of rule 2, and <A> the synthesize record of A.")
	descent, token := attribute.NewDescent(d, t.actions), 0
	add := func(rule int, step string) {
		var records []string
		for record := range descent.Records() {
			records = append(records, t.showRecord(record))
		}
		t.add(rule, table.Cell{Text: joinSymbols(append(records, t.end), " "), Style: table.Flush}, t.rest(token), table.Text(step))
	}
	descent.Observe = func(popped attribute.Record[action.Value], rule int) {
		switch {
		case t.err != nil:
		case popped.Kind == attribute.ActionRecord && t.model.code.program.Statement(popped.Equations[0]).IsResult:
			add(-1, "append the result")
		case popped.Kind == attribute.ActionRecord:
			code := lists.Map(popped.Equations, func(e attribute.Equation) string { return oneLine(t.model.code.program.Statement(e).Text) })
			add(popped.Rule, "run "+strings.Join(code, "; "))
		case popped.Kind == attribute.SynthesizeRecord:
			add(popped.Rule, "hand up "+t.showSymbol(popped))
		case popped.Symbol.IsTerminal():
			token++
			add(-1, "match "+t.showSymbol(popped))
		default:
			add(rule, "expand by "+d.Grammar.RuleString(rule))
		}
	}
	descent.Start()
	add(-1, "start")
	return descent.Run(t.tree.Left(), t.Tokens)
}

func (t *valueTrace) showRecord(record attribute.Record[action.Value]) string {
	switch program := t.model.code.program; {
	case record.Kind == attribute.SymbolRecord:
		return t.showSymbol(record)
	case record.Kind == attribute.SynthesizeRecord:
		return "<" + t.showSymbol(record) + ">"
	case record.Rule == program.Definition().Root():
		return "{" + program.Where(record.Rule, program.Statement(record.Equations[0])) + "}"
	}
	return fmt.Sprintf("{%d}", t.model.Spec.Grammar.Number(record.Rule))
}

// showSymbol writes the symbol of a record with those of its attributes that are set.
func (t *valueTrace) showSymbol(record attribute.Record[action.Value]) string {
	var values []string
	for i, a := range t.model.definition().Attributes(record.Symbol) {
		if i < len(record.Values) && record.Values[i] != nil {
			values = append(values, cmp.Or(a.Name, "token")+"="+action.Show(record.Values[i], shownValue))
		}
	}
	name := t.model.Spec.Grammar.Name(record.Symbol)
	if len(values) == 0 {
		return name
	}
	return name + "[" + strings.Join(values, ", ") + "]"
}
