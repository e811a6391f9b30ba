package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	value *string
	words []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "word" }

func (c choice) Set(word string) error {
	word = strings.ToLower(word)
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose from %s", strings.Join(c.words, ", "))
	}
	if word == "auto" {
		word = ""
	}
	*c.value = word
	return nil
}

// addChoice adds a flag that takes one of the words, and completes them in the shell.
// The word auto is stored as the empty string.
func addChoice(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	cmd.PersistentFlags().Var(choice{value, words}, name, usage+": "+strings.Join(words, ", "))
	// This fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// addMethod adds --parser, --eval and --end-marker.
func addMethod(cmd *cobra.Command, method *engine.Method) {
	addChoice(cmd, &method.Parser, "parser", "how to parse", append([]string{"auto"}, engine.Parsers()...)...)
	addChoice(cmd, &method.Eval, "eval", "how to evaluate attributes", append([]string{"auto"}, engine.Evaluators()...)...)
	cmd.Flags().StringVar(&method.EndMarker, "end-marker", "$", "the symbol for the end of the input")
}

// addFormat adds --format, with the formats of tables and any others given.
// It returns a function for the format to use: the flag's, or else the one
// that the extension of -o names, or else text.
func (a *app) addFormat(cmd *cobra.Command, others ...string) func() table.Format {
	var words []string
	for _, format := range table.Formats() {
		words = append(words, string(format))
	}
	chosen := a.addFormats(cmd, append(words, others...)...)
	return func() table.Format { return table.Format(chosen()) }
}

// addFormats is addFormat for any list of formats, of which the first is the default.
func (a *app) addFormats(cmd *cobra.Command, formats ...string) func() string {
	var flag string
	addChoice(cmd, &flag, "format", "how to write the result", formats...)
	return func() string {
		if flag != "" {
			return flag
		}
		format, _ := engine.FormatFor(a.outputPath, formats) // knownExtension reports that error
		return format
	}
}

// printTable writes a table as the command's whole result.
func (a *app) printTable(t *table.Table, format table.Format) error {
	err := a.output(func(w io.Writer) error { return t.Write(w, format, a.colour()) })
	if err == nil && t.Hint != "" && format == table.TextFormat {
		a.say("%s", t.Hint)
	}
	return err
}
