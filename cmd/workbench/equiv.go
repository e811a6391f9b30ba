package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"example.com/workbench/formal/equiv"
	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/table"
)

func newEquiv(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "equiv A B",
		Short: "Prove two specs equivalent, or find an input on which they differ",
		Long: `Equiv gives one of three answers, since the question is undecidable in general:

  equivalent  with the method that proves it                  (exit status 0)
  different   with the shortest input found and both results  (exit status 1)
  unknown     with the length up to which they agree          (exit status 3)

Separators and skipped space do not count. If either spec only accepts, inputs
alone are compared. Specs with Starlark can be shown different, never equivalent.`,
		Example: `  workbench equiv example:terminated-postfix example:shunting-yard
  workbench equiv mine.yaml yours.yaml --max-length 12 --timeout 1m`,
		Args: cobra.ExactArgs(2),
	}
	options, format := addEquivFlags(cmd, "the most time to take"), a.addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if args[0] == "-" && args[1] == "-" {
			return errors.New("only one of the two specs can come from standard input")
		}
		left, err := a.open(args[0])
		if err != nil {
			return err
		}
		right, err := a.open(args[1])
		if err != nil {
			return err
		}
		collectSeldom()
		c, err := engine.Equiv(left, right, options())
		if err != nil {
			return err
		}
		return a.output(func(w io.Writer) error {
			if err := a.writeComparison(w, c, left, right, format()); err != nil {
				return err
			}
			return map[equiv.Verdict]exitStatus{equiv.Different: statusNo, equiv.Unknown: statusUndecided}[c.Verdict]
		})
	}
	return cmd
}

// collectSeldom suits a comparison, which makes much garbage on a small heap. --max-memory still holds.
func collectSeldom() { debug.SetGCPercent(400) }

// addEquivFlags adds --max-length and --timeout.
func addEquivFlags(cmd *cobra.Command, timeoutUsage string) func() engine.EquivOptions {
	timeout := duration(engine.DefaultTimeout)
	cmd.Flags().Var(&timeout, "timeout", timeoutUsage+", such as 30, 0.5 or 2m")
	maxLength := cmd.Flags().Int("max-length", 0, "compare every input of up to `N` symbols (default: as many as a moment allows)")
	return func() engine.EquivOptions {
		options := engine.EquivOptions{Timeout: time.Duration(timeout)}
		if cmd.Flags().Changed("max-length") {
			options.MaxLength = maxLength
		}
		return options
	}
}

// A duration is a flag that takes a number of seconds, or a time with its unit.
type duration time.Duration

func (d *duration) String() string { return time.Duration(*d).String() }
func (d *duration) Type() string   { return "time" }

func (d *duration) Set(text string) error {
	const longest = 100 * 365 * 24 * time.Hour
	value, err := time.ParseDuration(text)
	if seconds, notPlain := strconv.ParseFloat(text, 64); notPlain == nil && !math.IsNaN(seconds) {
		value, err = time.Duration(min(max(seconds, 0), longest.Seconds())*float64(time.Second)), nil
	}
	if err != nil || value <= 0 {
		return errors.New("give a time above zero, in seconds or with a unit: 30, 500ms, 2m")
	}
	*d = duration(min(value, longest))
	return nil
}

func (a *app) writeComparison(w io.Writer, c *engine.Comparison, left, right *engine.Model, format table.Format) (err error) {
	switch {
	case format == table.JSON:
		return writeJSON(w, c)
	case format != table.TextFormat:
		t := &table.Table{Title: left.Title() + " and " + right.Title(), Columns: []string{"verdict", "method", "input", "reason"}}
		t.Add(string(c.Verdict), c.Method, c.Input, c.Reason)
		return t.Write(w, format, a.colour())
	case c.Verdict == equiv.Equivalent:
		_, err = fmt.Fprintf(w, "equivalent\n  proved by %s: %s\n", c.Method, c.Reason)
	case c.Verdict == equiv.Unknown:
		_, err = fmt.Fprintf(w, "unknown\n  %s\n", c.Reason)
	default:
		extent := "a shorter one may exist"
		if c.Shortest {
			extent = "no shorter input differs"
		} else if c.CheckedLength > 0 {
			extent = fmt.Sprintf("a shorter one may exist, but none of length %d or less", c.CheckedLength)
		}
		_, err = fmt.Fprintf(w, "different\n  input %q (%s)\n  %s %s\n  %s %s\n", c.Input, extent,
			left.Spec.Source.Name, left.Describe(c.Left), right.Spec.Source.Name, right.Describe(c.Right))
	}
	return err
}
