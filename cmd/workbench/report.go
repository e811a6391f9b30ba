package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/report"
)

func newReport(a *app) *cobra.Command {
	var method engine.Method
	cmd := &cobra.Command{
		Use:   "report SPEC [INPUT...]",
		Short: "Write one page with everything about a spec and some inputs",
		Long: `Write one page, in HTML or Markdown, that needs no other file: the spec's tuple,
properties, tables and pictures, the equivalent machine or scheme, and for each
input its result, parses, trees and trace. In HTML the reader can step through a
trace with buttons or the arrow keys.

With no INPUT, the page shows the first inputs of the spec's tests. A part that
is too large for a page is named in a line and left out. An INPUT that is not
accepted is shown as far as it gets, and gives the exit status that run gives.`,
		Example: `  workbench report example:infix-to-postfix '(a+b)*c' -o report.html
  workbench report example:expression 'id+id*id' --parser slr -o report.md`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSpec,
	}
	format := a.addFormats(cmd, report.Formats()...)
	addMethod(cmd, &method)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.knownExtension(cmd, report.Formats()); err != nil {
			return err
		}
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		page, err := m.Report(args[1:], method)
		if err != nil {
			return err
		}
		status := statusOK
		for i, failure := range page.Failures {
			if rejection, ok := errors.AsType[*engine.Rejection](failure); ok {
				a.say("%v", rejection.Diagnose("input", i+1, []byte(args[i+1])))
				failure = statusNo
			}
			status = max(status, a.report(failure))
		}
		return a.output(func(w io.Writer) error { return cmp.Or[error](page.Write(w, format()), status) })
	}
	return cmd
}

// knownExtension refuses to write a file whose name promises a format that the command lacks, such as report.pdf.
func (a *app) knownExtension(cmd *cobra.Command, formats []string) error {
	if _, err := engine.FormatFor(a.outputPath, formats); err != nil && !cmd.Flags().Changed("format") {
		return fmt.Errorf("%s %w", cmd.Name(), err)
	}
	return nil
}
