package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
)

func newTable(a *app) *cobra.Command {
	var (
		options  engine.TableOptions
		summary  bool
		handMade string
	)
	cmd := &cobra.Command{
		Use:   "table NAME SPEC",
		Short: "Print a table of a grammar or machine, or mark one made by hand",
		Long: `Table prints one of the tables that a course makes by hand.

Of any spec with a grammar:
  rules          the rules and their numbers
  first-follow   FIRST and FOLLOW of each nonterminal
  ll1            the predictive parsing table
  lr0, slr, lalr, lr1
                 ACTION and GOTO, with the states numbered as in the books
  items          the sets of items and their gotos, for --parser (lr0)
  conflicts      each conflict of --parser (lalr), with an input and its cause
  stack-code     the code of an attribute grammar on the parser's stack

Of a regular expression or a machine:
  transitions    the moves of each state
  subset         the subset construction
  partition      the rounds of minimisation

A table with conflicts is still exit status 0. With --compare, the status is 1
if a cell is wrong or missing.`,
		Example: `  workbench table slr example:expression
  workbench table lalr grammar.y --summary
  workbench table conflicts example:expression --parser ll1
  workbench table ll1 example:expression-ll --end-marker '#' --compare homework.csv`,
		Args:              tableArguments,
		ValidArgsFunction: completeTable,
	}
	format := a.addFormat(cmd)
	addChoice(cmd, &options.Parser, "parser", "the method whose items or conflicts are listed", "auto", "ll1", "lr0", "slr", "lalr", "lr1")
	cmd.Flags().StringVar(&options.EndMarker, "end-marker", "$", "the symbol for the end of the input")
	cmd.Flags().BoolVar(&summary, "summary", false, "print only the number of states and of conflicts")
	cmd.Flags().StringVar(&handMade, "compare", "", "mark the table in this CSV or Markdown `file`")
	cmd.MarkFlagsMutuallyExclusive("summary", "compare")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := engine.CheckEndMarker(options.EndMarker); err != nil {
			return err
		}
		if handMade == "-" && args[1] == "-" {
			return errors.New("the spec and the table to compare cannot both come from standard input")
		}
		name := strings.ToLower(args[0])
		m, err := a.open(args[1])
		switch {
		case err != nil:
			return err
		case summary:
			return a.printSummary(m, name, options, format())
		case cmd.Flags().Changed("compare"):
			return a.printMarks(m, name, options, handMade, format())
		}
		t, err := m.Table(name, options)
		if err != nil {
			return err
		}
		return a.printTable(t, format())
	}
	return cmd
}

func tableArguments(_ *cobra.Command, args []string) error {
	isTable := func(name string) bool { return slices.Contains(engine.Tables(), strings.ToLower(name)) }
	switch {
	case len(args) != 2:
		return errors.New("table takes the name of a table and a spec; the tables are\n" + wrap(engine.Tables()))
	case !isTable(args[0]) && isTable(args[1]):
		return fmt.Errorf("the name of the table comes first: workbench table %s %s", args[1], args[0])
	}
	return nil
}

func completeTable(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	switch len(args) {
	case 0:
		return engine.Tables(), cobra.ShellCompDirectiveNoFileComp
	case 1:
		return completeSpec(cmd, nil, typed)
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}

func (a *app) printSummary(m *engine.Model, name string, options engine.TableOptions, format table.Format) error {
	summary, err := m.TableSummary(name, options)
	switch {
	case err != nil:
		return err
	case format == table.JSON:
		return a.output(func(w io.Writer) error { return writeJSON(w, summary) })
	case format == table.TextFormat:
		return a.print(summary.String() + "\n")
	}
	return a.printTable(summary.Table(), format)
}

// printMarks lists the mistakes in a table that was made by hand.
func (a *app) printMarks(m *engine.Model, name string, options engine.TableOptions, path string, format table.Format) error {
	a.reads(path)
	source, err := engine.ReadSource(path, a.stdin)
	if err != nil {
		return err
	}
	mistakes, err := m.Compare(name, options, source)
	if err != nil {
		return err
	}
	if err := a.printTable(mistakes, format); err != nil || len(mistakes.Rows) == 0 {
		return err
	}
	return statusNo
}
