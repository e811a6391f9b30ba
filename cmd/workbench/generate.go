package main

import (
	"io"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
)

func newGenerate(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate SPEC",
		Short: "Write a stand-alone scanner or recursive-descent translator in Go",
		Long: `Generate writes one Go file: a program that reads lines and prints what run does.

A regex, fa or lexer gives a scanner. An LL(1) grammar, simple scheme, sdd or
sdt gives a recursive-descent translator, with a function for each nonterminal:
inherited attributes are its parameters, and synthesized ones its results. If a
definition is not L-attributed, but needs only one visit to each child, the
program builds the tree first.

The program imports go.starlark.net if the spec has Starlark, and otherwise
only the standard library. --max-steps and --max-memory are written into it.`,
		Example: `  workbench generate example:scanner --style table -o scanner.go
  workbench generate example:prefix-to-postfix -o postfix.go && echo '+*aaa' | go run postfix.go
  workbench convert example:calculator --to no-left-recursion | workbench generate -`,
		Args: cobra.ExactArgs(1),
	}
	var options engine.GenerateOptions
	cmd.Flags().StringVar(&options.Style, "style", "switch", "write the scanner's automaton as a `switch` or a table")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		source, err := m.Generate(options)
		if err != nil {
			return err
		}
		return a.output(func(w io.Writer) error {
			_, err := w.Write(source)
			return err
		})
	}
	return cmd
}
