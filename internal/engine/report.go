package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/lists"
	"example.com/workbench/internal/picture"
	"example.com/workbench/internal/report"
	"example.com/workbench/internal/table"
	"example.com/workbench/spec"
)

// What a report has room for. A part that needs more is named and left out.
const (
	reportStates = 5000
	reportMemory = 256 << 20
	reportCells  = 30_000
	reportBytes  = 1 << 20 // of text in one table
	reportLines  = 500
	reportNodes  = 80 // of a graph

	printableNodes = 25 // a larger graph cannot be read once it is shrunk to fit
)

var errTooLarge = &limit.Error{Message: "too large for a page"}

// A reporter fills a report, a section at a time.
type reporter struct {
	model   *Model
	small   *Model // the same with limits that a page can hold, so that large parts are given up early
	method  Method
	page    *report.Report
	section *report.Section
}

// Report returns a page with all that applies to the spec and to each input, or
// with no inputs to the first of its tests'. It fails only if the method does not apply.
func (m *Model) Report(inputs []string, method Method) (*report.Report, error) {
	if err := m.checkMethod(method); err != nil {
		return nil, err
	}
	page := &report.Report{Title: m.Title(), Subtitle: kindInWords(m.Spec.Kind), Description: strings.TrimSpace(m.Spec.Description)}
	r := &reporter{model: m, small: m.limitedTo(reportStates, reportMemory), method: method, page: page}
	check := m.Check()
	r.definition(check)
	r.properties(check)
	r.pictures()
	r.tables(check)
	r.equivalents()
	if len(inputs) == 0 {
		for _, test := range m.Spec.Tests[:min(len(m.Spec.Tests), reportTests)] {
			_ = r.input(test.Input) // a test may well be of a rejection
		}
	}
	page.Failures = lists.Map(inputs, r.input)
	if source := strings.TrimRight(m.Spec.Source.Text, "\n"); source != "" {
		r.begin("Source")
		r.listing(strings.Split(source, "\n"))
	}
	return page, nil
}

func kindInWords(kind spec.Kind) string {
	return map[spec.Kind]string{
		spec.Grammar: "Context-free grammar", spec.SDTS: "Syntax-directed translation scheme", spec.SDD: "Attribute grammar",
		spec.SDT: "Grammar with embedded actions", spec.Regex: "Regular expression", spec.Lexer: "Token table",
		spec.FA: "Finite automaton", spec.FST: "Finite transducer", spec.PDA: "Pushdown automaton", spec.PDT: "Pushdown transducer",
	}[kind]
}

func (r *reporter) begin(title string) { r.section = r.page.Section(title) }

// missing says in a line why a part is not there. The command is one that gives the part alone.
func (r *reporter) missing(part, command string, err error) {
	reason := reasonOf(err)
	if limit.Reached(err) {
		reason = "it is too large for a page; try workbench " + command
	}
	r.section.Add(report.Notice(fmt.Sprintf("%s is left out: %s.", part, reason)))
}

// reasonOf returns an error's message without its place and excerpt.
func reasonOf(err error) string {
	if d, ok := errors.AsType[spec.Diagnostic](err); ok {
		return d.Message
	}
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

func (r *reporter) listing(lines []string) {
	shown := lists.Map(lines[:min(len(lines), reportLines)], func(line string) string { return shorten(line, 2000) })
	r.section.Add(report.Listing(strings.Join(shown, "\n")))
	if len(shown) < len(lines) {
		r.section.Add(report.Notice(fmt.Sprintf("%d more lines are left out.", len(lines)-len(shown))))
	}
}

func fitsPage(t *table.Table) error {
	if len(t.Rows)*len(t.Columns) > reportCells {
		return errTooLarge
	}
	size := 0
	for _, row := range t.Rows {
		for _, cell := range row {
			size += len(cell.String())
		}
	}
	if size > reportBytes {
		return errTooLarge
	}
	return nil
}

func (r *reporter) definition(check *Check) {
	r.begin("Definition")
	for _, warning := range r.model.Warnings[:min(len(r.model.Warnings), 20)] {
		r.section.Add(report.Notice("Warning: " + warning.Message))
	}
	r.listing(check.Tuple)
}

func (r *reporter) properties(check *Check) {
	if len(check.Properties)+len(check.Remarks) > 0 {
		r.begin("Properties")
		r.section.Add(report.Table{Table: check.Table()})
	}
}

// has reports whether a property is known to hold.
func (c *Check) has(name string) bool {
	return slices.ContainsFunc(c.Properties, func(p Property) bool { return p.Name == name && p.Value == true })
}

// draw adds a picture, and returns it.
func (r *reporter) draw(m *Model, options DrawOptions) *picture.Picture {
	if options.Input == nil {
		options.MaxNodes = reportNodes
	}
	p, err := m.Draw(options)
	if err != nil {
		r.missing("The picture "+options.Picture, "draw --picture "+options.Picture, err)
		return nil
	}
	r.section.Add(report.Figure{Picture: p})
	return p
}

func (r *reporter) pictures() {
	r.begin("Diagrams")
	names := map[spec.Kind][]string{spec.Regex: {"nfa", "dfa"}, spec.Lexer: {"scanner"}}[r.model.Spec.Kind]
	if r.model.Spec.Machine != nil {
		names = []string{"machine"}
	} else if r.model.Spec.Grammar != nil {
		names = []string{"diagrams"}
	}
	for _, name := range names {
		r.draw(r.small, DrawOptions{Picture: name})
	}
}

// table adds one of the named tables.
func (r *reporter) table(name, parser string) {
	t, err := r.small.Table(name, TableOptions{EndMarker: r.method.EndMarker, Parser: parser})
	if err == nil {
		err = fitsPage(t)
	}
	if err != nil {
		r.missing("The table "+name, "table "+name, err)
		return
	}
	r.section.Add(report.Table{Table: t})
}

func (r *reporter) tables(check *Check) {
	kind := r.model.Spec.Kind
	switch {
	case r.model.Spec.Grammar != nil:
		r.parsingTables(check)
	case kind != spec.Lexer:
		r.begin("Tables")
		r.table("transitions", "")
		if kind == spec.Regex || kind == spec.FA && !check.has("deterministic") {
			r.table("subset", "")
		}
		if kind == spec.Regex || kind == spec.FA {
			r.table("partition", "")
		}
	}
}

// parsingTables shows the LR method that was asked for, or else the simplest that has no conflict.
func (r *reporter) parsingTables(check *Check) {
	r.begin("LL parsing")
	r.table("first-follow", "")
	r.table("ll1", "")

	r.begin("LR parsing")
	method := r.method.Parser
	if !slices.Contains(lrMethods, method) {
		method = "lalr"
		if i := slices.IndexFunc(lrMethods[1:], check.has); i >= 0 {
			method = lrMethods[1+i]
		}
	}
	automaton := r.draw(r.small, DrawOptions{Picture: "lr", Method: Method{Parser: method, EndMarker: r.method.EndMarker}})
	if automaton == nil || len(automaton.Nodes) > printableNodes {
		r.table("items", method)
	}
	r.table(method, "")
	if !check.has(method) {
		r.table("conflicts", method)
	}
	if r.model.Spec.Kind.IsAttributed() {
		r.table("stack-code", "")
	}
}

func (r *reporter) equivalents() {
	targets := map[spec.Kind][]string{
		spec.Grammar: {"pda"}, spec.SDTS: {"pdt"}, spec.SDD: {"sdt"}, spec.PDA: {"grammar"}, spec.PDT: {"sdts"},
		spec.FST: {"sdts"}, spec.FA: {"min-dfa", "regex"}, spec.Regex: {"min-dfa"},
	}[r.model.Spec.Kind]
	for _, target := range targets {
		if target == "min-dfa" {
			r.begin("Minimal DFA")
		} else {
			r.begin("Equivalent " + strings.ToLower(kindInWords(spec.Kind(target))))
		}
		other, err := r.small.converted(target)
		if err != nil {
			r.missing("This part", "convert --to "+target, err)
			continue
		}
		r.listing(other.tuple())
		if other.Spec.Machine != nil {
			r.draw(other, DrawOptions{Picture: "machine"})
		}
	}
}
