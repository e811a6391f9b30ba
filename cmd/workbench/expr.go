package main

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
)

func newExpr(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "expr --from NOTATION --to NOTATION [EXPR...]",
		Short: "Translate between infix, prefix and postfix",
		Long: `Expr translates expressions of names, numbers, + - * / % ^ and unary minus. It
takes its inputs as run does.

^ groups to the right. Unary minus binds between * and ^, and is neg in prefix
and postfix. Prefix or postfix with no space in it is read a character at a time.

Each direction is a spec that you can read and copy:
  workbench examples expr-infix-to-postfix`,
		Example: `  workbench expr --from infix --to postfix '(a+b)*-c'
  workbench expr --from prefix --to infix '*+ab+cd'`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var from, to string
	addChoice(cmd, &from, "from", "the notation of the input", engine.Notations()...)
	addChoice(cmd, &to, "to", "the notation of the output", engine.Notations()...)
	flags := a.addBatchFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, inputs []string) error {
		if from == "" || to == "" {
			return errors.New("expr needs --from and --to, each infix, prefix or postfix")
		}
		plans, choose, err := engine.Expressions(from, to, flags.runOptions(), a.limits)
		if err != nil {
			return err
		}
		return a.runBatch(flags, inputs, choose, plans...)
	}
	return cmd
}
