package main

import (
	"github.com/spf13/cobra"
)

// commands is filled by each command's file.
var commands []func(*app) *cobra.Command

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{Use: "workbench", SilenceErrors: true, SilenceUsage: true}
	root.PersistentFlags().StringVarP(&a.outputPath, "output", "o", "", "write results to this `file`")
	addChoice(root, &a.accept, "accept", "overrule how a pushdown machine accepts", "final-state", "empty-stack")
	root.PersistentFlags().IntVar(&a.limits.States, "max-states", a.limits.States, "")
	root.PersistentFlags().Uint64Var(&a.limits.Steps, "max-steps", a.limits.Steps, "")
	for _, command := range commands {
		root.AddCommand(command(a))
	}
	return root
}
