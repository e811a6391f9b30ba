package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/limit"
	"example.com/workbench/internal/table"
)

func newConvert(a *app) *cobra.Command {
	var (
		target   string
		complete bool
	)
	cmd := &cobra.Command{
		Use:   "convert SPEC --to TARGET",
		Short: "Print a spec in another form",
		Long: `Convert prints a spec that loads again, and keeps its tokens and separator.

Targets:
` + wrap(engine.Targets()),
		Example: `  workbench convert example:prefix-to-postfix --to pdt --steps
  workbench convert example:ends-in-abb --to min-dfa -o least.yaml`,
		Args: cobra.ExactArgs(1),
	}
	cmd.Flags().StringVar(&target, "to", "", "the `target`")
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(engine.Targets(), cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().BoolVar(&complete, "complete", false, "give a DFA a trap state, so that it always has a move")
	flags := a.addConversionFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if target == "" {
			return errors.New("say what to convert to, with --to and one of\n" + wrap(engine.Targets()))
		}
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		c, err := m.Convert(strings.ToLower(target), engine.ConvertOptions{Steps: flags.steps, Complete: complete})
		if err != nil {
			return err
		}
		return a.printConversion(c, flags)
	}
	return cmd
}

// conversionFlags are shared by the commands that print a spec.
type conversionFlags struct {
	steps, summary bool
	format         func() table.Format
}

func (a *app) addConversionFlags(cmd *cobra.Command) *conversionFlags {
	flags := &conversionFlags{format: a.addFormat(cmd)}
	cmd.Flag("format").Usage = strings.Replace(cmd.Flag("format").Usage, "the result", "the steps", 1)
	cmd.Flags().BoolVar(&flags.steps, "steps", false, "explain the construction, in comments above the spec")
	cmd.Flags().BoolVar(&flags.summary, "summary", false, "print only the result's check line, as JSON")
	return flags
}

// printConversion prints a computed spec. Steps as text stand above it as
// comments, so that it still loads. In any other format they are meant for a
// report, and are printed alone.
func (a *app) printConversion(c *engine.Conversion, flags *conversionFlags) error {
	if err := engine.CheckYAMLPath(a.outputPath); err != nil && c.IsYAML() {
		return err
	}
	a.sayAll(c.Notices)
	return a.output(func(w io.Writer) error {
		file := &countingWriter{Writer: w}
		switch format := flags.format(); {
		case flags.summary:
			m, err := engine.New(c.Spec, a.limits)
			if err != nil {
				return err
			}
			return writeJSON(w, m.Summary())
		case flags.steps && format != table.TextFormat:
			return writeTables(w, c.Steps, format)
		case flags.steps && len(c.Steps) > 0:
			if err := a.writeSteps(file, c); err != nil {
				return err
			}
		}
		err := c.Write(file)
		if err == nil && file.count > limit.SpecBytes {
			a.say("workbench: warning: the result is %d MB, and will not load again, since a spec file is at most %d MB; --summary and scripts take it as it is",
				(file.count+1<<20-1)>>20, limit.SpecBytes>>20)
		}
		return err
	})
}

type countingWriter struct {
	io.Writer
	count int
}

func (w *countingWriter) Write(p []byte) (int, error) {
	w.count += len(p)
	return w.Writer.Write(p)
}

func (a *app) writeSteps(w io.Writer, c *engine.Conversion) error {
	var text, comments strings.Builder
	if err := writeTables(&text, c.Steps, table.TextFormat); err != nil {
		return err
	}
	if !c.IsYAML() {
		a.say("%s", text.String())
		return nil
	}
	for line := range strings.Lines(text.String()) {
		comments.WriteString(strings.TrimRight("# "+line, " \n") + "\n")
	}
	_, err := io.WriteString(w, comments.String()+"\n")
	return err
}

// wrap lists words in indented lines that fit a terminal.
func wrap(words []string) string {
	lines := []string{" "}
	for _, word := range words {
		if len(lines[len(lines)-1])+len(word) > 76 {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + word
	}
	return strings.Join(lines, "\n")
}
