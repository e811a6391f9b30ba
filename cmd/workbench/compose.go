package main

import (
	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
)

func newCompose(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compose A B",
		Short: "Print the translation A, then B",
		Long: `Compose prints one spec that does what running A, and then B on its output, does.

One of the two must be finite. An fst may stand before or after another fst, a
simple scheme or a pdt. An fa or a regex in front restricts the input to its
language, and one behind restricts the output.`,
		Example: `  workbench compose example:signs example:infix-to-postfix
  workbench compose example:ends-in-abb example:reverse --steps`,
		Args: cobra.ExactArgs(2),
	}
	flags := a.addConversionFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		first, second, err := a.openOperands(args[0], args[1])
		if err != nil {
			return err
		}
		c, err := engine.Compose(first, second, engine.ConvertOptions{Steps: flags.steps})
		if err != nil {
			return err
		}
		return a.printConversion(c, flags)
	}
	return cmd
}
