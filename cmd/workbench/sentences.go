package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
)

func newSentences(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sentences SPEC",
		Short: "List the inputs that a spec accepts",
		Long: `Sentences lists the inputs that a spec accepts, shortest first, a line each as
run reads them. The empty input is an empty line.

One text stands for all those of a token, and one character for a class of more
than 128. With --random, the same seed always gives the same sentences.`,
		Example: `  workbench sentences example:equal-runs --max-length 8
  workbench sentences example:infix-to-postfix --random 5 --seed 1`,
		Args: cobra.ExactArgs(1),
	}
	var (
		maxLength, count int
		seed             uint64
	)
	cmd.Flags().IntVar(&maxLength, "max-length", engine.DefaultSentenceLength, "the most `symbols` in a sentence; with --random, 20 unless given")
	cmd.Flags().IntVar(&count, "random", 0, "print this `many` random sentences")
	cmd.Flags().Uint64Var(&seed, "seed", 0, "the `number` that --random starts from")
	format := a.addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if maxLength < 0 || count < 0 {
			return errors.New("--max-length and --random cannot be negative")
		}
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		sentences := m.Sentences(maxLength)
		if cmd.Flags().Changed("random") {
			if !cmd.Flags().Changed("max-length") {
				maxLength = engine.DefaultSampleLength
			}
			sentences = m.Sample(count, seed, maxLength)
		}
		return a.output(func(w io.Writer) error {
			t := &table.Table{Title: "Sentences", Columns: []string{"sentence"}}
			listed, broken := 0, 0
			for text, err := range sentences {
				switch {
				case err != nil:
				case format() != table.TextFormat:
					t.Add(text)
				case strings.ContainsAny(text, "\r\n"):
					broken++
				default:
					_, err = io.WriteString(w, text+"\n")
				}
				if listed++; err != nil {
					return err
				}
			}
			if broken > 0 {
				a.say("note: %d sentences have a line end in them, and are left out; --format json lists them", broken)
			} else if listed == 0 && !cmd.Flags().Changed("random") {
				a.say("note: no sentence has at most %d symbols; see --max-length", maxLength)
			}
			if format() == table.TextFormat {
				return nil
			}
			return t.Write(w, format(), false)
		})
	}
	return cmd
}
