package main

import (
	"github.com/spf13/cobra"

	"example.com/workbench/examples"
	"example.com/workbench/internal/engine"
)

func newExamples(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the built-in examples, or print one",
		Long: `Examples lists the built-in specs and scripts, or prints the one named.
Any command takes example:NAME in place of a file.`,
		Example: `  workbench examples
  workbench examples infix-to-postfix -o mine.yaml`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
			for _, example := range examples.All() {
				names = append(names, example.Name)
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
	}
	format := a.addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return a.printTable(engine.Examples(), format())
		}
		text, err := engine.ExampleText(args[0])
		if err != nil {
			return err
		}
		return a.print(text)
	}
	return cmd
}
