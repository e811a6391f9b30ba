package main

import (
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
)

func newCombine(a *app) *cobra.Command {
	var complete bool
	cmd := &cobra.Command{
		Use:   "combine union|intersection|difference A B",
		Short: "Print the union, intersection or difference of two regular languages",
		Long: `Combine prints a DFA for two regular languages taken together, by the product
construction. Each may be a regex, an fa, or a right- or left-linear grammar.
The difference is what A accepts and B does not. For the complement of one
language, use convert --to complement.`,
		Example: `  workbench combine intersection example:ends-in-abb even-length.yaml --steps
  workbench combine difference mine.yaml reference.yaml | workbench sentences -`,
		Args: cobra.ExactArgs(3),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return engine.Operations(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
	}
	cmd.Flags().BoolVar(&complete, "complete", false, "give the DFA a trap state, so that it always has a move")
	flags := a.addConversionFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		first, second, err := a.openOperands(args[1], args[2])
		if err != nil {
			return err
		}
		c, err := engine.Combine(strings.ToLower(args[0]), first, second, engine.ConvertOptions{Steps: flags.steps, Complete: complete})
		if err != nil {
			return err
		}
		return a.printConversion(c, flags)
	}
	return cmd
}

// openOperands loads two specs. A path given twice is read once, so that it may be standard input.
func (a *app) openOperands(pathA, pathB string) (first, second *engine.Model, err error) {
	if first, err = a.open(pathA); err != nil || pathA == pathB {
		return first, first, err
	}
	second, err = a.open(pathB)
	return first, second, err
}
