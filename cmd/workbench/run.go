package main

import (
	"errors"

	"github.com/spf13/cobra"
)

func newRun(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run SPEC [INPUT...]",
		Short: "Translate inputs, or accept and reject them",
		Long: `Run translates each argument, or else each line of -f FILE or of standard input.

It prints one result per input, in order. A spec that only accepts, such as a
grammar or an automaton, prints accept or reject. A rejected input leaves an
empty line and is explained on standard error, and the batch goes on.

An input may have several outputs. Run then prints one and warns; --all prints
them with tabs between, shortest first.

Put -- before an input that starts with a minus sign.`,
		Example: `  workbench run example:infix-to-postfix '(a+b)*(c+d)'
  workbench run example:signs -- -a+-a
  workbench run postfix.yaml -f formulas.txt -o answers.txt
  workbench run ambiguous.yaml a-a-a --all --format jsonl`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("run needs a spec, as in: workbench run example:infix-to-postfix 'a+b'")
			}
			return nil
		},
	}
	flags := a.addBatchFlags(cmd)
	addMethod(cmd, &flags.options.Method)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		path, inputs := args[0], args[1:]
		if path == "-" && flags.readsStdin(inputs) {
			return errors.New("the spec comes from standard input, so give the inputs as arguments or with -f FILE")
		}
		m, err := a.open(path)
		if err != nil {
			return err
		}
		plan, err := m.Plan(flags.runOptions())
		if err != nil {
			return err
		}
		return a.runBatch(flags, inputs, nil, plan)
	}
	return cmd
}
