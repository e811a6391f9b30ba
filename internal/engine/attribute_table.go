package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/formal/attribute"
	"example.com/workbench/internal/table"
)

func attributeTables() []tableMaker { return []tableMaker{{"stack-code", (*Model).stackCode}} }

// stackCode lists the code that each reduction runs on the value stack.
func (m *Model) stackCode(options TableOptions) (*table.Table, error) {
	if !m.Spec.Kind.IsAttributed() {
		return nil, m.refuse("stack-code is for an sdd or sdt, and this spec is of kind %s", m.Spec.Kind)
	}
	if err := m.needOnePass("there is no code for a value stack", treeMethodsHint); err != nil {
		return nil, err
	}
	marking := m.marking()
	t := &table.Table{Title: "Code on the value stack", Columns: []string{"rule", "code"}, Notes: []string{
		"val[top] is the cell of a rule's last symbol. val[ntop] is that of its left side, which replaces the right side's once the code has run.",
	}}
	if len(marking.Initial.Code) > 0 {
		t.Add("initial", m.reductionCode(marking.Initial))
	}
	for rule, reduction := range marking.Reductions {
		t.Add(marking.Grammar.RuleString(rule), m.reductionCode(reduction))
	}
	if len(marking.Final.Code) > 0 {
		t.Add("result", m.reductionCode(marking.Final))
	}
	parser := "lalr"
	if slices.Contains(lrMethods, options.Parser) {
		parser = options.Parser
	}
	if lrTable, obstruction, err := m.markerTest(parser, options.EndMarker); err == nil && lrTable == nil {
		t.Notes = append(t.Notes, "No parser of this class can run the code: "+obstruction.reason+".")
	}
	return t, nil
}

func (m *Model) reductionCode(r attribute.Reduction) string {
	spell := func(l attribute.Location) string {
		var cell string
		switch {
		case l.Field == attribute.Nowhere:
			return "?"
		case l.Depth == attribute.NewCell && l.Field >= r.Fields:
			return l.Name // it does not outlive the reduction
		case l.Depth == attribute.NewCell:
			cell = "val[ntop]"
		case l.Depth == 0:
			cell = "val[top]"
		default:
			cell = fmt.Sprintf("val[top-%d]", l.Depth)
		}
		return strings.TrimSuffix(cell+"."+l.Name, ".")
	}
	var lines []string
	for _, in := range r.Code {
		if in.Equation == nil {
			lines = append(lines, spell(in.Defines[0])+" = "+spell(in.Reads[0]))
			continue
		}
		variables, locations := slices.Concat(in.Equation.Defines, in.Equation.Reads), slices.Concat(in.Defines, in.Reads)
		statement := m.code.program.Statement(*in.Equation)
		for _, pair := range statement.Carried {
			from, to := in.Reads[slices.Index(in.Equation.Reads, pair[0])], in.Defines[slices.Index(in.Equation.Defines, pair[1])]
			if from.Field != attribute.Nowhere && spell(from) != spell(to) {
				lines = append(lines, spell(to)+" = "+spell(from))
			}
		}
		lines = append(lines, statement.Rewrite(func(v attribute.Variable) string {
			if i := slices.Index(variables, v); i >= 0 {
				return cmp.Or(spell(locations[i]), "?")
			}
			return m.code.program.Name(r.Rule, v)
		}))
	}
	if slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "\n") || strings.Contains(line, ":") }) {
		return strings.Join(lines, "\n")
	}
	return strings.Join(lines, "; ")
}
