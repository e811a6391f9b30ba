package main

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/starlarkrt/script"
)

func newScript(a *app) *cobra.Command {
	var scriptArgs []string
	cmd := &cobra.Command{
		Use:   "script FILE.star [ARG...]",
		Short: "Run an experiment written in Starlark",
		Long: `Script runs a Starlark file, - for standard input, or example:NAME. Through the
module wb it can do whatever a command can; wb.help() lists how.

The words after the file are the script's args, except for the global flags
below. Put -- before those if they too are meant for the script.

Paths are relative to the script, and those typed as arguments to this folder.
A script may take any number of steps unless --max-steps is given.`,
		Example: `  workbench script example:subset-growth 12
  workbench script marks.star class/*.yaml -o marks.md
  echo 'print(wb.help())' | workbench script -`,
		Args: cobra.MinimumNArgs(1),
		PersistentPreRunE: func(cmd *cobra.Command, args []string) error {
			var own []string
			own, scriptArgs = splitGlobalFlags(cmd, args[1:])
			if err := cmd.Flags().Parse(own); err != nil {
				return err
			}
			return cmd.Root().PersistentPreRunE(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.stream(func(w io.Writer) error {
				options := a.scriptOptions(cmd, w)
				options.Args = scriptArgs
				return script.Run(args[0], options)
			})
		},
	}
	cmd.Flags().SetInterspersed(false)
	return cmd
}

// splitGlobalFlags takes the global flags, each of which has a value, out of the words before any --.
func splitGlobalFlags(cmd *cobra.Command, words []string) (flags, rest []string) {
	for i := 0; i < len(words); i++ {
		name, _, hasValue := strings.Cut(words[i], "=")
		long, isLong := strings.CutPrefix(name, "--")
		switch {
		case words[i] == "--":
			return flags, append(rest, words[i+1:]...)
		case name != "-o" && (!isLong || cmd.Root().PersistentFlags().Lookup(long) == nil):
			rest = append(rest, words[i])
		case hasValue || i+1 == len(words):
			flags = append(flags, words[i])
		default:
			flags = append(flags, words[i], words[i+1])
			i++
		}
	}
	return flags, rest
}

// scriptOptions hands the streams and the global flags to a script that prints to w.
func (a *app) scriptOptions(cmd *cobra.Command, w io.Writer) script.Options {
	options := script.Options{
		Stdin: a.stdin, Stdout: w, Stderr: a.stderr,
		MaxStates: a.limits.States, MaxMemory: a.limits.Memory, Accept: a.accept, GradeWorker: a.gradeWorker(),
		OnRead: func(path string) { a.reads(path) },
	}
	if cmd.Flags().Changed("max-steps") {
		options.MaxSteps = a.limits.Steps
	}
	return options
}
