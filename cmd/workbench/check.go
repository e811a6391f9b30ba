package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/markup"
	"example.com/workbench/internal/table"
)

func newCheck(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check SPEC...",
		Short: "Validate specs, and list their properties",
		Long: `Check reports every fault of a spec. If there is none, it shows the tuple as it
was read, the spec's properties with their reasons, and its useless symbols.`,
		Example: `  workbench check example:infix-to-prefix
  workbench check *.yaml --format json`,
		Args: cobra.MinimumNArgs(1),
	}
	format := a.addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		a.reads(paths...)
		return a.output(func(w io.Writer) error {
			status, gap := statusOK, ""
			for _, path := range paths {
				m, err := a.open(path)
				if err != nil {
					status = max(status, a.report(err))
					continue
				}
				if _, err := io.WriteString(w, gap); err != nil {
					return err
				}
				if err := writeCheck(w, m, format()); err != nil {
					return err
				}
				if format() != table.JSON {
					gap = "\n"
				}
			}
			return status
		})
	}
	return cmd
}

func writeCheck(w io.Writer, m *engine.Model, format table.Format) error {
	if format == table.JSON {
		return writeJSON(w, m.Summary())
	}
	c := m.Check()
	title := fmt.Sprintf("%s: %s", m.Spec.Source.Name, c.Kind)
	if m.Spec.Name != "" {
		title += ", " + m.Spec.Name
	}
	if format != table.TextFormat {
		t := c.Table()
		t.Title = title
		return t.Write(w, format, false)
	}
	var b strings.Builder
	b.WriteString(markup.Printable(title) + "\n")
	for _, line := range c.Tuple {
		b.WriteString("  " + line + "\n")
	}
	for _, p := range c.Properties {
		b.WriteString(p.Name + ": " + p.Answer())
		if p.Reason != "" {
			b.WriteString("; " + strings.Join(markup.Lines(p.Reason), "\n  "))
		}
		b.WriteString("\n")
	}
	for _, remark := range c.Remarks {
		b.WriteString(strings.Join(markup.Lines(remark), "\n  ") + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}
