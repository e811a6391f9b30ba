package engine

// Which method evaluates an sdd or sdt, and why another does not apply.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/formal/parse/lr"
	"example.com/workbench/spec"
)

// definition returns the attribute grammar of an sdd or sdt.
func (m *Model) definition() *attribute.Definition { return m.code.program.Definition() }

// An evaluation is a method that applies to the spec.
type evaluation struct {
	eval    string // graph, walk, descent or stack
	parser  string // for the spec's own grammar; empty for the best
	marking *attribute.Marking
	table   *lr.Table // of the marking's grammar, for stack
}

// chooseEvaluation returns the method asked for, or else the fastest that applies.
func (m *Model) chooseEvaluation(method Method) (*evaluation, error) {
	switch method.Eval {
	case "stack":
		return m.stackEvaluation(method, "lalr", "lr1")
	case "descent":
		return m.descentEvaluation(method)
	case "":
		if e, err := m.stackEvaluation(method, "lalr"); err == nil {
			return e, nil
		}
		if e, err := m.descentEvaluation(method); err == nil && (method.Parser != "" || !hasHugeEmptyTree(m.Spec.Grammar)) {
			return e, nil
		}
	}
	return &evaluation{eval: cmp.Or(method.Eval, "walk"), parser: method.Parser}, nil
}

const treeMethodsHint = "--eval walk and --eval graph take any grammar and any definition without a cycle"

func (m *Model) descentEvaluation(method Method) (*evaluation, error) {
	if method.Parser != "" && method.Parser != "ll1" {
		return nil, m.refuse("--eval descent runs during LL(1) parsing, so it cannot go with --parser %s", method.Parser)
	}
	if err := m.needOnePass("--eval descent does not apply", treeMethodsHint); err != nil {
		return nil, err
	}
	t, err := m.llTable()
	if err != nil {
		return nil, err
	}
	if len(t.Conflicts) > 0 {
		c, hint := t.Conflicts[0], treeMethodsHint
		if m.Spec.Grammar.LeftRecursion() != nil {
			hint = "it is left-recursive: convert --to no-left-recursion carries the actions along"
		}
		return nil, m.refuseAt(m.Spec.Places.Rule(int(t.Rules(c.Nonterminal, c.On)[0])), hint,
			"--eval descent does not apply: the grammar is not LL(1): %s", m.namer(method.EndMarker).llConflict(t, c))
	}
	return &evaluation{eval: "descent", parser: "ll1"}, nil
}

// stackEvaluation tries the parser that method names, or else each of the usual ones.
func (m *Model) stackEvaluation(method Method, usual ...string) (*evaluation, error) {
	if method.Parser != "" {
		if usual = []string{method.Parser}; !slices.Contains(lrMethods, method.Parser) {
			return nil, m.refuse("--eval stack runs during LR parsing, so it cannot go with --parser %s", method.Parser)
		}
	}
	if err := m.needOnePass("--eval stack does not apply", treeMethodsHint); err != nil {
		return nil, err
	}
	var first obstruction
	for _, parser := range usual {
		t, obstruction, err := m.markerTest(parser, method.EndMarker)
		if err != nil {
			return nil, err
		}
		if t != nil {
			return &evaluation{eval: "stack", parser: method.Parser, marking: m.marking(), table: t}, nil
		}
		first = cmp.Or(first, obstruction)
	}
	return nil, m.refuseAt(first.at, treeMethodsHint, "--eval stack does not apply: %s", first.reason)
}

// marking returns the definition with its markers. It must need one pass.
func (m *Model) marking() *attribute.Marking {
	marking, _ := m.code.marking.get(func() (*attribute.Marking, error) { return m.definition().Mark(), nil })
	return marking
}

// An obstruction is why something cannot be done, with its place in the spec.
type obstruction struct {
	reason string
	at     spec.Position
}

// markerTest returns a parser's table for the grammar with markers, or nil and what is wrong with it.
func (m *Model) markerTest(parser, endMarker string) (*lr.Table, obstruction, error) {
	marking, method := m.marking(), lr.Method(slices.Index(lrMethods, parser))
	plain, err := m.lrTable(parser)
	if err != nil {
		return nil, obstruction{}, err
	}
	t := plain
	if len(marking.Markers()) > 0 {
		if t, err = m.code.marked[method].get(func() (*lr.Table, error) { return lr.Build(marking.Grammar, method, m.Limits.States) }); err != nil {
			return nil, obstruction{}, err
		}
	}
	switch {
	case len(t.Conflicts) > 0 && len(plain.Conflicts) > 0:
		c := plain.Conflicts[0]
		at := m.Spec.Places.Rule(int(plain.Actions(nil, c.State, c.On)[1].Rule))
		return nil, obstruction{fmt.Sprintf("the grammar is not %s: %s", method, m.namer(endMarker).lrConflict(plain, c)), at}, nil
	case len(t.Conflicts) > 0:
		return nil, m.markerConflict(t, endMarker), nil
	case t != plain && t.Settled+plain.Settled > 0 && !marking.Follows(t, plain):
		return nil, obstruction{"with markers for its actions, precedence would settle the grammar's conflicts otherwise", m.Spec.Places.Keys["precedence"]}, nil
	}
	return t, obstruction{}, nil
}

// markerConflict explains the first conflict that markers have brought.
func (m *Model) markerConflict(t *lr.Table, endMarker string) obstruction {
	c, marking := t.Conflicts[0], m.marking()
	actions := t.Actions(nil, c.State, c.On)
	reduction := marking.Reductions[actions[len(actions)-1].Rule]
	at := m.Spec.Places.Rule(reduction.Rule)
	if i := slices.IndexFunc(m.definition().Rules[reduction.Rule].Equations, func(e attribute.Equation) bool { return e.Place == reduction.Place }); i >= 0 {
		at = m.code.program.Statement(m.definition().Rules[reduction.Rule].Equations[i]).At
	}
	names := m.namer(endMarker)
	names.g = t.Grammar
	reason := fmt.Sprintf("with markers for its actions, as in %s, the grammar is not %s: %s",
		t.Grammar.RuleString(reduction.Rule), t.Method, names.lrConflict(t, c))
	return obstruction{reason, at}
}

// needOnePass refuses a definition that one pass from left to right cannot evaluate.
func (m *Model) needOnePass(refusal, hint string) error {
	d := m.definition()
	o := d.NotOnePass()
	if o == nil {
		return nil
	}
	class := "is not L-attributed"
	if d.NotLAttributed() == nil {
		class = "has a cycle within one rule"
	}
	return m.refuseAt(m.code.program.Statement(o.Equation).At, hint, "%s: the definition %s: %s", refusal, class, m.describeObstacle(o))
}

func (m *Model) describeObstacle(o *attribute.Obstacle) string {
	d, program := m.definition(), m.code.program
	why := "is not ready by then"
	if target := slices.IndexFunc(o.Equation.Defines, func(v attribute.Variable) bool { return v.At > 0 }); target >= 0 {
		switch at, a := o.Equation.Defines[target].At, d.Attribute(o.Rule, o.Operand); {
		case a == nil:
		case o.Operand.At > at:
			why = "belongs to a symbol to the right of " + program.Occurrence(o.Rule, at)
		case o.Operand.At == at && a.Synthesized:
			why = "comes up from " + program.Occurrence(o.Rule, at) + " itself"
		case o.Operand.At == 0:
			why = "is synthesized, and so computed at the rule's end (a local would be ready)"
		}
	}
	statement := program.Statement(o.Equation)
	return fmt.Sprintf("in %s, %s reads %s, which %s", program.Where(o.Rule, statement), oneLine(statement.Text), program.Name(o.Rule, o.Operand), why)
}

// oneLine shows code in a cell or a message.
func oneLine(code string) string {
	lines := strings.Split(code, "\n")
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return shorten(strings.Join(lines, " "), 80)
}

// describeCycle writes a cycle as A.i -> A.s -> A.i, each needed for the next.
func (m *Model) describeCycle(c *attribute.Cycle) string {
	const most = 12
	var names []string
	for _, link := range c.Links[:min(len(c.Links), most)] {
		names = append(names, m.code.program.Name(link.Rule, link.Variable))
	}
	if len(c.Links) > most {
		names = append(names, "...")
	}
	return strings.Join(append(names, names[0]), " -> ")
}

// cycleFault places a cycle in the spec.
func (m *Model) cycleFault(c *attribute.Cycle) error {
	var rules []string
	for _, link := range c.Links {
		if rule := m.code.program.Where(link.Rule, nil); len(rules) < 8 && !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	return m.refuseAt(m.code.program.Statement(c.Links[0].Equation).At, "it goes through "+strings.Join(rules, ", "),
		"the attributes depend on each other in a cycle: %s", m.describeCycle(c))
}
