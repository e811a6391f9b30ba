package engine

import (
	"errors"
	"fmt"

	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/report"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// How many of each a report shows.
const (
	reportTests   = 3
	reportOutputs = 10
	reportParses  = 10
	reportTrees   = 2
)

// input adds the section of one input: its result, parses, trees and trace.
// It returns why the input was not accepted.
func (r *reporter) input(text string) error {
	r.begin("Input " + shorten(joinSymbols([]string{text}, ""), 40))
	plan, err := r.model.Plan(RunOptions{Method: r.method, All: true, Max: reportOutputs})
	if fallback := (Method{EndMarker: r.method.EndMarker}); err != nil && r.method != fallback {
		r.section.Add(report.Notice("Inputs are run by the default method, since " + reasonOf(err) + "."))
		r.method = fallback
		plan, err = r.model.Plan(RunOptions{All: true, Max: reportOutputs})
	}
	if err != nil {
		r.section.Add(report.Notice("It cannot be run: " + reasonOf(err) + "."))
		return err
	}
	result := plan.NewRunner().Run([]byte(text))
	rejection, rejected := errors.AsType[*Rejection](result.Err)
	switch {
	case rejected:
		r.section.Add(report.Paragraph("Rejected."), report.Listing(rejection.Diagnose("input", 1, []byte(text)).Error()))
	case result.Err != nil:
		r.section.Add(report.Notice("The run failed."), report.Listing(result.Err.Error()))
		return result.Err
	default:
		r.outputs(result)
		if r.model.Spec.Grammar != nil {
			r.trees(text, r.parses(text))
		}
	}
	r.trace(text)
	return result.Err
}

func (r *reporter) outputs(result Result) {
	sentence := "Accepted, with the output:"
	switch {
	case r.model.Spec.Kind.IsAcceptor():
		r.section.Add(report.Paragraph("Accepted."))
		return
	case result.Truncated:
		sentence = "Accepted. These are its first outputs, and there may be more:"
	case len(result.Outputs) > 1:
		sentence = fmt.Sprintf("Accepted, with %d outputs:", len(result.Outputs))
	}
	r.section.Add(report.Paragraph(sentence))
	for _, output := range result.Outputs {
		if output == "" {
			output = "ε"
		}
		r.listing(markup.Lines(output))
	}
}

// parses adds the left and right parses, and returns how many it listed.
func (r *reporter) parses(text string) int {
	parses, err := r.small.Parse(text, r.method)
	if err != nil {
		r.missing("The parse", "parse", err)
		return 0
	}
	t := &table.Table{Title: "Parse", Columns: []string{"left parse", "right parse"}}
	if parses.Ambiguous() {
		t.Title = "Parses"
	}
	for tree := range parses.Trees() {
		if len(t.Rows) == reportParses {
			t.Notes = []string{"These are the first of very many parses."}
			if count, err := parses.Count(); err == nil && count == nil {
				t.Notes = []string{"These are the first of infinitely many parses."}
			} else if err == nil {
				t.Notes = []string{fmt.Sprintf("These are the first of %d parses.", count)}
			}
			break
		}
		t.Add(SpacedNumbers(r.model.RuleNumbers(tree.Left())), SpacedNumbers(r.model.RuleNumbers(tree.Right())))
		if len(tree.Nodes) > DefaultTreeNodes {
			r.missing("The parse", "parse", errTooLarge)
			return 0
		}
	}
	r.section.Add(report.Table{Table: t})
	return len(t.Rows)
}

// trees draws the first of an input's parses.
func (r *reporter) trees(text string, parses int) {
	options := DrawOptions{Method: r.method, Input: &text, Picture: "annotated"}
	if r.model.Spec.Kind.IsAttributed() {
		r.draw(r.small, options)
		options.Picture = "built"
		if p, err := r.small.Draw(options); err == nil {
			r.section.Add(report.Figure{Picture: p})
		}
		return
	}
	if options.Picture = "tree"; r.model.Spec.Kind == spec.SDTS {
		options.Picture = "trees"
	}
	if parses < 2 || r.model.Spec.HasStarlark() { // whose actions may discard the first parses
		r.draw(r.small, options)
		return
	}
	for options.Parse = 1; options.Parse <= min(parses, reportTrees); options.Parse++ {
		if p := r.draw(r.small, options); p != nil {
			p.Title += fmt.Sprintf(" (parse %d)", options.Parse)
		}
	}
}

func (r *reporter) trace(text string) {
	m := r.small
	t, err := m.Trace(text, r.method)
	if err == nil {
		err = fitsPage(t.Table)
	}
	if err != nil {
		r.missing("The trace", "trace", err)
		return
	}
	stepper := report.Trace{Table: t.Table, Steps: lists.Map(t.Steps, func(s Step) report.Step { return report.Step(s) })}
	rules := 0
	if m.Spec.Machine != nil {
		rules = len(m.Spec.Machine.Moves)
	} else if m.Spec.Grammar != nil {
		rules = len(m.Spec.Grammar.Rules)
	}
	if m.Spec.Machine != nil || m.Spec.Kind == spec.Regex {
		stepper.Diagram, _ = m.Draw(DrawOptions{MaxNodes: printableNodes}) // the trace can do without
	}
	for i := range min(rules, reportLines) {
		stepper.Rules = append(stepper.Rules, m.numberedRule(i, true))
	}
	r.section.Add(stepper)
}
