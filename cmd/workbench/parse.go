package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/formal/parse"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
)

type parseFlags struct {
	left, right, count, tree, phrases, all bool
	derivation                             string
	max                                    int
	method                                 engine.Method
	format                                 func() table.Format
}

func newParse(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "parse SPEC INPUT",
		Short: "Show how an input is parsed",
		Long: `Parse shows the left and right parse of an input as rule numbers, and its tree,
or just what the flags ask for. Rules are numbered from 1 as written.

Of several parses it shows the smallest, and warns; --all shows each.`,
		Example: `  workbench parse example:left-and-right bbaabb --left
  workbench parse example:expression 'id*id+id' --derivation right
  workbench parse example:expression 'E+T*F+id' --phrases`,
		Args: cobra.ExactArgs(2),
	}
	f := &parseFlags{format: a.addFormat(cmd)}
	cmd.Flags().BoolVar(&f.left, "left", false, "the left parse")
	cmd.Flags().BoolVar(&f.right, "right", false, "the right parse")
	cmd.Flags().BoolVar(&f.count, "count", false, "the number of parses, or infinite")
	cmd.Flags().BoolVar(&f.tree, "tree", false, "the parse tree, with its attributes if it has any")
	addChoice(cmd, &f.derivation, "derivation", "the leftmost or rightmost derivation", "left", "right")
	cmd.Flags().BoolVar(&f.phrases, "phrases", false, "the phrases, simple phrases and handle of a sentential form")
	cmd.Flags().BoolVar(&f.all, "all", false, "every parse, smallest first")
	cmd.Flags().IntVar(&f.max, "max", engine.DefaultMax, "with --all, show at most this `many` parses")
	addMethod(cmd, &f.method)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if f.max < 1 {
			return errors.New("--max must be at least 1")
		}
		if !f.count && !f.phrases && f.views() == 0 {
			f.left, f.right, f.tree = true, !f.all, !f.all
		}
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		p := parsePrinter{app: a, parseFlags: f, model: m, text: args[1]}
		return a.output(func(w io.Writer) error { return a.placed(p.print(w), p.text) })
	}
	return cmd
}

// views counts what is to be shown of each parse.
func (f *parseFlags) views() (n int) {
	for _, asked := range []bool{f.left, f.right, f.tree, f.derivation != ""} {
		if asked {
			n++
		}
	}
	return n
}

type parsePrinter struct {
	*app
	*parseFlags
	model *engine.Model
	text  string
}

func (p parsePrinter) print(w io.Writer) error {
	if p.count {
		if err := p.printCount(w); err != nil {
			return err
		}
	}
	if p.views() > 0 {
		if err := p.printParses(w); err != nil {
			return err
		}
	}
	if !p.phrases {
		return nil
	}
	phrases, err := p.model.Phrases(p.text, p.method)
	if err != nil {
		return err
	}
	return phrases.Write(w, p.format(), p.colour())
}

// printCount prints 0 for a rejected input, and still reports it.
func (p parsePrinter) printCount(w io.Writer) error {
	count, err := p.model.Count(p.text, p.method)
	answer := "0"
	switch {
	case err != nil && statusOf(err) != statusNo:
		return err
	case count != nil:
		answer = count.String()
	case err == nil:
		answer = "infinite"
	}
	if p.format() != table.TextFormat {
		t := &table.Table{Title: "Number of parses", Columns: []string{"input", "parses"}}
		t.Add(p.text, answer)
		return errors.Join(t.Write(w, p.format(), false), err)
	}
	if p.views() > 0 {
		answer = "parses: " + answer
	}
	_, writeErr := fmt.Fprintln(w, answer)
	return errors.Join(writeErr, err)
}

func (p parsePrinter) printParses(w io.Writer) error {
	parses, err := p.model.Parse(p.text, p.method)
	if err != nil {
		return err
	}
	var trees []*parse.Tree
	var note func(parse.NodeID) string
	switch {
	case p.all:
		for tree := range parses.Trees() {
			if len(trees) == p.max {
				p.say("input: warning: there are more parses than these %d; raise --max, or see --count", p.max)
				break
			}
			trees = append(trees, tree)
		}
	case p.model.Spec.Kind.IsAttributed() && p.tree:
		annotation, err := p.model.Annotate(p.text, p.method)
		if err != nil {
			return err
		}
		trees, note = append(trees, annotation.Tree), annotation.Label
	default:
		trees = append(trees, parses.First())
	}
	if !p.all && parses.Ambiguous() {
		p.say("input: warning: the input has several parses, and this is one; see --all and --count")
	}
	if p.format() != table.TextFormat {
		return p.printTables(w, parses, trees, note)
	}
	for i, tree := range trees {
		var b strings.Builder
		if i > 0 && (p.views() > 1 || p.tree || p.derivation != "") {
			b.WriteString("\n")
		}
		if err := p.describe(&b, parses, tree, note); err != nil {
			return err
		}
		if _, err := io.WriteString(w, b.String()); err != nil {
			return err
		}
	}
	return nil
}

// A view is one way to show a parse.
type view struct{ name, text string }

func (p parsePrinter) viewsOf(parses *engine.Parses, tree *parse.Tree, note func(parse.NodeID) string) (views []view, err error) {
	if p.left {
		views = append(views, view{"left parse", engine.SpacedNumbers(p.model.RuleNumbers(tree.Left()))})
	}
	if p.right {
		views = append(views, view{"right parse", engine.SpacedNumbers(p.model.RuleNumbers(tree.Right()))})
	}
	if p.tree {
		var drawing string
		drawing, err = p.model.TreeText(parses, tree, note)
		views = append(views, view{"tree", strings.TrimSuffix(drawing, "\n")})
	}
	return views, err
}

// describe writes one parse as text. A view that stands alone needs no label.
func (p parsePrinter) describe(b *strings.Builder, parses *engine.Parses, tree *parse.Tree, note func(parse.NodeID) string) error {
	views, err := p.viewsOf(parses, tree, note)
	if err != nil {
		return err
	}
	for _, v := range views {
		if (p.views() > 1 || p.count) && v.name != "tree" {
			fmt.Fprintf(b, "%-13s", v.name+":")
		}
		b.WriteString(v.text + "\n")
	}
	if p.derivation == "" {
		return nil
	}
	steps, err := p.model.Derivation(parses, tree, p.derivation == "right")
	if err != nil {
		return err
	}
	arrow := "  "
	for _, row := range steps.Rows {
		b.WriteString(arrow + row[1].Text + "\n")
		arrow = "⇒ "
	}
	return nil
}

// printTables writes a table with a row for each parse, and one for each derivation.
func (p parsePrinter) printTables(w io.Writer, parses *engine.Parses, trees []*parse.Tree, note func(parse.NodeID) string) error {
	summary := &table.Table{Title: "Parses"}
	tables := []*table.Table{summary}
	for _, tree := range trees {
		views, err := p.viewsOf(parses, tree, note)
		if err != nil {
			return err
		}
		var texts []string
		summary.Columns = nil
		for _, v := range views {
			if p.format() == table.LaTeX { // whose fonts have no lines to draw with
				v.text = strings.NewReplacer("├─", "+-", "└─", "+-", "│", "|").Replace(v.text)
			}
			summary.Columns, texts = append(summary.Columns, v.name), append(texts, v.text)
		}
		summary.Add(texts...)
		if p.derivation != "" {
			steps, err := p.model.Derivation(parses, tree, p.derivation == "right")
			if err != nil {
				return err
			}
			tables = append(tables, steps)
		}
	}
	if len(summary.Columns) == 0 {
		tables = tables[1:]
	}
	return writeTables(w, tables, p.format())
}
