package main

import (
	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
)

func newTrace(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace SPEC INPUT",
		Short: "Show a run step by step",
		Long: `Trace shows a run, with a row for the start and one for each step: a machine's
configurations, a scheme's pairs of sentential forms, or the stack of the parser
that --parser names. For a rejected input it shows the run that got furthest.`,
		Example: `  workbench trace example:prefix-to-postfix-machine '+*aaa'
  workbench trace example:infix-to-prefix '(i+i)*i' --format latex
  workbench trace example:expression 'id*id+id' --parser slr`,
		Args: cobra.ExactArgs(2),
	}
	var method engine.Method
	addMethod(cmd, &method)
	format := a.addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		trace, err := m.Trace(args[1], method)
		if err == nil {
			err = a.printTable(trace.Table, format())
		}
		if err == nil && trace.Rejected != nil {
			err = trace.Rejected
		}
		return a.placed(err, args[1])
	}
	return cmd
}
