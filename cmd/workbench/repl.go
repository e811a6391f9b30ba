package main

import (
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.com/workbench/starlarkrt/script"
)

func newREPL(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "repl",
		Short: "Try Starlark and the module wb a line at a time",
		Long: `Repl runs each statement as it is typed, and prints the value of an expression,
which it also keeps as _. An empty line ends a block.

Tab completes names, parameters, targets and paths. The arrow keys go through
earlier lines, which are kept in the file that WORKBENCH_HISTORY names, or else
in your configuration folder. Ctrl-C stops the work in hand; Ctrl-D leaves.

From a pipe there are no prompts, and the exit status says whether all went well.`,
		Example: `  workbench repl
  echo 'wb.open("example:reverse").run("abb")' | workbench repl`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.stream(func(w io.Writer) error {
				options, status := a.scriptOptions(cmd, w), statusOK
				err := script.REPL(options, historyPath(), func(err error) { status = max(status, a.report(err)) })
				if err != nil || isTerminal(a.stdin) {
					return err
				}
				return status
			})
		},
	}
}

// historyPath returns the file for the lines typed at the REPL, or "" for none.
func historyPath() string {
	if path, ok := os.LookupEnv("WORKBENCH_HISTORY"); ok {
		return path
	}
	folder, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "workbench", "history")
}
